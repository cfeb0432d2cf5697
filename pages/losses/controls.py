"""The editor of the history."""

from dataclasses import replace

from ...components.controls import Form, Grid
from ...models.core.parameters import Description
from ...models.losses.paper import years_of


class History(Grid):
    """Its rows carry the paper's years while it holds the paper's history."""

    def _first(self, form: Form) -> Description:
        field, reserves = super()._first(form), form.read("reserves")
        years = years_of(reserves if isinstance(reserves, list) else ()) or ()
        return replace(field, about=replace(field.about, labels=dict(enumerate(map(str, years)))))
