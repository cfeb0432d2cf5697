"""Every limit's figure, each from the model of its own page."""

from collections.abc import Callable
from typing import Any, Self, TypeVar

from ..book.sensitivities import Sensitivity, WithSensitivities, largest_first
from ..book.vocabulary import PRODUCTS
from ..core.data import Dataset
from ..core.errors import InputError
from ..core.parameters import Parameters
from ..core.recent import Recent
from ..core.results import Result, lazy, metric
from ..core.units import AMOUNT, COUNT, DAYS, PERCENT, show
from ..income import IncomeParameters, IncomeResult, story
from ..liquidity import LiquidityParameters, LiquidityResult
from ..liquidity.parameters import MAX_DAYS
from ..rates import RatesParameters, RatesResult
from ..rates.story import IF
from .measures import KINDS, RATIO, Measure
from .month_ends import Figure, History, MonthEnd
from .parameters import OverviewParameters

R = TypeVar("R", bound=Result[Any])
_Found = dict[str, Any]


class OverviewFigures(WithSensitivities[OverviewParameters]):
    def __init__(
        self,
        parameters: OverviewParameters,
        data: Dataset | None = None,
        earlier: Dataset | None = None,
        curve: Dataset | None = None,
        workspace: History | None = None,
    ) -> None:
        super().__init__(parameters, data)
        self.earlier_data, self.curve, self.workspace = earlier, curve, workspace

    @property
    def datasets(self) -> dict[str, Any]:
        return super().datasets | {"earlier": self.earlier_data, "curve": self.curve, "workspace": self.workspace}

    def with_values(self, **values: Any) -> Self:
        """They are taken as valid."""
        return type(self)(self.parameters.model_copy(update=values), **self.datasets)

    def _part(self, run: Callable[..., R], kind: type[Parameters], *files: Dataset | None, **values: Any) -> R:
        """Kept with the book, so that a limit's slider runs no model again."""
        chosen = kind.model_construct(**{name: getattr(self.parameters, name) for name in kind.model_fields} | values)
        kept: Recent[R] = self.source.derived("parts of the overview", lambda: Recent(12))
        return kept.get((run, chosen.model_dump_json(), *files), lambda: run(chosen, self.data, *files))

    @lazy
    def liquidity(self) -> LiquidityResult:
        """It looks far enough ahead to judge the survival horizon, amber level and all."""
        chosen = self.parameters
        amber = int(Measure("survival_days", None, chosen.survival_limit, chosen.survival_amber).amber)
        days = max(chosen.days, chosen.survival_limit, min(amber, MAX_DAYS))
        return self._part(LiquidityResult, LiquidityParameters, days=days)

    @lazy
    def rates(self) -> RatesResult:
        return self._part(RatesResult, RatesParameters, self.curve)

    @lazy
    def income(self) -> IncomeResult:
        return self._part(IncomeResult, IncomeParameters, self.curve)

    @lazy
    def unknown(self) -> dict[str, str]:
        """Why a model gives nothing, by its name. A missing curve or shock size stops no other figure."""
        found, _ = {}, self.book
        for name, figure in (("rates", lambda: self.rates.worst_loss), ("income", lambda: self.income.outcomes)):
            try:
                figure()
            except InputError as error:
                found[name] = str(error)
        return found

    def _of_liquidity(self) -> dict[str, _Found]:
        own, lasts = self.liquidity, self.survival_days is None
        survived = (own.parameters.days if lasts else self.survival_days) if own.has_assets else None
        return {
            "lcr": {"value": own.lcr, "sentence": own.lcr_sentence},
            "nsfr": {"value": own.nsfr, "sentence": own.nsfr_sentence},
            "survival_days": {"value": survived, "sentence": own.survival_sentence, "or_more": lasts},
        }

    def _of_rates(self) -> dict[str, _Found]:
        if "rates" in self.unknown:
            sentences = {
                "worst_loss_share": f"ΔEVE is not known yet. {self.unknown['rates']}",
                "income_fall_share": "Nor is ΔNII.",
            }
            return {name: {"value": None, "sentence": text} for name, text in sentences.items()}
        own, (change, way) = self.rates, self.rates.worse_income
        value, income, no_capital = (
            own.sentence,
            "Neither parallel shock lowers NII.",
            self.liquidity.has_assets and own.tier1 is not None and own.tier1 <= 0,
        )
        if own.worst_shock and (own.worst_loss_share or 0) > 0:
            value = f"If {IF[own.worst_shock]}, economic value falls by {self.money(own.worst_loss)} (ΔEVE), "
            value += f"{show(own.worst_loss_share, RATIO)} of Tier 1" + (
                ": an outlier by Basel's test." if own.outlier else "."
            )
        if change < 0:
            share = f", {show(own.share(-change), RATIO)} of Tier 1" * (own.share(1) is not None)
            income = f"If all rates {way}, twelve months' NII falls by {self.money(-change)} (ΔNII){share}."
        return {
            "worst_loss_share": {
                "value": own.worst_loss_share,
                "sentence": value,
                "fails": no_capital and own.worst_loss > 0,
            },
            "income_fall_share": {
                "value": own.share(0.0 - change),
                "sentence": income,
                "fails": no_capital and change < 0,
            },
        }

    def _of_income(self) -> _Found:
        if "income" in self.unknown:
            return {"value": None, "sentence": f"NII is not known yet. {self.unknown['income']}"}
        return {
            "value": self.income.verdicts()[0].value,
            "sentence": f"{story.levels(self.income)} {story.tightest(self.income)}",
        }

    @lazy
    def measures(self) -> list[Measure]:
        equity = f"Equity is {self.money(self.equity)}"
        if self.equity_share is not None:
            equity += f", or {show(self.equity_share, RATIO)} of {self.money(self.book.assets)} of assets"
        found = self._of_liquidity() | self._of_rates() | {"income_limit_use": self._of_income()}
        found["equity_share"] = {"value": self.equity_share, "sentence": f"{equity}."}
        return [
            Measure(
                name,
                limit=getattr(self.parameters, f"{kind.parameter}_limit", 1.0),
                own_amber=getattr(self.parameters, f"{kind.parameter}_amber"),
                **found[name],
            )
            for name, kind in KINDS.items()
        ]

    @lazy
    def by_name(self) -> dict[str, Measure]:
        return {measure.name: measure for measure in self.measures}

    @metric("LCR", PERCENT, missing="Not defined")
    def lcr(self) -> float | None:
        return self.liquidity.lcr

    @metric("NSFR", PERCENT, missing="Not defined")
    def nsfr(self) -> float | None:
        return self.liquidity.nsfr

    @metric("Survival horizon", DAYS, missing="Lasts")
    def survival_days(self) -> int | None:
        return self.liquidity.survival_days

    @metric("Worst fall in economic value (ΔEVE)", AMOUNT)
    def worst_loss(self) -> float | None:
        return None if "rates" in self.unknown else self.rates.worst_loss

    @metric("Worst ΔEVE, % of Tier 1", PERCENT)
    def worst_loss_share(self) -> float | None:
        return self.by_name["worst_loss_share"].value

    @metric("Net interest income (NII), year 1", AMOUNT)
    def nii_year_1(self) -> float | None:
        return None if "income" in self.unknown else self.income.nii_year_1

    @metric("Worst ΔNII, % of Tier 1", PERCENT)
    def income_fall_share(self) -> float | None:
        return self.by_name["income_fall_share"].value

    @metric("NII scenarios, % of their limits", PERCENT)
    def income_limit_use(self) -> float | None:
        return self.by_name["income_limit_use"].value

    @metric("HQLA", AMOUNT)
    def hqla(self) -> float:
        return self.liquidity.hqla

    @metric("Equity", AMOUNT)
    def equity(self) -> float:
        return self.book.equity

    @metric("Equity, % of assets", PERCENT)
    def equity_share(self) -> float | None:
        return self.equity / self.book.assets if self.book.assets > 0 else None

    @metric("Limits breached", COUNT)
    def breaches(self) -> int:
        return sum(measure.within is False for measure in self.measures)

    @metric("Limits at amber", COUNT)
    def ambers(self) -> int:
        return sum(measure.status == "amber" for measure in self.measures)

    @lazy
    def month_end(self) -> MonthEnd:
        """Before any what-if deals."""
        if self.has_deals:
            return self.before_deals.month_end
        balances = {name: self.book.total(product=name) for name in PRODUCTS} | {"equity": self.equity}
        curves = {} if "rates" in self.unknown else self.rates.curves
        forecast: dict[str, Any] = {}
        for row, earned in () if "income" in self.unknown else self.income.standard.by_line.items():
            forecast[row.title] = forecast.get(row.title, 0) + earned.interest[0]
        return MonthEnd(
            as_of=self.parameters.as_of,
            currency=self.book.currency,
            scale=self.scale,
            parameters=self.parameters.model_dump(mode="json"),
            figures={own.name: Figure.model_validate(own, from_attributes=True) for own in self.measures},
            balances={name: amount for name, amount in balances.items() if amount},
            curve=[
                {"years": years, "rate": rate, "currency": code or None}
                for code, (curve, _) in curves.items()
                for years, rate in zip(curve.years.tolist(), curve.rates.tolist(), strict=True)
            ],
            forecast={line: own.tolist() for line, own in forecast.items() if own.any()},
        )

    @lazy
    def findings(self) -> list[Sensitivity]:
        """Those of the three models, against the bank's own limits."""
        chosen = self.parameters
        verdicts: dict[str, Callable[[Any], Any]] = {
            "liquidity": lambda own: own.verdicts(chosen.lcr_limit, chosen.nsfr_limit, chosen.survival_limit),
            "rates": lambda own: own.verdicts(chosen.rate_loss_limit, chosen.income_fall_limit),
            "income": lambda own: own.verdicts(),
        }
        return largest_first(
            Sensitivity(alternative, *pair)
            for name, judge in verdicts.items()
            if name not in self.unknown
            for alternative, other in getattr(self, name).reruns
            for pair in zip(judge(getattr(self, name)), judge(other), strict=True)
        )
