"""A rating in words: the headline and the warnings."""

from collections.abc import Iterator

import numpy as np

from ..core.errors import shorten
from ..core.units import show
from ..core.wording import counted, listed, mid_sentence
from .banks import FEWEST_EXPERT_RATINGS, Peers
from .figures import RatingFigures
from .inference import ANY, FIRES
from .kromonov import ITEMS, RATIOS, k4_range
from .notation import ADDED_INPUTS, INPUT_NAMES
from .parameters import RatingParameters


def strength(value: float) -> str:
    """Rounds down, so that a rule just short of firing does not read as one that fires."""
    return "under 0.001" if 0 < value < 0.001 else f"{np.floor(value * 1000 + 1e-9) / 1000:.3f}"


def verdict(result: RatingFigures) -> str:
    """The output term that fits the rating best."""
    if result.fuzzy is None:
        return ""
    distances = abs(result.fuzzy - result.system.output_centres) / result.system.output_widths
    nearest = np.flatnonzero(distances <= distances.min() + 1e-6)
    return " to ".join(result.design.output_terms[term].label for term in nearest[:2])


def best_lift(result: RatingFigures) -> tuple[str, float] | None:
    """The input whose rise lifts the rating most, if any does so visibly."""
    lifts = np.nan_to_num(result.inputs["lift"].to_numpy())
    best = int(lifts.argmax())
    return (result.design.inputs[best].label, float(lifts[best])) if lifts[best] >= 0.05 else None


def _file_headline(result: RatingFigures, peers: Peers) -> str:
    if not peers.ascending.size:
        return "No bank in the file can be rated."
    leader = shorten(peers.names.iloc[peers.ranking[0]], 32)
    return (
        f"Of {counted(peers.ascending.size, 'bank')} rated, the median has a clipped index of "
        f"{np.median(peers.ascending):.1f}, and the best {peers.ascending[-1]:.1f} ({leader})."
    )


def is_visibly_clipped(result: RatingFigures) -> bool:
    return f"{result.kromonov_clipped:.1f}" != f"{result.kromonov:.1f}"


def headline(result: RatingFigures) -> str:
    index = result.metric("kromonov").text
    if is_visibly_clipped(result):
        index += f" ({result.kromonov_clipped:.1f} once clipped)"
    if result.peers is not None:
        fuzzy = "has no fuzzy rating" if result.fuzzy is None else f"rates {result.fuzzy:.1f}"
        return f"{_file_headline(result, result.peers)} The bank you set {fuzzy}, with an index of {index}."
    if result.fuzzy is None:
        return f"No rule fires for this bank, so it has no fuzzy rating. Kromonov's index is {index}."
    if result.strongest_rule < FIRES:
        return f"Kromonov's index is {index}. The fuzzy rating is {result.fuzzy:.1f}, but no rule fits this bank well."
    rating = (
        f"Stability is {verdict(result)}: the fuzzy rating is {result.fuzzy:.1f} of 100, and Kromonov's index {index}."
    )
    lift = best_lift(result)
    return f"{rating} A rise in {mid_sentence(lift[0])} would lift the rating most." if lift else rating


def _why_impossible(result: RatingFigures) -> str:
    k4, (least, most) = result.values["k4"], map(float, k4_range(result.parameters.ratios))
    if np.isinf(least):
        return "k3 leaves it no liabilities, so k4 has no value"
    if k4 < least:
        return f"k4 is {show(k4)}, but must be at least k1·k5/k3 = {show(least)}, or liquid assets are negative"
    return f"k4 is {show(k4)}, but can be at most k2 + k1·k5/k3 = {show(most)}, or demand liabilities exceed the total"


def _about_bank(result: RatingFigures) -> Iterator[str]:
    given = result.parameters
    if result.is_impossible:
        yield f"No bank can have the ratios that are set: {_why_impossible(result)}."
    if result.fuzzy is None:
        yield "No rule fires at all: each has weight 0, or terms too narrow for this bank. Add a rule or widen a term."
    elif result.strongest_rule < FIRES:
        advice = "Widen the terms." if given.rules == "complete" else "The complete rule base covers every bank."
        yield (
            f"No rule really fires for this bank: the strongest has strength {strength(result.strongest_rule)}, "
            f"short of {FIRES}, so the fuzzy rating is a guess. {advice}"
        )
    above = [entry for entry in given.inputs if result.values[entry.name] > entry.top * 1.0005]  # visibly
    if above:
        clipped = [f"{entry.name} from {show(result.values[entry.name])} to {show(entry.top)}" for entry in above]
        yield f"Clipped to the top of the range for the fuzzy rating: {listed(clipped)}."
    if given.items and not given.from_items:
        missing = listed([name.replace("_", " ") for name in ITEMS if name not in given.items])
        yield f"The balance sheet is not used until all seven items are given. It lacks {missing}."


