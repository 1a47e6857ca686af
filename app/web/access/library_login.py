"""Signing in to the library of one's own computer, with the key in the printed address."""

from flask import Response, request

from ...page.login import refusal_page
from ...storage.store import StoreError
from ...storage.store.ownership import LIBRARY
from ..current import current_services
from .library_key import LibraryKey, is_hosted, same
from .owners import browser_owner, has_given_key, in_library, library_key, set_cookie
from .page_requests import asks_for_page, go_to
from .peers import is_other_account

_WRONG = (
    "The key in this address is wrong or no longer valid, so nothing has changed. Use the whole "
    "address that Spreadplot printed after “Your library” when it started."
)
_NOT_HERE = (
    "A key works only on your own computer, not on a shared server or through a proxy. Nothing "
    "has changed."
)
_NOT_JOINED = "This browser's analyses could not be moved into the library, so it keeps its own."


def usable_key() -> LibraryKey | None:
    """The library's key, or None if this request may not sign in with it."""
    return None if is_hosted(current_services().settings) else library_key()


def take_key() -> Response | None:
    """Trade a key for a cookie, before the password's form can keep the key in the history."""
    key = usable_key()
    if key and request.path == "/healthz" and "challenge" in request.args:
        # A second `spreadplot` that finds the port taken asks whether this server has its key.
        proof = key.proof(request.args["challenge"], int(request.environ["SERVER_PORT"]))
        return Response(proof, mimetype="text/plain")
    if not asks_for_page() or not request.args.keys() & {"key", "ticket"}:
        return None
    if key is None:
        return _refuse(_NOT_HERE, 403)
    if "key" in request.args:
        admitted = same(request.args["key"], key.secret)
    else:
        has_ticket = not is_other_account() and key.use_ticket(request.args["ticket"])
        admitted = has_ticket or has_given_key()
    if not admitted:
        return _refuse(_WRONG, 403)
    response = go_to(request.path)
    set_cookie(response, key.cookie_name, key.cookie_value)
    return response


def join_library() -> Response | None:
    """Move what the browser owns into the library, once it is past the password."""
    if not (asks_for_page() and in_library() and (own := browser_owner())):
        return None
    try:
        current_services().store.ownership.merge(own, into=LIBRARY)
    except StoreError as error:
        # Sign the browser out again: inside the library it could not open or delete its own.
        response = _refuse(f"{_NOT_JOINED} {error} Then open the library's address again.", 503)
        if key := library_key():
            set_cookie(response, key.cookie_name, "", 0)
        return response
    return None


def _refuse(message: str, status: int) -> Response:
    return Response(refusal_page(request.script_root, message), status, mimetype="text/html")
