import gzip
import mimetypes
import re

import pytest
from flask import request
from spreadplot.settings import Settings, SettingsError
from spreadplot.web.server import create_app

FORWARDED = {
    "X-Forwarded-For": "192.0.2.66, 192.0.2.7",
    "X-Forwarded-Proto": "https",
    "X-Forwarded-Host": "lab.example",
}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("proxies", "seen"),
    [(0, (False, "localhost", "127.0.0.1")), (1, (True, "lab.example", "192.0.2.7"))],
)
@pytest.mark.parametrize("path", ["/healthz", "/tools/ca/healthz"])
def test_only_a_trusted_proxy_is_believed(tmp_path, proxies, seen, path):
    settings = Settings(
        home=tmp_path, trusted_proxies=proxies, path_prefix="tools/ca/", allowed_hosts="lab.example"
    )
    with create_app(settings).server.test_client() as client:
        assert client.get(path, headers=FORWARDED).json == {"status": "ok"}
        assert (request.is_secure, request.host, request.remote_addr) == seen
        assert request.script_root == "/tools/ca"


@pytest.mark.slow
def test_responses_are_compressed_except_a_drags_small_frames(session):
    client, packed = session.example("doctorates").client, {"Accept-Encoding": "gzip"}
    script = re.search(r'src="([^"]*main.js)"', client.get("/").text)[1]
    for path in script, f"/_ui/a/{session.id}":
        assert gzip.decompress(client.get(path, headers=packed).data) == client.get(path).data
    move = {"type": "move", "keys": session.scene["points"]["key"][:1], "delta": [0.1, 0]}
    body = {"analysis": session.analysis, "action": move}
    assert client.post(f"/_ui/a/{session.id}/frame", json=body, headers=packed).json["coords"]


@pytest.mark.parametrize("name", ["DATABASE_URL", "REDIS_URL"])
def test_a_wrong_address_is_refused_without_its_password(monkeypatch, name):
    monkeypatch.setenv(f"SPREADPLOT_{name}", "mysql://ann:hunter2@127.0.0.1/data")
    with pytest.raises(SettingsError, match=f"{name} cannot be used. It must start") as caught:
        Settings.from_environment()
    assert "hunter2" not in str(caught.value)


@pytest.mark.slow
def test_content_types_do_not_depend_on_the_systems_table(tmp_path, monkeypatch):
    # On Windows, the registry fills this table.
    mimetypes.init()
    for extension in ".js", ".css", ".svg":
        monkeypatch.setitem(mimetypes.types_map, extension, "text/plain")
    client = create_app(Settings(home=tmp_path)).server.test_client()
    files = re.findall(r'(?:src|href)="(/[^"]*\.(js|css|svg))["?]', client.get("/").text)
    assert any("_dash-component-suites" in path for path, _ in files)
    assert {(extension, client.get(path).mimetype) for path, extension in files} == {
        ("js", "text/javascript"),
        ("css", "text/css"),
        ("svg", "image/svg+xml"),
    }
