"""One set of assumptions for each bank: what is set on any treasury page holds on all of them, and in every report.

A page's state still holds all its values, so a link gives the same figures anywhere. The browser's tab keeps them by
bank, and the browser keeps those of the visitor's own for good. A link changes the tab's, and only an edit the latter.
"""

from dataclasses import dataclass
from typing import Any

from ..models.core.errors import InputError
from ..models.liquidity.parameters import LiquidityScenario
from ..models.overview.month_ends import WORKSPACE, History
from ..models.overview.parameters import LIMITS, OF_THE_BANK, SCENARIOS, scenario_values, unnested
from ..models.workspace.changing import OF_ONE_MONTH, carried_over
from .controls import Control, Form
from .effects import Kept
from .opening import FileFinder, base_values
from .page import Page
from .state import State

OWN = "own"
_EXAMPLES = ("retail", "floored", "svb")
_FILING = ("bank", "as_of")
_Sets = dict[str, dict[str, Any]]
"""Values by bank. Beside those, "limits" hold for all banks, and "filing" names a bank among call reports."""


def _tidy(found: Any) -> _Sets:
    """Storage can hold anything."""
    return {key: own for key, own in found.items() if isinstance(own, dict)} if isinstance(found, dict) else {}


def _lasting(kept: Kept) -> _Sets:
    return _tidy(_tidy(kept.browser.get("bank")) | {"limits": kept.browser.get("limits", {})})


def in_this_tab(kept: Kept) -> _Sets:
    return _lasting(kept) | _tidy(kept.tab.get("bank"))


