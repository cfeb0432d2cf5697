"""What must hold for every model's page. A new page is tested here without a line of its own."""

import json
import re

import plotly.graph_objects as go
import pytest
from calling import readable_text

from almlab.components.chart_style import Look, steady_range, styled
from almlab.components.exports.results import as_json
from almlab.components.replies import reply
from almlab.components.state import State
from almlab.models.core.catalogue import all_models
from almlab.pages import model_pages

PAGES = model_pages()
UNREADABLE = re.compile(r"\b(nan|inf|None|htm|nii|δeve|δnii)\b(?! yet)|\d\.\d{9}")


def ask(page, state, *, slow):
    return reply(page, state, [name for name, panel in page.panels.items() if slow or not panel.slow])


def test_every_model_has_a_page_and_a_method():
    assert {page.name for page in PAGES} == set(all_models())
    for page in PAGES:
        assert "$$" in (page.folder / "method.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_names_are_described_and_do_not_clash(page):
    parameters, options = set(page.model.parameters.model_fields), set(page.options.model_fields)
    assert set(page.descriptions) == parameters | options
    assert not parameters & options
    assert not (parameters | options) & {"preset", "tab", "data", "format"}
    assert not page.model.preset(None).values


@pytest.mark.parametrize(
    ("page", "preset"),
    [pytest.param(page, preset, id=f"{page.name}-{preset}") for page in PAGES for preset in page.model.presets],
)
def test_every_preset_draws_valid_charts_and_readable_text(page, preset):
    answer = ask(page, State(preset=preset), slow=True)
    assert answer.problems == []
    assert UNREADABLE.findall(readable_text(answer)) == []
    for figure in filter(None, (panel.figure for panel in answer.panels.values())):
        assert go.Figure(styled(figure, Look(), steady_range(figure))).data


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_parameters_in_a_result_give_that_result_again(page):
    model = page.model
    first = as_json(model, model.run(model.resolve()))
    assert as_json(model, model.run(model.resolve(None, json.loads(first)["parameters"]))) == first


def ends(description):
    if description.kind == "choice":
        return description.arguments
    if description.kind == "switch":
        return (True, False)
    about = description.about
    numbers = {about.low, about.high, *(about.slider or ())} - {None}
    if description.kind == "mapping":
        return [dict.fromkeys(about.labels, number) for number in sorted(numbers)]
    return sorted(numbers) if description.kind in ("number", "integer") else ()


@pytest.mark.parametrize(
    ("page", "name"),
    [
        pytest.param(page, name, id=f"{page.name}-{name}")
        for page in PAGES
        for name, description in page.descriptions.items()
        if ends(description) and (page.name != "overview" or name in page.controls)  # the rest have their own pages
    ],
)
def test_each_end_of_each_control_gives_a_result_or_names_the_parameter(page, name):
    for value in ends(page.descriptions[name]):
        answer = ask(page, State(values={name: value}), slow=False)
        assert all(name in problem.parameters for problem in answer.problems), (value, answer.problems)
        assert UNREADABLE.findall(readable_text(answer)) == [], value
