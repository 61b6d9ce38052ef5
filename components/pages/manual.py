"""A page of `docs/`, served as a page of the site."""

import re
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from markdown_it import MarkdownIt
from markupsafe import Markup, escape

from components import site

_DOCS = Path(__file__).parents[2] / "docs"
_ADDRESS_IN_THE_DOCS = "http://127.0.0.1:8050"


class Manual(NamedTuple):
    contents: dict[str, str]
    """The titles of the sections, by anchor."""
    html: Markup


@cache
def read(name: str) -> Manual:
    markdown = MarkdownIt("commonmark").enable("table")
    tokens, contents = markdown.parse((_DOCS / f"{name}.md").read_text(encoding="utf-8")), {}
    for token, following in pairwise(tokens):
        if token.type == "heading_open":
            anchor = "-".join(re.findall(r"\w+", following.content.lower()))
            token.attrSet("id", anchor)
            if token.tag == "h2":
                contents[anchor] = following.content
    html = markdown.renderer.render(tokens, markdown.options, {})
    html = re.sub(r'<a href="([\w-]+)\.md(#[\w-]+)?">(.+?)</a>', _link_within_the_site, html)
    # What scrolls sideways on a phone must be within reach of a keyboard.
    html = html.replace("<pre>", '<pre tabindex="0">').replace("<table>", '<table tabindex="0">')
    return Manual(contents, Markup(html))


def api(public_root: str) -> Manual:
    """With examples that lead to this server."""
    contents, html = read(site.API.path)
    text = re.sub(r"<code>/(api/v1/\w+[?.][^<]+)</code>", r'<a href="\1">\g<0></a>', str(html))
    return Manual(contents, Markup(text.replace(_ADDRESS_IN_THE_DOCS, escape(public_root))))


def _link_within_the_site(link: re.Match[str]) -> str:
    name, anchor, words = link.groups("")
    is_served = any(page.path == name for page in (*site.DESTINATIONS, site.API))
    return f'<a href="{name}{anchor}">{words}</a>' if is_served else words
