"""One bank's rating: the answer, each step of the inference, and the response surface."""

import numpy as np
import pandas as pd

from ...components import palette
from ...components.charts import Axis, Bars, Chart, Heatmap, Line, Mark, Points
from ...components.content import Column, Content, Note, Table
from ...models.core.errors import InputError, shorten
from ...models.core.results import Metric
from ...models.core.units import COUNT, NUMBER, PERCENT, TEXT, Unit, show
from ...models.core.wording import counted, listed, mid_sentence
from ...models.rating import kromonov, story
from ...models.rating.figures import DEGREE, LIFT, POINTS
from ...models.rating.inference import FIRES, SCALE, gaussian
from ...models.rating.kromonov import RATIOS
from ...models.rating.notation import TERMS
from ...models.rating.result import RatingResult

FUZZY, INDEX = palette.BLUE, palette.ORANGE
RATING_AXIS = Axis("Rating", span=(0, 100))
MEMBERSHIP_AXIS = Axis("Membership", span=(0, 1.05))
NO_RATING = Note("No rule fires for this bank, so there is nothing to draw. Add a rule or widen the terms.")
_TERM_COLOURS = (palette.PURPLE, palette.GOLD, palette.GREEN)
_STRONGEST_SHOWN = 6
OUR_RULE_BASES = ("complete", "tuned")


def index_name(result: RatingResult) -> str:
    return "Kromonov's index" if result.design.follows_kromonov else "Your weighted index"


def cards(result: RatingResult) -> list[Metric]:
    firing, rules = int(np.sum(result.strengths >= FIRES)), counted(len(result.strengths), "rule")
    clipped = f"{result.kromonov_clipped:.1f} once clipped"
    name, banks = "rmse", counted(result.parameters.samples, "random bank")
    if result.expert_tuning:
        name, banks = "expert_rmse", counted(len(result.expert_tuning.held_out.targets), "held-out expert rating")
    whose = f"our {base} rules" if (base := result.parameters.rules) in OUR_RULE_BASES else ""
    shown = [
        result.metric("fuzzy", note="; ".join(filter(None, (story.verdict(result), whose))).capitalize()),
        result.metric("kromonov", note=clipped if story.is_visibly_clipped(result) else "Does not predict failure"),
        Metric(
            "Strongest rule",
            story.strength(result.strongest_rule),
            note=f"{firing} of {rules} at {FIRES} or more",
            tone="neutral" if firing else "warning",
        ),
        Metric("Typical error (RMSE)", result.metric(name).value, POINTS, note=f"Ours, on {banks}"),
    ]
    if result.peers is not None:
        shown.append(result.metric("percentile", note=f"Of {result.banks_rated:,}, by clipped index"))
    return shown


def output(result: RatingResult) -> Content:
    if result.fuzzy is None:
        return NO_RATING
    top = 1.1 * min(level for level in (0.02, 0.1, 0.25, 0.5, 1) if level >= result.strongest_rule)
    own_index = float(result.design.index(result.shares))
    # The two uprights are often close together, so they are named in the legend and not by labels that would cross.
    lines = [
        Line("Output set", SCALE.y[::2], result.union[::2], FUZZY, filled=True),
        Line(f"Centroid {result.fuzzy:.1f}", [result.fuzzy] * 2, [0, top], FUZZY, dash="dash"),
        Line(f"Index {own_index:.1f}", [own_index] * 2, [0, top], INDEX, dash="dot"),
    ]
    finding = f"The centroid of the shaded set is {result.fuzzy:.1f}, and that is the rating."
    return Chart(lines, RATING_AXIS, Axis("Membership", span=(0, top)), finding)


