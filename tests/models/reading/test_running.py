"""Files on the command line and in Python, mapping files, templates and several files as one."""

import json
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest
from reading_inputs import BOOK, CURVE

from almlab import models
from almlab.models import InputError
from almlab.models.core import catalogue
from almlab.models.core.model import Model, Preset
from almlab.models.core.parameters import Parameters
from almlab.models.core.results import Result, metric, table
from almlab.models.reading import ReadOptions, combine, dump_mapping, parse_mapping, template_csv


class Adding(Result):
    headline = "Added up."

    def __init__(self, parameters, data=None, curve=None):
        super().__init__(parameters)
        self.data, self.curve = data, curve

    @metric("Total")
    def total(self):
        return float(self.data.frame["amount"].sum())

    @table
    def rows(self):
        return self.data.frame


@pytest.fixture
def adding(monkeypatch, tmp_path):
    """A model of a book and a curve, and files for it in the working folder."""
    model = Model(
        "adding", "Adding", Parameters, Adding, {"none": Preset("", "")}, inputs={"data": BOOK, "curve": CURVE}
    )
    for module in (catalogue, models):
        monkeypatch.setattr(module, "find_model", lambda name: model)
    monkeypatch.chdir(tmp_path)
    Path("own.csv").write_text("Art;Saldo;maturity\nTD;1,234;01/02/2030\nTD;x;\n")
    Path("clean.csv").write_text("product,amount,non_performing\nloan,10,yes\n")
    Path("curve.csv").write_text("day,10 Yr\n01/02/2022,3.5\n")


FLAGS = ["--map", "product=Art", "--map", "amount=Saldo", "--code", "product:TD=term_deposit"]
SETTINGS = ["--set", "decimal=,", "--set", "date_order=dmy", "--set", "skip_bad_rows=true"]
OPTIONS = {
    "map": {"product": "Art", "amount": "Saldo"},
    "codes": {"product": {"TD": "term_deposit"}},
    "decimal": ",",
    "date_order": "dmy",
    "skip_bad_rows": True,
}


def test_flags_a_mapping_file_and_python_agree(adding, almlab):
    by_flags = almlab("run", "adding", "--data", "own.csv", *FLAGS, *SETTINGS, "--format", "json").json()
    assert by_flags["summary"] == {"total": 1.234}
    assert by_flags["files"][0]["skipped_rows"] == 1
    Path("saved.json").write_text(dump_mapping(ReadOptions(**OPTIONS)))
    saved = ("run", "adding", "--data", "own.csv", "--mapping", "saved.json", "--format", "json")
    assert almlab(*saved).json() == by_flags
    assert almlab(*saved, "--set", "decimal=.").json()["summary"] == {"total": 1234}
    result = models.run("adding", data="own.csv", **OPTIONS)
    assert (result.summary, result.warnings) == (by_flags["summary"], by_flags["warnings"])


@pytest.mark.parametrize("output", [[], ["--format", "csv"], ["--format", "json"], ["--table", "rows"]])
def test_every_format_says_what_was_skipped_and_assumed(adding, almlab, output):
    done = almlab("run", "adding", "--data", "own.csv", *FLAGS, *SETTINGS, *output)
    said = " ".join((done.out + done.err).split())
    assert "Skipped 1 row" in said
    assert "day first" in said


def test_options_go_to_the_file_that_they_fit(adding):
    options = OPTIONS | {"map": OPTIONS["map"] | {"date": "day"}}
    result = models.run("adding", data=["own.csv", "clean.csv"], curve="curve.csv", **options)
    frame = result.data.frame
    assert frame["file"].tolist() == ["own.csv", "clean.csv"]
    assert frame.dtypes[["maturity", "non_performing"]].tolist() == ["datetime64[s]", "boolean"]
    assert frame["non_performing"].tolist() == [pd.NA, True]
    assert result.curve.frame.iloc[0].tolist() == [pd.Timestamp("2022-02-01"), 0.035, 2]


@pytest.mark.parametrize(
    ("cells", "options", "rates", "warning"),
    [
        ("0.05 0.1 0.15 1.5", {"percent": True}, [0.0005, 0.001, 0.0015, 0.015], None),
        ("0.5 0.8", {"percent": True}, [0.005, 0.008], None),
        ("0.04 0.05", {"percent": True}, [0.04, 0.05], "put % in their header"),
        ("3.5 4", {"percent": True}, [0.035, 0.04], None),
        ("3.5 x 4", {"skip_bad_rows": True}, [0.035, 0.04], "Skipped 1 row"),
    ],
)
def test_an_option_reaches_a_curve_that_needs_it(adding, cells, options, rates, warning):
    Path("curve.csv").write_text("date,10 Yr\n" + "".join(f"202{i}-01-01,{c}\n" for i, c in enumerate(cells.split())))
    curve = models.run("adding", data="clean.csv", curve="curve.csv", **options).curve
    assert curve.frame["10 Yr"].tolist() == rates
    assert warning in curve.warnings[0] if warning else not curve.warnings


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ("--data absent.csv", "Cannot read absent.csv"),
        ("--data own.csv", "no column for product and amount"),
        ("--data clean.csv --data clean.csv --map amount=Par", "no column 'Par'"),
        ("--data clean.csv --map amuont=x", "Did you mean 'amount'?"),
        ("--data clean.csv --set date_order=ymd", "date_order must be dmy"),
        ("--data clean.csv --code TD=loan", "FIELD:THEIRS=OURS"),
        ("--data clean.csv --mapping clean.csv", "not valid JSON"),
        ("--sheet May", "there is none"),
    ],
)
def test_mistakes(adding, almlab, arguments, said):
    done = almlab("run", "adding", *arguments.split())
    assert (done.status, done.out) == (2, "")
    assert said in done.err


def test_a_model_that_takes_no_such_file(almlab):
    assert "no use for --curve" in almlab("run", "stress", "--curve", "x").err


def test_help_lists_the_fields(adding, almlab):
    assert "One of cash, security, loan" in almlab("run", "adding", "--help").out


def test_a_run_without_a_file_does_not_import_the_reader():
    script = "import sys, almlab.cli as c; c.main(['run', 'stress']); sys.exit('almlab.models.reading' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], capture_output=True).returncode == 0


def test_mapping_files():
    options = ReadOptions(**OPTIONS, sheet="May", fill={"non_performing": False, "rate": 0}, percent=True)
    assert parse_mapping(dump_mapping(options)) == options
    assert json.loads(dump_mapping(ReadOptions())) == {"format": 1}
    for content, said in [('{"format": 2}', "later"), ("[]", "not a mapping"), ('{"format": 1, "mpa": {}}', "'map'")]:
        with pytest.raises(InputError, match=said):
            parse_mapping(content)


def test_a_file_given_twice_is_noticed(read):
    dataset = read(template_csv(BOOK)).dataset
    assert "count twice" in combine([dataset, dataset]).warnings[0]


INPUTS = {each.name: each for model in catalogue.all_models().values() for each in model.inputs.values() if each.fields}


@pytest.mark.parametrize("wanted", [BOOK, *INPUTS.values()], ids=lambda wanted: wanted.title)
def test_every_template_reads_back(read, wanted):
    report, template = read(template_csv(wanted), wanted).report, wanted.template()
    assert (report.rows, report.unused_columns, report.warnings) == (len(template), [], [])
    assert report.totals == pytest.approx({name: template[name].sum() for name in report.totals})
