"""The balance sheet and its ratios along the plan, and transfer pricing."""

from ...components import palette
from ...components.charts import Axis, Bars, Chart, Line, Mark
from ...components.content import Block, Column, Content, Note, Table, frame_of
from ...models.core.units import AMOUNT, PERCENT, TEXT, show
from ...models.income import IncomeResult
from ...models.income.figures import MARGIN
from ...models.income.story import about_transfer_rates
from ..treasury.panels import SVB_NOTES, amount_axis, side_by_side
from .panels import MONTH, signed, with_total

_PARTS = {"lending_margin": "Lending margin", "funding_margin": "Funding margin", "mismatch": "Treasury's mismatch"}


def balance_sheet(result: IncomeResult) -> Chart:
    frame = result.monthly
    series = [
        Line("Assets", frame["month"], frame["assets"], palette.ASSETS),
        Line("Liabilities", frame["month"], frame["liabilities"], palette.LIABILITIES),
        Line("Equity", frame["month"], frame["equity"], palette.EQUITY),
        Line("Overnight borrowing", frame["month"], frame["overnight_borrowing"], palette.RED, dash="dot"),
    ]
    finding = f"Assets go from {result.money(result.book.assets)} to {result.money(frame['assets'].iloc[-1])}."
    return Chart(series, MONTH, amount_axis(result, "Balance"), finding)


def ratios(result: IncomeResult) -> Content:
    frame = result.liquidity
    known = {
        name: colour for name, colour in (("lcr", palette.BLUE), ("nsfr", palette.GREEN)) if frame[name].notna().any()
    }
    if not known:
        return Note("Neither the LCR nor the NSFR is defined for this book.")
    series = [Line(name.upper(), frame["month"], frame[name], colour) for name, colour in known.items()]
    lowest = " and ".join(f"{show(frame[name].min(), PERCENT)} for the {name.upper()}" for name in known)
    marks = [Mark("Required", y=1, colour=palette.RED)]
    finding = f"With the standard factors, the minimum is {lowest}."
    return Chart(series, MONTH, Axis("Ratio", PERCENT, zero=True), finding, marks=marks)


def beside_constant(result: IncomeResult) -> Table:
    plan, constant = (
        own.nii[0, : 12 * len(result.years)].reshape(-1, 12).sum(axis=1) for own in (result.standard, result.constant)
    )
    columns = [
        Column("year", "Year", TEXT),
        Column("constant", "Constant balance sheet", AMOUNT),
        Column("plan", "Plan", AMOUNT),
        Column("growth", "From growth", AMOUNT),
    ]
    rows = [
        (str(year), before, after, after - before)
        for year, (before, after) in enumerate(zip(constant, plan, strict=True), 1)
    ]
    finding = f"Growth changes NII by {signed(result, plan.sum() - constant.sum())} in all."
    finding = finding if result.grows else "No line grows. Set a growth rate to compare."
    return Table(frame_of(rows, columns), columns, finding, scale=result.scale)


def margins(result: IncomeResult) -> Chart:
    totals = result.transfer_pricing[list(_PARTS)].sum()
    colours = [palette.ASSETS, palette.LIABILITIES, palette.PURPLE, palette.EQUITY]
    bars = Bars("Year 1", [*_PARTS.values(), "NII"], [*totals, totals.sum()], colours=colours, legend=False)
    lending, funding, mismatch = map(result.money, totals)
    finding = f"Lending earns {lending}, funding {funding}, and the treasury's mismatch {mismatch}."
    return Chart([bars], Axis(""), amount_axis(result, "Year 1"), finding, horizontal=True)


def transfer_prices(result: IncomeResult) -> list[Block]:
    frame = with_total(result.transfer_pricing, "The bank", [*_PARTS, "nii"])
    columns = [
        Column("title", "Line", TEXT),
        Column("balance", "Mean balance", AMOUNT),
        Column("customer_rate", "Customer rate", MARGIN),
        Column("transfer_rate", "Transfer rate", MARGIN),
        *(Column(name, label, AMOUNT) for name, label in _PARTS.items()),
        Column("nii", "NII", AMOUNT),
    ]
    finding = "Each line's margin and its part of the mismatch add up to its interest in year 1."
    table = Table(frame, columns, finding, scale=result.scale, strong=[len(frame) - 1])
    return [*(Note(text, "warning") for text in about_transfer_rates(result)), table]


def before_and_after(result: IncomeResult) -> Table:
    def figures(own: IncomeResult) -> dict[str, str]:
        names = ("nii_year_1", "nii_year_2", "shocked_year_1", "nim", "worst_change_share", "within_limits")
        return {figure.label: figure.text for figure in map(own.metric, names)}

    before = result.before_deals
    if not result.has_deals:
        return side_by_side({"Before": figures(before)}, "Add a position or a sale to compare.")
    finding = f"The deals change NII in year 1 by {signed(result, result.nii_year_1 - before.nii_year_1)}."
    return side_by_side({"Before": figures(before), "After": figures(result)}, finding)


def method_notes(result: IncomeResult) -> list[Block]:
    origins = ", ".join(dict.fromkeys(history.curve.origin for history in result.histories.values()))
    texts = [
        f"Rates come from {origins}. Neither market rates nor the rates of new business have a floor.",
        "The default deposit beta and the limits are round figures of ours. Estimate your own betas under Behaviour.",
        "Credit losses, fees, costs and tax are left out. So are drawings on credit lines and early redemptions.",
    ]
    return [*map(Note, [*texts, *(SVB_NOTES if result.is_svb else ())])]
