"""Who is asking. A browser is known by a random key in a cookie; the store sees only its hash."""

import hashlib
import secrets

from flask import Response, request

COOKIE = "spreadplot_owner"
# The longest that browsers allow. It starts again with every visit.
_LIFETIME = 400 * 24 * 3600


def current_owner() -> str | None:
    """None for a program that sends no cookie."""
    key = request.cookies.get(COOKIE, "")
    return hashlib.sha256(key.encode()).hexdigest() if len(key) >= 32 else None


def recognise(response: Response) -> Response:
    """Give a browser its key along with the page."""
    if response.mimetype == "text/html":
        key = request.cookies[COOKIE] if current_owner() else secrets.token_urlsafe(32)
        response.set_cookie(
            COOKIE, key, _LIFETIME, httponly=True, samesite="Lax", secure=request.is_secure
        )
    return response
