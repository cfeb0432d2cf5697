"""The SQLite file that holds every class, beside the uploads, where each worker process finds it."""

import contextlib
import sqlite3
import time
from collections.abc import Iterator

from ...models.core.errors import InputError
from ..upload_store import private_folder, storage_root

FORMAT = 1
_OF_A_CLASS = "code TEXT NOT NULL REFERENCES classes ON DELETE CASCADE"
_OF_A_TEAM = "team INTEGER NOT NULL REFERENCES teams ON DELETE CASCADE"
_TABLES = (
    "classes (code TEXT PRIMARY KEY, key TEXT UNIQUE, exercise TEXT, round INTEGER, is_solo INTEGER, expires REAL)",
    f"teams (id INTEGER PRIMARY KEY AUTOINCREMENT, {_OF_A_CLASS}, name TEXT, folded TEXT, key TEXT UNIQUE, "
    "UNIQUE (code, folded))",
    f"teachers ({_OF_A_CLASS}, browser TEXT, PRIMARY KEY (code, browser))",
    f"players ({_OF_A_CLASS}, browser TEXT, {_OF_A_TEAM}, PRIMARY KEY (code, browser))",
    f"decisions ({_OF_A_TEAM}, day INTEGER, levers TEXT, PRIMARY KEY (team, day))",
    f"lessons ({_OF_A_CLASS}, name TEXT, page TEXT, title TEXT, steps INTEGER, PRIMARY KEY (code, name))",
    f"answers ({_OF_A_TEAM}, lesson TEXT, step INTEGER, is_right INTEGER, PRIMARY KEY (team, lesson, step))",
)


def _prepare(database: sqlite3.Connection) -> None:
    version = database.execute("PRAGMA user_version").fetchone()[0]
    if version > FORMAT:
        raise InputError(
            f"The classes are stored in format {version}, and this ALM Lab reads format {FORMAT}. Upgrade."
        )
    if not version:
        tables = "".join(f"CREATE TABLE IF NOT EXISTS {table};" for table in _TABLES)
        database.executescript(f"BEGIN IMMEDIATE; {tables} PRAGMA user_version = {FORMAT}; COMMIT;")
    database.execute("PRAGMA foreign_keys = ON")
    database.execute("PRAGMA secure_delete = ON")


@contextlib.contextmanager
def transaction(*, writes: bool = False) -> Iterator[sqlite3.Connection]:
    """One that writes holds the lock from its first read, so a round cannot end between a check and a decision."""
    try:
        path = private_folder(storage_root()) / "classes.sqlite"
        if not path.exists():
            path.touch(0o600)
        with contextlib.closing(sqlite3.connect(path, timeout=30, isolation_level=None)) as database:
            database.row_factory = sqlite3.Row
            _prepare(database)
            database.execute("BEGIN IMMEDIATE" if writes else "BEGIN")
            if writes:
                database.execute("DELETE FROM classes WHERE expires < ?", [time.time()])
            yield database
            database.execute("COMMIT")
    except (OSError, sqlite3.DatabaseError) as error:
        cause = error.strerror if isinstance(error, OSError) else error
        raise InputError(f"The server cannot use its file of classes, classes.sqlite: {cause}.") from None
