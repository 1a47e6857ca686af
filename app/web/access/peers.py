"""Who is at the other end of a request's connection."""

import os
import sys
from contextlib import suppress
from pathlib import Path
from wsgiref.types import WSGIEnvironment

from flask import request

from ...settings import is_loopback
from .origins import is_own_name

_PROXY_HEADERS = "HTTP_FORWARDED", "HTTP_X_FORWARDED_", "HTTP_X_REAL_IP", "HTTP_VIA"
_SOCKET_TABLES = Path("/proc/net/tcp"), Path("/proc/net/tcp6")


def is_direct() -> bool:
    """Whether the request comes from this computer, with no sign of a proxy."""
    if _shows_proxy(request.environ):
        return False
    return is_loopback(request.remote_addr or "") and is_own_name(request.host)


def is_other_account() -> bool:
    """Whether another user of this computer made the connection. Only Linux tells."""
    if sys.platform != "linux":
        return False
    ends = [int(request.environ.get(name, 0)) for name in ("REMOTE_PORT", "SERVER_PORT")]
    for table in _SOCKET_TABLES:
        with suppress(OSError):
            for line in table.read_text().splitlines()[1:]:
                fields = line.split()
                ports = [int(address.rpartition(":")[2], 16) for address in fields[1:3]]
                # Root can read the key anyway, and relays for a Windows browser under WSL.
                if ports == ends and int(fields[7]) not in (0, os.getuid()):
                    return True
    return False


def _shows_proxy(environ: WSGIEnvironment) -> bool:
    # A bare nginx adds no header, but speaks HTTP/1.0, which no browser does.
    is_old = environ.get("SERVER_PROTOCOL") == "HTTP/1.0"
    return is_old or any(name.startswith(_PROXY_HEADERS) for name in environ)
