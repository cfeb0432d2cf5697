"""Finds models: each is a module or subpackage of `models` that defines `MODEL`."""

import importlib
import pkgutil
from typing import Any

from .errors import InputError, unknown
from .model import Model


def _subjects() -> list[str]:
    return [module.name for module in pkgutil.iter_modules(importlib.import_module("..", __package__).__path__)]


def _model_in(subject: str) -> Model[Any, Any] | None:
    return getattr(importlib.import_module(f"..{subject}", __package__), "MODEL", None)


def all_models() -> dict[str, Model[Any, Any]]:
    return {model.name: model for model in map(_model_in, _subjects()) if model}


def find_model(name: str) -> Model[Any, Any]:
    """Imports only the model asked for, which keeps a command quick to start."""
    model = _model_in(name) if name in _subjects() else None
    if model is None:
        raise InputError(unknown("model", name, all_models()))
    return model
