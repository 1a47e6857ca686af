"""The server's settings. Each is declared once, here, with its default and its help."""

import ipaddress
import os
import re
from collections.abc import Iterable
from importlib.util import find_spec
from pathlib import Path
from typing import Self

import platformdirs
from pydantic import BaseModel, ConfigDict, Field, SecretStr, ValidationError, field_validator


class SettingsError(ValueError):
    """A setting has a value that cannot be used. The message names it."""


def variable(name: str) -> str:
    """Return the environment variable that holds a setting."""
    return f"SPREADPLOT_{name.upper()}"


def _variables_in_use(names: Iterable[str]) -> dict[str, str]:
    """For each setting that the environment gives, the variable that holds it."""
    found = {name: variable(name) for name in names if os.environ.get(variable(name))}
    # Kubernetes puts the address of a service called spreadplot here, as tcp://10.0.0.1:80.
    if re.match("(tcp|udp|sctp)://", os.environ.get(variable("port"), "")):
        del found["port"]
    # Many hosts name the port in PORT. Other programs use that name for other things.
    if os.environ.get("PORT", "").isdecimal():
        found.setdefault("port", "PORT")
    return found


def is_loopback(host: str) -> bool:
    """Whether a name or an address means this computer."""
    try:
        return ipaddress.ip_address(host.strip("[]")).is_loopback
    except ValueError:
        return host.lower() == "localhost"


def _service(url: str | None, schemes: tuple[str, ...], *packages: str) -> str | None:
    if url is not None:
        if url.partition("://")[0] not in schemes:
            raise ValueError(f"it must start with {schemes[0]}://")
        if not all(map(find_spec, packages)):
            raise ValueError("it needs the hosting extra: pip install '.[hosting]'")
    return url


class Settings(BaseModel):
    """Everything that the person who runs the server can choose."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    home: Path = Field(
        default_factory=lambda: platformdirs.user_data_path("spreadplot", appauthor=False),
        description="The folder that holds the database and the cache.",
    )
    host: str = Field(
        default="127.0.0.1",
        min_length=1,
        description="The address to listen on. The default admits only this computer.",
    )
    port: int = Field(
        default=8050,
        ge=0,
        le=65535,
        description="The port to listen on; 0 takes any free one.",
    )
    max_upload_mb: int = Field(
        default=200,
        gt=0,
        description="The largest file that can be uploaded, in megabytes.",
    )
    max_categories: int = Field(
        default=2000,
        gt=0,
        description="The most categories that a survey's variables can have together.",
    )
    max_job_minutes: int = Field(
        default=30,
        gt=0,
        description="A computation that is estimated to take longer than this is refused.",
    )
    allowed_hosts: str | None = Field(
        default=None,
        description="Host names to answer under, separated by commas, besides this computer's own.",
    )
    password: SecretStr | None = Field(
        default=None,
        description="A password for the whole server.",
    )
    open_links: bool = Field(
        default=False,
        description="Whether share links open without the password.",
    )
    max_storage_mb: int = Field(
        default=50000,
        gt=0,
        description="The most that all files, analyses and links may take up, in megabytes.",
    )
    uploads_per_hour: int = Field(
        default=1000,
        gt=0,
        description="How many files and examples one network address may open in an hour.",
    )
    shares_per_hour: int = Field(
        default=5000,
        gt=0,
        description="How many links, and copies of links, one network address may make in an hour.",
    )
    jobs_per_hour: int = Field(
        default=300,
        gt=0,
        description="How many long computations one network address may start in an hour.",
    )
    database_url: str | None = Field(
        default=None,
        repr=False,
        description="The address of a PostgreSQL database to use in place of SQLite.",
    )
    redis_url: str | None = Field(
        default=None,
        repr=False,
        description="The address of a Redis server, for the cache and the queue of long jobs.",
    )
    path_prefix: str | None = Field(
        default=None,
        description="The path under which a reverse proxy serves Spreadplot, such as /spreadplot.",
    )
    trusted_proxies: int = Field(
        default=0,
        ge=0,
        description="How many reverse proxies are in front; their forwarded headers are believed.",
    )

    @field_validator("database_url")
    @classmethod
    def _check_database(cls, url: str | None) -> str | None:
        return _service(url, ("postgresql", "postgres", "postgresql+psycopg"), "psycopg")

    @field_validator("redis_url")
    @classmethod
    def _check_redis(cls, url: str | None) -> str | None:
        return _service(url, ("redis", "rediss"), "redis")

    @field_validator("path_prefix")
    @classmethod
    def _tidy_prefix(cls, prefix: str | None) -> str | None:
        if not (path := (prefix or "").strip("/")):
            return None
        if not re.fullmatch(r"[\w~-][\w.~-]*(/[\w~-][\w.~-]*)*", path, re.ASCII):
            raise ValueError("it must be a plain path, such as /tools/spreadplot")
        if path.partition("/")[0] in ("a", "api", "_ui", "healthz"):
            raise ValueError("Spreadplot uses that path itself")
        return f"/{path}"

    @field_validator("home")
    @classmethod
    def _make_absolute(cls, home: Path) -> Path:
        # A job may run in another working directory.
        return home.expanduser().absolute()

    @classmethod
    def from_environment(cls, **overrides: object) -> Self:
        """Read the SPREADPLOT_* variables, and PORT. An override wins, unless it is None."""
        sources = _variables_in_use(cls.model_fields)
        values: dict[str, object] = {name: os.environ[source] for name, source in sources.items()}
        given = {name: value for name, value in overrides.items() if value is not None}
        try:
            return cls.model_validate(values | given)
        except ValidationError as error:
            problem = error.errors()[0]
            name = str(problem["loc"][0])
            source = f"The {name}" if name in given else sources[name]
            # An address may hold a password.
            value = repr(problem["input"]) if cls.model_fields[name].repr else "used"
            reason = problem["msg"].removeprefix("Value error, ")
            raise SettingsError(
                f"{source} cannot be {value}. {reason[:1].upper()}{reason[1:]}."
            ) from None

    @property
    def loopback_only(self) -> bool:
        """Whether the server can be reached from this computer alone."""
        return is_loopback(self.host)
