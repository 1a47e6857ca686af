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


@pytest.mark.parametrize(
    ("ours", "general", "port"),
    [
        ("", "9001", 9001),
        ("9000", "9001", 9000),
        ("tcp://192.0.2.1:80", "9001", 9001),
        ("udp://[2001:db8::1]:80", "", 8050),
        ("", "/dev/ttyUSB0", 8050),
    ],
)
def test_port_is_the_fallback(monkeypatch, ours, general, port):
    monkeypatch.setenv("SPREADPLOT_PORT", ours)
    monkeypatch.setenv("PORT", general)
    assert Settings.from_environment().port == port
    assert Settings.from_environment(port=1).port == 1


def test_a_bad_fallback_is_named(monkeypatch):
    monkeypatch.setenv("PORT", "70000")
    with pytest.raises(SettingsError, match=r"^PORT cannot be '70000'"):
        Settings.from_environment()


def test_the_variables_of_kubernetes_services_change_nothing(monkeypatch):
    before = Settings.from_environment()
    links = {
        "SERVICE_HOST": "192.0.2.1",
        "SERVICE_PORT": "80",
        "SERVICE_PORT_HTTP": "80",
        "PORT": "tcp://192.0.2.1:80",
        "PORT_80_TCP": "tcp://192.0.2.1:80",
        "PORT_80_TCP_ADDR": "192.0.2.1",
    }
    for service in "SPREADPLOT", "SPREADPLOT_REDIS", "SPREADPLOT_DATABASE":
        for ending, value in links.items():
            monkeypatch.setenv(f"{service}_{ending}", value)
    assert Settings.from_environment() == before
    # A new setting with such a name would collide too.
    assert not [name for name in Settings.model_fields if re.search("_port|service_host", name)]


def test_compose_forwards_every_setting_that_the_image_does_not_fix():
    compose = (Path(__file__).parents[2] / "compose.yaml").read_text(encoding="utf-8")
    forwarded = re.findall(r"^ +(SPREADPLOT_\w+): \$\{\1:-", compose, re.MULTILINE)
    assert set(forwarded) == set(
        map(variable, Settings.model_fields.keys() - {"home", "host", "port"})
    )
