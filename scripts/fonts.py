"""Make what the server's pictures need from the page's fonts: python -m scripts.fonts.

resvg reads TrueType but not WOFF2, and lines are broken by the widths of their characters.
"""

import json

from fontTools.ttLib import TTFont

from components.pictures.text import FONTS, WIDTHS


def main() -> None:
    widths = {}
    for path in sorted(FONTS.glob("*.woff2")):
        font = TTFont(path, recalcTimestamp=False)
        font.flavor = None
        font.save(path.with_suffix(".ttf"))
        widths[path.stem] = {
            chr(code): round(font["hmtx"][glyph][0] / font["head"].unitsPerEm, 3)
            for code, glyph in font.getBestCmap().items()
        }
    WIDTHS.write_text(json.dumps(widths) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
