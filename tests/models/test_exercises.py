import pytest
from calling import text_of
from hypothesis import given
from hypothesis import strategies as st

from almlab.models import InputError, run
from almlab.models.stress.exercises import search
from almlab.models.stress.exercises.exercise import built_in, read_exercise
from almlab.models.stress.exercises.game import Game, played
from almlab.pages.classroom.levers import sliders

RUN = built_in()["run"]


@pytest.mark.parametrize("name", built_in())
def test_doing_nothing_fails_the_strategy_survives_and_hoarding_scores_less(name):
    exercise = read_exercise(built_in()[name])
    stored = played(exercise, exercise.stored_plan)
    assert played(exercise, {}).score < 0
    assert stored.result.last_day == exercise.days
    assert not stored.has_failed
    assert search.hoard(exercise).score < stored.score - 2


def test_a_score_follows_the_rule_from_the_simulators_own_figures():
    exercise = read_exercise(RUN)
    decided = [change | {"day": change["day"] + 1} for change in exercise.strategy]
    result = run("stress", **exercise.opening.model_dump() | {"changes": [*exercise.stress_known(90), *decided]})
    lending = result.flows["new_loans"].sum() / (1.1 * 90)
    assert played(exercise, exercise.stored_plan).score == pytest.approx(result.final_equity + 10 * lending)
    assert played(exercise, {}).score == pytest.approx(-100 * (90 - 33) / 90)


def test_neither_a_game_nor_its_outlook_knows_a_later_stress_or_later_luck():
    one, other = read_exercise(RUN), read_exercise(RUN.replace("stressed_duration = 9\n", "stressed_duration = 2\n"))
    assert Game(one, {}, 28).outlook.path.equals(Game(other, {}, 28).outlook.path)
    assert not Game(one, {}, 33).outlook.path.equals(Game(other, {}, 33).outlook.path)
    lucky = read_exercise(RUN.replace("seed = 1", "seed = 3"))
    assert Game(one, {}, 0).outlook.path["shares"].equals(Game(lucky, {}, 0).outlook.path["shares"])
    assert Game(one, {}, 0).outlook.flows["loan_losses"].sum() == pytest.approx(24 * 0.2 / 365 * 1.1 * 90, rel=0.15)


def test_the_outlook_and_the_quoted_price_allow_for_what_is_announced():
    game = Game(read_exercise(built_in()["freeze"]), {}, 40)
    assert game.outlook.failure_day == 41
    assert "a sale takes a haircut of 6.5%" in text_of(sliders(game), "")


def test_the_outlook_allows_for_announced_loan_losses():
    worse = "day = 11\nannounced = true\nloss_frequency = 365\nloss_mean = 0.3\n\n[[stress]]\nday = 49\n"
    flows = Game(read_exercise(RUN.replace("day = 49\n", worse)), {}, 10).outlook.flows[11:]
    lost, repaid = flows["loan_losses"].sum(), flows["loans_repaid"].sum()
    assert lost / (lost + repaid) == pytest.approx(0.3, rel=0.15)


def test_a_search_tells_an_exercise_that_can_be_won_from_one_that_cannot(monkeypatch):
    monkeypatch.setattr(search, "TRIES", 20)
    monkeypatch.setattr(search, "hoard", lambda exercise: played(exercise, {0: {"loan_demand": 0}}))
    mild = read_exercise(RUN.replace("stressed_duration = 9\n", "stressed_duration = 60\n"))
    assert not search.try_out(mild).found.has_failed
    assert search.try_out(read_exercise(RUN.replace("haircut_rise = 0.1", "write_off = 0.9"))).found.has_failed


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("format = 1", "format = 2", "Upgrade"),
        ("days = 90", "dayz = 90", "dayz.*days"),
        ("days = 90", "days = 50", "days 0 to 49"),
        ('"healthy"', '"helthy"', "helthy.*healthy"),
        ("seed = 1", "rate_jump = 0.1", "does not belong under"),
        ("seed = 1", "cash = -1", "cash"),
        ("seed = 1", "raise_capital = 5", "does not belong under"),
        ("loan_demand = 1.1", "loan_rate = 1", "loan_rate"),
        ("deposit_premium = 0.05", "deposit_premium = 5", "deposit_premium"),
        ("inflow_drop = 0.3", "inflow_drop = 3", "day 21.*inflow_drop"),
        ("inflow_drop = 0.3", "sell_bonds = 3", "cannot be set under"),
        ("day = 28\nsell_bonds = 50", "day = 29\nsell_bonds = 50", "a day of its own"),
        ("sell_bonds = 50", "sell_bonds = 500", "from 0 to 120"),
        ("day = 21\n", "", "needs a day from 1 to 90"),
        ("text =", "txt =", "News 1: .*txt.*text"),
        ("format = 1", "", "Begin the file"),
        ("announced = true", 'announced = "yes"', "day 49: announced must be true or false"),
        ("[bank]\n", "[bank\n", "not valid TOML"),
    ],
)
def test_a_faulty_file_is_refused_with_its_cause(old, new, words):
    with pytest.raises(InputError, match=words):
        read_exercise(RUN.replace(old, new))


LINES = RUN.splitlines()


@given(
    st.sampled_from([place for place, line in enumerate(LINES) if " = " in line]),
    st.sampled_from(["0", "-1", "1e300", "nan", "true", '"x"', "[]", "[[1]]", "{}", "2020-01-01", "0.5", "400"]),
)
def test_any_value_in_a_file_ends_in_a_game_or_a_refusal(place, value):
    lines = [*LINES[:place], f"{LINES[place].partition(' = ')[0]} = {value}", *LINES[place + 1 :]]
    try:
        exercise = read_exercise("\n".join(lines))
    except InputError:
        return
    assert -101 <= played(exercise, exercise.stored_plan).score < float("inf")
