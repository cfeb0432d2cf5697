"""Visitors' files on the server: private, lasting, expiring and deletable."""

import io
import json
import os
import re
import socket
import stat
from datetime import UTC, datetime, timedelta
from pathlib import Path

import pytest
import requests
from calling import Caller, text_of
from driving import running_server

from almlab.app import server
from almlab.components import upload_store
from almlab.components.retention import kept_for
from almlab.models.book import POSITIONS

HEADERS = {"X-Requested-With": "almlab"}
BOOK = b"product,amount\ncash,20\nother_asset,90\ndemand_deposit,100\n"


@pytest.fixture(autouse=True)
def storage(tmp_path, monkeypatch):
    monkeypatch.setenv("ALMLAB_DATA_DIR", str(tmp_path / "uploads"))
    return tmp_path / "uploads"


def press(client, part, loading=None, **more):
    """A button of the book's dialog."""
    return Caller(client).call(
        "files", {"part": part, **more}, loading=loading or {"keyword": "data"}, session={"session": {"page": "book"}}
    )


def load(client, content, name="book.csv", button="load"):
    """Returns the dialog's message."""
    upload = client.post("/api/upload", data=content, headers=HEADERS).json
    props = press(client, "take", uploads=[upload | {"name": name}])
    if not props["dialog-message"]["children"]:
        props = press(client, button, props["loading"]["data"])
    return text_of(props["dialog-message"])


def store_of(client):
    return upload_store.UploadStore(client.get_cookie("almlab_files").value)


def names(client):
    return re.findall(r"\w+\.csv", text_of(press(client, "open:data")["dialog-body"]))


def test_another_visitor_can_reach_nothing(storage):
    owner, stranger = server.test_client(), server.test_client()
    load(owner, BOOK)
    entry = store_of(owner).manifest("book").files[0]
    staged = owner.post("/api/upload", data=BOOK, headers=HEADERS).json
    assert names(stranger) == []
    for upload_id in (staged["id"], f"../book/{entry.id}.parquet"):
        assert "no longer" in text_of(
            press(stranger, "take", uploads=[{"id": upload_id, "name": "x"}])["dialog-message"]
        )
    press(stranger, f"remove:{entry.id}")
    press(stranger, "clear")
    assert names(owner) == ["book.csv"]
    assert b"demand_deposit,retail" in stranger.get("/api/book/contracts.csv").data
    assert owner.get("/api/book/contracts.csv").text.count("\n") == 4
    cookie = owner.get_cookie("almlab_files")
    assert cookie.http_only
    assert not list(storage.rglob(f"*{cookie.value}*"))
    assert os.name == "nt" or stat.S_IMODE(storage.stat().st_mode) == 0o700


def test_another_site_cannot_upload():
    assert server.test_client().post("/api/upload", data=BOOK).status_code == 403


def test_several_files_make_one_book_and_none_counts_twice():
    client = server.test_client()
    load(client, BOOK)
    load(client, b"product,amount\nloan,5\n", "loans.csv", button="add")
    assert "count twice" in load(client, BOOK, button="add")
    assert store_of(client).loaded(POSITIONS).dataset.frame["amount"].sum() == 215


@pytest.mark.parametrize(
    "content", [b"", b"\x89PNG\r\n\x1a\n\0\0", b"PK\x03\x04cut off", b"product,amount\ncash,twenty\n"], ids=range(4)
)
def test_a_failed_load_keeps_the_book_loaded_before(content):
    client = server.test_client()
    load(client, BOOK)
    assert "bad.csv" in load(client, content, "bad.csv")
    assert names(client) == ["book.csv"]


def test_an_oversized_upload_is_refused_before_it_is_read(storage):
    oversized = {"CONTENT_LENGTH": "500000001", "wsgi.input": io.BytesIO()}
    answer = server.test_client().post("/api/upload", headers=HEADERS, environ_overrides=oversized)
    assert "500 MB" in answer.text
    assert not storage.exists()


def test_one_request_deletes_everything(storage):
    client = server.test_client()
    load(client, BOOK)
    client.post("/api/upload", data=BOOK, headers=HEADERS)
    press(client, "clear")
    assert list(storage.iterdir()) == []
    assert store_of(client).loaded(POSITIONS) is None


def test_files_expire_on_a_shared_server_alone_and_abandoned_uploads_go(storage, monkeypatch):
    old, recent = server.test_client(), server.test_client()
    load(old, BOOK)
    (manifest,) = storage.rglob("manifest.json")
    expired = (datetime.now(UTC) - timedelta(seconds=1)).isoformat()
    manifest.write_text(json.dumps(json.loads(manifest.read_text()) | {"expires": expired}))
    load(recent, BOOK)
    recent.post("/api/upload", data=BOOK, headers=HEADERS)
    assert names(old) == ["book.csv"]
    monkeypatch.setenv("ALMLAB_ALLOW_HOST", "alm.example")
    assert kept_for() > timedelta(days=92)
    monkeypatch.setenv("ALMLAB_KEEP_DAYS", "7")
    assert (kept_for(), names(old)) == (timedelta(days=7), [])
    for path in storage.rglob("*"):
        os.utime(path, (0, 0))
    upload_store.sweep()
    assert sorted(path.suffix for path in storage.rglob("*") if path.is_file()) == [".json", ".parquet"]
    assert names(recent) == ["book.csv"]


def test_a_book_survives_a_server_killed_during_an_upload():
    client = requests.Session()
    with socket.socket() as interrupted, running_server() as address:
        upload = client.post(f"{address}/api/upload", data=BOOK, headers=HEADERS).json()
        loading = {"keyword": "data", "matching": {"upload": upload | {"name": "kept.csv"}}}
        Caller(client, address).call("files", {"part": "load"}, loading=loading, session={"session": {"page": "book"}})
        interrupted.connect(("127.0.0.1", int(address.rpartition(":")[2])))
        head = f"POST /api/upload HTTP/1.1\r\nCookie: almlab_files={client.cookies['almlab_files']}\r\n"
        interrupted.sendall(f"{head}X-Requested-With: almlab\r\nContent-Length: 9999999\r\n\r\n".encode() + BOOK)
    # This process stands for the restarted server, or for another worker.
    dataset = upload_store.UploadStore(client.cookies["almlab_files"]).loaded(POSITIONS).dataset
    assert (dataset.name, dataset.frame["amount"].tolist()) == ("kept.csv", [20, 90, 100])


def test_a_crash_between_storing_a_file_and_listing_it_loses_nothing(monkeypatch):
    client = server.test_client()
    load(client, BOOK)
    with monkeypatch.context() as crash:
        crash.setattr(upload_store, "write_whole", lambda path, content: 1 / 0)
        with pytest.raises(ValueError, match="Expecting value"):  # the answer is an error page
            load(client, b"product,amount\nloan,5\n", "new.csv")
    upload_store._in_memory.discard(lambda key: True)
    assert store_of(client).loaded(POSITIONS).dataset.frame["amount"].sum() == 210


@pytest.mark.parametrize("method", ["replace", "read_bytes"])
def test_a_file_that_windows_holds_for_a_moment_is_waited_for(monkeypatch, method):
    client, usual, refusals = server.test_client(), getattr(Path, method), [PermissionError()] * 2
    load(client, BOOK)

    def held(path, *target):
        if refusals:
            raise refusals.pop()
        return usual(path, *target)

    monkeypatch.setattr(Path, method, held)
    store_of(client).describe(POSITIONS, {"currency": "EUR"})
    assert (refusals, store_of(client).manifest("book").settings) == ([], {"currency": "EUR"})
