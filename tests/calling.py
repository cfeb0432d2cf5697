"""Calls the app's callbacks as a browser would, with no browser. Shared by the tests and the benchmarks."""

import base64
import json

from almlab.components.blocks import blocks
from almlab.components.content import Cards, Code
from almlab.components.state import State, format_query


def _json(response):
    return json.loads(response.text)


class Caller:
    """`client` is Flask's test client, or a `requests.Session` with the server's address."""

    def __init__(self, client, address=""):
        self.client, self.address = client, address
        self.callbacks = _json(client.get(f"{address}/_dash-dependencies"))

    def post(self, store, data, fields=None, **states):
        """Puts `data` into a store, and returns the response of the callback that it starts."""

        def state(own):
            if not own["id"].startswith("{"):
                return own | {"value": states.get(own["id"])}
            given = [(json.loads(own["id"]) | {"name": name}, value) for name, value in (fields or {}).items()]
            return [own | {"id": id, "value": id if own["property"] == "id" else value} for id, value in given]

        found = next(
            own for own in self.callbacks if own["inputs"][0]["id"] == store and not own["clientside_function"]
        )
        outputs = [
            dict(zip(("id", "property"), own.split("."), strict=False))
            for own in found["output"].strip(".").split("...")
        ]
        body = {
            "output": found["output"],
            "outputs": [] if found["no_output"] else outputs if len(outputs) > 1 else outputs[0],
            "inputs": [found["inputs"][0] | {"value": data}, *([] for _ in found["inputs"][1:])],
            "state": [state(own) for own in found["state"]],
            "changedPropIds": [f"{store}.{found['inputs'][0]['property']}"],
        }
        headers = {"Content-Type": "application/json"}  # Flask's `json=` would sort the keys
        return self.client.post(f"{self.address}/_dash-update-component", data=json.dumps(body), headers=headers)

    def call(self, store, data, **states):
        """The new props, by id."""
        response = self.post(store, data, **states)
        answer = {} if response.status_code == 204 else _json(response)
        return answer.get("sideUpdate", {}) | answer.get("response", {})


class Tab:
    """A page that is open. `props` has what the last answer changed."""

    def __init__(self, caller, page, values=None, *, preset=None, tab=None, panels=(), kept=None, opens=True):
        self.caller, self.panels = caller, dict.fromkeys(panels, False)
        self.held = {"session": {"page": page}}
        if opens:
            self.ask(query=format_query(State(preset=preset, values=values or {}), tab), kept=kept or {})

    def request(self, **more):
        return (
            {key: self.held[key] for key in ("session", "drawn") if key in self.held}
            | {"panels": self.panels, "turn": 1}
            | more
        )

    def ask(self, **more):
        self.props = self.caller.call("request", self.request(**more))
        self.held = self.props["session"]["data"]
        return self

    def enter(self, key, value):
        return self.ask(inputs={key: value})

    def press(self, control, part="", value=None, **more):
        return self.ask(presses=[{"control": control, "part": part, "value": value}], **more)

    def set(self, values):
        return self.press("action", value=json.dumps({"values": values, "preset": None}))

    @property
    def values(self):
        return self.held["session"]["state"]["values"]

    @property
    def is_refused(self):
        return self.held["session"]["state"] != self.held["session"]["good"]


class Browser:
    """Goes from page to page, and keeps what assets/js/browser.js would. `tab` is the page that is open."""

    def __init__(self, client, kept=None):
        self.client, self.caller, self.kept = client, Caller(client), kept or {"browser": {}, "tab": {}}

    def _keep(self, props):
        for area, entries in props.get("effects", {}).get("data", {}).get("keep", {}).items():
            self.kept[area] |= entries

    def _ask(self, **more):
        self._keep(self.tab.ask(kept=self.kept, **more).props)
        self.kept["tab"][f"link.{self.page}"] = self.tab.held["query"]
        return self

    def open(self, page, query=""):
        self.page, self.tab = page, Tab(self.caller, page, opens=False)
        return self._ask(query=query)

    def press(self, control, part="", value=None):
        return self._ask(presses=[{"control": control, "part": part, "value": value}])

    def set(self, values, preset=None):
        return self.press("action", value=json.dumps({"values": values, "preset": preset}))

    def dialog(self, part, before=None, keyword="data", **more):
        """Presses a button of the file dialog, after the answer `before`."""
        loading = before["loading"]["data"] if before else {"keyword": keyword}
        return self.caller.call(
            "files", {"part": part, "kept": self.kept, **more}, loading=loading, session=self.tab.held
        )

    def offer(self, path, keyword="data"):
        upload = self.client.post("/api/upload", data=path.read_bytes(), headers={"X-Requested-With": "almlab"}).json
        return self.dialog("take", keyword=keyword, uploads=[upload | {"name": path.name}])

    def load(self, path, keyword="data", button="load"):
        props = self.offer(path, keyword)
        if "command" not in props:  # it has columns to match
            props = self.dialog(button, props)
        assert not props["dialog-message"]["children"], text_of(props["dialog-message"])
        self._keep(props)
        return self.press("data", "loaded", keyword)

    def use(self, tool, part):
        """Presses a button of one of the menus, and returns the new props."""
        return self.caller.call(tool, {"part": part, "kept": self.kept}, session=self.tab.held)

    def export(self, part):
        props = self.use("export", part)
        assert "download" in props, text_of(props["notice"])
        return base64.b64decode(props["download"]["data"]["content"])

    @property
    def cards(self):
        """As the page opened: each one's text by its label."""
        cards = self.tab.props["cards"]["children"]["props"]["children"]
        return dict([text_of(part, "") for part in card["props"]["children"][:2]] for card in cards)


def text_of(node, between=" "):
    """All the words in components, as objects or as JSON."""
    if hasattr(node, "to_plotly_json"):
        node = node.to_plotly_json()
    if isinstance(node, dict):
        return text_of(node.get("props", node).get("children"), between)
    if isinstance(node, list | tuple):
        return between.join(text_of(own, between) for own in node)
    return "" if node is None else str(node)


def readable_text(answer):
    shown = [*answer.actions, Cards(answer.cards), *(block for own in answer.panels.values() for block in own.blocks)]
    words = text_of(blocks([block for block in shown if not isinstance(block, Code)]))
    return " ".join([answer.headline, *answer.warnings, words, *(own.finding for own in answer.panels.values())])


class ClassScreen:
    """The classroom in one browser. `slots` has the children of each part, as last drawn."""

    def __init__(self, caller, code="", *, teaches=False):
        self.caller, self.slots = caller, {}
        self.screen = {"code": code, "teaches": teaches}
        self.look()

    def _take(self, props):
        self.props = props
        self.screen = props.get("class-screen", {}).get("data", self.screen)
        self.slots |= {
            id: own["children"] for id, own in props.items() if id.startswith("class-") and "children" in own
        }
        return self

    def look(self):
        return self._take(self.caller.call("class-pulse", {"look": {}}, **{"class-screen": self.screen}))

    def press(self, part, own_exercise=None, **fields):
        states = {"class-screen": self.screen, "class-pulse": {"look": {}}, "class-exercise": own_exercise}
        return self._take(self.caller.call("class-press", {"part": part}, fields=fields, **states))

    def followed(self):
        """The screen to which the last press led."""
        role, _, code = self.props["go-to"]["href"].partition("?")[2].partition("=")
        return ClassScreen(self.caller, code, teaches=role == "teach")

    @property
    def notice(self):
        return text_of(self.props.get("notice"))

    @property
    def text(self):
        return text_of(list(self.slots.values()))
