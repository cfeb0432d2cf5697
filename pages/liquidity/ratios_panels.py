"""The LCR and the NSFR, each opened into its lines."""

from collections import defaultdict
from collections.abc import Sequence

from ...components import palette
from ...components.charts import Axis, Bars, Chart
from ...components.content import Column, Content, Note, Table, frame_of
from ...models.core.units import AMOUNT, PERCENT, TEXT, Unit, show
from ...models.liquidity import LiquidityResult, story
from ...models.liquidity.alternatives import shown_ratio
from ...models.liquidity.lines import WeightedLine
from ...models.liquidity.nsfr import SECTIONS

_PUBLISHED = (
    "The Yale Program on Financial Stability put this bank's LCR at 75%, and the Bank Policy Institute argued that it "
    "would have passed. Ours rests on assumed kinds of depositor."
)
_COLUMNS = [
    Column("line", "Line", TEXT),
    Column("amount", "Amount", AMOUNT),
    Column("factor", "× Factor", PERCENT),
    Column("weighted", "= Weighted", AMOUNT),
]


def _lines(result: LiquidityResult, lines: Sequence[WeightedLine], section: str, empty: str, lead: str) -> Content:
    """`lead` starts the finding, and takes the total."""
    chosen = [line for line in lines if line.rule.section == section]
    if not chosen:
        return Note(empty)
    rows: list[tuple[str, object, object, float]] = [
        (line.rule.label, line.amount, line.factor, line.weighted) for line in chosen
    ]
    if section == "hqla":
        rows += [(f"Over the cap on {what}", "", "", -over) for what, over in result.coverage.over_caps.items() if over]
    rows.append(("Total", sum(line.amount for line in chosen), "", getattr(result, section)))
    finding, largest = lead.format(result.money(rows[-1][-1])), max(chosen, key=lambda line: line.weighted)
    if len(chosen) > 1 and largest.weighted > 0:
        finding += f" The largest line is “{largest.rule.label}”, at {result.money(largest.weighted)}."
    return Table(frame_of(rows, _COLUMNS), _COLUMNS, finding, scale=result.scale, strong=[len(rows) - 1])


def hqla_lines(result: LiquidityResult) -> Content:
    lead = "Unencumbered HQLA count for {}."
    return _lines(result, result.coverage.lines, "hqla", "Nothing in the book counts as HQLA.", lead)


def unwinding(result: LiquidityResult) -> Content:
    if result.unwinding.empty:
        return Note("Unwinding the repos and reverse repos of the next 30 days would change no level.")
    over = sum(result.coverage.over_caps.values())
    outcome = f"{result.money(over)} is over the caps" if over else "no cap binds"
    finding = f"With the repos and reverse repos of the next 30 days unwound, {outcome}."
    return Table(result.unwinding, _COLUMNS, finding, scale=result.scale)


def currencies(result: LiquidityResult) -> Content:
    ratio, frame = result.encumbrance_ratio, result.currencies.replace({"currency": {"": "Not named"}})
    pledged = (
        [Note(f"{show(ratio, Unit('percent', decimals=1))} of the assets is encumbered.")] if ratio is not None else []
    )
    if frame["lcr"].isna().all():
        return [Note("No currency has an LCR of its own."), *pledged]
    columns = [Column("currency", "Currency", TEXT), Column("share_of_liabilities", "Share of liabilities", PERCENT)]
    columns += [
        Column("hqla", "HQLA", AMOUNT),
        Column("net_outflows", "Net outflows", AMOUNT),
        Column("lcr", "LCR", PERCENT),
    ]
    lowest = frame.loc[frame["lcr"].idxmin()]
    which = "The lowest LCR of a significant currency" if len(frame) > 1 else "The LCR of the only significant currency"
    finding = f"{which} is {show(*shown_ratio(lowest['lcr']))} ({lowest['currency']})."
    return [Table(frame, columns, finding, scale=result.scale), *pledged]


def outflow_lines(result: LiquidityResult) -> Content:
    return _lines(
        result, result.coverage.lines, "outflows", "Nothing flows out within 30 days.", "{} flows out in 30 days."
    )


def inflow_lines(result: LiquidityResult) -> Content:
    return _lines(
        result, result.coverage.lines, "inflows", "Nothing flows in within 30 days.", "{} flows in over 30 days."
    )


