"""The page's own control."""

from collections.abc import Sequence
from typing import Any

from dash import html
from dash.development.base_component import Component

from ...components.controls import Form, Number
from ...components.controls.numbers import is_number
from ...models.core.wording import counted


class ShareThatStays(Number):
    """With the m + 1 stages that it applies to, and the mean term (m + 1)/(1 − b) that they imply."""

    def depends(self, form: Form) -> object:
        return form.read("m")

    def draw(self, form: Form, below: Sequence[Component] = (), **framing: Any) -> Component:
        order, staying, term = form.read("m"), form.read(self.name), "–"
        if type(order) is int and order >= 0 and is_number(staying) and self.field(form).about.in_range(staying):
            term = f"{(order + 1) / (1 - staying):,.2f}".rstrip("0").rstrip(".") + " periods"
            term += f", in {counted(order + 1, 'stage')}"
        return super().draw(form, [html.P(f"Mean term: {term}", id=f"{self.key}-term", className="control-help")])
