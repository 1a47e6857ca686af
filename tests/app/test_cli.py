import socket
import sys
from importlib import metadata

import pytest
import requests
from spreadplot import commands
from spreadplot.cli import main
from spreadplot.commands.serve import address
from spreadplot.examples import EXAMPLES
from spreadplot.settings import Settings

from ..servers import Server


@pytest.fixture
def refusal(capsys):
    def run(*words):
        assert main(["--no-browser", "--port", "0", *map(str, words)]) == 1
        printed = capsys.readouterr()
        assert printed.out == ""
        return printed.err

    return run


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


def test_a_file_is_served_at_the_printed_address_and_the_server_stops_cleanly(tmp_path):
    command = [sys.executable, "-m", "spreadplot", str(EXAMPLES["caithness"].path)]
    with Server(tmp_path, command=command) as server:
        assert server.announced.startswith(f"{server.url}/a/")
        assert requests.get(server.announced, timeout=30).status_code == 200
    assert server.process.returncode == 0
    assert "Traceback" not in server.log


def test_the_server_comes_back_at_the_same_address(server):
    url = server.url
    assert requests.get(f"{url}/healthz", timeout=30).status_code == 200
    server.restart()
    assert requests.get(f"{url}/healthz", timeout=30).status_code == 200
