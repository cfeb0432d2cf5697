import io
import json
import socket
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

from almlab import __version__
from almlab.models.stress import MODEL


def test_version(almlab):
    assert almlab("--version").out == f"almlab {__version__}\n"


def test_text_gives_the_answer_in_words(almlab):
    assert "Cash runs out on day 1" in almlab("run", "stress", "--preset", "svb_run").out


def test_json_is_strict_and_complete(almlab):
    result = almlab("run", "stress", "--preset", "empty", "--set", "days=3", "--format", "json").json()
    assert list(result) == ["model", "version", "parameters", "summary", "tables", "warnings"]
    assert set(result["parameters"]) == set(MODEL.parameters.model_fields)
    assert result["summary"]["survival_days"] is None
    assert result["tables"]["path"]["day"] == [0, 1, 2, 3]
    assert result["tables"]["path"]["loan_duration"] == [None] * 4


def test_csv_gives_the_first_table_or_the_one_named(almlab, tmp_path):
    path = pd.read_csv(io.StringIO(almlab("run", "stress", "--format", "csv").out), dtype=str)
    assert list(map(float, path["cash"])) == MODEL.run(MODEL.resolve()).path["cash"].tolist()
    almlab("run", "stress", "--format", "csv", "--table", "flows", "--output", tmp_path / "flows.csv")
    assert "new_loans" in pd.read_csv(tmp_path / "flows.csv")


def test_set_wins_over_a_scenario_and_that_over_the_preset(almlab, tmp_path):
    scenario = tmp_path / "s.json"
    scenario.write_text(json.dumps({"format": 1, "model": "stress", "parameters": {"cash": 1, "days": 2}}))
    arguments = ("--set", "cash=7", "--scenario", scenario, "--preset", "svb", "--format", "json")
    used = almlab("run", "stress", *arguments).json()["parameters"]
    assert (used["cash"], used["days"], used["loans"]) == (7, 2, 73_613)


def test_help_lists_every_parameter_and_preset(almlab):
    text = almlab("run", "stress", "--help").out
    assert all(f"\n  {name}\n" in text for name in (*MODEL.parameters.model_fields, *MODEL.presets))
    assert "Takes a number from 0 to 1 (0% to 100%). Default: 0.09" in text


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["stress", "--set", "days=0"], "(days) must be a whole number from 1 to 3,650"),
        (["stress", "--set", "csah=1"], "Did you mean 'cash'?"),
        (["stress", "--set", "cash"], "NAME=VALUE"),
        (["stress", "--preset", "svv"], "Did you mean 'svb'?"),
        (["stress", "--format", "csv", "--table", "pth"], "Did you mean 'path'?"),
        (["stress", "--scenario", "absent.json"], "absent.json"),
        (["stres"], "Did you mean 'stress'?"),
        (["core"], "Unknown model"),
        ([], "name a model"),
    ],
)
def test_bad_input_exits_with_2_and_keeps_the_output_file(almlab, tmp_path, arguments, words):
    output = tmp_path / "out.txt"
    output.write_text("earlier")
    ended = almlab("run", *arguments, "--output", output)
    assert (ended.status, ended.out) == (2, "")
    assert words in ended.err
    assert [file.read_text() for file in tmp_path.iterdir()] == ["earlier"]


def test_an_output_that_cannot_be_written_is_named(almlab, tmp_path):
    ended = almlab("run", "stress", "--preset", "svb_run", "--output", tmp_path / "absent" / "out.txt")
    assert ended.status == 2
    assert "Cannot write" in ended.err


def test_a_port_in_use_gets_a_clear_message(almlab):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        ended = almlab("serve", "--no-browser", "--port", taken.getsockname()[1])
    assert ended.status == 2
    assert "is in use" in ended.err


def test_models_and_the_run_command_load_no_web_library():
    code = (
        "import sys, almlab.models, almlab.cli; almlab.cli.main(['run', 'stress', '--preset', 'svb_run']);"
        "sys.exit(bool({'dash', 'plotly', 'flask'} & set(sys.modules)))"
    )
    assert subprocess.run([sys.executable, "-c", code], capture_output=True).returncode == 0


def test_a_checkout_serves_as_a_script_and_as_a_wsgi_module():
    checkout = Path(__file__).parents[1]
    assert b"--no-browser" in subprocess.check_output([sys.executable, "app.py", "--help"], cwd=checkout)
    code = "from app import server; print(server.test_client().get('/healthz').status_code)"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=checkout).strip() == b"200"
