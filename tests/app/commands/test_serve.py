import errno
import socket
import sys
from concurrent.futures import Future
from importlib import metadata
from types import SimpleNamespace

import pytest
import requests
from spreadplot import commands
from spreadplot.cli import main
from spreadplot.commands.serve import address
from spreadplot.intake.examples import EXAMPLES
from spreadplot.settings import Settings
from spreadplot.web.access.library_key import LibraryKey

from tests.clients import Client
from tests.servers import Server


@pytest.fixture
def refusal(capsys):
    def run(*words):
        assert main(["--no-browser", "--port", "0", *map(str, words)]) == 1
        printed = capsys.readouterr()
        assert printed.out == ""
        return printed.err

    return run


@pytest.fixture
def start(tmp_path, monkeypatch, capsys):
    """Runs the command up to where it would serve, and gives what it printed and would serve."""
    monkeypatch.setenv("SPREADPLOT_HOME", str(tmp_path))
    monkeypatch.setattr("signal.signal", lambda *_: None)

    def run(*words):
        server = SimpleNamespace(run=lambda: None)

        def create_server(app, *_):
            server.application, server.client = app, app.test_client
            return server

        monkeypatch.setattr("spreadplot.web.waitress_server.create_server", create_server)
        assert main(["--port", "0", *map(str, words)]) == 0
        server.out, server.err = capsys.readouterr()
        return server

    return run


@pytest.mark.slow
def test_the_browser_is_opened_on_the_file_in_the_library_without_the_key(
    start, tmp_path, monkeypatch
):
    opened = Future()
    monkeypatch.setattr("webbrowser.open", opened.set_result)
    server = start(EXAMPLES["caithness"].path)
    assert LibraryKey.read(tmp_path).secret not in opened.result(30)
    browser = server.client()
    page = browser.get(opened.result(), follow_redirects=True).request
    [entry] = browser.get(f"{page.host_url}_ui/library").json["entries"]
    assert page.url == f"{page.host_url}a/{entry['id']}"


def test_a_hosted_server_prints_no_key(start, tmp_path, monkeypatch):
    LibraryKey.new().write(tmp_path)
    monkeypatch.setenv("SPREADPLOT_TRUSTED_PROXIES", "1")
    assert "key" not in start("--no-browser").out


def test_a_full_disk_is_named_and_the_key_serves_unsaved(start, tmp_path, monkeypatch):
    def fail(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr("pathlib.Path.replace", fail)
    monkeypatch.setattr(
        "spreadplot.storage.store.Store.disk_warning", lambda _: "The disk is full."
    )
    server = start("--no-browser")
    assert "key could not be saved" in server.err
    assert "The disk is full." in server.err
    assert list(tmp_path.glob("library*")) == []
    assert server.client().get(server.out.splitlines()[1].split()[-1]).status_code == 303
    assert server.client().get("/_ui/library").json["disk_warning"] == "The disk is full."


@pytest.mark.slow
def test_a_taken_port_gives_the_key_only_if_its_holder_has_it(
    refusal, server, tmp_path, monkeypatch
):
    monkeypatch.setenv("SPREADPLOT_HOME", str(server.home))
    assert server.library_address in refusal("--port", server.port)
    monkeypatch.setenv("SPREADPLOT_HOME", str(tmp_path))
    LibraryKey.new().write(tmp_path)
    assert "key=" not in refusal("--port", server.port)


def test_a_proxy_that_the_server_was_not_told_of_passes_no_key(server):
    for headers, status in ({}, 200), ({"X-Forwarded-For": "192.0.2.7"}, 403):
        response = requests.get(server.library_address, headers=headers, timeout=30)
        assert response.status_code == status


def test_a_missing_file_or_a_folder_is_named(refusal, tmp_path):
    assert f"There is no file called {tmp_path / 'gone.csv'}." in refusal(tmp_path / "gone.csv")
    assert f"{tmp_path} is a folder" in refusal(tmp_path)


def test_a_taken_port_is_named(refusal):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert f"Port {port} is taken" in refusal("--port", port)


def test_a_bad_port_is_named(refusal):
    assert "The port cannot be 'eighty'" in refusal("--port", "eighty")


def test_a_file_that_cannot_be_analysed_is_named(refusal, tmp_path):
    (tmp_path / "empty.csv").touch()
    assert "empty.csv cannot be analysed" in refusal(tmp_path / "empty.csv")


def test_an_unusable_home_is_named(refusal, tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("SPREADPLOT_HOME", str(tmp_path / "file"))
    assert f"cannot keep its data in {tmp_path / 'file'}" in refusal()


def test_the_version(capsys):
    with pytest.raises(SystemExit):
        main(["--version"])
    assert capsys.readouterr().out == f"spreadplot {metadata.version('spreadplot')}\n"


def test_a_new_module_is_a_subcommand(tmp_path, monkeypatch, capsys):
    (tmp_path / "greet.py").write_text(
        '"""Say hello."""\n'
        "def add_arguments(parser): parser.add_argument('name')\n"
        "def run(arguments): print('Hello,', arguments.name)\n"
    )
    monkeypatch.setattr(commands, "__path__", [*commands.__path__, str(tmp_path)])
    assert main(["greet", "Ann"]) == 0
    assert capsys.readouterr().out == "Hello, Ann\n"
    with pytest.raises(SystemExit):
        main(["--help"])
    assert "Say hello." in capsys.readouterr().out


@pytest.mark.parametrize(
    ("host", "shown"), [("0.0.0.0", "127.0.0.1"), ("::", "[::1]"), ("localhost", "localhost")]
)
def test_the_printed_address_is_one_that_a_browser_can_open(host, shown):
    assert address(Settings(host=host)) == f"http://{shown}:8050"


@pytest.mark.slow
def test_a_file_is_served_at_the_printed_address_and_the_server_stops_cleanly(tmp_path):
    command = [sys.executable, "-m", "spreadplot", str(EXAMPLES["caithness"].path)]
    with Server(tmp_path, command=command) as server:
        assert server.announced.startswith(f"{server.url}/a/")
        assert requests.get(server.announced, timeout=30).status_code == 200
        assert "?" not in server.announced
        mine = Client(server.url)
        mine.http.get(server.library_address, timeout=30)
        assert len(mine.get("/_ui/library").json()["entries"]) == 1
    assert server.process.returncode == 0
    assert "Traceback" not in server.log


@pytest.mark.slow
def test_the_server_comes_back_at_the_same_address(server):
    url, library = server.url, server.library_address
    assert requests.get(f"{url}/healthz", timeout=30).status_code == 200
    server.restart()
    assert server.library_address == library
    assert (server.home / "library.key").stat().st_mode & 0o777 == 0o600
    assert requests.get(f"{url}/healthz", timeout=30).status_code == 200
