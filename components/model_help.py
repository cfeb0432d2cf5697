"""The text of `almlab run MODEL --help`."""

import json
import textwrap
from typing import Any

from ..models.core.data import Field, Input
from ..models.core.model import Model
from ..models.core.parameters import describe


def _entry(heading: str, *lines: str) -> str:
    indent = " " * 6
    wrapped = (textwrap.fill(line, 100, initial_indent=indent, subsequent_indent=indent) for line in lines if line)
    return "\n".join([f"  {heading}", *wrapped])


def _field_entry(field: Field) -> str:
    kinds = {"code": f"One of {', '.join(field.codes)}", "flag": "Yes or no", "text": "Text"}
    meaning = f"{field.label}. {kinds.get(field.kind, f'A {field.kind}')}{', required' if field.required else ''}."
    also = f"Also found under: {', '.join(field.synonyms)}" if field.synonyms else ""
    return _entry(field.name, f"{meaning} {field.help}", also)


def _fields(keyword: str, wanted: Input) -> list[str]:
    if not wanted.fields:
        return [
            f"\n--{keyword} takes {wanted.title.lower()}: the FFIEC's zip, or a folder. Repeat it for more quarters."
        ]
    needs = ", or else ".join(" + ".join(names) for names in wanted.one_of)
    heading = f"fields, for --{keyword} ({wanted.title}){f'; it needs {needs}' if needs else ''}:"
    return ["\n" + textwrap.fill(heading, 100), *map(_field_entry, wanted.fields)]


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
    entries += [
        line for keyword, wanted in model.inputs.items() if wanted.is_listed for line in _fields(keyword, wanted)
    ]
    return "\n".join([f"{model.title}\n", "parameters, for --set:", *entries, "\npresets:", *presets]) + "\n"
