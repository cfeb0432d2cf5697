"""The workspace and the ALCO pack, by command."""

import hashlib
import io
import json
import subprocess
import sys
import zipfile
from pathlib import Path

import openpyxl
import pandas as pd
import pptx
import pytest
from hypothesis import given
from hypothesis import strategies as st
from month_ends import JUNE, MAY, write_export

from almlab.cli import main
from almlab.models import InputError, overview, run
from almlab.models.book import POSITIONS
from almlab.models.core.files import Files
from almlab.models.workspace.file import Workspace
from almlab.models.workspace.using import run_with
from almlab.pages.overview import history_panels

COMMENT = '=HYPERLINK("x") <script>alert(1)</script>'
IN_MAY, IN_JUNE = {"zero_rate": 0.02, "prepayment": 0.05}, {"zero_rate": 0.03, "prepayment": 0.15}


def settings(values):
    return [word for name, value in values.items() for word in ("--set", f"{name}={json.dumps(value)}")]


@pytest.fixture(scope="module")
def two_months(tmp_path_factory):
    """June needs no --map, and the limit is set once."""
    folder = tmp_path_factory.mktemp("workspace")
    for day, more in (
        (MAY, ["--map", "amount=SLD", *settings(IN_MAY | {"lcr_limit": 1.1, "comments": "Of May"})]),
        (JUNE, settings(IN_JUNE | {"comments": {"income": COMMENT}})),
    ):
        assert (
            main(["workspace", "add", str(folder / "bank.almlab"), "--data", str(write_export(folder, day)), *more])
            == 0
        )
    return folder / "bank.almlab"


@pytest.fixture
def file(two_months, tmp_path):
    (tmp_path / "bank.almlab").write_bytes(two_months.read_bytes())
    return tmp_path / "bank.almlab"


def direct(model, file, day, **values):
    return run(model, data=write_export(file.parent, day), map={"amount": "SLD"}, **values)


def result(almlab, model, file, *more):
    return almlab("run", model, "--workspace", file, "--format", "json", *more).json()


def test_every_model_runs_on_the_latest_date_and_an_earlier_one_as_it_was_reported(almlab, file):
    for model, values in (("rates", IN_JUNE), ("income", IN_JUNE), ("liquidity", {}), ("book", {})):
        assert result(almlab, model, file)["summary"] == direct(model, file, JUNE, **values).summary
    assert (
        result(almlab, "rates", file, "--set", f"as_of={MAY}")["summary"]
        == direct("rates", file, MAY, **IN_MAY).summary
    )
    assert result(almlab, "rates", file, "--set", "prepayment=0")["parameters"]["prepayment"] == 0
    assert result(almlab, "stress", file)["parameters"]["cash"] == 300
    chosen = result(almlab, "overview", file)["parameters"]
    assert (chosen["lcr_limit"], chosen["comments"]) == (1.1, {"income": COMMENT})
    assert (
        f"Its dates are {MAY}, {JUNE}" in almlab("run", "rates", "--workspace", file, "--set", "as_of=2026-01-31").err
    )


def test_settings_alone_restate_nothing_and_are_logged(almlab, file):
    before = Workspace.open(file).contents.months
    assert almlab("workspace", "add", file, "--set", "prepayment=0.3", "--preset", "northern_rock").status == 0
    assert Workspace.open(file).contents.months == before
    assert "(prepayment): from 0.15 to 0.3" in almlab("workspace", "show", file).out
    assert (
        result(almlab, "liquidity", file)["summary"] == direct("liquidity", file, JUNE, preset="northern_rock").summary
    )
    assert result(almlab, "liquidity", file, "--preset", "lcr")["parameters"]["stress_days"] == 30
    almlab("workspace", "add", file, "--set", f"as_of={JUNE}")
    almlab("workspace", "remove", file, MAY)
    assert [month.reported.parameters["prepayment"] for month in Workspace.open(file).contents.months.values()] == [0.3]


def test_each_cause_of_a_move_is_a_run_with_that_one_thing_changed(almlab, file):
    tables = {name: pd.DataFrame(own) for name, own in result(almlab, "overview", file)["tables"].items()}
    steps = [(MAY, IN_MAY), (JUNE, IN_MAY), (JUNE, IN_MAY | {"zero_rate": 0.03}), (JUNE, IN_JUNE)]
    shares = pd.Series([direct("rates", file, day, **values).worst_loss_share for day, values in steps])
    moved = tables["movements"].set_index("measure").loc["worst_loss_share"]
    assert moved.tolist() == pytest.approx([shares[0], *shares.diff()[1:], shares[3]])
    then, now = direct("income", file, MAY, **IN_MAY), direct("income", file, JUNE, **IN_JUNE)
    assert tables["forecast"][["forecast", "book"]].sum().tolist() == pytest.approx(
        [then.monthly["nii"][1], now.monthly["nii"][0]]
    )
    assert tables["trend"].query("measure == 'lcr'")["value"].tolist() == pytest.approx(
        [500 / 360, 300 / 360], rel=0.02
    )


