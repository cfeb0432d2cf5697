"""The figures and tables of a bank of fixed terms."""

from dataclasses import replace

import numpy as np
import pandas as pd

from ..book_link import book_warnings
from ..core.data import Dataset
from ..core.errors import InputError
from ..core.results import Result, Tone, lazy, metric, table
from ..core.units import AMOUNT, MONTHS, SCALES
from ..core.wording import counted, listed
from ..unused import unused
from . import tables
from .bank import TermBank, bank_to_run, todays_bank
from .forward import ASSETS, run_forward
from .loans import Array
from .optimiser import OptimalMix, best_mix, conflict
from .parameters import AMOUNT_A_MONTH, TermsParameters
from .steady import TOLERANCE, SteadySheet, value


class TermsResult(Result[TermsParameters]):
    def __init__(self, parameters: TermsParameters, data: Dataset | None = None) -> None:
        super().__init__(parameters)
        self.data = data

    @lazy
    def sheet(self) -> SteadySheet:
        return SteadySheet(self.parameters, todays_bank(self.parameters))

    @lazy
    def _outcome(self) -> OptimalMix | str:
        """The best mix, or why there is none."""
        try:
            if best := best_mix(self.sheet):
                return best
            names = [f"{label.lower()} ({parameter})" for label, parameter in conflict(self.sheet)]
        except InputError as error:
            return str(error)
        if len(names) == 1:
            return f"No mix of terms can meet the limit on {names[0]}. It has to be eased."
        return f"These limits conflict: {listed(names)}. Ease at least one of them."

    @property
    def why_no_best(self) -> str:
        return self._outcome if isinstance(self._outcome, str) else ""

    @lazy
    def best(self) -> OptimalMix | None:
        best = self._outcome
        if isinstance(best, str):
            return None
        # Where today's mix ties with the solver's, nothing should move.
        today = self.sheet.today.opening
        ties = abs(best.growth - self.todays_growth) <= 1e-10 * (np.abs(self.sheet.growth[:-1]) @ today)
        if ties and tables.limits(self.sheet, None)["met_today"].all():
            return replace(best, balances=today, growth=self.todays_growth)
        return best

    @lazy
    def todays_growth(self) -> float:
        return float(value(self.sheet.growth, self.sheet.today.opening))

    @lazy
    def bank(self) -> TermBank:
        """The bank that is run forward."""
        best = None if self.parameters.mix == "today" else self.best
        return bank_to_run(self.parameters, self.sheet.today, best.balances if best else None)

    @lazy
    def columns(self) -> dict[str, Array]:
        return run_forward(self.parameters, self.bank)

    @lazy
    def todays_columns(self) -> dict[str, Array]:
        """Today's mix with no step, meeting the same security prices."""
        loans, deposits = self.sheet.today
        steady = TermBank(replace(loans, after=loans.before), replace(deposits, after=deposits.before))
        return run_forward(self.parameters, steady)

    def _first_below(self, name: str, floor: Array | float) -> int | None:
        rounding = TOLERANCE * max(self.sheet.size, self.bank.opening.max())
        months = np.flatnonzero(self.columns[name] < floor - rounding)
        return int(months[0]) if months.size else None

    def first_negative(self, name: str) -> int | None:
        return self._first_below(name, 0)

    @lazy
    def floors(self) -> dict[str, Array]:
        """The minimum cash and equity that the limits allow in each month of the run."""
        chosen, columns = self.parameters, self.columns
        return {
            "cash": chosen.min_cash * (columns["term_deposits"] + columns["demand_deposits"]),
            "equity": chosen.min_equity * np.sum([columns[name] for name in ASSETS], axis=0),
        }

    @lazy
    def broken_later(self) -> dict[str, int]:
        """Of cash and equity, each that opens within its limit and falls below it, with the month. Earliest first."""
        months = {name: month for name, floor in self.floors.items() if (month := self._first_below(name, floor))}
        return dict(sorted(months.items(), key=lambda breach: breach[1]))

    @property
    def first_breach(self) -> str:
        breaches = (
            f"{name.capitalize()} breaks its limit in month {month}" for name, month in self.broken_later.items()
        )
        return next(breaches, "")

    @lazy
    def broken_today(self) -> list[str]:
        return self.limits["limit"].to_numpy()[~self.limits["met_today"].to_numpy()].tolist()

    @metric("Expected growth of equity", AMOUNT_A_MONTH)
    def equity_growth(self) -> float:
        return float(value(self.sheet.growth, self.bank.opening))

    @metric("Growth with the best mix", AMOUNT_A_MONTH, missing="none")
    def best_equity_growth(self) -> float | None:
        return self.best.growth if self.best else None

    @metric("Lowest cash", AMOUNT)
    def minimum_cash(self) -> float:
        return float(self.columns["cash"].min())

    @metric("Final equity", AMOUNT)
    def final_equity(self) -> float:
        return float(self.columns["equity"][-1])

    @metric("Opening duration gap", MONTHS)
    def duration_gap(self) -> float | None:
        assets = value(self.sheet.assets, self.bank.opening)
        return float(value(self.sheet.duration, self.bank.opening) / assets) if assets > 0 else None

    @table
    def path(self) -> pd.DataFrame:
        months = np.arange(self.parameters.months + 1.0)
        ages = {"loan_age": self.bank.loans.mean_age(months), "deposit_age": self.bank.deposits.mean_age(months)}
        return pd.DataFrame({"month": months.astype(int), **self.columns, **ages})

    @table
    def optimum(self) -> pd.DataFrame:
        return tables.optimum(self.sheet, self.best)

    @table
    def limits(self) -> pd.DataFrame:
        return tables.limits(self.sheet, self.best)

    @table
    def frontier(self) -> pd.DataFrame | None:
        try:
            return tables.frontier(self.sheet)
        except InputError:
            return None

    @table
    def gap(self) -> pd.DataFrame:
        sheet = self.sheet
        forms = sheet.gaps(sheet.horizons)
        best = value(forms, self.best.balances) if self.best else np.nan
        return pd.DataFrame({"term": sheet.horizons, "today": value(forms, sheet.today.opening), "best": best})

    @table
    def sensitivity(self) -> pd.DataFrame:
        return tables.sensitivity(self.parameters, self.bank)

    @property
    def scale(self) -> float:
        return SCALES[self.parameters.amounts_in]

    def _pace(self, growth: float) -> str:
        if growth == 0:
            return "stays level"
        return f"{'grows' if growth > 0 else 'falls'} by {self.money(abs(growth))} a month"

    def _best_in_words(self) -> str:
        if self.best is None:
            return "No mix meets all the limits."
        gain = self.best.growth - self.todays_growth
        if self.broken_today:
            broken, pace = counted(len(self.broken_today), "limit"), self._pace(self.best.growth)
            return f"Today's mix breaks {broken}; with the best mix that breaks none, equity {pace}."
        if gain <= 0:
            return "No mix within the limits does better."
        return f"The best mix of terms within the limits would add {self.money(gain)}."

    @property
    def headline(self) -> str:
        chosen = self.parameters
        if self.best is None or chosen.mix == "today":
            text = f"Equity {self._pace(self.todays_growth)}. {self._best_in_words()}"
        else:
            when = "With" if chosen.mix == "best" else "Once the books have turned over to"
            today = self.money(self.todays_growth)
            text = f"{when} the best mix, equity {self._pace(self.best.growth)}, against {today} with today's."
        return text + self._reversal() + self._failure()

    def _reversal(self) -> str:
        """The headline's growth would mislead where the step turns it round."""
        chosen = self.parameters
        settled = np.concatenate([book.after * book.classes.life for book in self.bank])
        later = float(value(self.sheet.growth, settled))
        stated = self.todays_growth if self.best is None or chosen.mix == "today" else self.best.growth
        turns = chosen.change_month < chosen.months and later * stated < 0
        return f" Once the step has worked through, equity {self._pace(later)}." if turns else ""

    def _failure(self) -> str:
        months = {name: month for name in ("cash", "equity") if (month := self.first_negative(name)) is not None}
        if not months:
            return self.first_breach and f" {self.first_breach}."
        first = min(months.values())
        names = [name for name, month in months.items() if month == first]
        return f" {listed(names).capitalize()} {'are' if len(names) > 1 else 'is'} below zero in month {first}."

    @property
    def tone(self) -> Tone:
        if self.first_negative("cash") is not None or self.first_negative("equity") is not None:
            return "bad"
        breaks = self.broken_today and self.parameters.mix != "best"
        falls = self.equity_growth < 0 or self._reversal()
        return "warning" if self.best is None or breaks or self.broken_later or falls else "good"

    @property
    def own_warnings(self) -> list[str]:
        chosen = self.parameters
        warnings = book_warnings(__package__, self.data, chosen)
        if self.why_no_best:
            warnings.append(self.why_no_best + ("" if chosen.mix == "today" else " Today's mix is run in its place."))
        elif chosen.mix != "today" and (chosen.loan_inflow_after or chosen.deposit_inflow_after):
            warnings.append("The best mix (mix) takes the place of loan_inflow_after and deposit_inflow_after.")
        if self.first_negative("cash") == 0:
            warnings.append(
                f"Cash opens at {self.money(self.columns['cash'][0])}: deposits and equity do not fund the assets. "
                "The simulation goes on, and charges no interest on the shortfall."
            )
        if chosen.change_month >= chosen.months and any((book.after != book.before).any() for book in self.bank):
            warnings.append(
                "The step (change_month) comes at or after the horizon (months), so the simulation never sees it."
            )
        if chosen.security_purchases < 0 and not self.columns["securities"][-1]:
            month = int(np.argmin(self.columns["securities"]))
            warnings.append(
                f"No securities are left by month {month}, so their sales (security_purchases) stop."
                if month
                else "The bank opens with no securities, so there are none to sell (security_purchases)."
            )
        if not chosen.default_rate:
            warnings += unused(chosen, ["loss_given_default"], "while no loans default (default_rate)")
        if not chosen.late_share:
            warnings += unused(chosen, ["late_months"], "while no borrowers pay late (late_share)")
        if chosen.repayment == "equal" and any(chosen.amortisation):
            warnings += unused(chosen, ["amortisation"], "while loans repay in equal parts (repayment)")
        return warnings
