"""One bank's two ratings with every step between, the model's error, and the ranking of a file of banks."""

from collections.abc import Hashable

import numpy as np
import pandas as pd

from ..core.data import Dataset
from ..core.results import Result, lazy, metric, table
from ..core.units import COUNT, Unit
from . import design, kromonov
from .banks import Peers
from .design import Design, RatedSample
from .inference import SCALE, FuzzySystem, Ratings, union
from .kromonov import RATIOS, Array
from .notation import TERMS
from .parameters import RatingParameters, RuleBase
from .tuning import ROUNDS, Round, Tuning

POINTS = Unit("number", decimals=1)
DEGREE = Unit("number", decimals=2)
SHARE = Unit("percent", decimals=0)
LIFT = 0.1
"""The rise that is tried in each input, as a share of its range."""


class RatingFigures(Result[RatingParameters]):
    """`last_round` stops tuning early, for a page that shows it round by round."""

    def __init__(self, parameters: RatingParameters, data: Dataset | None = None, last_round: int = ROUNDS) -> None:
        super().__init__(parameters)
        self.data, self.last_round = data, last_round
        self.design = Design(parameters.inputs, parameters.output_terms)

    # The model

    def system_for(self, rules: RuleBase) -> FuzzySystem:
        given = self.parameters
        match rules:
            case "paper":
                return design.written(self.design, given.written_rules)
            case "generated":
                return design.generated(self.design, given.rule_count, given.seed)
            case "complete":
                return design.complete(self.design)
            case "tuned":
                return self.rounds[-1].system

    def comparison_for(self, rules: RuleBase) -> RatedSample:
        return design.compare(self.design, self.system_for(rules), self.parameters.samples, self.parameters.seed)

    @lazy
    def system(self) -> FuzzySystem:
        return self.system_for(self.parameters.rules)

    @lazy
    def expert_tuning(self) -> Tuning | None:
        """None unless it is asked for and the file has enough expert ratings."""
        given, peers = self.parameters, self.peers
        if given.tune_to != "expert" or self.data is None or peers is None:
            return None

        def prepare() -> Tuning | None:
            samples = peers.expert_samples(self.design, self.stand_ins, given.seed)
            return Tuning(self.system_for("paper"), *samples) if samples else None

        return self.data.derived(self._key("tuning", given.written_rules, given.seed), prepare)

    @lazy
    def tuner(self) -> Tuning:
        given = self.parameters
        return self.expert_tuning or design.tuning_to_index(self.design, given.written_rules, given.seed)

    @lazy
    def rounds(self) -> list[Round]:
        return self.tuner.rounds(self.last_round)

    # The bank

    @lazy
    def values(self) -> dict[str, float]:
        """k1 to k8, before clipping."""
        given = self.parameters
        return dict(zip(RATIOS, given.ratios.tolist(), strict=True)) | {"k7": given.k7, "k8": given.k8}

    @lazy
    def is_impossible(self) -> bool:
        return bool(kromonov.is_impossible(self.parameters.ratios))

    @lazy
    def shares(self) -> Array:
        return self.design.shares(np.array([self.values[name] for name in self.design.names]))

    @lazy
    def degrees(self) -> Array:
        return self.system.memberships(self.shares[None])

    @lazy
    def strengths(self) -> Array:
        return self.system.strengths(self.degrees)[:, 0]

    @lazy
    def cuts(self) -> Array:
        return self.system.cuts(self.strengths[:, None])[:, 0]

    @lazy
    def union(self) -> Array:
        return union(self.cuts[:, None], self.system.output_terms(SCALE.y))[0]

    def vary(self, changes: dict[int, Array]) -> Array:
        """The rating with the inputs at these positions set to these shares, which broadcast together."""
        columns = np.broadcast_arrays(*(changes.get(place, share) for place, share in enumerate(self.shares)))
        banks = np.stack(columns, axis=-1)
        return self.system.rate(banks.reshape(-1, len(self.shares))).fuzzy.reshape(banks.shape[:-1])

    @metric("Kromonov's index", POINTS)
    def kromonov(self) -> float:
        return float(kromonov.index(self.parameters.ratios))

    @metric("Kromonov's index, clipped", POINTS)
    def kromonov_clipped(self) -> float:
        return float(kromonov.index(self.parameters.ratios, clipped=True))

    @metric("Fuzzy rating", POINTS, missing="No rating")
    def fuzzy(self) -> float | None:
        rating = float(SCALE.centroid(self.union)[0])
        return None if np.isnan(rating) else rating

    @metric("Strongest rule", Unit("number", decimals=3))
    def strongest_rule(self) -> float:
        return float(self.cuts.max())

    @metric("Error on random banks (RMSE)", POINTS)
    def rmse(self) -> float:
        return self.comparison_for(self.parameters.rules).rmse()

    @metric("Random banks that no rule covers", SHARE)
    def uncovered(self) -> float:
        return self.comparison_for(self.parameters.rules).uncovered

    @metric("Error on held-out expert ratings (RMSE)", POINTS)
    def expert_rmse(self) -> float | None:
        return self.expert_tuning.held_out.rmse(self.system) if self.expert_tuning else None

    # The file

    def _key(self, *parts: Hashable) -> Hashable:
        return self.design, *self.stand_ins.items(), *parts

    @lazy
    def peers(self) -> Peers | None:
        data = self.data
        return None if data is None else data.derived("peers", lambda: Peers(data.frame))

    @lazy
    def stand_ins(self) -> dict[str, float]:
        """The added inputs that the file lacks. Every bank in it takes their parameters' values."""
        added = [name for name in self.design.names if name not in RATIOS]
        return {name: self.values[name] for name in added if self.data and name not in self.data.frame}

    @lazy
    def peer_ratings(self) -> Ratings | None:
        peers, system = self.peers, self.system
        if self.data is None or peers is None:
            return None
        return self.data.derived(self._key(system), lambda: peers.rate(self.design, system, self.stand_ins))

    @metric("Banks rated", COUNT)
    def banks_rated(self) -> int | None:
        return None if self.peers is None else len(self.peers.ascending)

    @metric("Percentile among peers", SHARE)
    def percentile(self) -> float | None:
        return None if self.peers is None else float(self.peers.percentile(np.array(self.kromonov_clipped)))

    @table
    def banks(self) -> pd.DataFrame | None:
        peers, ratings = self.peers, self.peer_ratings
        if peers is None or ratings is None:
            return None
        columns = {
            "name": peers.names,
            **dict(zip(RATIOS, peers.ratios.T, strict=True)),
            "kromonov": peers.index,
            "kromonov_clipped": peers.clipped_index,
            "fuzzy": ratings.fuzzy,
            "percentile": peers.percentiles,
            "strongest_rule": ratings.strongest,
            "flag": peers.flags,
        }
        return pd.DataFrame(columns, copy=False)

    @table
    def inputs(self) -> pd.DataFrame:
        """`lift` is the change in the rating when that input alone rises by `LIFT` of its range, or to its top."""
        raised = np.minimum(self.shares + LIFT * np.eye(len(self.shares)), 1)
        ratings = self.system.rate(np.vstack([self.shares, raised])).fuzzy
        return pd.DataFrame(
            {
                "name": self.design.names,
                "label": [entry.label for entry in self.design.inputs],
                "value": [self.values[name] for name in self.design.names],
                **{term: self.degrees[:, position, 0] for position, term in enumerate(TERMS)},
                "lift": (ratings[1:] - ratings[0]).round(10),
                "index_lift": self.design.index(raised - self.shares),
            }
        )

    @table
    def rules(self) -> pd.DataFrame:
        rules = self.design.rules_of(self.system)
        return pd.DataFrame(
            {
                "rule": [str(rule._replace(weight=1)) for rule in rules],
                "weight": self.system.weights,
                "strength": self.strengths,
                "words": [self.design.in_words(self.system, rule) for rule in range(len(rules))],
            }
        )

    @table
    def comparison(self) -> pd.DataFrame:
        compared = self.comparison_for(self.parameters.rules)
        return pd.DataFrame({"index": compared.index, "fuzzy": compared.fuzzy, "strongest_rule": compared.strongest})

    @table
    def tuning(self) -> pd.DataFrame | None:
        if self.parameters.rules != "tuned":
            return None
        rows = [(number, done.fitted_rmse, done.held_out_rmse) for number, done in enumerate(self.rounds)]
        return pd.DataFrame(rows, columns=["round", "fitted_rmse", "held_out_rmse"])