@dataclass
class OneBank(Control):
    page: Page[Any]
    files: FileFinder
    key = "one-bank"

    def bank_of(self, state: State) -> str:
        try:
            base, uses_data = base_values(self.page, state, self.files)
        except InputError:
            return OWN
        bank, example = (state.values.get(name, base[name]) for name in ("bank", "example"))
        return (f"bank {bank}" if bank else OWN) if uses_data else example if example in _EXAMPLES else _EXAMPLES[0]

    def _names(self, bank: str) -> list[str]:
        """What describes a file is stored with the file."""
        apart = ("example", "bank", *(() if bank in _EXAMPLES else self.page.follows_data))
        return [name for name in OF_THE_BANK if name in self.page.model.parameters.model_fields and name not in apart]

    def _others(self, state: State, bank: str) -> dict[str, Any]:
        names = self._names(bank)
        return {name: value for name, value in state.values.items() if name not in names}

    def restored(self, state: State, sets: _Sets, *, with_preset: bool = True) -> State:
        """The state, over what has been set for its bank."""
        shared = sets.get(bank := self.bank_of(state), {}) | sets.get("limits", {})
        preset = self.page.model.presets.get(state.preset or "")
        of_preset = preset.values if preset and not self.page.preset_as else {}
        values = {
            name: shared[name]
            for name in self._names(bank)
            if name in shared and shared[name] != of_preset.get(name, ...)
        }
        state = State(preset=state.preset, values=values | state.values, data=state.data)
        if not (with_preset and self.page.preset_as):
            return state
        scenario = shared.get(self.page.preset_as)
        return self._under(scenario if isinstance(scenario, str) and scenario in SCENARIOS else None, state, bank)

    def _under(self, scenario: str | None, state: State, bank: str) -> State:
        """Scenarios are this page's presets. One of them brings its own bank too, and the bank must stay as it is."""
        has_preset = self._brings_data(state.preset)
        if has_preset and scenario in (None, state.preset):
            return state
        if self._brings_data(scenario) and bank != scenario:
            values = self.page.model.merge(scenario_values(scenario), state.values)
            return State(values=values, data=state.data)
        if has_preset and bank in _EXAMPLES:
            return State(preset=scenario, values={"example": bank} | state.values, data=False)
        return state.model_copy(update={"preset": scenario})

    def _brings_data(self, preset: str | None) -> bool:
        return preset in self.page.model.presets and self.page.model.preset(preset).brings_data

    def resumed(self, state: State, sets: _Sets) -> State:
        """A state that the page was left in, with what has been set elsewhere since."""
        if "filing" in sets and not self._brings_data(state.preset):
            stale = _FILING if "bank" in state.values else ()
            values = {name: value for name, value in state.values.items() if name not in stale} | sets["filing"]
            state = state.model_copy(update={"values": values})
        if not sets.keys() & {(bank := self.bank_of(state)), *_EXAMPLES}:
            return self.restored(state, sets, with_preset=False)
        return self.restored(state.model_copy(update={"values": self._others(state, bank)}), sets)

    def on_the_bank_of(self, other: "OneBank", shown: State, kept: Kept) -> State:
        """For a report: this page as it was last left, but on the bank that the other shows."""
        bank, last = other.bank_of(shown), kept.last_state(self.page.name)
        values = {
            name: value for name, value in last.values.items() if name not in ("example", *self.page.follows_data)
        }
        values |= {
            name: value
            for name, value in shown.values.items()
            if name in other.page.follows_data and name in self.page.follows_data
        }
        preset = None if self._brings_data(last.preset) else last.preset
        if bank in _EXAMPLES:
            values["example"] = bank
            preset = "svb" if bank == "svb" else preset
        state = State(preset=preset, values=values, data=bank not in _EXAMPLES)
        return self.restored(
            state.model_copy(update={"values": self._others(state, bank)}), other.noted(shown, in_this_tab(kept))
        )

    def noted(self, state: State, sets: _Sets) -> _Sets:
        """The sets, with this page's part as the state has it."""
        names = self._names(bank := self.bank_of(state))
        preset = self.page.model.presets.get(state.preset or "")
        is_about_the_bank = preset and not self.page.preset_as and state.preset not in _EXAMPLES
        values = self.page.model.merge(preset.values if preset and is_about_the_bank else {}, state.values)
        own = {name: values[name] for name in names if name in values}
        if self.page.preset_as:
            names, scenario = [*names, "scenario"], state.preset
            spelled_out = scenario_values(before := sets.get(bank, {}).get("scenario"))
            if not scenario and before == "svb" != bank and spelled_out.keys() <= own.keys():  # as `_under` left it
                scenario, own = before, {name: own[name] for name in own if own[name] != spelled_out.get(name, ...)}
            own |= {"scenario": scenario} if scenario else {}
        if bank == "svb" and "scenario" in names:  # where none is noted, that bank is under its own run
            own.setdefault("scenario", "svb" if state.preset == "svb" else "lcr")

        def merged(key: str, *, of_limits: bool) -> dict[str, Any]:
            kept = {name: value for name, value in sets.get(key, {}).items() if name not in names}
            return kept | {name: value for name, value in own.items() if (name in LIMITS) == of_limits}

        filing = {name: state.values[name] for name in _FILING if name in state.values and state.values.get("bank")}
        return sets | {
            bank: merged(bank, of_limits=False),
            "limits": merged("limits", of_limits=True),
            "filing": filing,
        }

    def opened(self, form: Form, has_values: bool) -> None:
        sets = in_this_tab(form.kept)
        form.memory["bank"] = {"tab": sets, "browser": _lasting(form.kept)}
        if form.memory.pop("adds_to_bank", False):
            form.session.state = self.restored(form.state, sets)
        elif not has_values and not form.memory.get("lesson"):
            form.session.state = self.resumed(form.state, sets)

    def _rebase(self, form: Form, sets: _Sets, before: str | None) -> None:
        state, bank = form.state, self.bank_of(form.state)
        if form.rebased == "data" and bank in sets:
            state = state.model_copy(update={"values": self._others(state, bank)})
        elif self.page.preset_as and bank == before:  # another scenario comes as it is
            own = {
                name: value
                for name, value in sets.get(bank, {}).items()
                if name not in (*LiquidityScenario.model_fields, "days")
            }
            sets = sets | {bank: own}
        form.session.state = self.restored(state, sets, with_preset=form.rebased == "data" and bank in sets)
        form.memory["bank"]["is_chosen"], form.rebased = True, ""

    def _begin_month(self, form: Form, sets: _Sets) -> _Sets:
        """Last month's comments and what-if deals are in the workspace, and do not describe a later book."""
        found, as_of = self.files(WORKSPACE), form.view.result.parameters.as_of
        last = found.dataset.month_ends[-1:] if found and isinstance(found.dataset, History) else ()
        if not last or last[0].as_of >= as_of:
            return sets

        def lasting(values: dict[str, Any]) -> dict[str, Any]:
            return {name: own for name, own in values.items() if name == "as_of" or name not in OF_ONE_MONTH}

        own = sets.get(OWN, {})
        for warning in carried_over(own, last[0].as_of):
            form.effects.notice = warning, "warning"
        form.open(form.state.model_copy(update={"values": lasting(form.state.values)}))
        return sets | {OWN: lasting(own)}

    def follow(self, form: Form) -> None:
        held = form.memory["bank"]
        if form.memory.get("lesson"):
            return
        if form.rebased:
            self._rebase(form, held["tab"], held.get("shown"))
        if form.problems or form.state != form.session.good:
            return
        if (inner := unnested(form.state.values))[0]:  # by their own names, they hold on the other pages too
            form.open(form.state.model_copy(update={"values": self.page.model.merge(*inner)}))
        sets = self._begin_month(form, held["tab"]) if form.has_new_file else held["tab"]
        sets = self.noted(form.state, sets)
        if held.pop("is_chosen", False) or form.edited or form.has_new_file:
            self._keep_for_good(form, held["tab"], sets)
        if sets != held["tab"]:
            held["tab"] = form.effects.keep.tab["bank"] = sets
        held["shown"] = self.bank_of(form.state)

    def _keep_for_good(self, form: Form, before: _Sets, after: _Sets) -> None:
        lasting = form.memory["bank"]["browser"]
        for key in after.keys() - {*_EXAMPLES, "filing"}:
            old, new = before.get(key, {}), after[key]
            if changed := [name for name in old | new if old.get(name, ...) != new.get(name, ...)]:
                kept = {name: value for name, value in lasting.get(key, {}).items() if name not in changed}
                lasting[key] = kept | {name: new[name] for name in changed if name in new}
                banks = {bank: own for bank, own in lasting.items() if bank != "limits"}
                form.effects.keep.browser.update(limits=lasting.get("limits", {}), bank=banks)
