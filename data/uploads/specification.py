"""What a user hands in."""

from dataclasses import dataclass, field

from pydantic import BaseModel, ConfigDict


@dataclass(frozen=True)
class UserFile:
    """An uploaded file, or pasted cells under a made-up name."""

    name: str
    content: bytes = field(repr=False)


class Choices(BaseModel):
    """A user's corrections. Files and columns are named as in their `FileReport`."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    year: str | None = None
    sex: str | None = None
    place: str | None = None
    sheets: dict[str, str] = {}
    roles: dict[str, dict[str, str]] = {}
