import json
import re

import pytest

from almlab.app import server
from almlab.components.web import vendor


@pytest.mark.parametrize(
    ("path", "status"),
    [
        ("/", 200),
        ("/stress?cash=1", 200),
        ("/healthz", 200),
        ("/nowhere", 404),
        ("/stress/more", 404),
        ("/assets/none.css", 404),
    ],
)
def test_status_codes(path, status):
    assert server.test_client().get(path).status_code == status


def test_the_first_load_leaves_out_what_most_pages_never_use():
    scripts = re.findall(r'<script[^>]* src="([^"]+)"', server.test_client().get("/").text)
    assert any("dash_renderer" in script for script in scripts)
    assert [script for script in scripts if "polyfill" in script or "ag_grid" in script] == []


@pytest.mark.parametrize("values", [{}, {"cash": 10**30}, {"cash": float("nan")}])
def test_a_reply_is_strict_json(values):
    asked = json.dumps({"state": {"values": values}, "panels": ["cash"]})
    response = server.test_client().post("/api/stress/reply", data=asked, headers={"X-Requested-With": "almlab"})
    answer = json.loads(response.data, parse_constant=pytest.fail)
    assert [problem["parameters"] for problem in answer["problems"]] == [[name] for name in values]


def test_only_the_listed_library_files_are_served():
    client = server.test_client()
    assert b"Bootstrap" in client.get(vendor.address("bootstrap.min.css")).data
    assert client.get(vendor.address("bootstrap.min.css.map")).status_code == 404
