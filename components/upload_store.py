"""One visitor's files, in a private folder on the server's disk, where every worker process finds them.

    <root>/<hash of the token>/<input>/manifest.json   what is loaded; replaced in one step
    <root>/<hash of the token>/<input>/<id>.parquet    each file, as read
    <root>/<hash of the token>/<input>/<id>.zip        a workspace, or a template for slides
    <root>/<hash of the token>/staged/<id>             an upload whose columns are still being matched

Nothing that is loaded is touched until its replacement is whole, so a crash loses only the upload under way.
"""

import contextlib
import hashlib
import os
import re
import secrets
import shutil
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from datetime import datetime
from functools import lru_cache
from pathlib import Path
from typing import IO, Any, Literal

import pandas as pd
from pydantic import BaseModel, ValidationError

from ..models.core.data import Dataset, Input
from ..models.core.errors import InputError
from ..models.core.recent import Recent
from ..models.overview.month_ends import WORKSPACE
from ..models.reading import combine
from ..models.workspace.file import Workspace
from .exports.files import retry, write_whole, writing_whole
from .opening import Loaded
from .retention import expiry, has_expired

STAGED_SECONDS = 3600
MAX_FILES = 20
_SWEEP_SECONDS = 600

# Weighed by rows, with a floor that also caps the number of small datasets.
_in_memory: Recent[Loaded] = Recent(6_000_000, lambda loaded: max(len(loaded.dataset.frame), 100_000))


class StoredFile(BaseModel):
    id: str
    name: str
    warnings: list[str]
    report: dict[str, Any]
    is_whole: bool = False
    """It came in a format of its own, such as call reports, with no columns to match."""


class Manifest(BaseModel):
    format: Literal[1] = 1
    expires: datetime
    files: list[StoredFile]
    settings: dict[str, Any] = {}
    """Parameters that describe these files, such as their date."""

    @property
    def is_whole(self) -> bool:
        return all(file.is_whole for file in self.files)


def storage_root() -> Path:
    return Path(os.environ.get("ALMLAB_DATA_DIR") or Path.home() / ".almlab" / "uploads")


def private_folder(folder: Path) -> Path:
    if not folder.is_dir():
        private_folder(folder.parent)
        folder.mkdir(mode=0o700, exist_ok=True)
    return folder


def _read_manifest(folder: Path) -> Manifest | None:
    try:
        return Manifest.model_validate_json(retry((folder / "manifest.json").read_bytes))
    except (FileNotFoundError, ValidationError):  # a later release's files are left alone
        return None


def _delete(paths: Iterable[Path]) -> None:
    for path in paths:
        with contextlib.suppress(OSError):  # another worker got there first, or Windows has it open
            path.unlink()


def _stale(paths: Iterable[Path]) -> Iterable[Path]:
    for path in paths:
        with contextlib.suppress(FileNotFoundError):
            if path.stat().st_mtime < time.time() - STAGED_SECONDS:
                yield path


def sweep() -> None:
    """Deletes what has expired, and what an abandoned or interrupted upload left behind."""
    for visitor in storage_root().glob("[0-9a-f]" * 64):
        for folder in visitor.glob("*/"):
            manifest = _read_manifest(folder)
            if manifest and has_expired(manifest.expires):
                _forget(folder)
            elif manifest or not (folder / "manifest.json").exists():
                wanted = {"manifest", *(entry.id for entry in manifest.files)} if manifest else set()
                _delete(_stale(path for path in folder.glob("*") if path.stem not in wanted))


