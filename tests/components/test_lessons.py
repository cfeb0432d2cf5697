import re
from pathlib import Path

import pytest
from calling import Caller, Tab, text_of
from hypothesis import given
from hypothesis import strategies as st

from almlab.app import server
from almlab.components.glossary import written
from almlab.components.lessons.expressions import evaluate, holds
from almlab.components.lessons.library import library
from almlab.components.lessons.teaching import check_lesson, failing_claims, fill, moved_state, scope_of, starting_state
from almlab.components.opening import open_view
from almlab.components.state import State
from almlab.models import InputError
from almlab.pages import model_pages

PAGES = {page.name: page for page in model_pages()}
MANUAL = (Path(__file__).parents[2] / "docs" / "lessons.md").read_text(encoding="utf-8")
EXAMPLE = re.search(r"```toml\n(format.*?)```", MANUAL, re.DOTALL)[1]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("ALMLAB_LESSONS", str(tmp_path))
    return tmp_path


@pytest.fixture(scope="module")
def scope():
    page = PAGES["losses"]
    return scope_of(page, open_view(page, State()), open_view(page, State(values={"reserve_rate": 0.24})))


@pytest.mark.parametrize("name", PAGES)
def test_every_step_is_true_and_its_claims_can_fail(name):
    page, found = PAGES[name], library(PAGES[name], PAGES)
    assert found.lessons
    assert found.faults == []
    for source, lesson in found.lessons.items():
        assert 3 <= len(lesson.steps) <= 5
        check_lesson(page, lesson, source)
        for step in lesson.steps:
            before, after = open_view(page, starting_state(step)), open_view(page, moved_state(page, step))
            scope = scope_of(page, before, after)
            assert failing_claims(step, scope) == []
            assert failing_claims(step, scope_of(page, before, before)), f"true with nothing moved: {step.question}"
            assert len(fill(step.explanation, scope)) > 1, "no live number"
            opposites = [f"not ({claim})" for claim in step.claims]
            assert failing_claims(step.model_copy(update={"claims": opposites}), scope) == opposites


@pytest.mark.parametrize(
    ("placeholder", "text"),
    [
        ("after.expected", "2.21 bn"),  # 9.2 × 24%
        ("before.reserve_rate", "12%"),
        ("after.expected - before.expected", "1.10 bn"),
        ("after.expected / before.expected", "2"),
        ("after.expected / 4", "0.55 bn"),
        ("after.reserve_rate * after.portfolio", "2.21 bn"),
        ("1 - after.reserve_rate", "76%"),
        ("after.expected / before.expected | percent", "200%"),
        ("-after.reserves[-1]", "−19.2 bn"),
        ("after.lambda_ | number", "0.6188"),
        ("after.eta", "4.73"),  # the figure, not the parameter of that name
        ("after.curve['share'][0]", "0"),
        ("after.reserves[99]", "–"),
        ("after.expected / 0", "–"),
    ],
)
def test_live_numbers_keep_their_units(scope, placeholder, text):
    assert fill(f"It is\n {{{placeholder}}}.", scope) == ["It is ", text, "."]


@pytest.mark.parametrize(
    "text",
    [
        "after.__class__",
        "after.parameters",
        "after.expected.real",
        "after.negatives.upper()",
        "after",
        "open('x')",
        "2 ** 3",
        "'a' * 9",
        "[x for x in after.reserves]",
        "after.reserves[0:2]",
        "after.expected!r",
        "after.expected:>9",
        "1 < 0 and after.nothing",
        "1 in after.reserves",
        "max(1)",
        "after.reserves",
        "after.total | miles",
        "-" * 400 + "1",
        "9" * 299 + " * after.nothing",
        "",
    ],
)
def test_anything_but_arithmetic_on_figures_is_refused(scope, text):
    with pytest.raises(InputError):
        fill(f"{{{text}}}", scope)


def test_a_figure_that_does_not_exist_satisfies_no_order(scope):
    assert holds("after.reserves[99] == None", scope)
    assert not holds("after.reserves[99] < 1 or after.reserves[99] >= 1 or near(after.reserves[99], 0)", scope)


SUMS = st.recursive(
    st.integers(1, 99).map(lambda number: (str(number), number)),
    lambda parts: st.one_of(
        st.builds(lambda a, b: (f"({a[0]} + {b[0]})", a[1] + b[1]), parts, parts),
        st.builds(lambda a, b: (f"({a[0]} - {b[0]})", a[1] - b[1]), parts, parts),
        st.builds(lambda a, b: (f"min({a[0]}, -{b[0]})", min(a[1], -b[1])), parts, parts),
        st.builds(lambda a, b: (f"abs({a[0]} * {b[0]})", abs(a[1] * b[1])), parts, parts),
    ),
    max_leaves=6,
)


@given(SUMS, SUMS)
def test_arithmetic_agrees_with_python(first, second):
    assert evaluate(first[0], {}).value == first[1]
    assert holds(f"{first[0]} < {second[0]}", {}) == (first[1] < second[1])


