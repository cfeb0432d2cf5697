"""The liquidity figures in plain words, including why one does not exist."""

from collections.abc import Iterator

from ..book.vocabulary import FILE_LEVELS
from ..core.units import DAYS, Unit, show
from ..core.wording import listed, mid_sentence
from ..unused import unused
from .alternatives import shown_ratio
from .factors import FACTORS, Factors
from .figures import LiquidityFigures
from .parameters import ACTIONS, LiquidityScenario, ManagementAction
from .totals import unsettled_repos

NO_ASSETS = "The book holds no assets"
NO_FUNDING = "The book holds no liabilities"
_MOST_USUAL_EQUITY = 0.3


def ratio_text(ratio: float) -> str:
    return show(*shown_ratio(ratio))


def _margin(result: LiquidityFigures, gap: float) -> str:
    return f"{result.money(abs(gap))} {'to spare' if gap >= 0 else 'short'}"


def lcr(result: LiquidityFigures) -> str:
    cover, money = result.coverage, result.money
    if not result.has_assets:
        return f"{NO_ASSETS}, so there is no LCR."
    if result.lcr is None:
        why = "Inflows cover all outflows" if cover.outflows > 0 else "Nothing flows out within 30 days"
        return f"{why}, so there is no LCR."
    needed = f"{money(cover.net_outflows)} that would leave in 30 days of stress"
    if not cover.hqla:
        return f"Nothing counts as HQLA against the {needed}."
    margin = _margin(result, cover.hqla - cover.net_outflows)
    return f"HQLA of {money(cover.hqla)} cover {ratio_text(result.lcr)} of the {needed}: {margin}."


def nsfr(result: LiquidityFigures) -> str:
    money = result.money
    if not result.has_assets:
        return f"{NO_ASSETS}, so there is no NSFR."
    if result.nsfr is None:
        return "No asset needs stable funding, so there is no NSFR."
    if not result.has_funding:
        return f"{NO_FUNDING}, so the NSFR sets equity alone against the {money(result.rsf)} required."
    return (
        f"Stable funding of {money(result.asf)} covers {ratio_text(result.nsfr)} of the {money(result.rsf)} that the "
        f"assets require: {_margin(result, result.asf - result.rsf)}."
    )


def survival(result: LiquidityFigures, cash: str = "Cash") -> str:
    run, money = result.run, result.money
    if not result.has_assets:
        return f"{NO_ASSETS}, so survival cannot be judged."
    if run.failure_day == 0:
        return f"The bank opens {money(-run.position[0])} short of cash."
    if run.failure_day is not None:
        return f"{cash} runs out on day {run.failure_day}, falling {money(-run.position[run.failure_day])} short."
    if not any((flow < 0).any() for flow in run.drivers.values()):
        return f"Nothing flows out in {show(run.days, DAYS)}, so cash cannot run out."
    return f"{cash} lasts all {show(run.days, DAYS)}, with {money(max(run.lowest, 0))} left at its lowest."


def reverse(result: LiquidityFigures) -> str:
    multiple, target = result.breaking_multiple, show(result.parameters.target_days, DAYS)
    if multiple == 0:
        beyond = " beyond the shares that are set to 100%" * (1 in result.parameters.runoff.values())
        return f"The bank cannot last {target} with any run-off{beyond}."
    if multiple is not None:
        return f"The bank just lasts {target} at {show(multiple)} times this run's intensity."
    if not result.run_can_scale:
        return "No demand deposits run off at a rate that can be scaled, so there is no breaking point."
    return f"The bank lasts {target} even if all the depositors in this run leave at once."


def held(result: LiquidityFigures) -> str:
    """What becomes of the securities held to maturity. Empty if the bank has none that are free."""
    securities, money, loss, equity = result.run.totals.held, result.money, result.held_loss, result.book.equity
    if securities.market_value.sum() <= result.run.tolerance:
        return ""
    if not (loss or result.run.proceeds(securities).any()):
        return f"Securities held to maturity, worth {money(securities.market_value.sum())}, are not sold."
    if loss <= 0:
        return f"Selling the HTM securities raises {money(result.run.proceeds(securities).sum())}, at no loss."
    against = f"{show(loss / equity, Unit('percent', decimals=0))} of equity" if equity > 0 else "with no equity left"
    return f"Selling the HTM securities loses {money(loss)}, {against}."


def headline(result: LiquidityFigures) -> str:
    if not result.has_assets:
        return f"{NO_ASSETS}, so its liquidity cannot be judged. Load the other side too."
    if not result.has_funding:
        return f"{NO_FUNDING}, so its ratios say little. {survival(result)}"
    example = "Silicon Valley Bank" if result.is_svb else "The made-up bank"
    cash = f"{example}'s cash" if result.data is None else "Cash"
    return f"{survival(result, cash)} {lcr(result) if result.lcr is None else held(result) or lcr(result)}"


