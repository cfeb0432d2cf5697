"""Writing an output file whole, or not at all."""

import secrets
from pathlib import Path

from ...models.core.errors import InputError


def write_whole(path: Path, content: bytes) -> None:
    try:
        if path.exists() and not path.is_file():  # a device or a pipe must not be replaced
            path.write_bytes(content)
            return
        target = path.resolve()
        draft = target.with_name(f".almlab-{secrets.token_hex(4)}.part")
        try:
            draft.write_bytes(content)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}.") from None
