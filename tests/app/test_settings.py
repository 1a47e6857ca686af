import re
from pathlib import Path

import pytest
from pydantic import ValidationError
from spreadplot.settings import Settings, SettingsError, variable

DOCS = (Path(__file__).parents[2] / "docs" / "settings.md").read_text(encoding="utf-8")
DOCUMENTED = dict(re.findall(r"^\| `(SPREADPLOT_\w+)` \|(.*)$", DOCS, re.MULTILINE))


def test_the_docs_list_exactly_the_settings_that_exist():
    assert set(DOCUMENTED) == {variable(name) for name in Settings.model_fields}


@pytest.mark.parametrize("name", Settings.model_fields)
def test_the_docs_give_the_help_and_the_default(name):
    field = Settings.model_fields[name]
    assert field.description in DOCUMENTED[variable(name)]
    if field.default_factory is None and field.default is not None:
        assert f"`{field.default}`".lower() in DOCUMENTED[variable(name)].lower()


def test_an_override_beats_a_variable_which_beats_the_default(monkeypatch):
    monkeypatch.setenv("SPREADPLOT_PORT", "9000")
    monkeypatch.setenv("SPREADPLOT_MAX_UPLOAD_MB", "5")
    monkeypatch.setenv("SPREADPLOT_HOST", "")
    settings = Settings.from_environment(port=0, max_upload_mb=None)
    assert (settings.port, settings.max_upload_mb, settings.host) == (0, 5, "127.0.0.1")


def test_home_is_expanded_and_absolute():
    assert Settings(home="~/plots").home == Path.home() / "plots"
    assert Settings(home="plots").home == Path.cwd() / "plots"


@pytest.mark.parametrize(
    ("name", "value"), [("PORT", "eighty"), ("PORT", "70000"), ("MAX_UPLOAD_MB", "0")]
)
def test_a_bad_value_is_named(monkeypatch, name, value):
    monkeypatch.setenv(f"SPREADPLOT_{name}", value)
    with pytest.raises(SettingsError, match=f"SPREADPLOT_{name} cannot be '{value}'"):
        Settings.from_environment()


def test_settings_are_frozen():
    with pytest.raises(ValidationError, match="frozen"):
        Settings().port = 1


def test_loopback_only():
    for host in ("127.0.0.1", "127.0.0.2", "::1", "[::1]", "LocalHost"):
        assert Settings(host=host).loopback_only
    for host in ("0.0.0.0", "::", "localhost.example"):
        assert not Settings(host=host).loopback_only
