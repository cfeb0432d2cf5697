"""The steps of loading a visitor's file: take an upload, match its columns, read it, and delete it again."""

import contextlib
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from pydantic import BaseModel

from ....models.book.exports.names import date_named
from ....models.core.data import Dataset, Input
from ....models.core.errors import InputError, Problem
from ....models.overview.month_ends import WORKSPACE
from ....models.reading import ReadOptions, dump_mapping, parse_mapping, preview, read_table, template_csv
from ....models.reading.loading import recall
from ....models.reading.options import MAX_MAPPING_BYTES
from ....models.reading.report import Preview
from ...effects import Effects
from ...state import compact
from ...upload_store import UploadStore
from ..stores import Press, Upload, send
from .matching import Matching
from .transfers import download, small_upload


class Loading(BaseModel):
    """What the dialog holds from one callback to the next."""

    keyword: str
    matching: Matching | None = None
    waiting: list[Upload] = []
    adding: bool = False
    """The file follows another that was chosen with it."""
    is_warned: bool = False
    """That deleting all files deletes the workspace too."""


@dataclass
class Loader:
    store: UploadStore
    kind: Input
    loading: Loading
    press: Press
    effects: Effects = field(default_factory=Effects)
    previewed: Preview | None = None
    close_month: Callable[[Dataset], None] | None = None
    """Called once a book has been read, and before it replaces last month's."""

    def look(self, matching: Matching) -> Preview:
        path, options = self.store.staged(matching.upload.id), ReadOptions(**matching.options)
        self.previewed = preview(path, self.kind, options, matching.upload.name[:300], whole=matching.whole)
        return self.previewed

    def rematch(self, changed: Matching) -> None:
        """A change that leaves no table to show is refused, and the matching stays as it was."""
        self.look(changed)
        self.loading.matching = changed

    def _keep_whole(self, upload: Upload) -> bool:
        """A file in a format of its own has no columns to match. It joins others of its kind."""
        reading = self.kind.own_format(self.store.staged(upload.id), upload.name[:300])
        if reading:
            manifest = self.store.manifest(self.kind.name)
            if manifest and self.kind.several and not manifest.is_whole:
                raise InputError(f"{upload.name} cannot join the book that is loaded. Remove that first.")
            self.store.keep(self.kind, reading.dataset, reading.report.model_dump(mode="json"), add=True, is_whole=True)
            self.store.unstage(upload.id)
            send("data", "loaded", self.loading.keyword)
        return bool(reading)

    def _of_workspace(self, upload: Upload) -> dict[str, Any]:
        """Last month's mapping, which a colleague may have made."""
        workspace = self.store.workspace() if self.kind.name == "book" else None
        reports = workspace.latest.book.reports if workspace and workspace.latest else []
        recalled = [(own.headers, ReadOptions(**own.mapping)) for own in reports]
        manifest = self.store.manifest(self.kind.name)
        place = len(manifest.files) if manifest and self.loading.adding else 0
        return recall(self.store.staged(upload.id), self.kind, recalled, place).model_dump(exclude_defaults=True)

    def take(self, uploads: list[Upload]) -> None:
        if not (uploads := [upload for upload in uploads if not self._keep_whole(upload)]):
            return
        matching, self.loading.waiting = Matching(upload=uploads[0]), uploads[1:] * self.kind.several
        self.rematch(matching)
        assert self.previewed
        matching.signature = compact([self.kind.name, *self.previewed.columns])
        saved = self.press.kept.browser.get("mappings", {}).get(matching.signature)
        if saved := self._of_workspace(uploads[0]) or saved:
            with contextlib.suppress(InputError):
                self.rematch(matching.model_copy(update={"options": saved, "recalled": True}))
        self._offer_date()

    def _offer_date(self) -> None:
        """A book with no date counts as today's. Its name may have one, which the dialog shows to be checked."""
        matching, found = self.loading.matching, self.previewed
        assert matching
        assert found
        is_wanted = any(own.name == "as_of" for own in self.kind.fields) and "as_of" not in {*found.map, *found.fill}
        if is_wanted and (day := date_named(matching.upload.name)):
            fill = matching.options.get("fill", {}) | {"as_of": day.isoformat()}
            self.rematch(matching.model_copy(update={"options": matching.options | {"fill": fill}}))

    def _read(self, matching: Matching, *, add: bool) -> None:
        path = self.store.staged(matching.upload.id)

        def note_progress(fraction: float) -> None:
            with contextlib.suppress(OSError):  # through a file, since another worker may be the one that is asked
                path.with_suffix(".progress").write_text(f"{fraction:.3f}")

        reading = read_table(
            path, self.kind, ReadOptions(**matching.options), matching.upload.name[:300], note_progress
        )
        if reading.report.questions and not matching.answered:
            problems = [Problem(question.text, (question.option,)) for question in reading.report.questions]
            matching.answered = True
            raise InputError.gather(
                [*problems, Problem("Answer above, or load again to accept the file as it was read.", ("answered",))]
            )
        if self.close_month:
            self.close_month(reading.dataset)
        self.store.keep(self.kind, reading.dataset, reading.report.model_dump(mode="json"), add=add)
        self.store.unstage(matching.upload.id)

    def load(self, matching: Matching, *, add: bool) -> None:
        try:
            self._read(matching, add=add)
        except InputError:
            with contextlib.suppress(InputError):  # it can stop at a code that lies below the rows of the first look
                self.rematch(matching.model_copy(update={"whole": True}))
            raise
        mappings = self.press.kept.browser.get("mappings", {}) | {
            matching.signature: ReadOptions(**matching.options).lasting(self.kind)
        }
        self.press.kept.browser["mappings"] = {signature: options for signature, options in mappings.items() if options}
        self.effects.keep.browser["mappings"] = self.press.kept.browser["mappings"]
        send("data", "loaded", self.loading.keyword)
        self.loading.matching, self.loading.adding = None, bool(self.loading.waiting)
        if self.loading.waiting:
            self.take(self.loading.waiting)

    def _clear(self) -> None:
        if self.store.manifest(WORKSPACE.name) and not self.loading.is_warned:
            self.loading.is_warned = True
            raise InputError("This deletes your workspace too, with its month ends. Press again to go on.", "answered")
        self.store.clear()

    def act(self) -> None:
        (what, _, which), matching = self.press.part.partition(":"), self.loading.matching
        if self.press.refusal:
            raise InputError(self.press.refusal)
        if what == "take":
            self.loading.adding = False
            self.take(self.press.uploads)
        elif what == "template":
            download(template_csv(self.kind).encode("utf-8-sig"), f"{self.kind.name} template.csv")
        elif what in ("remove", "clear"):
            self.store.remove(self.kind, which) if which else self._clear()
            send("data", "deleted")
        elif what == "back":
            self.loading.matching = None
        elif matching and what in ("load", "next", "add"):
            self.load(matching, add=what == "add")
        elif matching and what == "save-mapping":
            fill = {name: own for name, own in matching.options.get("fill", {}).items() if name != "as_of"}
            options = matching.options | {"fill": fill}  # next month's book has another date
            download(dump_mapping(ReadOptions(**options)).encode(), f"{self.kind.name} mapping.json")
        elif matching and what == "read-mapping":
            options = parse_mapping(*small_upload(self.press, MAX_MAPPING_BYTES)).model_dump(exclude_defaults=True)
            self.rematch(matching.model_copy(update={"options": options}))
            self._offer_date()
