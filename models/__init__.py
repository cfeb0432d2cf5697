"""The mathematics, free of any web framework.

    >>> from almlab.models import run
    >>> run("stress", preset="svb_run").summary["survival_days"]
    0

`run`, `InputError` and what a result offers under the names of the manual are the public surface.
"""

from typing import Any

from .core.catalogue import find_model
from .core.errors import InputError
from .core.results import Result

__all__ = ["InputError", "Result", "run"]


def run(model: str, /, *, preset: str | None = None, **values: Any) -> Result[Any]:
    """Run a model on its defaults, then the preset, then `values`."""
    found = find_model(model)
    return found.run(found.resolve(preset, values))
