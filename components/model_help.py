"""The text of `almlab run MODEL --help`."""

import json
import textwrap
from typing import Any

from ..models.core.model import Model
from ..models.core.parameters import describe


def _entry(heading: str, *lines: str) -> str:
    indent = " " * 6
    wrapped = (textwrap.fill(line, 100, initial_indent=indent, subsequent_indent=indent) for line in lines if line)
    return "\n".join([f"  {heading}", *wrapped])


def model_help(model: Model[Any, Any]) -> str:
    defaults = model.resolve().model_dump(mode="json")
    entries = []
    for name, description in describe(model.parameters).items():
        about = description.about
        kind = {"percent": "a fraction", "amount": "an amount"}.get(about.unit.kind, "")
        unit = f"{kind} {about.unit.label}".strip()
        meaning = ", ".join(filter(None, (about.label, about.symbol))) + (f" ({unit})." if unit else ".")
        default = json.dumps(defaults[name], ensure_ascii=False)
        entries.append(_entry(name, f"{meaning} {about.help}", f"Takes {description.expected}. Default: {default}"))
    presets = [_entry(name, f"{preset.title}. {preset.about}") for name, preset in model.presets.items()]
    return "\n".join([f"{model.title}\n", "parameters, for --set:", *entries, "\npresets:", *presets]) + "\n"