def _about_book(result: LiquidityFigures) -> Iterator[str]:
    chosen, book = result.parameters, result.book
    if not result.has_assets:
        yield f"{NO_ASSETS}: its outflows are shown, but no ratio. Load the assets too."
    elif not book.where(product="security").any():
        yield "The book holds no securities, so there are none to sell or to count as liquid."
    elif not book.where(product="security", hqla=tuple(chosen.lcr_haircuts)).any():
        yield "No security has an HQLA level (hqla), so none counts in the LCR."
    if result.has_assets and not result.has_funding:
        yield f"{NO_FUNDING}, so equity alone funds it. Load the deposits and borrowing too."
    elif result.has_assets and result.lcr is None:
        yield lcr(result)
    is_balance = result.has_funding and not (chosen.only_currency or book.where(side="equity").any())
    if is_balance and book.equity > _MOST_USUAL_EQUITY * book.assets > 0:
        yield (
            f"The book has no equity row, so the {result.money(book.equity)} by which assets exceed liabilities counts "
            "as equity. If some funding is missing from the book, every figure flatters the bank."
        )


def _about_collateral(result: LiquidityFigures) -> Iterator[str]:
    def by_level(amounts: dict[str, float]) -> str:
        return listed(f"{result.money(amount)} ({FILE_LEVELS[level]})" for level, amount in amounts.items())

    if lacking := result.encumbrance.lacking:
        yield (
            f"The repos need {by_level(lacking)} more collateral than the book holds of that level, so the figures may "
            "flatter the bank. Check the repos' hqla, and that the pledged assets are in the book."
        )
    if taken := result.encumbrance.taken:
        yield (
            f"The repos use {by_level(taken)} more collateral than the book shows as encumbered. It is taken from the "
            "free assets of that level until they end."
        )
    run, replaced = result.run, result.run.replaced_collateral
    if (days := int(run.days_lasted(run.position - replaced))) < run.days_lasted(run.position):
        yield (
            f"The run counts {result.money(replaced[days + 1])} that pledged securities repay as free cash, although "
            f"repos are renewed. If that cash must replace their collateral, it lasts {show(days, DAYS)}."
        )
    if unsettled_repos(result.book).any():
        yield "Repos on HQLA that have yet to start raise no cash in the run, since their collateral already counts."


def _about_currencies(result: LiquidityFigures) -> Iterator[str]:
    if len(result.held_currencies) > 1 and not result.parameters.only_currency:
        short = result.currencies[result.currencies["lcr"] < 1]
        if len(short) and (result.lcr or 0) >= 1:
            ratios = listed(f"{ratio_text(row.lcr)} in {row.currency}" for row in short.itertuples())
            yield f"The LCR is only {ratios}. The whole bank's figure assumes that currencies can be swapped at will."


def _about_settings(result: LiquidityFigures) -> Iterator[str]:
    chosen, run = result.parameters, result.run
    whose = "the EU's" if chosen.rules == "eu" else "Basel's"
    if changed := [name for name in FACTORS if getattr(chosen, name) != Factors.model_fields[name].default]:
        yield f"Some factors differ from {whose}: {', '.join(changed)}."
    if chosen.rules != "eu":
        yield from unused(chosen, ["lcr_eu"], "under Basel's rules")
    if run.failure_day is None and not result.lasts_target:
        yield (
            f"Cash runs out on day {result.run_to_target.failure_day}, after the horizon (days) but within the "
            f"target of {show(chosen.target_days, DAYS)}."
        )
    if chosen.sell_held and not held(result):
        yield "The book has no free securities held to maturity, so selling them (sell_held) changes nothing."
    usual = LiquidityScenario.model_fields
    terms = [name for name in ("haircut", "sale_days") if getattr(chosen, name)["none"] != usual[name].default["none"]]
    if terms and not chosen.sold["none"]:
        yield f"Securities that are not liquid are kept (sold), so nothing uses their {listed(terms)}."


def _about_actions(result: LiquidityFigures) -> Iterator[str]:
    chosen, unset = result.parameters, (0, ManagementAction.model_fields["haircut"].default)
    for row, (action, raised) in enumerate(zip(chosen.actions, result.run.raised, strict=True), start=1):
        name = f"Action {row} ({mid_sentence(ACTIONS[action.kind])})"
        if action.day > chosen.days:
            yield f"{name} starts on day {action.day}, after the horizon."
        elif action.amount and raised.max() < action.amount * (1 - 1e-9):
            yield f"{name} can raise {result.money(raised.max())} of the {result.money(action.amount)} asked."
        elif action.amount is None and raised.max() <= result.run.tolerance:
            yield f"{name} raises nothing: there is nothing left for it to draw on."
        if action.kind in ("new_funding", "halt_lending") and action.haircut not in unset:
            yield f"{name} pledges nothing, so its haircut is not used."


def warnings(result: LiquidityFigures) -> list[str]:
    return [
        *_about_book(result),
        *_about_collateral(result),
        *_about_currencies(result),
        *_about_settings(result),
        *_about_actions(result),
    ]
