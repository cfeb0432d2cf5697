"""The tables about the steady balance sheet: the best mix, its limits, and what growth is sensitive to."""

import numpy as np
import pandas as pd

from .bank import TermBank
from .deposits import Deposits
from .loans import Array, Loans
from .optimiser import OptimalMix, best_mix
from .parameters import TermsParameters
from .steady import TOLERANCE, SteadySheet, value

POINT = 0.01


def _classes(bank: TermBank) -> dict[str, Array | list[str]]:
    return {
        "side": ["loans"] * len(bank.loans.before) + ["deposits"] * len(bank.deposits.before),
        "term": np.concatenate([book.classes.terms for book in bank]),
        "rate": np.concatenate([book.classes.rates for book in bank]),
    }


def optimum(sheet: SteadySheet, best: OptimalMix | None) -> pd.DataFrame:
    today = sheet.today.opening
    balances = best.balances if best else np.full_like(today, np.nan)
    inflows = {"today_inflow": today / sheet.lives, "best_inflow": balances / sheet.lives}
    return pd.DataFrame({**_classes(sheet.today), "today": today, "best": balances, **inflows})


def limits(sheet: SteadySheet, best: OptimalMix | None) -> pd.DataFrame:
    """`worth` is the growth a month for each unit by which `bound` is eased."""
    today, books = sheet.today.opening, sheet.today
    balances = best.balances if best else np.full_like(today, np.nan)
    forms = np.array([limit.excess for limit in sheet.limits])
    bases = value(np.array([limit.base for limit in sheet.limits]), balances)
    names = [f"Demand for {label} loans" for label in books.loans.labels]
    names += [f"Supply of {label} deposits" for label in books.deposits.labels]
    floors = [f"Minimum of {label} {side}" for side, book in books._asdict().items() for label in book.labels]

    def excess(mix: Array) -> Array:
        """How far each limit is overstepped, in tolerances."""
        slack = TOLERANCE * max(sheet.size, mix.max(), 1e-200)
        ratios = value(forms, mix) / np.maximum(np.abs(forms[:, :-1]).max(axis=1), 1)
        return np.concatenate([ratios, mix - sheet.ceilings, sheet.floors - mix]) / slack

    def levels(mix: Array) -> Array:
        return np.concatenate([[limit.ratio(mix) for limit in sheet.limits], *[mix / sheet.lives] * 2])

    prices = (
        [best.limit_prices * bases, best.ceiling_prices * sheet.lives, best.floor_prices * sheet.lives] if best else []
    )
    columns = {
        "limit": [*(limit.label for limit in sheet.limits), *names, *floors],
        "parameter": [*(limit.parameter for limit in sheet.limits), *sheet.ceiling_names, *["min_kept"] * len(floors)],
        "bound": [*(limit.bound for limit in sheet.limits), *sheet.ceilings / sheet.lives, *sheet.floors / sheet.lives],
        "today": levels(today),
        "met_today": excess(today) <= 1,
        "best": levels(balances),
        "binds": np.abs(excess(balances)) <= 1,
        "worth": np.concatenate(prices) if prices else np.nan,
    }
    frame = pd.DataFrame(columns)
    return frame if sheet.chosen.min_kept else frame.iloc[: -len(floors)]


def frontier(sheet: SteadySheet) -> pd.DataFrame:
    """The best growth for each cash limit, as far as one can be met."""
    own = sheet.chosen.min_cash
    rows = []
    for share in np.union1d(np.linspace(0, 0.5 if own <= 0.4 else 1, 26).round(2), [own]):
        best = best_mix(sheet, share)
        if best is None:
            break
        rows.append((share, best.growth))
    return pd.DataFrame(rows, columns=["min_cash", "equity_growth"], dtype=float)


def sensitivity(chosen: TermsParameters, bank: TermBank) -> pd.DataFrame:
    """What each class does to growth a month (equation 19), with everything else held."""
    effects: dict[str, list[Array]] = {"rate_point": [], "mix_point": [], "term_month": []}
    for book, kind in ((bank.loans, Loans), (bank.deposits, Deposits)):
        classes, balances = book.classes, book.opening
        longer = kind(chosen, classes.terms + 1, classes.rates)
        others = 1 - np.eye(len(balances))
        rest = others @ balances
        their_margin = np.divide(others @ (balances * classes.margin), rest, out=rest * np.nan, where=rest > 0)
        effects["rate_point"].append(POINT / 12 * balances * classes.rate_exposure)
        effects["mix_point"].append(POINT * balances.sum() * (classes.margin - their_margin))
        effects["term_month"].append(book.before * (longer.margin * longer.life - classes.margin * classes.life))
    columns = {name: np.concatenate(parts) for name, parts in effects.items()}
    return pd.DataFrame({**_classes(bank), "balance": bank.opening, **columns})
