"""What users stored in format 1 must open in every later release. Add to these files; never change an entry."""

import hashlib
import json
from pathlib import Path

import pandas as pd
import pytest

from almlab.components.opening import open_view
from almlab.components.state import State
from almlab.components.upload_store import UploadStore
from almlab.models import run
from almlab.models.core.catalogue import all_models, find_model
from almlab.pages.liquidity.layout import PAGE

PRESETS = json.loads(Path(__file__).with_name("presets-1.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("name", PRESETS)
def test_a_link_still_stands_on_the_same_defaults_and_presets(name):
    """A link holds only what differs from its preset. The first entry is whole, and the others differ from it."""
    model, defaults = find_model(name), next(iter(PRESETS[name].values()))
    for preset, differences in PRESETS[name].items():
        values = model.resolve(preset).model_dump(mode="json", include={*defaults, *differences})
        assert (
            json.loads(json.dumps(values), parse_float=lambda text: float(f"{float(text):.12g}"))
            == defaults | differences
        )


def test_every_preset_is_stored():
    assert {name: set(model.presets) for name, model in all_models().items()} == {
        name: set(presets) for name, presets in PRESETS.items()
    }


def test_an_exercises_link():
    result = run("stress", surprise="1.eJyrViouKUotLo4vLkksKlGyUjA00lGAiaUkVhYDhSwN4EKpKfEppUWJJZn5eWC1tQDMoxWx")
    assert result.parameters.hidden_stress() == {"stress_start": 12, "stress_days": 90, "stressed_duration": 12}


def test_a_mapping_file(tmp_path):
    (tmp_path / "book.csv").write_text("Art;Wert\nXQ;1,234\n")
    (tmp_path / "mapping.json").write_text(
        '{"format": 1, "map": {"product": "Art", "amount": "Wert"},'
        ' "codes": {"product": {"XQ": "cash"}}, "decimal": ","}'
    )
    assert run("book", data=tmp_path / "book.csv", mapping=tmp_path / "mapping.json").summary["assets"] == 1.234


def test_a_loaded_book(tmp_path, monkeypatch):
    monkeypatch.setenv("ALMLAB_DATA_DIR", str(tmp_path))
    folder = tmp_path / hashlib.sha256(b"token").hexdigest() / "book"
    folder.mkdir(parents=True)
    products = pd.Categorical(["cash", "other_asset", "demand_deposit"])
    pd.DataFrame({"product": products, "amount": [20.0, 90, 100], "row": [2, 3, 4]}).to_parquet(folder / "a.parquet")
    (folder / "manifest.json").write_text(
        '{"format": 1, "expires": "2999-01-01T00:00:00Z", "settings": {"as_of": "2022-12-31"},'
        ' "files": [{"id": "a", "name": "old.csv", "warnings": ["2 rows left out"], "report": {}}]}'
    )
    view = open_view(PAGE, State(), UploadStore("token").loaded)
    assert (view.result.lcr, str(view.result.parameters.as_of), view.warnings[0]) == (
        0.5,
        "2022-12-31",
        "2 rows left out",
    )