def _not_used(result: RatingFigures) -> Iterator[str]:
    """Values that were set, but that other values leave without effect."""
    given, fields = result.parameters, RatingParameters.model_fields
    unused = {
        "the balance sheet sets the ratios": list(RATIOS) if given.from_items else [],
        "it is not among the inputs": [name for name in ADDED_INPUTS if name not in result.design.names],
        "the rule base (rules) is not 'generated'": [] if given.rules == "generated" else ["rule_count"],
    }
    for reason, names in unused.items():
        if changed := [name for name in names if getattr(given, name) != fields[name].default]:
            yield f"The value set for {listed(changed)} is not used, because {reason}."
    if given.tune_to == "expert" and given.rules != "tuned" and result.expert_tuning is None:
        yield "Nothing is fitted to expert ratings (tune_to), because the rule base (rules) is not 'tuned'."
    if given.rules in ("generated", "complete"):
        if given.own_rules is not None:
            yield f"Your own rules are kept, but not used with the {given.rules} rule base."
        return
    for name in ADDED_INPUTS:
        place = INPUT_NAMES.index(name)
        if name not in result.design.names and any(rule.terms[place] != "-" for rule in given.written_rules):
            yield f"What your rules ask of {name} is left out, because it is not among the inputs."


def _about_model(result: RatingFigures) -> Iterator[str]:
    given = result.parameters
    if given.rules == "generated" and (count := len(result.system.outputs)) < given.rule_count:
        yield f"Random banks gave only {counted(count, 'different rule')} of the {given.rule_count:,} asked for."
    unasked = (result.system.conditions == ANY).all(axis=0)
    if names := [entry.label for entry, idle in zip(given.inputs, unasked, strict=True) if idle]:
        ignored, them = listed([mid_sentence(name) for name in names]), "them" if len(names) > 1 else "it"
        yield f"No rule mentions {ignored}, so the fuzzy rating ignores {them}."
    if given.rules == "tuned" and given.tune_to == "expert" and result.expert_tuning is None:
        yield (
            f"Tuning aimed at the index. To aim at expert ratings, load a file in which at least "
            f"{FEWEST_EXPERT_RATINGS} rated banks have a value in the column 'expert'."
        )
    if given.rules == "tuned" and result.rounds[-1].held_out_rmse > result.rounds[0].held_out_rmse:
        yield "Tuning made the error worse on the banks that were held out. It needs more banks, or other rules."


def _about_file(result: RatingFigures, peers: Peers) -> Iterator[str]:
    if not peers.from_items and all(name in peers.frame and peers.frame[name].notna().any() for name in ITEMS):
        yield "The file has both the ratios and the balance-sheet items. The ratios are used."
    remarks = []
    if faults := peers.fault_counts:
        reasons = ", ".join(f"{count:,} with {fault}" for fault, count in faults.items())
        remarks.append(f"{counted(sum(faults.values()), 'bank')} flagged and not rated: {reasons}.")
    if peers.clipped_count:
        remarks.append(f"{counted(peers.clipped_count, 'bank')} had a ratio above its ideal, clipped for the ranking.")
    if remarks:
        yield " ".join(remarks)
    if peers.impossible_count:
        yield (
            f"The file gives impossible ratios for {counted(peers.impossible_count, 'rated bank')}: k4 must lie "
            "between k1·k5/k3 and that plus k2. Check how the figures are defined."
        )
    if result.stand_ins:
        values = listed([f"{name} = {show(value)}" for name, value in result.stand_ins.items()])
        yield f"The file has no column for an added input, so every bank takes {values}."
    ratings = result.peer_ratings
    if ratings and (weak := int(np.sum(ratings.strongest < FIRES))):
        yield f"No rule really fires for {counted(weak, 'bank')} in the file, so use the index for those."
    if ratings and (blank := int(np.sum(peers.rated & np.isnan(ratings.strongest)))):
        yield f"An added input is blank for {counted(blank, 'bank')}, which leaves no fuzzy rating."


def warnings(result: RatingFigures) -> list[str]:
    of_file = [] if result.peers is None else _about_file(result, result.peers)
    return [*_about_bank(result), *_not_used(result), *_about_model(result), *of_file]