def test_a_bad_file_or_a_kill_during_the_save_leaves_the_workspace_whole(almlab, file):
    before, bad = file.read_bytes(), file.with_name("bad.csv")
    bad.write_text("product,SLD,rate,maturity,as_of\nloan,lots,,,2026-07-31\n")
    assert [
        almlab("workspace", "add", file, *more).status for more in (("--data", bad), ("--set", "prepayment=7"))
    ] == [2, 2]
    dies = "import os; os.fsync = lambda file: os._exit(9); from almlab.cli import main; main()"
    assert subprocess.run([sys.executable, "-c", dies, "workspace", "remove", file, MAY], check=False).returncode == 9
    assert file.read_bytes() == before


def rewritten(file, change):
    with zipfile.ZipFile(file) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    contents = json.loads(members["workspace.json"])
    change(contents, members)
    with zipfile.ZipFile(file, "w") as archive:
        for name, content in (members | {"workspace.json": json.dumps(contents)}).items():
            archive.writestr(name, content)


def with_text_for_amounts(contents, members):
    table = pd.DataFrame({"product": ["cash"], "amount": ["__import__('os')"]}).to_parquet()
    contents["months"][JUNE]["book"]["id"] = id = hashlib.sha256(table).hexdigest()
    members[f"tables/{id}.parquet"] = table


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda contents, members: contents.update(format=2), "format 2.*Upgrade"),
        (lambda contents, members: contents["months"][JUNE]["book"].update(id="../../x"), "damaged"),
        (lambda contents, members: members.update(dict.fromkeys(members, b"x")), "damaged"),
        (lambda contents, members: contents["settings"].update(prepayment="x"), "prepayment"),
        (with_text_for_amounts, "damaged"),
    ],
)
def test_a_workspace_that_is_damaged_or_newer_is_refused(almlab, file, change, words):
    rewritten(file, change)
    refusal = almlab("run", "rates", "--workspace", file)
    assert (refusal.status, pd.Series([refusal.err]).str.contains(words).item()) == (2, True)


def test_one_that_is_too_large_unpacked_is_refused(file, monkeypatch):
    monkeypatch.setattr("almlab.models.workspace.file.MAX_BYTES", 1000)
    with pytest.raises(InputError, match="once unpacked"):
        Workspace.open(file)


@given(st.floats(0, 1, exclude_max=True), st.integers(1, 255))
def test_a_changed_byte_is_refused_or_changes_nothing(two_months, place, flip):
    def read(path):
        workspace = Workspace.open(path, "bank")
        return workspace.contents, workspace.dataset(workspace.latest.book, POSITIONS).frame.to_json(date_format="iso")

    content, copy = bytearray(two_months.read_bytes()), two_months.with_name("copy")
    content[int(place * len(content))] ^= flip
    copy.write_bytes(content)
    try:
        found = read(copy)
    except InputError:
        return
    assert found == read(two_months)


def test_a_workspace_of_format_1_opens_whole(almlab):
    stored = Path(__file__).with_name("stored") / "workspace-1.almlab"
    found = result(almlab, "overview", stored)
    assert (found["summary"]["hqla"], found["parameters"]["comments"]) == (300, {"income": COMMENT})
    assert sorted(set(found["tables"]["trend"]["as_of"])) == [MAY, JUNE]


def texts_of(deck):
    return [" ".join(shape.text_frame.text for shape in slide.shapes if shape.has_text_frame) for slide in deck.slides]


def test_the_pack_has_limits_first_and_comments_as_text_in_every_format(almlab, file):
    template = pptx.Presentation()
    template.slides.add_slide(template.slide_layouts[0]).shapes.title.text = "Last year's talk"
    template.save(file.with_name("own.pptx"))

    def pack(name, *more):
        assert (
            almlab("report", "--workspace", file, "--pack", "alco", "--output", file.with_name(name), *more).status == 0
        )
        return file.with_name(name)

    deck = pptx.Presentation(pack("pack.pptx", "--template", file.with_name("own.pptx")))
    slides = texts_of(deck)
    assert (len(slides), deck.slide_width) == (14, template.slide_width)
    assert ["breaches" in slides[1], "would cure" in slides[2], COMMENT in slides[5], "SRP31" in slides[-1]] == [
        True
    ] * 4
    assert "Last year's talk" not in " ".join(slides)
    for shape in (shape for slide in deck.slides for shape in slide.shapes):
        assert (shape.left + shape.width <= deck.slide_width, shape.top + shape.height <= deck.slide_height) == (
            True,
            True,
        )
    assert "&lt;script&gt;alert(1)" in pack("pack.html").read_text(encoding="utf-8")
    cells = [cell for sheet in openpyxl.load_workbook(pack("pack.xlsx")) for row in sheet for cell in row]
    assert {cell.data_type for cell in cells if cell.value == COMMENT} == {"s"}
    refusal = almlab("report", "book", "--template", file, "--output", file.with_name("no.pptx"))
    assert "not a PowerPoint file" in refusal.err


