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
    """None for a program that sends no cookie."""
    return LIBRARY if in_library() else browser_owner()


def browser_owner() -> str | None:
    """Who this browser is without the library's key."""
    key = request.cookies.get(COOKIE, "")
    return hashlib.sha256(key.encode()).hexdigest() if len(key) >= 32 else None


def library_key() -> LibraryKey | None:
    """None if the server has none, or the request is from elsewhere."""
    key: LibraryKey | None = current_app.extensions.get(KEY_EXTENSION)
    return key if key and is_direct() else None


def has_given_key() -> bool:
    key = library_key()
    return key is not None and same(request.cookies.get(key.cookie_name, ""), key.cookie_value)


def in_library() -> bool:
    """The key does not stand in for the password."""
    return has_given_key() and not g.get("guest")


def recognise(response: Response) -> Response:
    """Give a browser its key along with the page, and renew its place in the library."""
    if response.mimetype == "text/html":
        own = request.cookies[COOKIE] if browser_owner() else secrets.token_urlsafe(32)
        set_cookie(response, COOKIE, own)
        if response.status_code == 200 and has_given_key() and (key := library_key()):
            set_cookie(response, key.cookie_name, key.cookie_value)
    return response


def set_cookie(response: Response, name: str, value: str, seconds: int = _LIFETIME) -> None:
    """For this server's prefix only. Of two with one name, browsers send the narrower first."""
    path, secure = request.script_root or "/", request.is_secure
    response.set_cookie(
        name, value, seconds, path=path, httponly=True, samesite="Lax", secure=secure
    )
