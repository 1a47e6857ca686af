"""Waitress, set up for many people at once."""

import gc
import json
import logging
import socket
import sys
import threading
import time
from contextlib import suppress
from typing import Any
from wsgiref.types import WSGIApplication

import waitress
from waitress.buffers import OverflowableBuffer
from waitress.channel import HTTPChannel
from waitress.parser import HTTPRequestParser
from waitress.utilities import Error

from ..settings import Settings
from ..storage.store.errors import DISK_FULL

# A page asks for several panels at once, and a long upload must not hold up a drag.
_THREADS = 16
# A request that has waited this long for a thread is behind long ones, and gets a new thread.
_STUCK_SECONDS = 0.15
_SPARE_THREADS = 4
# A browser keeps up to six open. Each may need a file too, of the 1,024 that a process often gets.
_CONNECTIONS = 480
# A drag releases Python's global lock many times, and each time waits this long to get it back.
_SWITCH_SECONDS = 0.0005


def create_server(app: WSGIApplication, listener: socket.socket, settings: Settings) -> Any:
    """A server on a listening socket. Its `run` serves until KeyboardInterrupt."""
    server = waitress.create_server(
        app,
        sockets=[listener],
        threads=_THREADS,
        connection_limit=_CONNECTIONS,
        asyncore_use_poll=True,
        # Keeps reading while a request runs, so that a long one can see that its client has left.
        channel_request_lookahead=1,
        # Replies are in memory already, and the temporary folder may be full.
        outbuf_overflow=sys.maxsize,
        recv_bytes=2**18,
        ident="Spreadplot",
        # Well above the app's own limit, so that its refusal, which explains itself, comes first.
        max_request_body_size=max(2**30, 2 * settings.max_upload_mb * 2**20),
        # The app believes them only from a declared proxy, and must see them to detect any other.
        clear_untrusted_proxy_headers=False,
    )
    server.channel_class = _Channel
    # Waitress warns whenever a request has to wait for a thread, however briefly.
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    sys.setswitchinterval(_SWITCH_SECONDS)
    # A full collection would pause everyone to go through the libraries' objects again.
    gc.freeze()
    threading.Thread(target=_keep_threads_free, args=[server.task_dispatcher], daemon=True).start()
    return server


def _keep_threads_free(dispatcher: Any) -> None:
    """Add threads while long fits hold them all, and let the extra ones go afterwards."""
    first_in_line = None
    # It has no threads once the server has stopped.
    while count := len(dispatcher.threads) - dispatcher.stop_count:
        with dispatcher.lock:
            waiting, busy = list(dispatcher.queue), dispatcher.active_count
        if waiting and waiting[0] is first_in_line:
            dispatcher.set_thread_count(min(count + len(waiting) + _SPARE_THREADS, _CONNECTIONS))
        elif not waiting and count > (enough := max(_THREADS, busy + _SPARE_THREADS)):
            dispatcher.set_thread_count(enough)
        first_in_line = waiting[0] if waiting else None
        time.sleep(_STUCK_SECONDS)


# Waitress keeps a large request in a temporary file, and hangs up without a word if the disk is
# full. The classes below read the request to its end, and then say what is wrong.


class _NoRoom(Error):  # type: ignore[misc]
    def to_response(self, ident: str | None = None) -> tuple[str, list[tuple[str, str]], bytes]:
        body = json.dumps({"error": DISK_FULL}).encode()
        return "503 Service Unavailable", [("Content-Type", "application/json")], body


class _Body(OverflowableBuffer):  # type: ignore[misc]
    lost = False

    def append(self, data: bytes) -> None:
        if not self.lost:
            try:
                super().append(data)
            except OSError:
                self.lost = True
                # Closing frees the space, though it fails once more to write what is pending.
                with suppress(OSError):
                    self.close()
                self.buf, self.strbuf = None, b""


class _Parser(HTTPRequestParser):  # type: ignore[misc]
    def parse_header(self, header_plus: bytes) -> None:
        super().parse_header(header_plus)
        if self.body_rcv is not None:
            self.body_rcv.buf = _Body(self.adj.inbuf_overflow)

    def received(self, data: bytes) -> int:
        consumed: int = super().received(data)
        if (
            self.completed
            and self.body_rcv is not None
            and getattr(self.body_rcv.buf, "lost", False)
        ):
            self.error = _NoRoom(DISK_FULL)
        return consumed


class _Channel(HTTPChannel):  # type: ignore[misc]
    parser_class = _Parser
