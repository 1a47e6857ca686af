"""The words in which any failure reaches the user."""

import errno
import logging
import traceback

from pydantic import ValidationError
from werkzeug.exceptions import HTTPException

from corrlib import DataError

from .model.bounds import past_bound
from .model.refusal import Refusal
from .storage.store import NotFound, StoreError
from .storage.store.errors import DISK_FULL, TEMPORARY_WARNING, StoreFull

logger = logging.getLogger(__name__)

GONE = (
    "There is no analysis at this address. The link may be incomplete, or it was deleted, has "
    "expired or was withdrawn, which ends the copies made from it too."
)


def explain(error: Exception) -> tuple[str, int]:
    """The message and the HTTP status for an error."""
    match error:
        case Refusal():
            return str(error), error.status
        case DataError():
            return str(error), 422
        case ValidationError():
            problem = error.errors()[0]
            if words := past_bound(problem):
                return words, 400
            where = ".".join(map(str, problem["loc"])) or "request"
            return f"That cannot be used ({where}): {problem['msg']}.", 400
        case NotFound():
            return GONE, 404
        case StoreFull():
            return str(error), 413
        case StoreError():
            return str(error), 503
        case OSError(errno=errno.ENOSPC | errno.EDQUOT | errno.EFBIG):
            return DISK_FULL, 503
        case FileNotFoundError() if "No usable temporary directory" in str(error):
            # Python's word for it when every temporary folder is full.
            return TEMPORARY_WARNING, 503
        case HTTPException():
            return error.description or error.name, error.code or 500
    # Where it happened, but not the message, which may quote the user's data.
    frames = "".join(traceback.format_tb(error.__traceback__))
    logger.error("Unexpected %s\n%s", type(error).__name__, frames)
    return "Something went wrong on the server. Your analysis is as it was.", 500
