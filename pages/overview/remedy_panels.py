"""For each breach, what would cure it."""

from pydantic_core import to_jsonable_python

from ...components.content import Action, Block, Column, Content, Note, Table, frame_of
from ...models.core.errors import InputError
from ...models.core.units import AMOUNT, TEXT
from ...models.core.wording import counted, listed, mid_sentence
from ...models.overview.measures import KINDS
from ...models.overview.remedies import Cure
from ...models.overview.result import OverviewResult

_MOST_FOR_EACH, _MOST_ROWS = 3, 8


def _side_effects(result: OverviewResult, cure: Cure) -> tuple[list[str], list[str]]:
    """The other limits that it cures, and those that it breaks."""
    assert cure.after
    pairs = [
        (old, new)
        for old, new in zip(result.measures, cure.after.measures, strict=True)
        if old.name != cure.measure.name
    ]
    return (
        [new.kind.in_a_sentence for old, new in pairs if old.within is False and new.within],
        [
            f"{new.kind.in_a_sentence} ({new.text})"
            for old, new in pairs
            if old.within is not False and new.within is False
        ],
    )


def _in_words(result: OverviewResult, cure: Cure) -> str:
    cured, broken = _side_effects(result, cure)
    parts = [f"Also cures {listed(cured)}."] * bool(cured) + [f"Breaches {listed(broken)}."] * bool(broken)
    return " ".join(parts) or "No other verdict changes."


def _feasible(result: OverviewResult) -> list[Cure]:
    """For each breach, those that break nothing else come first, and then the cheapest. Equity comes last."""
    return sorted(
        (own for own in result.cures if own.after),
        key=lambda own: (
            list(KINDS).index(own.measure.name),
            own.remedy.name == "equity",
            bool(_side_effects(result, own)[1]),
            result.cost_of(own) or 0,
        ),
    )


def _effect(result: OverviewResult, cure: Cure) -> float | None:
    cost = result.cost_of(cure)
    return None if cost is None else 0.0 if abs(cost) < 1e-5 * (cure.amount or 0) else -cost


def _table(result: OverviewResult, cures: list[Cure], finding: str) -> Table:
    columns = [Column("breach", "Breach", TEXT), Column("remedy", "Remedy", TEXT), Column("amount", "Amount", AMOUNT)]
    columns += [Column("nii", "Change in NII", AMOUNT), Column("others", "Other limits", TEXT)]
    rows = [
        (own.measure.kind.label, own.remedy.title, own.amount, _effect(result, own), _in_words(result, own))
        for own in cures
    ]
    return Table(frame_of(rows, columns), columns, finding, scale=result.scale)


def _finding(result: OverviewResult, cures: list[Cure]) -> str:
    def merit(cure: Cure) -> tuple[bool, bool, int]:
        cured, broken = _side_effects(result, cure)
        return not broken, cure.remedy.name != "equity", len(cured)

    best = max(cures, key=merit)
    cured, broken = _side_effects(result, best)
    text = (
        f"{best.remedy.title}: {result.money(best.amount)} would cure "
        f"{listed([best.measure.kind.in_a_sentence, *cured])}"
    )
    return text + (f", but breach {listed(broken)}." if broken else ", and breach no other limit.")


def _notes(result: OverviewResult, cures: list[Cure]) -> list[Note]:
    left = [
        own.kind.in_a_sentence
        for own in result.measures
        if own.within is False and all(cure.measure != own for cure in cures)
    ]
    terms = (
        f"Each amount just reaches the limit, with no margin. Deals are priced on today's curve, with "
        f"{result.parameters.funding_spread * 10_000:g} bp on two-year funding and half that on six-month. "
        "Cash is placed overnight. "
        "The change in NII is for year 1, before the cost of equity."
    )
    return [Note(f"No single remedy cures {listed(left)}, at any size up to the bank's own.", "bad")] * bool(left) + [
        Note(terms)
    ] * bool(cures)


def _no_breach(result: OverviewResult) -> Note:
    amber = [own.kind.in_a_sentence for own in result.measures if own.status == "amber"]
    return Note(
        "No limit is breached, so no remedy is needed." + f" Watch {listed(amber)}, at amber." * bool(amber), "good"
    )


def remedies(result: OverviewResult) -> Content:
    if not result.breaches:
        return _no_breach(result)
    cures = _feasible(result)
    blocks: list[Block] = [_table(result, cures, _finding(result, cures))] if cures else []
    tries = {
        f"{own.remedy.title}: {result.money(own.amount)}": to_jsonable_python(own.remedy.deals(own.amount or 0))
        for own in cures
    }
    for measure in dict.fromkeys(own.measure for own in cures):
        if idle := [mid_sentence(own.remedy.title) for own in result.cures if own.measure == measure and not own.after]:
            blocks.append(Note(f"No amount of these cures {measure.kind.in_a_sentence}: {'; '.join(idle)}."))
    return [*blocks, *_notes(result, cures), *(Action(label, values, "plus-lg") for label, values in tries.items())]


def afterwards(result: OverviewResult) -> Content:
    if not (cures := _feasible(result)):
        return Note("Where a remedy cures a breach, this shows every figure after it.")
    columns = [Column("remedy", "After", TEXT), *(Column(name, kind.label) for name, kind in KINDS.items())]
    rows = [("As it is", *(own.text for own in result.measures))]
    rows += [
        (f"{own.remedy.title}: {result.money(own.amount)}", *(each.text for each in own.after.measures))
        for own in cures
        if own.after
    ]
    return Table(
        frame_of(rows, columns),
        columns,
        f"Every figure after each of {counted(len(cures), 'way')} to cure a breach.",
        strong=[0],
    )


def for_the_committee(result: OverviewResult) -> Content:
    """The best few for each breach."""
    if not result.breaches:
        return _no_breach(result)
    try:
        cures, most = _feasible(result), min(max(_MOST_ROWS // result.breaches, 1), _MOST_FOR_EACH)
    except InputError as error:  # the rest of the pack still holds
        return Note(str(error), "warning")
    few = [own for name in KINDS for own in [each for each in cures if each.measure.name == name][:most]]
    return [*([_table(result, few, _finding(result, few))] if few else []), *_notes(result, cures)]
