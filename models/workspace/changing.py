"""Changes to a workspace, each of which goes into its log."""

import json
from collections.abc import Container
from datetime import UTC, date, datetime
from typing import Any

from ..book.dates import spell
from ..core.errors import InputError, shorten
from ..core.model import Values
from ..core.parameters import describe
from ..core.wording import listed
from ..overview.figures import OverviewFigures
from ..overview.month_ends import Change
from ..overview.parameters import OF_THE_BANK, OverviewParameters
from .file import Month, Table, Workspace

OF_ONE_MONTH = ("as_of", "comments", "deals", "sales")
"""These do not carry over to the next book."""

_GO_STALE = {
    "fx": "exchange rates",
    "tier1": "Tier 1 capital",
    "zero_rate": "the flat rate",
    "curve_points": "the curve",
}
"""These do, with a warning."""


def carried_over(settings: Values, since: date, renewed: Container[str] = ()) -> list[str]:
    """The warning, if a new book takes over a value that may have gone stale."""
    stale = [
        f"{words} ({name})"
        for name, words in _GO_STALE.items()
        if settings.get(name) not in (None, {}, []) and name not in renewed
    ]
    return [f"Carried over from {spell(since)}: {listed(stale)}. Set what has changed since."] * bool(stale)


def _log(workspace: Workspace, text: str) -> None:
    workspace.contents.changes.append(Change(at=datetime.now(UTC).replace(microsecond=0), text=text))


def _worded(settings: Values, name: str) -> str:
    return shorten(json.dumps(settings[name], ensure_ascii=False), 300) if name in settings else "the default"


def change_settings(workspace: Workspace, settings: Values, curve: Table | None) -> None:
    """They take the place of all that were set. No date that has been reported is restated."""
    contents, new = workspace.contents, {name: value for name, value in settings.items() if name in OF_THE_BANK}
    for name, description in describe(OverviewParameters).items():
        if name != "as_of" and new.get(name, ...) != contents.settings.get(name, ...):
            _log(workspace, f"{description.title}: from {_worded(contents.settings, name)} to {_worded(new, name)}.")
    if (curve and curve.id) != (contents.curve and contents.curve.id):
        _log(workspace, f"The curve is now {curve.name}." if curve else "The curve file was removed.")
    contents.settings, contents.curve = new, curve


def keep_comments(workspace: Workspace, month: Month, settings: Values) -> None:
    """Comments are written after the figures, and belong to their month without restating it."""
    own = {name: value for name, value in month.settings.items() if name != "comments"}
    own |= {name: value for name, value in settings.items() if name == "comments"}
    if own != month.settings:
        workspace.contents.months[month.reported.as_of] = month.model_copy(update={"settings": own})
        if month.reported.as_of != max(workspace.contents.months):
            _log(workspace, f"Changed the comments of {spell(month.reported.as_of)}.")


def report_month(
    workspace: Workspace, result: OverviewFigures, settings: Values, book: Table, curve: Table | None
) -> None:
    """Adds the book's date, or restates it. Only the latest date's settings become those that hold now."""
    months, reported = workspace.contents.months, result.month_end
    own: dict[str, Any] = {name: value for name, value in settings.items() if name in OF_THE_BANK}
    month = Month(book=book, curve=curve, settings=own | {"as_of": reported.as_of.isoformat()}, reported=reported)
    if reported.as_of >= max(months, default=date.min):
        change_settings(workspace, month.settings, curve)
    if months.get(reported.as_of) != month:
        _log(
            workspace,
            f"{'Restated' if reported.as_of in months else 'Added'} {spell(reported.as_of)}, from {book.name}.",
        )
    workspace.contents.months = dict(sorted((months | {reported.as_of: month}).items()))


def find_month(workspace: Workspace, day: object) -> Month:
    months = {own.isoformat(): month for own, month in workspace.contents.months.items()}
    if str(day) not in months:
        held = f"Its dates are {', '.join(months)}." if months else "It has no book yet."
        raise InputError(f"{workspace.name} has no book dated {shorten(str(day))}. {held}", "as_of")
    return months[str(day)]


def remove_month(workspace: Workspace, day: object) -> None:
    gone = find_month(workspace, day).reported.as_of
    del workspace.contents.months[gone]
    _log(workspace, f"Removed {spell(gone)}.")
    if (latest := workspace.latest) and latest.reported.as_of < gone:
        change_settings(workspace, latest.settings, latest.curve)
