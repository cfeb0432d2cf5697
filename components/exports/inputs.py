"""The parameters behind a result: each one's value, and where it came from."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Literal

from pydantic_core import to_jsonable_python

from ...models.core.model import Model
from ...models.core.parameters import Description, Parameters, describe
from ...models.core.units import TEXT, Unit, show
from ..comparison import value_text
from ..view import View

Origin = Literal["", "changed", "from the file", "assumed"]
_LONGEST_LIST = 40


@dataclass(frozen=True)
class SettingPart:
    """One number or word of a parameter, which can be a list, a mapping or a table."""

    label: str
    name: str
    value: Any
    unit: Unit


@dataclass(frozen=True)
class Setting:
    description: Description
    value: Any
    in_preset: Any
    origin: Origin

    def text(self, scale: float) -> str:
        return _spelled_out(self.description, self.value, scale)

    def changed_text(self, scale: float) -> str:
        """Of a mapping, only the entries that differ from the preset's."""
        if not (isinstance(self.value, Mapping) and isinstance(self.in_preset, Mapping)):
            return self.text(scale)
        differing = {key: value for key, value in self.value.items() if value != self.in_preset.get(key)}
        return _spelled_out(self.description, differing or self.value, scale)

    def entries(self) -> Iterator[tuple[SettingPart, Any, Origin]]:
        """Each entry with the preset's value for it. In a changed list, only those that differ count as changed."""
        label, name = self.description.about.label, self.description.name
        before = {entry.name: entry.value for entry in _entries(self.description, label, name, self.in_preset)}
        for entry in _entries(self.description, label, name, self.value):
            kept = self.origin == "changed" and entry.name in before and before[entry.name] == entry.value
            yield entry, before.get(entry.name), "" if kept else self.origin


def _spelled_out(description: Description, value: Any, scale: float) -> str:
    """As the page words it, but a list of records in full."""
    if isinstance(value, Parameters):
        fields = describe(type(value)).items()
        return ", ".join(
            f"{field.about.label} {value_text(field, getattr(value, key), scale)}" for key, field in fields
        )
    if isinstance(value, tuple | Mapping) and not value:
        return "none"
    if isinstance(value, tuple) and len(value) > _LONGEST_LIST:
        return f"{len(value):,} entries, which the Excel report lists"
    if isinstance(value, tuple) and isinstance(value[0], Parameters | Mapping | tuple):
        return "; ".join(_spelled_out(description, item, scale) for item in value)
    if isinstance(value, tuple) and description.about.unit.label:
        return f"{value_text(description, value, scale)} ({description.about.unit.label})"
    if type(value) is int and description.about.unit.kind == "number" and not description.about.unit.label:
        return description.about.labels.get(value, str(value))  # a seed or a year takes no comma
    if isinstance(value, Mapping) and any(isinstance(item, Mapping | tuple) for item in value.values()):
        return "; ".join(f"{key}: {_spelled_out(description, item, scale)}" for key, item in value.items())
    return value_text(description, value, scale) or show(None)


def _entries(description: Description, label: str, name: str, value: Any) -> Iterator[SettingPart]:
    about = description.about
    if isinstance(value, Parameters):
        for key, field in describe(type(value)).items():
            yield from _entries(field, f"{label}: {field.about.label}", f"{name}.{key}", getattr(value, key))
    elif isinstance(value, Mapping) and value:
        for key, item in value.items():
            yield from _entries(description, f"{label}: {about.labels.get(key, key)}", f"{name}.{key}", item)
    elif isinstance(value, tuple) and value:
        for index, item in enumerate(value):
            position = about.labels.get(index, index + 1)
            yield from _entries(description, f"{label}: {position}", f"{name}[{index}]", item)
    elif value is None or isinstance(value, tuple | Mapping):
        yield SettingPart(label, name, about.none if value is None else "none", TEXT)
    else:
        yield SettingPart(label, name, value, about.unit)


def settings(model: Model[Any, Any], view: View[Any]) -> list[Setting]:
    """Every parameter, and then the page's options that were changed."""
    used, preset = view.result.parameters, model.resolve(view.preset)
    values = used.model_dump(mode="json")
    if "scenario" in values:  # the overview's brings values with it, which the user has not changed one by one
        preset = model.resolve(view.preset, {"scenario": values["scenario"]}).model_copy(
            update={"scenario": dict(preset)["scenario"]}
        )
    supplied = model.supplies(view.datasets["data"], values) if "data" in view.datasets else {}
    assumed = model.preset(view.preset).assumed

    def origin(name: str) -> Origin:
        if name in supplied and to_jsonable_python(model.merge(values, {name: supplied[name]})[name]) == values[name]:
            return "from the file"
        if name in supplied or getattr(used, name) != getattr(preset, name):
            return "changed"
        return "assumed" if name in assumed else ""

    parameters = [
        Setting(description, getattr(used, name), getattr(preset, name), origin(name))
        for name, description in describe(type(used)).items()
    ]
    usual = type(view.options)()
    return parameters + [
        Setting(description, getattr(view.options, name), getattr(usual, name), "changed")
        for name, description in describe(type(usual)).items()
        if getattr(view.options, name) != getattr(usual, name)
    ]
