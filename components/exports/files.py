"""Writing an output file whole, or not at all."""

import os
import secrets
import shutil
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, TypeVar

from ...models.core.errors import InputError

T = TypeVar("T")
_PAUSES = (0.01, 0.05, 0.2)


def retry(action: Callable[[], T]) -> T:
    """Windows refuses to replace a file while it is being read, and to read one while it is being replaced."""
    for pause in _PAUSES:
        try:
            return action()
        except PermissionError:
            time.sleep(pause)
    return action()


@contextmanager
def writing_whole(path: Path) -> Iterator[IO[bytes]]:
    """The old file stays until the new one is safely on the disk, whatever stops the process."""
    try:
        if path.exists() and not path.is_file():  # a device or a pipe must not be replaced
            with path.open("wb") as file:
                yield file
            return
        target = path.resolve()
        draft = target.with_name(f".almlab-{secrets.token_hex(4)}.part")
        try:
            with draft.open("wb") as file:
                if target.exists():
                    shutil.copymode(target, draft)
                yield file
                file.flush()
                os.fsync(file.fileno())
            retry(lambda: draft.replace(target))
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}.") from None


def write_whole(path: Path, content: bytes) -> None:
    with writing_whole(path) as file:
        file.write(content)
