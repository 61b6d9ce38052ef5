"""The types that every layer passes around."""

from typing import Literal, TypeVar, get_args

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]

Sex = Literal["both", "female", "male"]
SEXES: tuple[Sex, ...] = get_args(Sex)

Content = TypeVar("Content")


def read_only(content: Content) -> Content:
    """Return the content with every array in it locked, so that no caller can change them."""
    waiting: list[object] = [content]
    while waiting:
        part = waiting.pop()
        if isinstance(part, np.ndarray):
            part.flags.writeable = False
        elif isinstance(part, dict):
            waiting += part.values()
        elif isinstance(part, list | tuple) and not _is_hashable(part):
            waiting += part
        elif hasattr(part, "__dataclass_fields__"):
            waiting += vars(part).values()
    return content


def _is_hashable(content: object) -> bool:
    """What can be hashed holds no array, and need not be searched."""
    try:
        hash(content)
    except TypeError:
        return False
    return True
