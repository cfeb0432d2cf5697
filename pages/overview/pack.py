"""The ALCO's pack: limits and decisions first, then income, value, liquidity, funding and assumptions."""

from collections.abc import Iterator
from dataclasses import replace

from ...components import palette
from ...components.charts import Axis, Bars, Chart, Mark
from ...components.content import Column, Content, Note, Table, blocks_of, frame_of
from ...components.exports.report import Exhibit, exhibit
from ...components.view import View
from ...models.book import MODEL as BOOK
from ...models.book.fields import FIELD
from ...models.book.parameters import BookParameters
from ...models.book.sensitivities import Sensitivity
from ...models.book.vocabulary import COUNTERPARTIES, LIABILITIES, PRODUCTS
from ...models.core.units import AMOUNT, TEXT, Unit, show
from ...models.core.wording import counted, listed
from ...models.income import story
from ...models.overview.measures import RATIO
from ...models.overview.parameters import SCENARIOS
from ...models.overview.result import OverviewResult
from ...models.rates.shocks import STANDARD, TITLES
from ..income import panels as income
from ..liquidity import ratios_panels as ratios
from ..treasury.sensitivities import findings_table
from . import history_panels as history
from . import panels, remedy_panels

_RATE = Unit("percent", decimals=2)
_MOST_ASSUMPTIONS, _FEWEST_CONTRACTS = 6, 1_000
_Slide = tuple[str, str, Content, str]
"""The part, the title, the content, and the topic of the comment that goes with it."""


def _funding(result: OverviewResult) -> Content:
    book, then = result.book, result.last_time
    rows = []
    for product in (*LIABILITIES, "equity"):
        if amount := book.equity if product == "equity" else book.total(product=product):
            change = amount - then.balances.get(product, 0) * then.scale / result.scale if then else None
            cost = None if product == "equity" else book.total("annual_interest", product=product) / amount
            rows.append((PRODUCTS[product], amount, amount / book.assets if book.assets > 0 else None, change, cost))
    columns = [Column("source", "Source", TEXT), Column("amount", "Amount", AMOUNT), Column("share", "Share", RATIO)]
    columns += [Column("change", "Since last time", AMOUNT), Column("cost", "Rate", _RATE)]
    shown = [own for own in columns if then or own.name != "change"]
    table = Table(frame_of(rows, columns), shown, result.by_name["nsfr"].sentence, scale=result.scale)
    by_kind = {name: book.total(side="liability", counterparty=code) for code, name in COUNTERPARTIES.items()}
    of_the_book = result.parameters.model_dump(mode="json", include=set(BookParameters.model_fields))
    funders = BOOK.run(BOOK.resolve(None, of_the_book), result.data).funders.head(5)
    if book.liabilities <= 0:
        return table
    kinds = [
        f"{name.lower()} {amount / book.liabilities:.0%}"
        for name, amount in sorted(by_kind.items(), key=lambda own: -own[1])[:3]
        if amount
    ]
    largest = (
        f" The largest {counted(len(funders), 'name')} provide "
        f"{show(funders['amount'].sum() / book.liabilities, RATIO)}."
    )
    return [
        table,
        Note(
            "By counterparty: "
            f"{listed(kinds)}.{largest * (len(funders) > 1 and len(book.contracts) >= _FEWEST_CONTRACTS)}"
        ),
    ]


def _assumptions(result: OverviewResult) -> Content:
    """Each assumption once, on the figure that it moves the most. Those that change a verdict come first."""
    chosen = result.parameters
    found: dict[str, Sensitivity] = {}
    for own in sorted(result.findings, key=lambda own: not own.flips):
        found.setdefault(own.alternative.topic, own)
    stated = (
        f"In use: a deposit beta of {chosen.pass_through:.0%}, prepayment of {chosen.prepayment:.0%} a year, and HTM "
        f"securities {'sold' if chosen.sell_held else 'not sold'} in a run, except where a line has its own."
    )
    notes = [Note(stated), *history.changed_assumptions(result)]
    if not found:
        return [Note("No figure moves with an assumption that is left open.", "good"), *notes]
    return [findings_table(list(found.values())[:_MOST_ASSUMPTIONS]), *notes]


def _headed(content: Content, finding: str) -> Content:
    """A page's finding reads under its headline. On a slide it must stand alone."""
    return replace(content, finding=finding) if isinstance(content, Chart) else content