def test_a_lecturers_lesson_is_offered_and_followed(folder):
    (folder / "mine.toml").write_text(EXAMPLE, encoding="utf-8-sig")
    caller = Caller(server.test_client())
    assert text_of(caller.call("lessons", {}, visit={"page": "losses"})["lesson-list"]).count(" step") == 2
    assert list(library(PAGES["losses"], PAGES).lessons) == ["built-in/losses.toml", "own/mine.toml"]
    assert list(library(PAGES["ruin"], PAGES).lessons) == ["built-in/ruin.toml"]

    tab = Tab(caller, "losses").press("lesson", f"begin:{b'own/mine.toml'.hex()}").press("lesson", "predict:0")
    assert tab.held["session"]["state"] == {"preset": "paper", "values": {"probability": 0.9984}, "data": False}
    assert re.findall(r"\S+ bn", text_of(tab.props["lesson"])) == ["0.73 bn", "0.28 bn"]  # the paper's table 3
    followed = caller.call("slow-request", tab.set({"probability": 0.5}).request())
    assert "no longer holds" in text_of(followed["losses-lesson-caveat"])
    assert "changed or deleted" in text_of(tab.press("lesson", "go:1").props["notice"])


@pytest.mark.parametrize(
    ("right", "wrong", "message"),
    [
        ("format = 1", "format = 2", ": It has format 2"),
        ("format = 1", "", ": Begin the file with the line format = 1"),
        ("[[steps]]", "[[steps]", ": This is not valid TOML"),
        ("[[steps]]", "#" * 100_001, ": The file may take at most 100 kB"),
        ('"losses"', '"loses"', ": Unknown page 'loses'. Did you mean 'losses'?"),
        ("question =", "qestion =", ", step 1: Unknown key 'qestion'. Did you mean 'question'?"),
        ("claims =", "# claims =", ", step 1: 'claims' is missing"),
        ('answer = "It falls"', "answer = 2", ", step 1: 'answer' is not right"),
        ('answer = "It falls"', 'answer = "Falls"', ", step 1: The answer 'Falls' must be"),
        ('"paper"', '"papers"', ", step 1: Unknown preset 'papers'"),
        ('tab = "loss"', 'tab = "los"', ", step 1: Unknown tab 'los'"),
        ("{ probability", "{ probabilty", ", step 1: Unknown parameter 'probabilty'"),
        ("0.9984", "99.84", ", step 1: Chance the reserve"),
        ("{after.unexpected}", "{after.unexpectd}", ", step 1: In 'after.unexpectd': Unknown figure"),
        ("{after.unexpected}", "{after.unexpected", ", step 1: A brace has no partner"),
        ("{before.probability}", "{after.probability}", ", step 1: In 'after.probability': 'after' is not known"),
        (" < before.unexpected", "", ", step 1: In 'after.unexpected': A claim must be true or false"),
        (" < ", " > ", ", step 1: The claim 'after.unexpected > before.unexpected' is false"),
    ],
    ids=lambda text: text[:20],
)
def test_a_faulty_file_is_named_and_hides_no_other(folder, right, wrong, message):
    (folder / "bad.toml").write_text(EXAMPLE.replace(right, wrong), encoding="utf-8")
    (folder / "good.toml").write_text(EXAMPLE, encoding="utf-8")
    found = library(PAGES["losses"], PAGES)
    assert list(found.lessons) == ["built-in/losses.toml", "own/good.toml"]
    assert [fault[: len("bad.toml" + message)] for fault in found.faults] == ["bad.toml" + message]


def test_files_and_folders_that_cannot_be_read(folder, monkeypatch):
    (folder / "folder.toml").mkdir()
    (folder / "wide.toml").write_text(EXAMPLE, encoding="utf-16")
    unreadable, wide = library(PAGES["losses"], PAGES).faults
    assert unreadable.startswith("folder.toml: It cannot be read")
    assert wide.startswith("wide.toml: This is not UTF-8")
    monkeypatch.setenv("ALMLAB_LESSONS", str(folder / "none"))
    assert "ALMLAB_LESSONS" in library(PAGES["losses"], PAGES).faults[0]


def test_the_default_folder_is_in_the_home_folder(folder, monkeypatch):
    monkeypatch.delenv("ALMLAB_LESSONS")
    monkeypatch.setattr(Path, "home", lambda: folder)
    assert library(PAGES["losses"], PAGES).faults == []
    (folder / ".almlab" / "lessons").mkdir(parents=True)
    (folder / ".almlab" / "lessons" / "mine.toml").write_text(EXAMPLE, encoding="utf-8")
    assert "own/mine.toml" in library(PAGES["losses"], PAGES).lessons


@pytest.mark.parametrize("name", PAGES)
def test_every_symbol_of_a_control_has_its_own_explanation(name):
    meanings = {spelling: term.meaning for spelling, term in PAGES[name].glossary.terms.items()}
    own = {*written().get(name, {}).values(), *written()["all"].values()}
    shown = [parameter for control in PAGES[name].controls.values() for parameter in control.names]
    symbols = {PAGES[name].descriptions[parameter].about.symbol for parameter in shown} - {""}
    assert {symbol for symbol in symbols if meanings[symbol] not in own} == set()
    assert meanings["LCR"].startswith("Liquidity coverage ratio")


def test_a_symbol_means_what_its_page_means_by_it():
    def eta(name):
        return [term.meaning for spelling, term in PAGES[name].glossary.terms.items() if spelling == "η"]

    assert "rate paid" in eta("terms")[0]
    assert "beta distribution" in eta("losses")[0]
    assert eta("rating") == []
    assert set(written()) <= {"all", *PAGES}
