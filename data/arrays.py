"""The types that every layer passes around."""

from dataclasses import is_dataclass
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
    """Lock every array within, so that no caller can change what others share."""
    if isinstance(content, np.ndarray):
        content.flags.writeable = False
    elif is_dataclass(content):
        read_only(vars(content))
    elif isinstance(content, dict | tuple | list):
        for part in content.values() if isinstance(content, dict) else content:
            read_only(part)
    return content
