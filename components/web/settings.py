"""What an operator can set, each as a variable such as LIFELOSS_PORT."""

from collections.abc import Mapping
from importlib.util import find_spec
from typing import Self

from pydantic import BaseModel, ConfigDict, Field, ValidationError, field_validator

_PREFIX = "LIFELOSS_"

COMMAND_FLAGS = ("host", "port", "workers")
"""The settings that only the `lifeloss` command uses."""


class SettingsError(ValueError):
    pass


class Settings(BaseModel):
    """A description finishes the sentence "it must be ..."."""

    model_config = ConfigDict(frozen=True)

    host: str = Field("127.0.0.1", description="an address to listen on")
    port: int = Field(8050, ge=0, le=65535, description="a port number up to 65535")
    workers: int = Field(2, ge=1, le=256, description="a number of processes, from 1 to 256")
    path_prefix: str = Field(
        "", pattern=r"^(/[\w~-][\w.~-]*)*$", description="a path such as /lifeloss"
    )
    public_url: str | None = Field(
        None, pattern=r"^https?://[^\s/]+(/\S*)?$", description="the site’s http(s) address"
    )
    redis_url: str | None = Field(
        None, pattern=r"^(rediss?|unix)://", description="a URL such as redis://localhost:6379/0"
    )

    @field_validator("path_prefix", mode="before")
    @classmethod
    def _with_one_leading_slash(cls, prefix: str) -> str:
        return f"/{prefix.strip('/')}".rstrip("/")

    @classmethod
    def for_any_server(cls, environment: Mapping[str, str]) -> Self:
        """Leaves the command's own variables unread, as a flag may yet replace a bad one."""
        unread = {_PREFIX + name.upper(): "" for name in COMMAND_FLAGS}
        return cls.from_environment({**environment, **unread})

    @classmethod
    def from_environment(cls, environment: Mapping[str, str], **flags: str | None) -> Self:
        """A flag that is given wins over its variable."""
        given = {
            name: flags.get(name) or environment.get(_PREFIX + name.upper())
            for name in cls.model_fields
        }
        try:
            settings = cls.model_validate({name: value for name, value in given.items() if value})
        except ValidationError as invalid:
            name = str(invalid.errors()[0]["loc"][0])
            origin = f"--{name}" if flags.get(name) else _PREFIX + name.upper()
            # Without the value: a Redis URL may hold a password.
            raise SettingsError(f"{origin} must be {cls.model_fields[name].description}.") from None
        if settings.redis_url:
            _check_redis(settings.redis_url)
        return settings


def _check_redis(url: str) -> None:
    if find_spec("redis") is None:
        raise SettingsError(f"{_PREFIX}REDIS_URL needs the redis extra: pip install '.[redis]'")
    from redis.connection import parse_url

    try:
        parse_url(url)
    except ValueError:
        raise SettingsError(f"{_PREFIX}REDIS_URL has an invalid port or option.") from None
