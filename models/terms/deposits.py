"""Term deposit classes, for one unit of new money a month: dY/dt = v(t) − v(t − T).

When a share r rolls over, placements rise in stairs: during the n-th term after the money began to come they are
1 + r + … + r^(n−1). Sums of such stairs have closed forms, so a term of a day costs no more than one of a year.
"""

import numpy as np
from scipy.special import exprel

from .loans import Array
from .parameters import TermsParameters


def _geometric_sum(log_ratio: Array, count: Array) -> Array:
    """1 + q + … + q^(count − 1) for q = e^log_ratio ≤ 1, accurate at q = 1 too."""
    return count * exprel(count * log_ratio) / exprel(log_ratio)


class Deposits:
    def __init__(self, chosen: TermsParameters, terms: Array, rates: Array) -> None:
        self.terms, self.end, self.rates, self._chosen = terms, terms, rates, chosen
        self.life = terms / (1 - chosen.rollover)
        """How long new money stays, which is also the steady balance of one unit a month."""
        self.duration = terms / 2
        self.demand_share = chosen.to_demand * chosen.demand_duration / terms
        """The demand deposits that a unit of steady balance feeds."""
        self.accrued_share = rates / 12 * terms / 2 * chosen.interest_at_maturity
        """The unpaid interest on a unit of steady balance."""
        self.rate_exposure = -np.ones_like(terms)
        self.margin = -(rates + chosen.demand_rate * self.demand_share) / 12
        """A month's profit on a unit of steady balance."""

    def _stairs(self, elapsed: Array) -> tuple[Array, Array, Array, Array]:
        """Whole terms gone, the months into this one, and placements a month in the last term and in this."""
        whole, part = np.divmod(elapsed, self.terms)
        kept = self._chosen.rollover
        earlier = (1 - kept**whole) / (1 - kept)
        return whole, part, earlier, 1 + kept * earlier

    def younger(self, age: Array, elapsed: Array) -> Array:
        """The balance below an age, some months after the money began to come. A roll-over resets the age."""
        _, part, earlier, now = self._stairs(elapsed)
        return earlier * np.minimum(age, self.terms) + (now - earlier) * np.minimum(age, part)

    def steady_younger(self, age: Array) -> Array:
        return np.minimum(age, self.terms) / (1 - self._chosen.rollover)

    def age_moment(self, elapsed: Array) -> Array:
        _, part, earlier, now = self._stairs(elapsed)
        return (earlier * self.terms**2 + (now - earlier) * part**2) / 2

    def _matured(self, elapsed: Array) -> Array:
        whole, part, earlier, _ = self._stairs(elapsed)
        return self.terms * (whole - earlier) / (1 - self._chosen.rollover) + earlier * part

    def accrued(self, elapsed: Array) -> Array:
        return self.rates / 12 * self.age_moment(elapsed) * self._chosen.interest_at_maturity

    def demand(self, elapsed: Array) -> Array:
        """The demand deposits that maturing money has fed: each stair relaxes to its level as 1 − e^(−t/D_z)."""
        chosen = self._chosen
        whole, part, earlier, _ = self._stairs(elapsed)
        log_left, log_kept = -self.terms / chosen.demand_duration, np.log(max(chosen.rollover, 1e-300))
        slower = np.maximum(log_left, log_kept)
        to_come = np.exp(slower * np.maximum(whole - 1, 0) - part / chosen.demand_duration)
        to_come *= _geometric_sum(-np.abs(log_left - log_kept), whole)
        return chosen.to_demand * chosen.demand_duration * (earlier - to_come)

    def profit(self, elapsed: Array) -> Array:
        """Minus the interest so far, paid or not, on the class and on the demand deposits that it fed."""
        chosen, matured = self._chosen, self._matured(elapsed)
        term_months = self.terms * matured + self.age_moment(elapsed)
        demand_months = chosen.demand_duration * (chosen.to_demand * matured - self.demand(elapsed))
        return -(self.rates * term_months + chosen.demand_rate * demand_months) / 12

    def due_within(self, horizon: Array) -> Array:
        """The share of the steady balance that falls due within a horizon, whether or not it will roll over."""
        return np.minimum(horizon / self.terms, 1)
