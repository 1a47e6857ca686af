"""The server's settings. Each is declared once, here, with its default and its help."""

import ipaddress
import os
from pathlib import Path
from typing import Self

import platformdirs
from pydantic import BaseModel, ConfigDict, Field, ValidationError, field_validator


class SettingsError(ValueError):
    """A setting has a value that cannot be used. The message names it."""


def variable(name: str) -> str:
    """Return the environment variable that holds a setting."""
    return f"SPREADPLOT_{name.upper()}"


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

    @field_validator("home")
    @classmethod
    def _make_absolute(cls, home: Path) -> Path:
        # A job may run in another working directory.
        return home.expanduser().absolute()

    @classmethod
    def from_environment(cls, **overrides: object) -> Self:
        """Read the SPREADPLOT_* variables. An override wins, unless it is None."""
        values: dict[str, object] = {
            name: text for name in cls.model_fields if (text := os.environ.get(variable(name)))
        }
        given = {name: value for name, value in overrides.items() if value is not None}
        try:
            return cls.model_validate(values | given)
        except ValidationError as error:
            problem = error.errors()[0]
            name = str(problem["loc"][0])
            source = f"The {name}" if name in given else variable(name)
            raise SettingsError(
                f"{source} cannot be {problem['input']!r}. {problem['msg']}."
            ) from None

    @property
    def loopback_only(self) -> bool:
        """Whether the server can be reached from this computer alone."""
        try:
            return ipaddress.ip_address(self.host.strip("[]")).is_loopback
        except ValueError:
            return self.host.lower() == "localhost"
