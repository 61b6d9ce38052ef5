"""Give back the accented letters that a file lost to a wrong encoding before it came here."""

import re
from itertools import product

from data.uploads.words.ages import AGE_WORDS
from data.uploads.words.labels import sex_named
from data.uploads.words.spelling import fold
from data.uploads.words.vocabulary import dimension_named, quantity_named

# UTF-8 that was read as Windows' code page: "Ã¤" for "ä".
_GARBLED = re.compile("Ã[\x80-\xbf€‚„…†‡ˆ‰Š‹Œ“”•–—˜™š›œŸ]")  # noqa: RUF001
_LOST = re.compile("[\ufffd?]")
_WORD_WITH_LOSS = re.compile(r"(?<![a-zA-Z\ufffd?])[a-zA-Z]{0,30}(?:[\ufffd?][a-zA-Z]{0,30}){1,2}")
_CANDIDATES = "äöüéñíø"
_MOST_WORDS = 200
_SAMPLE_CHARACTERS = 200_000


def with_letters_restored(text: str) -> str:
    """Restore all garbled letters, and the lost ones that turn a word into a known one."""
    text = _GARBLED.sub(_ungarbled, text.replace("ï¿½", "\ufffd"))
    ends = f"{text[:_SAMPLE_CHARACTERS]}\n{text[-_SAMPLE_CHARACTERS:]}"
    damaged = list(dict.fromkeys(_WORD_WITH_LOSS.findall(ends))) if _LOST.search(ends) else []
    for word in sorted(damaged[:_MOST_WORDS], key=len, reverse=True):
        if (restored := _restored(word)) != word:
            text = text.replace(word, restored)
    return text


def _ungarbled(pair: re.Match[str]) -> str:
    return pair[0].encode("latin-1" if pair[0][1] <= "\xff" else "cp1252").decode()


def _restored(word: str) -> str:
    """Only a word with other letters is mended, and a closing question mark is meant."""
    pieces = _LOST.split(word)
    if not any(pieces) or word.endswith("?"):
        return word
    spellings = (
        "".join(piece + letter for piece, letter in zip(pieces, [*letters, ""], strict=True))
        for letters in product(_CANDIDATES, repeat=len(pieces) - 1)
    )
    return next(filter(is_known_word, spellings), word)


def is_known_word(word: str) -> bool:
    named = sex_named(word) or quantity_named(word) or dimension_named(word)
    return bool(named) or fold(word) in AGE_WORDS
