"""What every response tells the browser not to do."""

from collections.abc import Iterable

from flask import Response

_SOURCES = {
    "default-src": "'none'",
    "connect-src": "'self'",
    "worker-src": "'self'",
    # Dash and the grid add style elements.
    "style-src": "'self' 'unsafe-inline'",
    # Icons are data, and a PNG is drawn from a blob of SVG.
    "img-src": "'self' data: blob:",
    "font-src": "data:",
    "form-action": "'self'",
    "base-uri": "'none'",
    "frame-ancestors": "'none'",
}
_HEADERS = {
    # An address grants access, so it must reach neither another site nor a search engine.
    "Referrer-Policy": "no-referrer",
    "X-Robots-Tag": "noindex, nofollow",
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "DENY",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Permissions-Policy": "camera=(), microphone=(), geolocation=()",
}


def content_policy(script_hashes: Iterable[str]) -> str:
    """A Content-Security-Policy that admits our own files, and these inline scripts."""
    sources = _SOURCES | {"script-src": " ".join(["'self'", *script_hashes])}
    return "; ".join(f"{kind} {allowed}" for kind, allowed in sources.items())


def restrict(policy: str, response: Response) -> Response:
    response.headers.update(_HEADERS | {"Content-Security-Policy": policy})
    if response.mimetype == "text/html":
        # A page comes with its browser's key, which no proxy may hand to another.
        response.headers["Cache-Control"] = "private, no-cache"
    return response
