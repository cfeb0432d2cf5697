import pytest

from almlab.models import run
from almlab.models.stress.surprise import seal

SIX = [0.01] * 6


@pytest.mark.parametrize(
    ("model", "idle", "active", "words"),
    [
        ("deposits", {"season": 7, "horizon": 5}, None, "(season) and Forecast horizon (horizon) have no effect until"),
        ("deposits", {"rho": 0.1}, {"noise": "coloured"}, "(rho) has no effect"),
        ("deposits", {"shot_size": 4}, {"noise": "shot"}, "(shot_size) has no effect"),
        ("terms", {"late_months": 6}, {"late_share": 0.1}, "(late_months) has no effect"),
        ("terms", {"loss_given_default": 1}, {"default_rate": 0.01}, "(loss_given_default) has no effect"),
        ("terms", {"amortisation": SIX, "repayment": "equal"}, {"repayment": "exponential"}, "(amortisation) has no"),
        ("terms", {"currency": "EUR"}, None, "(currency) has no effect without a book"),
        ("stress", {"as_of": "2022-12-31"}, None, "(as_of) has no effect without a book"),
        ("stress", {"sell_held": True}, {"held_bonds": 9}, "(sell_held) has no effect"),
        ("stress", {"write_off": 0.1, "surprise": seal({})}, {"surprise": None}, "(write_off) has no effect"),
        ("stress", {"inflow_drop": 0.5, "stress_days": 0}, {"stress_days": 1}, "no day of the simulation is stressed"),
        ("stress", {"changes": [{"day": 120, "inflow_drop": 1}]}, {"stress_days": 91}, "on day 120, but no day from"),
    ],
)
def test_a_setting_that_plays_no_part_is_pointed_out(model, idle, active, words):
    assert words in run(model, **idle).warnings[0]
    assert not any(words in warning for warning in run(model, **(idle | active if active else {})).warnings)