def test_the_full_report_is_on_one_bank_and_one_set_of_assumptions(almlab, file):
    scenario, output = file.with_name("rates.json"), file.with_name("all.xlsx")
    scenario.write_text(json.dumps({"format": 1, "model": "rates", "parameters": {"prepayment": 0.15}}))
    limits = settings({"income_fall_limit": 0.5, "rate_loss_limit": 0.5, "limit_year_1": 0.5, "limit_year_2": 0.5})
    almlab(
        "report",
        "--scenario",
        scenario,
        "--preset",
        "washington_mutual",
        "--set",
        "stress_days=20",
        *limits,
        "--output",
        output,
    )
    book = openpyxl.load_workbook(io.BytesIO(output.read_bytes()))
    inputs = {(row[0], row[2]): row[3] for row in book["Inputs"].iter_rows(min_row=2, values_only=True)}
    assert list(dict.fromkeys(model for model, _ in inputs)) == ["overview", "book", "liquidity", "rates", "income"]
    assert [inputs[model, "prepayment"] for model in ("overview", "rates", "income")] == [0.15] * 3
    assert inputs["overview", "runoff.retail"] == inputs["liquidity", "runoff.retail"] == 0.1
    said = " ".join(str(cell) for row in book["Summary"].iter_rows(values_only=True) for cell in row)
    assert ("Length of the run: 20 days" in said, "lost 10% of its deposits" in said) == (True, False)


def months(file):
    return list(Workspace.open(file).contents.months.values())


def test_an_earlier_book_that_is_added_again_keeps_its_own_assumptions_and_comments(almlab, file):
    before = months(file)
    almlab("workspace", "add", file, "--data", write_export(file.parent, MAY))
    assert [(own.settings, own.reported.figures) for own in months(file)] == [
        (own.settings, own.reported.figures) for own in before
    ]


def test_removing_the_latest_date_takes_its_assumptions_with_it(almlab, file):
    almlab("workspace", "remove", file, JUNE)
    assert result(almlab, "rates", file)["summary"] == direct("rates", file, MAY, **IN_MAY).summary


def test_comments_that_are_written_later_stay_with_their_month(almlab, file):
    almlab("workspace", "remove", file, JUNE)
    almlab("workspace", "add", file, "--set", "comments=Decided in May")
    almlab("workspace", "add", file, "--data", write_export(file.parent, JUNE))
    assert [own.settings.get("comments") for own in months(file)] == ["Decided in May", None]


def test_a_scenario_can_set_a_value_back_to_its_default(almlab, file):
    file.with_name("calm.json").write_text(json.dumps({"format": 1, "model": "rates", "parameters": {"prepayment": 0}}))
    almlab("workspace", "add", file, "--scenario", file.with_name("calm.json"))
    assert Workspace.open(file).contents.settings["prepayment"] == 0


def test_a_curve_with_no_date_is_not_carried_over_in_silence(almlab, tmp_path):
    (tmp_path / "curve.csv").write_text("years,rate\n1,0.02\n10,0.03\n")
    add = "workspace", "add", tmp_path / "new.almlab", "--map", "amount=SLD", "--data"
    almlab(*add, write_export(tmp_path, MAY), "--curve", tmp_path / "curve.csv")
    later = almlab(*add, write_export(tmp_path, JUNE))
    assert "curve.csv has no date, and is carried over" in later.out + later.err


def test_one_book_with_no_date_does_not_replace_another(almlab, tmp_path):
    for amount in (100, 200):
        (tmp_path / "book.csv").write_text(f"side,product,amount\nasset,cash,{amount}\nequity,equity,{amount}\n")
        last = almlab("workspace", "add", tmp_path / "new.almlab", "--data", tmp_path / "book.csv")
    assert "today already has book.csv" in last.err
    assert len(months(tmp_path / "new.almlab")) == 1


def test_lost_capital_is_a_move_towards_a_breach(file):
    ruined = run_with(Workspace.open(file), overview.MODEL, None, {"tier1": 0}, None, Files()).result
    assert "Tier 1 has moved the most" in history_panels.limit_use(ruined).finding
    assert "limit has changed" not in history_panels.movements(ruined)[0].finding


def test_the_horizon_does_not_turn_amber_to_green():
    chosen = {"scenario": "ecb_adverse", "survival_limit": 98, "survival_amber": 118, "days": 98}
    assert run("overview", **chosen).by_name["survival_days"].status == "amber"


def test_a_flat_rate_of_zero_is_not_carried_over_in_silence(almlab, tmp_path):
    add = "workspace", "add", tmp_path / "new.almlab", "--map", "amount=SLD", "--data"
    almlab(*add, write_export(tmp_path, MAY), "--set", "zero_rate=0")
    later = almlab(*add, write_export(tmp_path, JUNE))
    assert "Carried over from 31 May 2026: the flat rate (zero_rate)." in later.err
