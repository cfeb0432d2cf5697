"""A model: its parameters, its presets, and the pure function from parameters to a result."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any, Generic, TypeVar

from .data import Dataset, Input
from .errors import InputError, unknown
from .parameters import Parameters
from .results import Result

P = TypeVar("P", bound=Parameters)
R = TypeVar("R", bound=Result[Any])
Values = Mapping[str, Any]


@dataclass(frozen=True)
class Preset:
    title: str
    about: str
    values: Values = field(default_factory=dict)
    assumed: tuple[str, ...] = ()
    """In a preset of real figures, the parameters that are our assumptions."""
    brings_data: bool = False
    """It is a particular bank, so a page that opens it sets the visitor's own file aside."""


@dataclass(frozen=True, eq=False)
class Model(Generic[P, R]):
    name: str
    title: str
    parameters: type[P]
    run: Callable[..., R]
    """Takes the parameters, and each dataset that is loaded as a keyword."""
    presets: Mapping[str, Preset]
    """The first is the default, and sets no value."""
    _: KW_ONLY
    inputs: Mapping[str, Input] = field(default_factory=dict)
    """The files it can read, by keyword and command-line flag: "data" or "curve"."""
    supplies: Callable[[Dataset, Values], Values] = lambda data, chosen: {}
    """The parameters that "data" sets. `chosen` holds the values set by other sources, not yet validated."""

    def preset(self, name: str | None) -> Preset:
        if name is None:
            return next(iter(self.presets.values()))
        if name not in self.presets:
            raise InputError(unknown("preset", name, self.presets), "preset")
        return self.presets[name]

    def layers(self, preset: str | None, values: Values, scenario: Values, data: Dataset | None) -> list[Values]:
        """The sources below `values`, weakest first."""
        below = [self.preset(preset).values, scenario]
        if data is not None:
            below.append(self.supplies(data, self.merge(*below, values)))
        return [self.parameters.implied(self.merge(*below, values)), *below]

    def merge(self, *layers: Values) -> dict[str, Any]:
        """Later layers win, and mappings merge key by key."""
        values: dict[str, Any] = {}
        for layer in layers:
            for name, value in layer.items():
                earlier = values.get(name)
                if isinstance(value, Mapping) and isinstance(earlier, Mapping):
                    value = {**earlier, **value}
                values[name] = value
        return values

    def build(self, *layers: Values) -> P:
        fields = self.parameters.model_fields
        mappings = {name: info.default for name, info in fields.items() if isinstance(info.default, Mapping)}
        return self.parameters(**self.merge(mappings, *layers))

    def resolve(
        self,
        preset: str | None = None,
        values: Values | None = None,
        *,
        scenario: Values | None = None,
        data: Dataset | None = None,
    ) -> P:
        """Defaults, then the preset, the scenario, what the data supplies, and last `values`."""
        values = values or {}
        return self.build(*self.layers(preset, values, scenario or {}, data), values)

    def nearest_preset(self, parameters: P, among: Sequence[str] | None = None) -> tuple[str | None, dict[str, Any]]:
        """The shortest way to these parameters: a preset (None for the default), and the values that differ."""
        wanted = parameters.model_dump(mode="json")
        ways = []
        for preset in (None, *(among or list(self.presets)[1:])):
            base = self.resolve(preset).model_dump(mode="json")
            values = {name: value for name, value in wanted.items() if value != base[name]}
            if all(self.merge(base, values)[name] == value for name, value in values.items()):
                ways.append((preset, values))
        return min(ways, key=lambda way: len(way[1]))
