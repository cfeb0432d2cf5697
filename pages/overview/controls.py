"""The overview's own controls."""

from typing import Any

import dash_bootstrap_components as dbc
from dash import html
from dash.development.base_component import Component

from ...components.comparison import value_text
from ...components.controls import Control, Form, frame
from ...components.elements import button_id, icon_button, input_id, labelled
from ...models.core.errors import shorten
from ...models.overview.parameters import ASSUMPTIONS, LONGEST_COMMENT, OF_THE_CURVE, TOPICS


class AllThatIsSet(Control):
    """What has been set on any page, each with a button that resets it."""

    key = "all-that-is-set"

    def depends(self, form: Form) -> list[tuple[str, str]]:
        result, names = (
            form.view.result,
            [name for name in (*ASSUMPTIONS, *OF_THE_CURVE, "tier1") if name in form.state.values],
        )
        return [
            (name, shorten(value_text(form.descriptions[name], getattr(result.parameters, name), result.scale), 50))
            for name in names
        ]

    def draw(self, form: Form) -> Component:
        def row(name: str, text: str) -> Component:
            label = form.descriptions[name].about.label
            reset = icon_button(
                button_id("reset", f"set-{name}"), "arrow-counterclockwise", f"Reset: {label}", value=name
            )
            return html.Li([html.Span(f"{label}: {text}"), reset], className="hstack justify-content-between")

        rows = [row(*each) for each in self.depends(form)]
        note = html.P(
            "Set on this or another page:" if rows else "What you set on any treasury page holds here too.",
            className="mb-1",
        )
        return html.Div([note, html.Ul(rows, className="list-unstyled m-0")], id=self.key, className="group-note")


class Comments(Control):
    names = ("comments",)

    def _texts(self, form: Form) -> dict[str, Any]:
        own = form.read("comments")
        return own if isinstance(own, dict) else {"decisions": own} if isinstance(own, str) else {}

    def draw(self, form: Form) -> Component:
        def box(topic: str, label: str) -> Component:
            text = str(self._texts(form).get(topic, ""))
            area = dbc.Textarea(
                id=input_id(self.key, topic), value=text, debounce=True, rows=3, size="sm", maxlength=LONGEST_COMMENT
            )
            return labelled(label, [html.Span(label, className="small"), area])

        boxes = html.Div([box(*each) for each in TOPICS.items()], className="comment-boxes")
        return frame(form, self, [boxes], help="Each goes on its own slide of the pack, and into the workspace.")

    def edit(self, form: Form, part: str, value: Any) -> None:
        texts = self._texts(form) | {part: (value or "").strip()}
        form.set({"comments": {topic: text for topic, text in texts.items() if text}})
