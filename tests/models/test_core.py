from datetime import date
from typing import Annotated, Literal

import numpy as np
import pytest

from almlab.models import InputError
from almlab.models.core.model import Model, Preset
from almlab.models.core.parameters import About, Parameters
from almlab.models.core.results import Result
from almlab.models.core.scenario import parse_scenario
from almlab.models.core.units import AMOUNT, DAYS, NUMBER, PERCENT, RATE, show

RUNOFF = {"retail": 0.1, "bank": 1}


class Deal(Parameters):
    amount: Annotated[float, About("Amount", AMOUNT, 0, 100)]


class Sample(Parameters):
    rate: Annotated[float, About("Rate", RATE, 0, 1)] = 0.1
    steps: Annotated[int | None, About("Steps", NUMBER, 1, 10, none="automatic")] = None
    noise: Annotated[Literal["white", "shot"], About("Noise")] = "white"
    terms: Annotated[tuple[float, ...], About("Terms", DAYS, 1, 9, length=(1, 3))] = (1,)
    runoff: Annotated[
        dict[Literal["retail", "bank"], float], About("Run-off", PERCENT, 0, 1, labels=dict.fromkeys(RUNOFF, ""))
    ] = RUNOFF
    as_of: Annotated[date, About("Date")] = date(2022, 12, 31)
    deals: Annotated[tuple[Deal, ...], About("Deals", length=(0, 5))] = ()


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"rate": 5}, "Rate (rate) must be a number from 0 to 1 (0% to 100%), but is 5 (500%)."),
        ({"rate": True}, "but is true."),
        ({"rate": "5%"}, 'but is "5%".'),
        ({"rate": float("nan")}, "but is NaN."),
        ({"rate": 10**400}, "from 0 to 1"),
        ({"steps": 2.5}, "a whole number from 1 to 10, or null for automatic, but is 2.5."),
        ({"noise": "pink"}, "one of white, shot"),
        ({"terms": [1, 20]}, "a list of 1 to 3 values, each from 1 to 9, but is [1, 20]. See entry 2."),
        ({"terms": []}, "a list of 1 to 3 values"),
        ({"runoff": {"retial": 0.5}}, "Did you mean 'retail'?"),
        ({"runoff": {"bank": 2}}, "each from 0 to 1"),
        ({"as_of": 86400}, "a date such as 2022-12-31"),
        ({"deals": [{"amount": 1}, {"amount": -1}]}, "Deals (deals), row 2: Amount (amount) must be a number from 0"),
        ({"deals": [{}]}, "Amount (amount) is missing"),
        ({"rat": 1}, "Unknown parameter 'rat'. Did you mean 'rate'?"),
    ],
)
def test_a_refusal_names_the_parameter_and_what_would_be_right(values, message):
    with pytest.raises(InputError) as refusal:
        Sample(**values)
    assert message in str(refusal.value)
    assert refusal.value.problems[0].parameters == tuple(values)


def test_numpy_values_are_taken():
    assert Sample(terms=np.array([2.0, 3.0]), steps=np.int64(4)) == Sample(terms=(2, 3), steps=4)


def test_later_sources_win_and_mappings_merge():
    presets = {"usual": Preset("", ""), "harsh": Preset("", "", {"rate": 0.2, "steps": 2, "noise": "shot"})}
    model = Model("sample", "", Sample, Result, presets, supplies=lambda data, chosen: {"terms": [5], "steps": 4})
    scenario = {"rate": 0.3, "steps": 3, "terms": [3]}
    found = model.resolve("harsh", {"terms": [6], "runoff": {"retail": 0.5}}, scenario=scenario, data=object())
    assert (found.noise, found.rate, found.steps, found.terms) == ("shot", 0.3, 4, (6,))
    assert found.runoff == {"retail": 0.5, "bank": 1}


@pytest.mark.parametrize(
    ("arguments", "text"),
    [
        ((209_026, AMOUNT, 1e6), "209.0 bn"),
        ((-2_606, AMOUNT, 1e6), "−2.61 bn"),
        ((999.99, AMOUNT, 1e6), "1.00 bn"),
        ((-0.0736, AMOUNT, 1e6), "−0.074 m"),
        ((12_511.4, AMOUNT), "12,511"),
        ((0.082981, AMOUNT), "0.08298"),
        ((-0.0, AMOUNT, 1e6), "0"),
        ((0.045, RATE), "4.5% a year"),
        ((1, DAYS), "1 day"),
        ((None,), "–"),
    ],
)
def test_values_read_as_people_write_them(arguments, text):
    assert show(*arguments) == text


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_format_1_scenario_opens(encoding):
    text = '{"format": 1, "model": "ruin", "name": "Тест", "parameters": {"capital": 0.1}}'
    scenario = parse_scenario(text.encode(encoding), "a.json", "ruin")
    assert (scenario.name, scenario.parameters) == ("Тест", {"capital": 0.1})


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "not valid JSON"),
        (b'{"format": 1, "model": "ruin", "param', "not valid JSON at line 1"),
        (b"\xff\xfe\x00", "not JSON"),
        (b"[" * 100_000, "not JSON"),
        (b"[]", "not a scenario file"),
        (b'{"format": 2}', "format 2.*Upgrade"),
        (b'{"format": 1, "model": "stress", "parameters": {}}', "for 'stress', not 'ruin'"),
        (b" " * 1_000_001, "too large"),
    ],
    ids=range(8),
)
def test_a_damaged_scenario_is_refused(content, words):
    with pytest.raises(InputError, match=f"a.json.*{words}"):
        parse_scenario(content, "a.json", "ruin")
