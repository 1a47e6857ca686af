"""Removes ids, keys and error messages, which may quote data, from what libraries log."""

import logging
import re
import traceback

from flask import Flask

_ID = re.compile(r"/(a|uploads|library)/[^/\s]+")
_KEY = re.compile(r"\b(key|ticket)=[^&\s]+")


def censor_logs(server: Flask) -> None:
    for logger in (server.logger, *map(logging.getLogger, ("waitress", "werkzeug", "dash.dash"))):
        logger.addFilter(_censor)


def _censor(entry: logging.LogRecord) -> bool:
    text = _ID.sub(r"/\1/<id>", _KEY.sub(r"\1=<secret>", entry.getMessage()))
    if entry.exc_info and entry.exc_info[0]:
        kind, _, frames = entry.exc_info
        text += f"\n{''.join(traceback.format_tb(frames))}{kind.__name__}"
    entry.msg, entry.args, entry.exc_info, entry.exc_text = text, (), None, None
    return True