def sweep_now_and_then() -> None:
    _sweep_in(int(time.time() // _SWEEP_SECONDS))


@lru_cache(maxsize=1)
def _sweep_in(period: int) -> None:
    sweep()


def _forget(folder: Path) -> None:
    shutil.rmtree(folder, ignore_errors=True)
    _in_memory.discard(lambda key: isinstance(key, tuple) and key[0].is_relative_to(folder))


class UploadStore:
    def __init__(self, token: str) -> None:
        self._folder = storage_root() / hashlib.sha256(token.encode()).hexdigest()

    def stage(self, upload: IO[bytes]) -> str:
        """Keeps an upload for an hour, and returns its id."""
        folder, upload_id = private_folder(self._folder / "staged"), secrets.token_hex(16)
        uploads = sorted(folder.glob("?" * len(upload_id)), key=lambda path: path.stat().st_mtime)
        _delete(uploads[: -MAX_FILES + 1])
        with (folder / upload_id).open("wb") as file:
            shutil.copyfileobj(upload, file, 1 << 20)
        return upload_id

    def staged(self, upload_id: str) -> Path:
        path = self._folder / "staged" / upload_id
        if not re.fullmatch("[0-9a-f]{32}", upload_id) or not path.is_file():
            raise InputError("The upload is no longer on the server. Choose the file again.")
        return path

    def unstage(self, upload_id: str) -> None:
        _delete(self.staged(upload_id).parent.glob(f"{upload_id}*"))

    def manifest(self, kind_name: str) -> Manifest | None:
        manifest = _read_manifest(self._folder / kind_name)
        return manifest if manifest and not has_expired(manifest.expires) else None

    def keep(self, kind: Input, dataset: Dataset, report: dict[str, Any], *, add: bool, is_whole: bool = False) -> None:
        """With `add`, the dataset joins the files that are loaded. Otherwise it replaces them."""
        manifest = self.manifest(kind.name) if add and kind.several else None
        earlier, settings = (manifest.files, manifest.settings) if manifest else ([], {})
        if len(earlier) >= MAX_FILES:
            raise InputError(f"At most {MAX_FILES} files can be loaded together. Remove one, or join them.")
        if any(entry.name == dataset.name for entry in earlier):
            raise InputError(
                f"{dataset.name} is loaded already, and would count twice. Remove it first, or replace all."
            )
        entry = StoredFile(
            id=secrets.token_hex(16),
            name=dataset.name,
            warnings=list(dataset.warnings),
            report=report,
            is_whole=is_whole,
        )
        with (private_folder(self._folder / kind.name) / f"{entry.id}.parquet").open("wb") as file:
            dataset.frame.to_parquet(file, index=False)
            file.flush()
            os.fsync(file.fileno())
        self._open(kind, [*earlier, entry])  # files that cannot be joined are refused before anything changes
        self._write(kind, Manifest(expires=expiry(), files=[*earlier, entry], settings=settings))

    def keep_whole_file(self, kind: Input, name: str, write: Callable[[IO[bytes]], object]) -> None:
        entry = StoredFile(id=secrets.token_hex(16), name=name, warnings=[], report={}, is_whole=True)
        with writing_whole(private_folder(self._folder / kind.name) / f"{entry.id}.zip") as file:
            write(file)
        self._write(kind, Manifest(expires=expiry(), files=[entry]))

    def whole_file(self, kind: Input) -> tuple[Path, str] | None:
        """Its path and its name."""
        manifest = self.manifest(kind.name)
        return (self._folder / kind.name / f"{manifest.files[0].id}.zip", manifest.files[0].name) if manifest else None

    def workspace(self) -> Workspace | None:
        return Workspace.open(*found) if (found := self.whole_file(WORKSPACE)) else None

    def forget(self, kind: Input) -> None:
        _forget(self._folder / kind.name)

    def remove(self, kind: Input, entry_id: str) -> None:
        if manifest := self.manifest(kind.name):
            manifest.files = [entry for entry in manifest.files if entry.id != entry_id]
            if manifest.files:
                self._write(kind, manifest)
            else:
                self.forget(kind)

    def describe(self, kind: Input, settings: dict[str, Any]) -> None:
        if manifest := self.manifest(kind.name):
            manifest.settings |= settings
            self._write(kind, manifest)

    def holds_files(self) -> bool:
        return any(self.manifest(folder.name) for folder in self._folder.glob("*/"))

    def clear(self) -> None:
        _forget(self._folder)

    def loaded(self, kind: Input) -> Loaded | None:
        if kind is WORKSPACE:
            found = self.whole_file(kind)
            return found and _in_memory.get(
                (found[0].parent, (found[0].stem,)), lambda: Loaded(Workspace.open(*found).history)
            )
        manifest = self.manifest(kind.name)
        return replace(self._open(kind, manifest.files), settings=manifest.settings) if manifest else None

    def _write(self, kind: Input, manifest: Manifest) -> None:
        folder, ids = self._folder / kind.name, tuple(entry.id for entry in manifest.files)
        write_whole(folder / "manifest.json", manifest.model_dump_json().encode())
        _delete(path for path in folder.glob("*") if path.suffix in (".parquet", ".zip") and path.stem not in ids)
        _in_memory.discard(lambda key: isinstance(key, tuple) and key[0] == folder and key[1] != ids)

    def _open(self, kind: Input, entries: Sequence[StoredFile]) -> Loaded:
        folder = self._folder / kind.name

        def read(entry: StoredFile) -> Dataset:
            try:
                return Dataset(entry.name, pd.read_parquet(folder / f"{entry.id}.parquet"), tuple(entry.warnings))
            except (OSError, ValueError):
                raise InputError(f"The stored copy of {entry.name} cannot be opened. Load the file again.") from None

        def read_all() -> Loaded:
            datasets = [read(entry) for entry in entries]
            return Loaded(combine(datasets) if kind.several else datasets[0])

        return _in_memory.get((folder, tuple(entry.id for entry in entries)), read_all)