def lift(result: RatingResult) -> Content:
    if result.fuzzy is None:
        return NO_RATING
    inputs, best = result.inputs, story.best_lift(result)
    labels = inputs["name"] + " " + inputs["label"].map(lambda label: shorten(label, 22))
    winner = f"{best[0]} adds most: {best[1]:.1f}." if best else "No rise lifts the fuzzy rating."
    return Chart(
        [
            Bars("Fuzzy rating", labels, inputs["lift"], FUZZY),
            Bars(index_name(result), labels, inputs["index_lift"], INDEX),
        ],
        Axis(""),
        Axis("Points gained"),
        f"Each rises by {LIFT:.0%} of its range. {winner}",
        horizontal=True,
    )


def _strongest(result: RatingResult) -> list[int]:
    order = np.argsort(-result.strengths, kind="stable")[:_STRONGEST_SHOWN]
    return order[result.strengths[order] > 0].tolist()


def fired(result: RatingResult) -> Content:
    rules = _strongest(result)
    if not rules:
        return NO_RATING
    frame = pd.DataFrame(
        {
            "number": [rule + 1 for rule in rules],
            "words": [result.design.in_words(result.system, rule) for rule in rules],
            "weight": result.system.weights[rules],
            "strength": [story.strength(value) for value in result.strengths[rules]],
        }
    )
    firing = np.flatnonzero(result.strengths[rules] >= FIRES).tolist()
    which = f"Those in bold reach {FIRES}, and so really fire." if firing else f"No rule reaches {FIRES}."
    return Table(
        frame,
        [
            Column("number", "Rule", COUNT),
            Column("words", "In words", TEXT),
            Column("weight", "Weight", DEGREE),
            Column("strength", "Strength"),
        ],
        f"The strongest first. {which}",
        strong=firing,
    )


def index(result: RatingResult) -> Table:
    ratios = result.parameters.ratios
    frame = pd.DataFrame(
        {
            "ratio": [f"{name} {ratio.label}" for name, ratio in RATIOS.items()],
            "definition": [ratio.definition for ratio in RATIOS.values()],
            "value": ratios,
            "ideal": kromonov.IDEALS,
            "weight": kromonov.WEIGHTS,
            "points": kromonov.points(ratios),
            "clipped": kromonov.points(ratios, clipped=True),
        }
    )
    frame.loc[len(frame)] = ["Index", "", np.nan, np.nan, 100, result.kromonov, result.kromonov_clipped]
    columns = [Column("ratio", "Ratio", TEXT), Column("definition", "Definition", TEXT)]
    columns += [
        Column("value", "Value", Unit("number", decimals=3)),
        Column("ideal", "Ideal"),
        Column("weight", "Weight"),
    ]
    columns += [Column("points", "Points", DEGREE), Column("clipped", "Clipped", DEGREE)]
    finding = "Points are weight × value / ideal. This is a teaching index: it does not predict failure."
    return Table(frame, columns, finding, strong=[len(RATIOS)])


def _place(result: RatingResult, name: str) -> int:
    if name not in result.design.names:
        raise InputError(f"The model has no input {name}. Choose one of {', '.join(result.design.names)} above.")
    return result.design.names.index(name)


def _input_axis(result: RatingResult, place: int) -> Axis:
    entry = result.design.inputs[place]
    return Axis(f"{entry.label}, {entry.name}", span=(0, entry.top))


def terms(result: RatingResult, shown: str) -> Chart:
    place = _place(result, shown)
    top, shares = result.design.inputs[place].top, np.linspace(0, 1, 101)
    curves = gaussian(shares, result.system.centres[place, :, None], result.system.widths[place, :, None])
    value, degrees = result.shares[place] * top, result.degrees[place, :3, 0]
    lines = [Line(term.title(), shares * top, *look) for term, *look in zip(TERMS, curves, _TERM_COLOURS, strict=True)]
    reading = ", ".join(f"{degree:.2f} {term}" for degree, term in zip(degrees, TERMS, strict=True))
    return Chart(
        [*lines, Points("This bank", [value] * 3, degrees, FUZZY, size=9)],
        _input_axis(result, place),
        MEMBERSHIP_AXIS,
        f"At {show(value)}, {shown} is {reading}.",
        marks=[Mark(x=value, colour=FUZZY)],
    )


