"""One module a page. A model's page defines `PAGE`, and needs no other registration."""

import importlib
import pkgutil
from typing import Any

from ..components.page import Page


def model_pages() -> list[Page[Any]]:
    """In the order of the navigation."""
    modules = (importlib.import_module(f".{found.name}", __name__) for found in pkgutil.iter_modules(__path__))
    return sorted((module.PAGE for module in modules if hasattr(module, "PAGE")), key=lambda page: page.order)
