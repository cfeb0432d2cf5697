"""Any treasury page's result, on the bank and the assumptions of the page in view."""

from typing import Any

from ....models.core.errors import InputError
from ...controls.form import Session
from ...effects import Kept
from ...one_bank import OneBank, in_this_tab
from ...opening import open_view
from ...page import Page
from ...state import State
from ...view import View
from ..stores import find_page
from ..visitor import visitor_files


def state_on_this_bank(page: Page[Any], session: Session, kept: Kept) -> State:
    """From a paper's page, the bank is the one that the overview would open on."""
    session.require_result()
    shown, state = OneBank(find_page(session.page), visitor_files), session.state
    if not shown.page.is_treasury:
        shown = OneBank(find_page("overview"), visitor_files)
        state = shown.resumed(kept.last_state("overview"), in_this_tab(kept))
    return state if page is shown.page else OneBank(page, visitor_files).on_the_bank_of(shown, state, kept)


def view_on_this_bank(page: Page[Any], session: Session, kept: Kept) -> View[Any]:
    state = state_on_this_bank(page, session, kept)
    try:
        view = open_view(page, state, visitor_files)
        view.result.headline  # noqa: B018
    except InputError as error:
        raise InputError(f"On the page {page.label}: {error}") from None
    return view
