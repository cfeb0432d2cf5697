"""Points out settings that were given a value but play no part in a result."""

from collections.abc import Iterable

from .core.parameters import Parameters, describe
from .core.wording import listed


def unused(chosen: Parameters, names: Iterable[str], when: str) -> list[str]:
    """A warning about those of `names` that are off their default, if any is. `when` ends its sentence."""
    kind = type(chosen)
    titles = [describe(kind)[name].title for name in names if getattr(chosen, name) != kind.model_fields[name].default]
    return [f"{listed(titles)} {'has' if len(titles) == 1 else 'have'} no effect {when}."] if titles else []
