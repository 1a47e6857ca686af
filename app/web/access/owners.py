"""Who is asking. A browser is known by a random key in a cookie; the store sees only its hash.

Browsers that have given the library's key all count as one owner.
"""

import hashlib
import secrets

from flask import Response, current_app, g, request

from ...storage.store.ownership import LIBRARY
from .library_key import LibraryKey, same
from .peers import is_direct

COOKIE = "spreadplot_owner"
#: Where the command puts the `LibraryKey` among the server's extensions.
KEY_EXTENSION = "spreadplot.library_key"
# The longest that browsers allow. It starts again with every visit.
_LIFETIME = 400 * 24 * 3600


def current_owner() -> str | None:
    """The owner that this request acts as; None for a program that sends no cookie."""
    return LIBRARY if in_library() else browser_owner()


def browser_owner() -> str | None:
    """Who this browser is without the library's key."""
    key = request.cookies.get(COOKIE, "")
    return hashlib.sha256(key.encode()).hexdigest() if len(key) >= 32 else None


def library_key() -> LibraryKey | None:
    """The server's key; None if it has none, or the request is from another computer."""
    key: LibraryKey | None = current_app.extensions.get(KEY_EXTENSION)
    return key if key and is_direct() else None


def has_given_key() -> bool:
    key = library_key()
    return key is not None and same(request.cookies.get(key.cookie_name, ""), key.cookie_value)


def in_library() -> bool:
    """Whether this browser has given the library's key, and the password if there is one."""
    return has_given_key() and not g.get("guest")


def renew_cookies(response: Response) -> Response:
    """Give a browser its key along with the page, and renew its place in the library."""
    if response.mimetype == "text/html":
        own = request.cookies[COOKIE] if browser_owner() else secrets.token_urlsafe(32)
        set_cookie(response, COOKIE, own)
        if response.status_code == 200 and has_given_key() and (key := library_key()):
            set_cookie(response, key.cookie_name, key.cookie_value)
    return response


def set_cookie(response: Response, name: str, value: str, seconds: int = _LIFETIME) -> None:
    """Set a cookie for this server's prefix. Browsers send it before one for the whole host."""
    path, secure = request.script_root or "/", request.is_secure
    response.set_cookie(
        name, value, seconds, path=path, httponly=True, samesite="Lax", secure=secure
    )
