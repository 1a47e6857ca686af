"""A job's process. It only reads: its result goes back through a pipe, so it is safe to kill."""

import logging
import multiprocessing
import os
import pickle
import secrets
import signal
import sys
import threading
from contextlib import ExitStack, suppress
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from typing import NamedTuple

from ..error_messages import explain
from ..settings import Settings
from ..storage.cache import Cache
from ..storage.services import Services
from .board import STOPPED
from .orders import Order

# Requests come first when there are too few cores.
_NICENESS = 5

logger = logging.getLogger(__name__)


class Outcome(NamedTuple):
    """A pickled result, or a message."""

    result: bytes = b""
    error: str = ""


class Run:
    """Starts a process for a pickled order, and follows it from a thread."""

    def __init__(self, settings: Settings, order: bytes) -> None:
        self.id = secrets.token_hex(8)
        self.progress: float | None = None
        #: Set once the process has ended.
        self.outcome: Outcome | None = None
        self._stopping = threading.Event()
        self._thread = threading.Thread(target=self._follow, args=(settings, order), daemon=True)

    def start(self) -> None:
        self._thread.start()

    def stop(self) -> None:
        self._stopping.set()

    def _follow(self, settings: Settings, order: bytes) -> None:
        outcome = Outcome(error=STOPPED)
        try:
            with ExitStack() as cleanup:
                receiver, sender = multiprocessing.Pipe(duplex=False)
                cleanup.enter_context(receiver)
                with sender:
                    process = _start(settings, order, sender)
                cleanup.callback(process.join)
                cleanup.callback(process.kill)
                while not self._stopping.is_set():
                    if receiver.poll(0.1):
                        message = receiver.recv()
                        if isinstance(message, Outcome):
                            outcome = message
                            break
                        self.progress = message
        except (EOFError, OSError) as error:
            # Python ends the processes when it exits, which is no fault.
            if threading.main_thread().is_alive():
                logger.warning("A job's process died, or did not start (%s).", type(error).__name__)
        finally:
            self.outcome = outcome


def _start(*arguments: object) -> BaseProcess:
    # A plain fork would inherit the listening socket, and locks that other threads hold. A fork
    # server saves each job the seconds that importing takes.
    process: BaseProcess
    if sys.platform != "win32" and multiprocessing.get_start_method() != "spawn":
        forking = multiprocessing.get_context("forkserver")
        forking.set_forkserver_preload([__name__])
        process = forking.Process(target=_work, args=arguments, daemon=True)
        # It needs a file for its socket, which a full disk may refuse.
        with suppress(OSError):
            process.start()
            return process
    process = multiprocessing.get_context("spawn").Process(
        target=_work, args=arguments, daemon=True
    )
    process.start()
    return process


def _work(settings: Settings, pickled: bytes, sender: Connection) -> None:
    def send(message: float | Outcome) -> None:
        # If the parent has gone, this process is about to end.
        with suppress(OSError):
            sender.send(message)

    threading.Thread(target=_end_with_parent, daemon=True).start()
    # Ctrl+C reaches every process of the terminal. The parent decides what it means.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if sys.platform != "win32":
        os.nice(_NICENESS)
    try:
        services = Services(settings)
        services.cache = Cache(settings, writes_shared=False)
        order: Order = pickle.loads(pickled)
        result = order.carry_out(services, lambda done, total: send(done / max(total, 1)))
        send(Outcome(pickle.dumps(result)))
    except Exception as error:
        send(Outcome(error=explain(error)[0]))


def _end_with_parent() -> None:
    """A parent that crashes has no chance to stop its jobs."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