def memberships(result: RatingResult) -> Chart:
    inputs = result.inputs
    bars = [Bars(term.title(), inputs["name"], inputs[term], c) for term, c in zip(TERMS, _TERM_COLOURS, strict=True)]
    return Chart(bars, Axis("Input"), MEMBERSHIP_AXIS, "Click an input to see its terms.", click_sets="shown")


def strengths(result: RatingResult) -> Content:
    rules, system = _strongest(result), result.system
    if not rules:
        return NO_RATING
    labels = [f"Rule {rule + 1} → {result.design.output_terms[system.outputs[rule]].label}" for rule in rules]
    asked = result.degrees[np.arange(len(result.shares)), system.conditions[rules[0]], 0]
    weakest = int(asked.argmin())
    finding = f"Rule {rules[0] + 1} is the strongest, and all its conditions hold in full."
    if asked[weakest] < 1:
        condition = (
            f"{mid_sentence(result.design.inputs[weakest].label)} is {TERMS[system.conditions[rules[0], weakest]]}"
        )
        finding = f"Rule {rules[0] + 1} leads, held back by “{condition}”."
    bars = Bars("Strength", labels, result.strengths[rules], FUZZY)
    return Chart([bars], Axis(""), Axis("Strength"), finding, horizontal=True)


def cuts(result: RatingResult) -> Content:
    if result.fuzzy is None:
        return NO_RATING
    y = SCALE.y[::4]
    curves = zip(result.design.output_terms, result.system.output_terms(y), result.cuts, palette.SERIES, strict=False)
    lines = []
    for term, curve, cut, colour in curves:
        lines.append(Line(f"{term.label}, whole", y, curve, colour, width=1, dash="dot", legend=False))
        lines.append(Line(term.label, y, np.minimum(curve, cut), colour, filled=True, legend=False))
    finding = f"The cut terms, from {result.design.output_terms[0].label} up, join into the output set."
    marks = [Mark(f"Centroid {result.fuzzy:.1f}", x=result.fuzzy, colour=FUZZY)]
    return Chart(lines, RATING_AXIS, Axis("Membership", span=(0, 1.2)), finding, marks=marks)


def _extent(ratings: kromonov.Array) -> str:
    if np.isnan(ratings).all():
        return "No rule fires anywhere here."
    return f"From {np.nanmin(ratings):.1f} to {np.nanmax(ratings):.1f}, with the other inputs as they are."


def surface(result: RatingResult, across: str, up: str) -> Content:
    if across == up:
        return Note("Choose two different inputs above.")
    places, shares = [_place(result, across), _place(result, up)], np.linspace(0, 1, 31)
    ratings = result.vary({places[0]: shares[None, :], places[1]: shares[:, None]})
    (x_top, y_top), (x, y) = result.design.tops[places], (result.shares * result.design.tops)[places]
    return Chart(
        [
            Heatmap(shares * x_top, shares * y_top, ratings.round(2), Axis("Rating", span=(0, 100)), smooth=True),
            Points("This bank", [x], [y], INDEX, size=12, symbol="diamond"),
        ],
        _input_axis(result, places[0]),
        _input_axis(result, places[1]),
        _extent(ratings),
    )


def profiles(result: RatingResult) -> Chart:
    shares, names = np.linspace(0, 1, 51), result.design.names
    ratings = np.array([result.vary({place: shares}) for place in range(len(names))])
    lines = [Line(name, shares, *look) for name, *look in zip(names, ratings, palette.SERIES, strict=False)]
    falling = [name for name, row in zip(names, ratings, strict=True) if (np.fmax.accumulate(row) - row > 1).any()]
    finding = f"Unlike the index, the rating can fall as {listed(falling)} rise{'' if falling[1:] else 's'}."
    return Chart(
        lines,
        Axis("Share of the input's range", PERCENT, span=(0, 1)),
        Axis("Rating", NUMBER),
        finding if falling else _extent(ratings),
    )
