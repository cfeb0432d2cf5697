"""The guard, on a server of its own on loopback."""

import os

import pytest
import requests
from driving import running_server

from almlab.app import server
from almlab.components.web.access import Access
from almlab.components.web.serving import decide_access
from almlab.components.web.sign_in import WRONG_TRIES_A_MINUTE, Door
from almlab.models import InputError


@pytest.mark.parametrize(
    ("host", "status"),
    [
        ("localhost:8050", 200),
        ("127.0.0.1", 200),
        ("[::1]:8050", 200),
        ("evil.example", 400),
        ("127.0.0.1.evil.example", 400),
    ],
)
def test_loopback_refuses_a_foreign_host_header(host, status):
    client = server.test_client()
    assert client.get("/stress", headers={"Host": host}).status_code == status
    assert client.get("/healthz", headers={"Host": host}).data == b"OK"


def test_pages_have_a_content_security_policy_and_no_debugger():
    policy = server.test_client().get("/").headers["Content-Security-Policy"]
    scripts = next(part for part in policy.split(";") if "script-src" in part)
    assert policy.startswith("default-src 'self'")
    assert "unsafe" not in scripts
    assert not server.debug


@pytest.mark.parametrize(
    ("path", "body", "status"),
    [
        ("/api/stress/reply", {"state": {}}, 200),
        ("/api/stress/reply", {"state": 5}, 400),
        ("/api/nowhere/reply", {"state": {}}, 404),
        ("/api/stress/reply", {"state": {}, "padding": "x" * 2_000_001}, 413),
        ("/_dash-update-component", {"padding": "x" * 2_000_001}, 413),
    ],
    ids=["good", "malformed", "no such page", "too long", "too long for Dash"],
)
def test_an_oversized_or_malformed_request_is_refused(path, body, status):
    assert server.test_client().post(path, json=body, headers={"X-Requested-With": "almlab"}).status_code == status


def test_a_server_that_others_can_reach_has_a_password_unless_told_to_be_open(monkeypatch, capsys):
    assert decide_access("127.0.0.1", None, False, [], None) == Access()
    assert decide_access("0.0.0.0", None, True, [], None) == Access(hosts=("*",))
    assert decide_access("0.0.0.0", "given", False, [], "alm") == Access("given", ("*",), "/alm/")
    for host, names in (("0.0.0.0", []), ("127.0.0.1", ["alm.example"])):
        generated = decide_access(host, None, False, names, None).password
        assert len(generated) == 14
        assert generated in capsys.readouterr().out
    monkeypatch.setenv("ALMLAB_PASSWORD", "from the environment")
    assert decide_access("0.0.0.0", None, False, [], None).password == "from the environment"


@pytest.mark.parametrize(("hosts", "prefix"), [(["https://alm.example"], ""), (["alm.example:80"], ""), ([], "/a b")])
def test_a_malformed_host_or_prefix_is_refused(hosts, prefix):
    with pytest.raises(InputError, match="but is"):
        Access.checked("", hosts, prefix)


@pytest.mark.parametrize(
    ("asked", "sent_to"), [("/", "/"), ("/book", "/book"), ("/a?b=1", "/a?b=1"), ("/\\a", "/%5Ca")]
)
def test_signing_in_leads_back_to_the_same_page(asked, sent_to):
    with server.test_request_context(asked, method="POST", data={"password": "right"}):
        assert Door("right").challenge().location == sent_to


def test_guessing_is_cut_off():
    door = Door("right")

    def attempt(password):
        with server.test_request_context("/", method="POST", data={"password": password}):
            return door.challenge().status_code

    assert attempt("right") == 303
    assert {attempt("wrong") for _ in range(WRONG_TRIES_A_MINUTE)} == {401}
    assert attempt("right") == 429


def test_everything_but_the_health_check_is_behind_the_password():
    with running_server("--allow-host", "alm.example", env=os.environ | {"ALMLAB_PASSWORD": "sésame"}) as address:
        for path in ("/", "/stress", "/_dash-layout", "/api/ping", "/assets/js/main.js"):
            assert requests.get(address + path).status_code == 401
        assert requests.post(f"{address}/_dash-update-component", json={}).status_code == 401
        assert requests.get(address, cookies={"almlab_access": "in.aaaa.bbbb"}).status_code == 401
        assert requests.get(f"{address}/healthz").text == "OK"
        login = ("anyone", "sésame".encode())
        assert requests.get(address, auth=login, headers={"Host": "alm.example"}).status_code == 200
        assert requests.get(address, auth=login, headers={"Host": "other.example"}).status_code == 400
