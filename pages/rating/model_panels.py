"""The fuzzy model itself: its error on random banks, its tuning, and what goes with the editor."""

import numpy as np
import pandas as pd

from ...components import palette
from ...components.charts import Axis, Chart, Line, Points
from ...components.content import Action, Block, Column, Content, Note, Table, frame_of
from ...models.core.units import COUNT, TEXT, show
from ...models.core.wording import counted
from ...models.rating.figures import POINTS, SHARE
from ...models.rating.inference import FIRES, SCALE
from ...models.rating.notation import MAX_RULES
from ...models.rating.parameters import RuleBase
from ...models.rating.result import RatingResult
from ...models.rating.tuning import ROUNDS
from .panels import FUZZY, INDEX, MEMBERSHIP_AXIS, RATING_AXIS, index_name

FIGURE_1_BANKS = 50
MOST_POINTS = 600


def fifty(result: RatingResult) -> Chart:
    compared = result.comparison_for(result.parameters.rules)
    index, fuzzy = compared.index[:FIGURE_1_BANKS], compared.fuzzy[:FIGURE_1_BANKS]
    banks = np.arange(1, len(index) + 1)
    return Chart(
        [Line(index_name(result), banks, index, INDEX), Line("Fuzzy rating", banks, fuzzy, FUZZY, dash="dot")],
        Axis("Random bank"),
        RATING_AXIS,
        f"On {counted(len(banks), 'bank')} the two differ by an RMSE of {show(compared.rmse(FIGURE_1_BANKS), POINTS)}.",
    )


def agreement_chart(banks: pd.DataFrame, x_title: str, finding: str) -> Chart:
    """`banks` has the columns index, fuzzy and strongest_rule, and may have name."""
    fires = banks["strongest_rule"] >= FIRES
    groups = [("No rule really fires", banks[~fires], palette.GREY), ("A rule fires", banks[fires], FUZZY)]
    dots = [
        Points(title, part["index"], part["fuzzy"], colour, size=4, labels=part.get("name"))
        for title, part, colour in groups
    ]
    agreement = Line("Agreement", [0, 100], [0, 100], INDEX, width=1, dash="dash")
    return Chart([*dots, agreement], Axis(x_title, span=(0, 100)), Axis("Fuzzy rating", span=(0, 100)), finding)


def scatter(result: RatingResult) -> Chart:
    finding = (
        f"No rule really fires for {show(result.uncovered, SHARE)} of {counted(len(result.comparison), 'random bank')}."
    )
    return agreement_chart(result.comparison.head(MOST_POINTS), index_name(result), finding)


def progress(result: RatingResult) -> Content:
    rounds = result.tuning
    if rounds is None:
        return [
            Note(
                "Tuning fits the terms and the rules' weights by least squares, which the paper leaves for future "
                "work. The rules themselves stay as they are written, and the error is measured on other banks."
            ),
            Action("Start tuning", {"rules": "tuned"}, "play-fill", primary=True),
        ]
    before, now = (show(error, POINTS) for error in rounds["held_out_rmse"].iloc[[0, -1]])
    fitted, held_out = len(result.tuner.fitted.targets), len(result.tuner.held_out.targets)
    return Chart(
        [
            Line(f"{fitted:,} banks fitted", rounds["round"], rounds["fitted_rmse"], palette.GREY, dash="dash"),
            Line(f"{held_out:,} banks held out", rounds["round"], rounds["held_out_rmse"], FUZZY),
        ],
        Axis("Round", span=(0, ROUNDS)),
        Axis("RMSE against experts" if result.expert_tuning else "RMSE against the index", zero=True),
        f"On banks not used in the fit, the error went from {before} to {now}.",
    )


def bases(result: RatingResult) -> Table:
    """Tuning is listed only while it is chosen, so that it never runs without its progress in view."""
    given = result.parameters
    titles: dict[RuleBase, str] = {
        "paper": "The paper's" if given.own_rules is None else "Your own",
        "generated": "Generated",
        "complete": "Complete (ours)",
    }
    if given.rules == "tuned":
        titles["tuned"] = "Tuned (ours)"
    rows = [
        (title, len(result.system_for(base).outputs), (errors := result.comparison_for(base)).rmse(), errors.uncovered)
        for base, title in titles.items()
    ]
    columns = [
        Column("base", "Rule base", TEXT),
        Column("rules", "Rules", COUNT),
        Column("rmse", "RMSE", POINTS),
        Column("uncovered", "No rule fires", SHARE),
    ]
    return Table(
        frame_of(rows, columns),
        columns,
        f"On the same {counted(given.samples, 'random bank')}, none used to make or fit rules.",
        strong=[list(titles).index(given.rules)],
    )


def adopt(result: RatingResult) -> list[Block]:
    rules, count = result.parameters.rules, len(result.system.outputs)
    if rules == "paper":
        return [Note("To save an edited model or load one, use Scenarios above. The page's link holds it too.")]
    if count > MAX_RULES:
        return [Note(f"The {rules} rule base in use has {count:,} rules, and the editor holds {MAX_RULES:,}.")]
    what = "terms and weights" if rules == "tuned" else counted(count, "rule")
    return [
        Note(f"The {rules} rule base is in use. Copying its {what} here replaces what the editor holds."),
        Action(f"Copy the {rules} model into the editor", result.design.as_parameters(result.system), "pencil"),
    ]


def output_terms(result: RatingResult) -> Chart:
    y = SCALE.y[::2]
    curves = zip(result.design.output_terms, result.system.output_terms(y), palette.SERIES, strict=False)
    return Chart([Line(term.label, y, curve, colour) for term, curve, colour in curves], RATING_AXIS, MEMBERSHIP_AXIS)
