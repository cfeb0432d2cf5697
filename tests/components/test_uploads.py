"""Visitors' files on the server: private, lasting, expiring and deletable."""

import io
import json
import os
import socket
import stat
from datetime import UTC, datetime, timedelta
from pathlib import Path

import pytest
import requests
from driving import running_server

from almlab.app import server
from almlab.components.uploads import shelf
from almlab.models.book import POSITIONS

HEADERS = {"X-Requested-With": "almlab"}
BOOK = b"product,amount\ncash,20\nother_asset,90\ndemand_deposit,100\n"


@pytest.fixture(autouse=True)
def storage(tmp_path, monkeypatch):
    monkeypatch.setenv("ALMLAB_DATA_DIR", str(tmp_path / "uploads"))
    return tmp_path / "uploads"


def load(client, content, name="book.csv", **more):
    upload = client.post("/api/data/upload", data=content, headers=HEADERS).json
    return client.post("/api/data/book/load", json={**upload, "name": name, **more}, headers=HEADERS).json


def names(client):
    return [file["name"] for file in client.get("/api/data").json["loaded"].get("book", {}).get("files", [])]


def shelf_of(client):
    return shelf.Shelf(client.get_cookie("almlab_files").value)


def test_another_visitor_can_reach_nothing(storage):
    owner, stranger = server.test_client(), server.test_client()
    entry = load(owner, BOOK)["loaded"]["book"]["files"][0]
    staged = owner.post("/api/data/upload", data=BOOK, headers=HEADERS).json
    assert names(stranger) == []
    for upload_id in (staged["id"], f"../book/{entry['id']}.parquet"):
        asked = {"id": upload_id, "name": "x"}
        assert "no longer" in stranger.post("/api/data/book/preview", json=asked, headers=HEADERS).json["refusal"]
    stranger.delete(f"/api/data/book/{entry['id']}", headers=HEADERS)
    stranger.delete("/api/data", headers=HEADERS)
    assert names(owner) == ["book.csv"]
    cookie = owner.get_cookie("almlab_files")
    assert cookie.http_only
    assert not list(storage.rglob(f"*{cookie.value}*"))
    assert os.name == "nt" or stat.S_IMODE(storage.stat().st_mode) == 0o700


def test_another_site_cannot_upload():
    assert server.test_client().post("/api/data/upload", data=BOOK).status_code == 403


def test_several_files_make_one_book_and_none_counts_twice():
    client = server.test_client()
    load(client, BOOK)
    load(client, b"product,amount\nloan,5\n", "loans.csv", add=True)
    assert "count twice" in load(client, BOOK, add=True)["refusal"]
    assert shelf_of(client).loaded(POSITIONS).dataset.frame["amount"].sum() == 215


@pytest.mark.parametrize(
    "content", [b"", b"\x89PNG\r\n\x1a\n\0\0", b"PK\x03\x04cut off", b"product,amount\ncash,twenty\n"], ids=range(4)
)
def test_a_failed_load_keeps_the_book_loaded_before(content):
    client = server.test_client()
    load(client, BOOK)
    assert "bad.csv" in load(client, content, "bad.csv")["refusal"]
    assert names(client) == ["book.csv"]


def test_an_oversized_upload_is_refused_before_it_is_read(storage):
    oversized = {"CONTENT_LENGTH": "500000001", "wsgi.input": io.BytesIO()}
    answer = server.test_client().post("/api/data/upload", headers=HEADERS, environ_overrides=oversized)
    assert "500 MB" in answer.json["refusal"]
    assert not storage.exists()


def test_one_request_deletes_everything(storage):
    client = server.test_client()
    load(client, BOOK)
    client.post("/api/data/upload", data=BOOK, headers=HEADERS)
    client.delete("/api/data", headers=HEADERS)
    assert list(storage.iterdir()) == []
    assert shelf_of(client).loaded(POSITIONS) is None


def test_files_expire_and_abandoned_uploads_go(storage):
    old, recent = server.test_client(), server.test_client()
    load(old, BOOK)
    (manifest,) = storage.rglob("manifest.json")
    expired = (datetime.now(UTC) - timedelta(seconds=1)).isoformat()
    manifest.write_text(json.dumps(json.loads(manifest.read_text()) | {"expires": expired}))
    load(recent, BOOK)
    recent.post("/api/data/upload", data=BOOK, headers=HEADERS)
    assert names(old) == []
    for path in storage.rglob("*"):
        os.utime(path, (0, 0))
    shelf.sweep()
    assert sorted(path.suffix for path in storage.rglob("*") if path.is_file()) == [".json", ".parquet"]
    assert names(recent) == ["book.csv"]


def test_a_book_survives_a_server_killed_during_an_upload():
    client = requests.Session()
    with socket.socket() as interrupted, running_server() as address:
        upload = client.post(f"{address}/api/data/upload", data=BOOK, headers=HEADERS).json()
        client.post(f"{address}/api/data/book/load", json={**upload, "name": "kept.csv"}, headers=HEADERS)
        interrupted.connect(("127.0.0.1", int(address.rpartition(":")[2])))
        head = f"POST /api/data/upload HTTP/1.1\r\nCookie: almlab_files={client.cookies['almlab_files']}\r\n"
        interrupted.sendall(f"{head}X-Requested-With: almlab\r\nContent-Length: 9999999\r\n\r\n".encode() + BOOK)
    # This process stands for the restarted server, or for another worker.
    dataset = shelf.Shelf(client.cookies["almlab_files"]).loaded(POSITIONS).dataset
    assert (dataset.name, dataset.frame["amount"].tolist()) == ("kept.csv", [20, 90, 100])


def test_a_crash_between_storing_a_file_and_listing_it_loses_nothing(monkeypatch):
    client = server.test_client()
    load(client, BOOK)
    with monkeypatch.context() as crash:
        crash.setattr(shelf, "write_whole", lambda path, content: 1 / 0)
        assert load(client, b"product,amount\nloan,5\n", "new.csv") is None
    shelf._in_memory.discard(lambda key: True)
    assert shelf_of(client).loaded(POSITIONS).dataset.frame["amount"].sum() == 210


@pytest.mark.parametrize("method", ["replace", "read_bytes"])
def test_a_file_that_windows_holds_for_a_moment_is_waited_for(monkeypatch, method):
    client, usual, refusals = server.test_client(), getattr(Path, method), [PermissionError()] * 2
    load(client, BOOK)

    def held(path, *target):
        if refusals:
            raise refusals.pop()
        return usual(path, *target)

    monkeypatch.setattr(Path, method, held)
    shelf_of(client).describe(POSITIONS, {"currency": "EUR"})
    assert (refusals, shelf_of(client).manifest(POSITIONS).settings) == ([], {"currency": "EUR"})
