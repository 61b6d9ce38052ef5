"""HTML and SVG elements, in which text stays text."""

from collections.abc import Iterable

from markupsafe import Markup, escape


def tag(name: str, content: str | Iterable[str] = "", /, **attributes: object) -> Markup:
    """`font_size` stands for `font-size`, and `class_` for `class`. None is left out."""
    written = "".join(
        f' {key.rstrip("_").replace("_", "-")}="{escape(_short(value))}"'
        for key, value in attributes.items()
        if value is not None
    )
    inner = escape(content) if isinstance(content, str) else Markup().join(content)
    return Markup(f"<{name}{written}>{inner}</{name}>")


def _short(value: object) -> object:
    return f"{round(value, 2):g}" if isinstance(value, float) else value
