"""Which control stands for which parameter. A plain name is enough for most.

The browser builds each control (assets/js/controls) from the parameter's description.
"""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

from pydantic_core import to_jsonable_python

from ..models.core.parameters import Description, describe

Json = dict[str, Any]


@dataclass(frozen=True)
class Shares:
    """Sliders that add up to 100%, for several parameters or one list: moving one rebalances the others."""

    names: Sequence[str]
    label: str = ""


@dataclass(frozen=True)
class Grid:
    """An editable table: list parameters of equal length as columns, or one list of records."""

    names: Sequence[str]
    label: str = ""
    row: str = "row"
    """What a row is, for the button that adds one."""


@dataclass(frozen=True)
class Reseed:
    """A button that draws new noise."""

    label: str = "New noise"
    names: Sequence[str] = ("seed",)


@dataclass(frozen=True)
class Widget:
    """A control of a page's own, built by `build(spec, session)` in assets/js/pages/<script>.js."""

    script: str
    names: Sequence[str] = ()
    data: Any = None
    """Anything else that the script needs, as JSON."""


@dataclass(frozen=True)
class When:
    """Shows a control only while another parameter has one of these values, or while it is changed."""

    name: str
    values: Sequence[Any]
    control: "Control"


Control = str | Shares | Grid | Reseed | Widget | When


@dataclass(frozen=True)
class Group:
    title: str
    controls: Sequence[Control]
    _: KW_ONLY
    open: bool = False
    note: str = ""


_CONTROL_FOR_KIND = {
    "number": "number",
    "integer": "number",
    "switch": "switch",
    "choice": "choice",
    "text": "text",
    "date": "text",
    "list": "grid",
    "records": "grid",
    "mapping": "mapping",
    "other": "text",
}


def _field(description: Description) -> Json:
    about = description.about
    spec = {
        "name": description.name,
        "kind": description.kind,
        "optional": description.optional,
        "unit": {"kind": about.unit.kind, "label": about.unit.label},
        "labels": list(about.labels.items()),
        **{
            name: getattr(about, name)
            for name in ("label", "symbol", "help", "low", "high", "slider", "step", "log", "none", "length")
        },
    }
    if description.kind == "choice":
        spec["labels"] = [(value, about.labels.get(value, str(value))) for value in description.arguments]
    if description.kind == "records":
        record = description.arguments[0]
        defaults = {name: info.default for name, info in record.model_fields.items() if not info.is_required()}
        spec["columns"] = [
            _field(column) | {"default": to_jsonable_python(defaults.get(name))}
            for name, column in describe(record).items()
        ]
    return spec


def control_spec(control: Control, descriptions: Mapping[str, Description]) -> Json:
    if isinstance(control, When):
        return control_spec(control.control, descriptions) | {"when": [control.name, list(control.values)]}
    if isinstance(control, str):
        description = descriptions[control]
        return {"type": _CONTROL_FOR_KIND[description.kind], "fields": [_field(description)]}
    fields = [_field(descriptions[name]) for name in control.names]
    return {**vars(control), "type": type(control).__name__.lower(), "fields": fields}
