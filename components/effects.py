"""What a callback asks of the browser besides new props, and what the browser keeps. See assets/js/browser.js."""

import secrets
from typing import Any, Literal

import dash
import dash_bootstrap_components as dbc
from pydantic import BaseModel

from .state import State, parse_query


class Kept(BaseModel):
    """The `almlab.*` entries of its storage."""

    browser: dict[str, Any] = {}
    """For good."""
    tab: dict[str, Any] = {}
    """For as long as the tab is open."""

    def last_state(self, page_name: str) -> State:
        """With which this tab last left a page."""
        return parse_query(self.tab.get(f"link.{page_name}") or "")[0]


class Effects(BaseModel):
    keep: Kept = Kept()
    focus: str = ""
    """A CSS selector."""
    focus_if_lost: str = ""
    spotlight: bool = False
    """Bring a lesson's controls and charts into view."""
    notice: tuple[str, Literal["good", "warning", "bad"]] | None = None
    go_to: str = ""
    """The address of another page."""

    def send(self) -> None:
        """From within a callback."""
        if self.notice:
            text, tone = self.notice  # one that reports a failure stays until it is closed
            look = {"class_name": f"notice tone-{tone}", "duration": 4000 if tone == "good" else None, "fade": False}
            dash.set_props("notice", {"children": dash.remount(dbc.Alert(text, dismissable=True, **look))})
        if self.go_to:
            dash.set_props("go-to", {"href": self.go_to})
        if asked := self.model_dump(exclude={"notice", "go_to"}, exclude_defaults=True):
            dash.set_props("effects", {"data": asked | {"once": secrets.token_hex(4)}})