def asf_lines(result: LiquidityResult) -> Content:
    return _lines(result, result.stable_funding, "asf", "The book has no funding.", "{} of funding is stable.")


def rsf_lines(result: LiquidityResult) -> Content:
    return _lines(result, result.stable_funding, "rsf", f"{story.NO_ASSETS}.", "{} of stable funding is required.")


def _by_group(lines: Sequence[WeightedLine], section: str) -> dict[str, tuple[float, float]]:
    """The amount and the weighted amount of each group."""
    groups = defaultdict[str, list[WeightedLine]](list)
    for line in lines:
        if line.rule.section == section:
            groups[line.rule.group].append(line)
    return {
        group: (sum(line.amount for line in members), sum(line.weighted for line in members))
        for group, members in groups.items()
    }


def cover(result: LiquidityResult) -> Content:
    if result.lcr is None:
        return Note(result.lcr_sentence)
    coverage, lines = result.coverage, result.coverage.lines
    outflows = {group: weighted for group, (_, weighted) in _by_group(lines, "outflows").items() if weighted}
    stock = {group: weighted for group, (_, weighted) in _by_group(lines, "hqla").items()}
    stock["Over the caps"] = -sum(coverage.over_caps.values())
    stock["Inflows counted"] = coverage.counted_inflows
    sides = (("HQLA and inflows", stock, palette.ASSETS), ("Outflows", outflows, palette.LIABILITIES))
    bars = [
        Bars(name, [group for group in side if side[group]], [amount for amount in side.values() if amount], colour)
        for name, side, colour in sides
    ]
    gap = coverage.hqla - coverage.net_outflows
    finding = f"The bank has {result.money(abs(gap))} {'more' if gap >= 0 else 'less'} than an LCR of 100% needs."
    return Chart(bars, Axis(""), Axis("Weighted amount", AMOUNT, result.scale), finding, stacked=True, horizontal=True)


def lcr_sum(result: LiquidityResult) -> Content:
    coverage, cap = result.coverage, show(result.parameters.lcr_caps["inflows"], PERCENT)
    rows = [
        ("HQLA, after haircuts and caps", coverage.hqla),
        ("Outflows", coverage.outflows),
        ("Inflows", coverage.inflows),
        (f"Inflows counted, up to {cap} of outflows", coverage.counted_inflows),
        ("Net outflows", coverage.net_outflows),
    ]
    columns = [Column("step", "Over 30 days", TEXT), Column("value", "Value", AMOUNT)]
    finding, notes = "This book has no LCR.", [result.lcr_sentence, *[_PUBLISHED] * result.is_svb]
    if result.lcr is not None:
        finding = f"The LCR is {story.ratio_text(result.lcr)}."
    if (without := result.lcr_without_held) is not None and without != result.lcr:
        notes[0] += f" Without the securities held to maturity, they cover {story.ratio_text(without)}."
    return [Table(frame_of(rows, columns), columns, finding, scale=result.scale, strong=[0, 4]), *map(Note, notes)]


def _stable_funding(result: LiquidityResult, section: str, name: str, colour: str, empty: str) -> Content:
    groups = _by_group(result.stable_funding, section)
    if not groups:
        return Note(empty)
    names = sorted(groups, key=lambda group: -groups[group][1])
    amounts, weighted = zip(*(groups[group] for group in names), strict=True)
    bars = [Bars("In the book", names, amounts, palette.GREY), Bars(name, names, weighted, colour)]
    stable, whole = result.money(sum(weighted)), result.money(sum(amounts))
    finding = f"Of {whole} of funding, {stable} counts as stable."
    if section == "rsf":
        finding = f"{whole} of assets and lines needs {stable} of stable funding."
    both = [size for side in SECTIONS for sizes in _by_group(result.stable_funding, side).values() for size in sizes]
    shared = Axis("Amount", AMOUNT, result.scale, span=(1.05 * min(0, *both), 1.05 * max(0, *both)))
    return Chart(bars, Axis(""), shared, finding, horizontal=True)


def available(result: LiquidityResult) -> Content:
    return _stable_funding(result, "asf", "Available", palette.LIABILITIES, "The book has no funding.")


def required(result: LiquidityResult) -> Content:
    return _stable_funding(result, "rsf", "Required", palette.ASSETS, f"{story.NO_ASSETS}.")
