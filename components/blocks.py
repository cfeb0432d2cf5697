"""Content as Dash components, for a page and for an HTML report alike. Users' text stays text in both."""

import re
from collections.abc import Sequence
from typing import Any

import dash_bootstrap_components as dbc
from dash import dcc, html
from dash.development.base_component import Component

from ..models.core.results import Metric, Result
from .content import Action, Block, Cards, Checklist, Code, Column, Note, Table
from .elements import Children, attributes, button, button_id, classes, icon, tool_id
from .glossary import Glossary
from .state import compact

MAX_ROWS = 500
_LONG_WARNING = 330
_WORDY = 20  # characters, above which a narrow screen would give each word a line
_FIGURE = re.compile(r"(−?[\d.,]+ (?:m|bn|tn)\b|day \d+)")
_TONE_ICONS = {
    "neutral": "info-circle-fill",
    "good": "check-circle-fill",
    "warning": "exclamation-triangle-fill",
    "bad": "x-octagon-fill",
}


def unbroken(text: str) -> Children:
    """An amount stays on one line with its unit."""
    parts = enumerate(_FIGURE.split(text))
    return [html.Span(part, className="text-nowrap") if place % 2 else part for place, part in parts if part]


def _label(text: str, glossary: Glossary | None) -> dict[str, Any]:
    return glossary.explained(text) if glossary else {"children": text}


def cards(metrics: Sequence[Metric], glossary: Glossary | None = None) -> Component:
    def card(metric: Metric) -> Component:
        parts = [
            html.Dt(**_label(metric.label, glossary)),
            html.Dd(metric.text),
            html.Dd(metric.note, className="metric-note"),
        ]
        return dbc.Card(parts, className=f"metric tone-{metric.tone}")

    return html.Dl([card(metric) for metric in metrics], className="metrics")


def table(content: Table, glossary: Glossary | None = None, **props: Any) -> Component:
    def align(column: Column) -> str:
        return "text" if column.unit.kind == "text" else "number"

    def heading(column: Column, texts: Sequence[str]) -> Component:
        text = ", ".join(filter(None, (column.label, column.unit.label)))
        style = classes(align(column), wordy=any(len(own) > _WORDY for own in texts))
        return html.Th(scope="col", className=style, **_label(text, glossary))

    styles, shown = map(align, content.columns), [content.texts(column, MAX_ROWS) for column in content.columns]
    cells = [[html.Td(text, className=style) for text in texts] for style, texts in zip(styles, shown, strict=True)]
    for (position, name), tone in content.tones.items():
        cell: Any = cells[[column.name for column in content.columns].index(name)][position]
        cell.className += f" toned tone-{tone}"
    rows = [
        html.Tr(list(row), className="strong" * (position in content.strong))
        for position, row in enumerate(zip(*cells, strict=True))
    ]
    parts = [dbc.Table([html.Thead(html.Tr(list(map(heading, content.columns, shown)))), html.Tbody(rows)])]
    if len(content.frame) > MAX_ROWS:
        parts.append(note(Note(f"Only the first {MAX_ROWS} of {len(content.frame):,} rows are shown.")))
    return html.Div(parts, className="table-scroll", tabIndex=0, **props)


def _checklist(checklist: Checklist) -> Component:
    def item(holds: bool, text: str) -> Component:
        words = html.Span([html.Span("Holds: " if holds else "Fails: ", className="visually-hidden"), text])
        sign = icon("check-circle-fill" if holds else "x-circle-fill")
        return html.Li([sign, words], className="tone-good" if holds else "tone-bad")

    return html.Div(
        [html.H3(checklist.title), html.Ul([item(*each) for each in checklist.items], className="list-unstyled m-0")],
        className="checklist",
    )


def note(content: Note, **props: Any) -> Component:
    parts = [icon(_TONE_ICONS[content.tone])] * (content.tone != "neutral") + [html.Span(unbroken(content.text))]
    if content.link:
        parts.append(dcc.Link(content.link[0], href=content.link[1]))
    return html.P(parts, className=f"note tone-{content.tone}", **props)


def _action(action: Action, place: str) -> Component:
    if action.href:
        return button(f"link-{place}", action.label, action.icon, href=action.href)
    target = tool_id("files", f"open:{action.loads}:{place}") if action.loads else button_id("action", place)
    target = tool_id(action.tool[0], f"{action.tool[1]}:{place}") if action.tool else target
    value = compact({"values": dict(action.values), "preset": action.preset})
    return button(target, action.label, action.icon, "primary" if action.primary else "quiet", value=value)


def blocks(content: Sequence[Block], place: str = "", glossary: Glossary | None = None) -> list[Component]:
    """`place` tells these blocks' buttons from any others on the page."""

    def block(position: int, each: Block) -> Component:
        match each:
            case Table():
                return table(each, glossary)
            case Checklist():
                return _checklist(each)
            case Cards(metrics):
                return cards(metrics, glossary)
            case Note():
                return note(each)
            case Code(text):
                return html.Pre(text, className="code", tabIndex=0)
            case Action():
                return _action(each, f"{place}-{position}")

    return [block(*each) for each in enumerate(content)]


def headline(result: Result[Any]) -> Component:
    parts = [icon(_TONE_ICONS[result.tone]), html.Span(unbroken(result.headline))]
    return html.P(parts, className=f"headline tone-{result.tone}")


def _long_warning(text: str) -> Component:
    """It opens to its full length when it is clicked or has the focus."""
    return html.Div(note(Note(text, "warning")), className="long-warning", tabIndex=0, title="Click to read it all")


def warnings(texts: Sequence[str], shown: int = 2) -> list[Component]:
    """The first stay in view and the rest fold away, so that the charts keep their place on the screen."""
    notes = [_long_warning(text) if len(text) > _LONG_WARNING else note(Note(text, "warning")) for text in texts]
    if len(notes) <= shown + 1:
        return notes
    return [*notes[:shown], html.Details([html.Summary(f"{len(notes) - shown} more warnings"), *notes[shown:]])]


def comparison(pinned: Result[Any], changes: Sequence[tuple[str, str, str]]) -> list[Component]:
    items = [html.Li([f"{label}: {before} → ", html.B(after)]) for label, before, after in changes]
    listed = html.Ul(items, className="list-unstyled m-0", tabIndex=0, **attributes(aria_label="Changed since the pin"))
    below = listed if changes else html.P("No parameter differs yet. Move a slider to compare.")
    return [icon("pin-angle-fill"), html.Div([html.P([html.B("Pinned:"), f" {pinned.headline}"]), below])]
