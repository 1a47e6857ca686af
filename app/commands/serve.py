"""Explore a table by correspondence analysis, in your browser."""

import argparse
import errno
import secrets
import signal
import socket
import sys
import threading
import webbrowser
from contextlib import closing
from http.client import HTTPConnection, HTTPException
from pathlib import Path

from ..settings import Settings
from ..web.access.library_key import LibraryKey, is_hosted, same
from . import CommandError, check_readable

_UNPROTECTED = (
    "Warning: other computers can reach this server, and it has no password. Anyone who does can "
    "upload files and run analyses. Set SPREADPLOT_PASSWORD to ask for one."
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", nargs="?", type=Path, metavar="FILE", help="a file to open")
    for name in ("host", "port"):
        setting = Settings.model_fields[name]
        parser.add_argument(f"--{name}", help=f"{setting.description} Default: {setting.default}.")
    parser.add_argument("--no-browser", action="store_true", help="do not open the browser")


def run(arguments: argparse.Namespace) -> None:
    settings = Settings.from_environment(host=arguments.host, port=arguments.port)
    if arguments.file is not None:
        check_readable(arguments.file)
    # The port comes first, so that nothing is stored by a start that cannot succeed.
    with _listen(settings) as listener:
        settings = settings.model_copy(update={"port": listener.getsockname()[1]})
        _serve(settings, listener, arguments.file, browse=not arguments.no_browser)


def _serve(settings: Settings, listener: socket.socket, file: Path | None, *, browse: bool) -> None:
    from corrlib import DataError

    from ..intake.opening import open_path
    from ..storage.services import Services
    from ..storage.store import StoreError
    from ..web.access.owners import KEY_EXTENSION
    from ..web.server import create_app
    from ..web.waitress_server import create_server

    hosted = is_hosted(settings)
    try:
        services = Services(settings)
        path = own_path = "/" if file is None else open_path(services, file)
        if file is not None and not hosted:
            own_path = f"/a/{services.store.ownership.add_to_library(path.removeprefix('/a/'))}"
    except StoreError as error:
        raise CommandError(str(error)) from error
    except DataError as error:
        raise CommandError(f"{file} cannot be analysed. {error}") from error

    app = create_app(settings, services).server
    # A hosted server takes no key, but still knows this computer's browsers that gave it before.
    key = LibraryKey.read(settings.home) if hosted else _lasting_key(settings.home)
    app.extensions[KEY_EXTENSION] = key
    server = create_server(app, listener, settings)
    # Service managers stop with SIGTERM. Waitress ends in good order on KeyboardInterrupt.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    url = address(settings) + (settings.path_prefix or "") + path
    if settings.password is None and (not settings.loopback_only or settings.allowed_hosts):
        print(_UNPROTECTED, file=sys.stderr, flush=True)
    if warning := services.store.disk_warning():
        print(f"Warning: {warning}", file=sys.stderr, flush=True)
    lines = [f"Spreadplot is running at {url}"]
    if key and not hosted:
        lines.append(_library_line(settings, key))
        if browse:
            url = f"{address(settings)}{own_path}?ticket={key.new_ticket()}"
    print("\n".join([*lines, "Press Ctrl+C to stop it."]), flush=True)
    if browse:
        # A text-mode browser returns only when it is closed.
        threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()
    server.run()


def _lasting_key(home: Path) -> LibraryKey:
    """The home's key. If a new one cannot be written, it serves until the server stops."""
    key = LibraryKey.read(home)
    if key is None:
        key = LibraryKey.new()
        try:
            key.write(home)
        except OSError as error:
            print(
                f"Warning: the library's key could not be saved in {home}: {error.strerror}. "
                "The next start will print a new address for the same library.",
                file=sys.stderr,
                flush=True,
            )
    return key


def _library_line(settings: Settings, key: LibraryKey) -> str:
    return f"Your library, in any browser (keep it secret): {address(settings)}/?key={key.secret}"


def address(settings: Settings) -> str:
    """Return where a browser on this computer finds the server."""
    host = settings.host.strip("[]")
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    return f"http://[{host}]:{settings.port}" if ":" in host else f"http://{host}:{settings.port}"


def _listen(settings: Settings) -> socket.socket:
    host = settings.host.strip("[]")
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        return socket.create_server((host, settings.port), family=family)
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise CommandError(_port_taken(settings)) from error
        reason = (error.strerror or str(error)).partition(" (while")[0]
        raise CommandError(
            f"Cannot listen on {settings.host}, port {settings.port}: {reason}."
        ) from error


def _port_taken(settings: Settings) -> str:
    message = (
        f"Port {settings.port} is taken. If Spreadplot is already running, it is at "
        f"{address(settings)}/ . Otherwise choose another port with --port."
    )
    key = None if is_hosted(settings) else LibraryKey.read(settings.home)
    if key and _holder_has(key, settings):
        return f"{message}\n{_library_line(settings, key)}"
    return message


def _holder_has(key: LibraryKey, settings: Settings) -> bool:
    """Whether the server on the taken port has this key. Another account's must not get it."""
    challenge = secrets.token_hex(16)
    try:
        with closing(HTTPConnection(settings.host.strip("[]"), settings.port, timeout=2)) as holder:
            holder.request("GET", f"/healthz?challenge={challenge}")
            answer = holder.getresponse().read(100).decode("latin-1")
    except (OSError, HTTPException):
        return False
    return same(answer, key.proof(challenge, settings.port))
