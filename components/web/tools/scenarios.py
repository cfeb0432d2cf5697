"""Names and keeps scenarios in the browser, downloads and loads scenario files, and copies the link."""

from typing import Any

import dash
import dash_bootstrap_components as dbc
from dash import Input, Output, State, callback, html
from dash.development.base_component import Component
from pydantic import BaseModel

from ....models.core.errors import InputError, shorten
from ....models.core.scenario import MAX_BYTES, Scenario, dump_scenario, parse_scenario
from ... import state as links
from ...controls.form import Session
from ...effects import Effects, Kept
from ...elements import attributes, button, icon_button, labelled, tool_id
from ...opening import open_view
from ..stores import Press, find_page, send
from ..visitor import visitor_files
from .menus import file_picker, item, menu
from .transfers import download, refusing, small_upload


class SavedScenario(BaseModel):
    page: str
    label: str
    name: str
    query: str


def saved(kept: Kept) -> list[SavedScenario]:
    """In the order in which they are presented."""
    return [SavedScenario.model_validate(each) for each in kept.browser.get("scenarios", [])]


def place_of(scenario: SavedScenario) -> dict[str, Any]:
    state, tab = links.parse_query(scenario.query)
    return {"state": state.model_dump(), "tab": tab}


def address_elsewhere(scenario: SavedScenario, page_name: str) -> str:
    """Empty if it is for this page. The format alone stops a page from restoring its last values."""
    path = dash.get_relative_path(find_page(scenario.page).path)
    return "" if scenario.page == page_name else path + (scenario.query or "?format=1")


def tools() -> list[Component]:
    name = dbc.Input(id="scenario-name", size="sm", placeholder="Name this scenario", maxlength=80, required=True)
    save = button(tool_id("scenarios", "save"), "Save", color="primary", type="submit")
    parts = [
        dbc.Form([labelled("Scenario name", name, "flex-fill"), save], class_name="hstack gap-2 p-1"),
        html.Div(id="saved-scenarios"),
        html.Hr(),
        item(tool_id("scenarios", "download"), "Download as a file", "download"),
        file_picker("scenarios", "read", item("load-scenario", "Load a file…", "folder2-open"), small=True),
    ]
    copy = button(tool_id("scenarios", "copied"), "Copy link", "link-45deg", style="copy-link")
    return [menu("scenarios", "Scenarios", "bookmarks", parts), copy]


def _listed(scenarios: list[SavedScenario]) -> Component:
    def row(place: int, scenario: SavedScenario) -> Component:
        def action(what: str, icon: str, verb: str, **props: Any) -> Component:
            return icon_button(tool_id("scenarios", f"{what}:{place}"), icon, f"{verb} {scenario.name}", **props)

        opener = item(tool_id("scenarios", f"show:{place}"), scenario.name, detail=scenario.label)
        up = action("up", "arrow-up", "Move up", disabled=place == 0)
        return html.Li([opener, up, action("download", "download", "Download"), action("delete", "trash3", "Delete")])

    if not scenarios:
        return html.P("Saved scenarios stay in this browser. A presentation steps through them in order.")
    return html.Ul([row(*each) for each in enumerate(scenarios)], **attributes(aria_label="Saved scenarios"))


def _download(scenario: SavedScenario) -> None:
    page, state = find_page(scenario.page), links.parse_query(scenario.query)[0]
    view = open_view(page, state, visitor_files)
    values = view.result.parameters.model_dump(mode="json")
    if "data" in view.datasets:  # the visitor's figures stay out of a file that may be passed on
        supplied = page.model.supplies(view.datasets["data"], values)
        values = {name: values[name] for name in values if name not in supplied or name in state.values}
    download(dump_scenario(Scenario(page.name, scenario.name, values)), f"{scenario.name}.json")


def _read(press: Press, session: Session) -> str:
    model, (content, source) = find_page(session.page).model, small_upload(press, MAX_BYTES)
    scenario = parse_scenario(content, source, model.name)
    try:
        preset, values = model.nearest_preset(model.resolve(scenario=scenario.parameters))
    except InputError as error:
        raise InputError(f"In {source}: {error}") from None
    send("open", value={"state": links.State(preset=preset, values=values).model_dump(), "tab": session.tab})
    dash.set_props("scenario-name", {"value": scenario.name[:80]})
    return f"Loaded “{shorten(scenario.name, 80)}”." if scenario.name else f"Loaded {source}."


def _save(current: SavedScenario, session: Session, scenarios: list[SavedScenario]) -> str:
    session.require_result()
    names = [(each.page, each.name) for each in scenarios]
    place = names.index((current.page, current.name)) if (current.page, current.name) in names else len(names)
    scenarios[place : place + 1] = [current]
    return f"{'Saved' if place == len(names) else 'Updated'} “{current.name}” in this browser."


def _act(press: Press, session: Session, name: str, scenarios: list[SavedScenario], effects: Effects) -> str:
    """Changes `scenarios` in place, and returns what to tell the visitor."""
    (what, _, which), label = press.part.partition(":"), find_page(session.page).label
    query = links.format_query(session.state, session.tab)
    current = SavedScenario(page=session.page, label=label, name=name or label, query=query)
    place = int(which or 0)
    if which and place >= len(scenarios):
        raise InputError("That scenario has been deleted in another tab.")
    if what == "save" and name:
        effects.focus = "#scenario-name"
        return _save(current, session, scenarios)
    if what == "not-kept":
        raise InputError("This browser could not save that. Download a scenario, or save a workspace, instead.")
    if what == "read":
        return _read(press, session)
    if what == "copied":
        return "Link copied." + " It holds the settings, and not your file." * session.memory.get("used_data", False)
    if what == "download":
        _download(scenarios[place] if which else current)
    elif what == "up":
        scenarios.insert(place - 1, scenarios.pop(place))
    elif what == "delete":
        del scenarios[place]
    elif what == "show":
        dash.set_props("scenario-name", {"value": scenarios[place].name})
        effects.go_to = address_elsewhere(scenarios[place], session.page)
        if not effects.go_to:
            send("open", value=place_of(scenarios[place]))
    return ""


@callback(
    Output("saved-scenarios", "children"),
    Input("scenarios", "data"),
    State("session", "data"),
    State("scenario-name", "value"),
    prevent_initial_call=True,
)
def act_on_scenarios(pressed: dict[str, Any], held: dict[str, Any], name: str | None) -> Component:
    press = Press.model_validate(pressed)
    scenarios = saved(press.kept)
    with refusing() as effects:
        if said := _act(press, Session.model_validate(held["session"]), (name or "").strip(), scenarios, effects):
            effects.notice = said, "good"
        if scenarios != saved(press.kept):
            effects.keep.browser["scenarios"] = scenarios
    return _listed(scenarios)
