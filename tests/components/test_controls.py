"""What controls make of what is typed, dragged and linked, through the page's own callback."""

import json

import pytest
from calling import Caller, Tab, text_of
from hypothesis import given
from hypothesis import strategies as st

from almlab.app import server
from almlab.components.controls.fields import rebalance
from almlab.components.state import State, format_query, parse_query
from almlab.models.liquidity.result import LiquidityResult
from almlab.pages import model_pages

JSON = st.recursive(
    st.none()
    | st.booleans()
    | st.integers(-(10**9), 10**9)
    | st.floats(allow_nan=False, allow_infinity=False)
    | st.text(),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=3), inner, max_size=3),
    max_leaves=5,
)
NONSENSE = [None, "x", -1e300, 1e300, True, [5, None], [{"name": [], "day": "x", "top": -1}], {"a": {}}]


@pytest.fixture(scope="module")
def caller():
    return Caller(server.test_client())


@given(st.dictionaries(st.sampled_from(["cash", "fx", "own_rules"]), JSON), st.none() | st.booleans())
def test_a_link_gives_its_state_back(values, data):
    state = State(preset="svb", values=values, data=data)
    assert parse_query(format_query(state, "risk")) == (state, "risk")


@given(st.lists(st.floats(0, 1), min_size=2, max_size=7), st.floats(0, 1))
def test_shares_add_up_after_any_move(shares, share):
    moved = rebalance(shares, 1, share)
    assert (moved[1], sum(moved)) == (share, pytest.approx(1, abs=3e-4))
    assert min(moved) >= 0


def ids_in(node):
    if isinstance(node, dict):
        own = [json.dumps(node["props"]["id"])] if "id" in node.get("props", {}) else []
        return own + ids_in(list(node.values()))
    return [id for part in node for id in ids_in(part)] if isinstance(node, list) else []


@pytest.mark.parametrize("page", model_pages(), ids=lambda page: page.name)
def test_every_control_draws_whatever_a_link_holds_and_no_id_comes_twice(caller, page):
    groups = [group.title for group in page.groups]
    tabs = [tab.name for tab in page.tabs if tab.controls or any(panel.controls for panel in tab.panels)] or [None]
    for tab in tabs:
        for values in ({}, *(dict.fromkeys(page.descriptions, value) for value in NONSENSE)):
            unfolded = groups if tab == tabs[0] or not values else []  # they are the same beside every tab
            opened = Tab(caller, page.name, values, tab=tab)
            opened.held.pop("drawn")
            ids = ids_in(opened.enter("groups", unfolded).props)
            assert len(ids) == len(set(ids)) > 5
            assert opened.is_refused == bool(values)


def test_a_move_sends_only_what_it_changes_and_leaves_its_own_slider_alone(caller):
    changed = (
        Tab(caller, "stress", panels=["cash"]).enter("inflow_drop/slider:", 0.5).enter("inflow_drop/slider:", 0.6).props
    )
    inputs = {json.loads(id)["part"]: props for id, props in changed.items() if '"input"' in id}
    assert inputs == {"box:": {"value": "60"}}
    assert [json.loads(id)["part"] for id, props in changed.items() if "figure" in props] == ["cash"]


def test_a_whole_number_on_a_logarithmic_slider_does_not_pull_the_thumb_back(caller):
    tab = Tab(caller, "rating").enter("groups", ["Random banks"])
    for position in (0, 1, 2):
        assert tab.enter("samples/slider:", position).held["drawn"]["inputs"]["samples/slider:"] == position


@pytest.mark.parametrize(
    ("typed", "value"), [(" 7 %", 0.07), ("−0", 0), ("1,5", "1,5"), ("1e999", "1e999"), ("٣", "٣")]
)
def test_a_box_reads_only_plain_numbers(caller, typed, value):
    assert (
        Tab(caller, "stress", {"inflow_drop": 0.5}).enter("inflow_drop/box:", typed).values.get("inflow_drop", 0)
        == value
    )


def test_a_fault_in_what_follows_slowly_is_shown_and_no_other_result_takes_its_place(caller, monkeypatch):
    tab = Tab(caller, "liquidity", {"target_days": 77}, tab="sensitivities", panels=["sensitivities"])
    monkeypatch.setattr(LiquidityResult, "findings", property(lambda result: 1 / 0))
    followed = caller.call("slow-request", tab.request())
    assert "An internal error" in text_of(followed["liquidity-sensitivities-body"])
    assert "were not tested" in text_of(followed["liquidity-slow-warnings"])
