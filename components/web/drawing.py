"""The parts of a page that follow its state, as Dash components."""

from collections.abc import Mapping
from functools import partial
from typing import Any, cast

import dash_bootstrap_components as dbc
from dash import dcc, html
from dash.development.base_component import Component

from .. import blocks
from ..chart_style import Held, Look, styled
from ..comparison import changed_parameters
from ..content import Table
from ..controls import Control, Form, Group, When
from ..controls.base import Controls
from ..elements import Deferred, attributes, button, button_id, classes, icon, icon_button, tool_id
from ..figures import CONFIG
from ..page import Page, Panel, Tab
from ..replies import Drawing, Reply

Painted = Mapping[str, tuple[Component, Component]]
"""The finding and the body of each panel that has just been computed."""


def deferred(form: Form, control: Control, *, hidden: bool = False) -> Deferred:
    def build() -> Component:
        drawn = control.draw(form)
        if hasattr(drawn, "hidden"):
            drawn.hidden = drawn.hidden or hidden
        return drawn

    names, session = control.names, form.session
    own = [(form.read(name), form.base.get(name), form.is_locked(name), session.marks.get(name)) for name in names]
    common = form.state.preset, form.uses_data, form.amounts_in, form.hides_locked, " ".join(names) in session.starred
    return Deferred(control.key, (own, common, form.messages(names), hidden, control.depends(form)), build)


def controls(page: Page[Any], form: Form, described: Controls) -> list[Any]:
    def is_idle(each: object) -> bool:
        """One that is changed stays in view, since a warning then names it."""
        return isinstance(each, When) and form.read(each.name) not in each.values and not form.is_changed(each.control)

    return [deferred(form, page.control(each), hidden=is_idle(each)) for each in described]


def names_of(page: Page[Any], group: Group) -> list[str]:
    return [name for each in group.controls for name in page.control(each).names]


def groups(page: Page[Any], form: Form, look: Look, tab: Tab | None) -> Component:
    """A group's controls are built only while it is open: each component on a page slows every callback."""
    on_tab = [page.control(each).key for each in tab.controls] if tab else []  # no id may be there twice

    starred = " ".join(form.session.starred).split()

    def item(place: int, group: Group) -> Deferred:
        names, id = names_of(page, group), f"group-{place}"
        wanted = group.title in form.session.groups or (look.presenting and any(name in starred for name in names))
        described = [each for each in group.controls if wanted and page.control(each).key not in on_tab]
        own, hidden = controls(page, form, described), form.hides_locked and all(map(form.is_locked, names))
        style = classes("group", has_changes=any(map(form.is_changed, names)), d_none=hidden)

        def build() -> Component:
            note = [html.P(group.note, className="group-note")] if group.note else []
            body = [*note, html.Div(own, id=f"{id}-controls", className="controls")] if wanted else None
            return dbc.AccordionItem(body, id=id, item_id=group.title, title=group.title, class_name=style)

        return Deferred(id, (style, wanted, [(each.key, each.depends) for each in own]), build)

    return dbc.Accordion([item(*each) for each in enumerate(page.groups)], id="groups", active_item=form.session.groups)


def _problems(form: Form) -> list[Component]:
    session = form.session
    messages = [session.refusal] if session.refusal else [problem.message for problem in form.problems]
    fell_back = session.good is not None and session.good.data is False and session.state.data is not False
    mark = f"Out of date: this is the last valid result{', and it does not use your file' * fell_back}."
    text = html.Div([*map(html.P, messages), html.P(mark, className="fw-semibold")])
    undo = button(button_id("undo"), "Undo", "arrow-counterclockwise")
    return [icon("exclamation-octagon-fill"), text, undo] if messages else []


