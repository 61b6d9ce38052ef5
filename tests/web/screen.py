"""The browser's part, in Python: holds a page's tree and applies the replies to it."""

from components.nodes import walk
from components.wire import CALLBACK, call, reply_in


def text_of(children):
    if isinstance(children, list):
        return "".join(map(text_of, children))
    return (
        text_of(children["props"].get("children")) if isinstance(children, dict) else children or ""
    )


class Screen:
    def __init__(self, client, page, query="", own=None):
        self.client, self.page, self.query, self.own = client, page, query, own
        self.tree = {"namespace": "dash_html_components", "type": "Div", "props": {"id": "view"}}
        self.known = {}
        self.change()

    def change(self, download=None, **changes):
        request = {"page": self.page, "query": self.query, "own": self.own, "known": self.known}
        response = self.client.post(
            CALLBACK, json=call(**request, changes=changes, download=download)
        )
        assert response.status_code == 200, response.text
        self.reply = reply_in(response.json)
        for identity, props in self.reply["updates"]:
            self[identity].update(props)
        for identity, value in self.reply["values"]:
            self[identity]["value"] = value
        self.query = self.reply["query"]
        self.known |= self.reply["fingerprints"]
        return self

    def download(self, panel, format):
        return self.change({"panel": panel, "format": format}).reply["download"]

    def __getitem__(self, identity):
        (props,) = (
            node["props"] for node in walk(self.tree) if node["props"].get("id") == identity
        )
        return props

    def text(self, identity="view"):
        return text_of(self[identity].get("children"))

    def options(self, control):
        return [option["value"] for option in self[{"control": control}]["data"]]

    @property
    def panels(self):
        ids = (str(node["props"].get("id")) for node in walk(self.tree))
        return [name.removeprefix("panel-") for name in ids if name.startswith("panel-")]
