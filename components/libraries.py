"""Finds the styles, icons and scripts that come with an installed package."""

import importlib.util
from pathlib import Path


def library_file(package: str, *path: str) -> Path:
    """Without importing the package."""
    spec = importlib.util.find_spec(package)
    assert spec is not None
    return Path(str(spec.origin)).parent.joinpath(*path)