def answer(page: Page[Any], form: Form, reply: Reply) -> list[Component]:
    """All that stands above the tabs."""
    result, pinned = reply.view.result, reply.pinned and reply.pinned.result
    # A headline that changes five times a second would drown a screen reader.
    announced = attributes(aria_live="off" if form.memory.get("playing") else "polite")
    return [
        html.Div(controls(page, form, page.toolbar), id="toolbar"),
        html.Div(_problems(form), id="problems"),
        html.Div(blocks.headline(result), id="headline", **announced),
        html.Div(blocks.blocks(reply.actions, "headline"), id="actions"),
        html.Div(blocks.cards(reply.cards, page.glossary), id="cards"),
        html.Div(
            blocks.comparison(pinned, list(changed_parameters(pinned, result))) if pinned else [], id="comparison"
        ),
        html.Div(blocks.warnings(reply.warnings), id="warnings"),
    ]


def painted(
    page: Page[Any], panel: Panel, drawing: Drawing, look: Look, held: Held | None
) -> tuple[Component, Component]:
    """The ids name the page, so that a slow answer cannot land on the next one."""
    own, title = f"{page.name}-{panel.name}", panel.title
    if drawing.figure:
        id, rows = {"role": "chart", "control": "chart", "part": panel.name}, drawing.figure["layout"]["meta"]["rows"]
        graph = dcc.Graph(id, figure=styled(drawing.figure, look, held), config=cast(Any, CONFIG), responsive=True)
        content: list[Component] = [html.Div(graph, className="chart", style={"--rows": rows})]
        saves = [(tool_id("image", panel.name), f"Download as an image: {title}")]
    else:
        content = blocks.blocks(drawing.blocks, panel.name, page.glossary)
        count = sum(isinstance(block, Table) for block in drawing.blocks)
        titles = [title] if count == 1 else [f"{title} {place + 1}" for place in range(count)]
        saves = [
            (tool_id("export", f"panel:{panel.name}:{place}"), f"Download as CSV: {name}")
            for place, name in enumerate(titles)
        ]
    downloads = [icon_button(id, "download", label) for id, label in saves]
    body = [*content, html.Div(downloads, className="panel-downloads")]
    return (
        html.P(blocks.unbroken(drawing.finding), id=f"{own}-finding", className="finding"),
        html.Div(body, id=f"{own}-body", className=classes("panel-body painted", charted=drawing.figure)),
    )


def _panel(page: Page[Any], form: Form, panel: Panel, fresh: Painted, version: str | None) -> Component:
    own = f"{page.name}-{panel.name}"

    def part(place: int) -> Component:
        blank = html.P(id=f"{own}-finding", className="finding"), html.Div(id=f"{own}-body", className="panel-body")
        return fresh.get(panel.name, blank)[place]

    parts: list[Any] = [
        html.H2(**page.glossary.explained(panel.title), className=classes(ours=panel.ours)),
        Deferred(f"{own}-finding", version, partial(part, 0)),
    ]
    if panel.controls:
        parts.append(html.Div(controls(page, form, panel.controls), className="controls controls-inline"))
    if panel.draw:
        parts.append(Deferred(f"{own}-body", version, partial(part, 1)))
    if build := panel.component:
        parts.append(Deferred(f"{own}-component", None, lambda: html.Div(build(), id=f"{own}-component")))
    style = classes("panel", wide=panel.wide, tall=panel.tall, slow=panel.slow)
    return html.Section(parts, className=style, **attributes(data_panel=panel.name))


def pane(page: Page[Any], form: Form, tab: Tab | None, fresh: Painted, versions: Mapping[str, str]) -> Component:
    """The open tab's panels, or with None, "How it works"."""

    def method() -> Component:
        text = (page.folder / "method.md").read_text(encoding="utf-8")
        return html.Article(dcc.Markdown(text, mathjax=True), id="method", className="panel method")

    if tab is None:
        return html.Div(cast(Any, [Deferred("method", None, method)]), id="pane")
    panels = [_panel(page, form, panel, fresh, versions.get(panel.name)) for panel in tab.panels]
    above = [html.Div(controls(page, form, tab.controls), className="controls controls-inline tab-controls")]
    return html.Div(
        [*above * bool(tab.controls), html.Div(panels, id=f"pane-{tab.name}", className="panels")], id="pane"
    )
