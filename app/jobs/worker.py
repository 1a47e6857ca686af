"""A runner for the board in Redis."""

import logging
import signal
import time

import redis

from ..model.refusal import Refusal
from ..storage.services import Services
from .redis_board import RedisBoard
from .runner import PAUSE_SECONDS, Runner

logger = logging.getLogger(__name__)


def run_worker(services: Services, places: int) -> None:
    """Take jobs. A first signal to stop lets the running ones finish; a second ends them."""
    board, signals = RedisBoard(str(services.settings.redis_url)), []
    runner = Runner(services, board, places)
    for number in signal.SIGTERM, signal.SIGINT:
        signal.signal(number, lambda number, _: signals.append(number))
    announced = failing = False
    while not (signals and runner.idle):
        if len(signals) > 1:
            runner.stop_all()
        try:
            runner.poll(take_more=not signals)
            if not signals:
                board.announce_runner()
        except Refusal as refusal:
            if not failing:
                logger.warning("Redis cannot be used; trying again. %s", _reason(refusal.__cause__))
            failing = True
        else:
            if not announced:
                print("The worker is ready.", flush=True)
            announced, failing = True, False
        time.sleep(PAUSE_SECONDS)


def _reason(error: BaseException | None) -> str:
    # The message of a refused command may quote the data.
    return str(error) if isinstance(error, redis.ConnectionError) else type(error).__name__