def _limits(result: OverviewResult) -> Content:
    amounts = {
        "Assets": result.book.assets,
        "equity": result.equity,
        "HQLA": result.hqla,
        "NII in year 1": result.nii_year_1,
    }
    sizes = "; ".join(f"{name} {result.money(amount)}" for name, amount in amounts.items() if amount is not None)
    meaning = (
        "ΔEVE is the worst fall in economic value under Basel's six shocks, and ΔNII the worse fall in twelve months' "
        "net interest income under its two parallel ones. The NII scenarios add ramps, a second year and the plan."
    )
    return [
        panels.scorecard(result),
        Note(f"{sizes}{f', in {result.book.currency}' * bool(result.book.currency)}."),
        Note(meaning),
    ]


def _income(result: OverviewResult) -> Iterator[_Slide]:
    if "income" in result.unknown:
        yield "Income", "NII", Note(result.by_name["income_limit_use"].sentence, "warning"), "income"
        return
    own, year = result.income, result.income.tightest.year
    yield "Income", "NII by month", _headed(income.by_month(own), story.levels(own)), "income"
    chart = (income.second_year if year == 2 else income.first_year)(own)
    yield "Income", f"Parallel shocks against their limits, year {year}", _headed(chart, story.tightest(own)), ""
    if result.forecast is not None:
        yield "Income", "Last time's forecast against this book", history.forecast(result, most=8), ""


def _value(result: OverviewResult) -> Content:
    measure = result.by_name["worst_loss_share"]
    if measure.value is None:
        return Note(measure.sentence, "warning")
    shares = [result.rates.share(result.rates.loss(name)) or 0 for name in STANDARD]
    colours = [palette.STRESS if share > measure.limit else palette.BLUE for share in shares]
    return Chart(
        [Bars("ΔEVE", [TITLES[name] for name in STANDARD], shares, colours=colours)],
        Axis(""),
        Axis("Fall in economic value / Tier 1", RATIO, zero=True),
        measure.sentence,
        marks=[Mark(f"Limit: {show(measure.limit, RATIO)}", y=measure.limit, colour=palette.STRESS)],
    )


def _slides(result: OverviewResult) -> Iterator[_Slide]:
    yield "Limits", "Every limit", _limits(result), ""
    yield "Decisions", "What would cure each breach", remedy_panels.for_the_committee(result), "decisions"
    if result.past:
        yield "Since last time", "Use of each limit", history.limit_use(result), ""
        yield "Since last time", "What moved each figure", history.movements(result), ""
    yield from _income(result)
    yield "Economic value", "ΔEVE under each shock", _value(result), "value"
    yield "Liquidity", "LCR", _headed(ratios.cover(result.liquidity), result.by_name["lcr"].sentence), ""
    survival = f"Survival horizon. Scenario: {SCENARIOS[result.parameters.scenario]}"
    yield "Liquidity", survival, _headed(panels.position(result), result.by_name["survival_days"].sentence), "liquidity"
    yield "Funding", "Sources of funding", _funding(result), "funding"
    yield "Assumptions", "The assumptions that matter", _assumptions(result), "assumptions"


def _warnings(view: View[OverviewResult]) -> list[Note]:
    """Those that turn a pass into a breach come first, without the advice that is for whoever runs the model."""
    result = view.result
    texts = [own.sentence for own in result.findings if own.flips and own.otherwise.passes is False]
    texts += [text for text in view.quick_warnings if text not in result.assumed]
    if result.assumed:
        texts.append(
            "Defaults stand in where the book leaves these blank: "
            f"{listed(dict.fromkeys(FIELD[name].label.lower() for name in result.defaults_taken['field']))}."
        )
    return [Note(text, "warning") for text in texts]


def alco_pack(view: View[OverviewResult]) -> list[Exhibit]:
    """At most 13, so a deck has at most 14 slides with its cover."""
    comments, found = view.result.parameters.comments, []
    for part, title, content, topic in _slides(view.result):
        comment = next((text for name, text in comments.items() if name == topic), "")
        own = exhibit(part, title, content, wide=True, comment=comment)
        first = next((block.text for block in blocks_of(content) if isinstance(block, Note)), "")
        if own and own.finding:
            found.append(own)
        elif own or comment:
            rest = [block for block in blocks_of(content)[1:] if isinstance(block, Note)]
            found.append(Exhibit(part, title, rest, wide=True, comment=comment, heading=first))
    warnings = _warnings(view)
    heading = (
        f"Read these figures with {counted(len(warnings), 'warning')}."
        if warnings
        else "These figures carry no warning."
    )
    basis = Note("These are management figures, and not a regulatory return.")
    return [*found, Exhibit("Basis", "Warnings and method", [basis, *warnings], wide=True, heading=heading)]
