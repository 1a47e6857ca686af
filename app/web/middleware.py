"""Between the network and the app: a proxy's headers, the prefix, content types, compression."""

import mimetypes
from collections.abc import Iterable
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from flask import Flask, Response, request
from flask_compress import Compress
from werkzeug.middleware.proxy_fix import ProxyFix

from ..settings import Settings

# A drag's usual frame is sent sooner than it is packed and unpacked.
_SMALL_FRAME_BYTES = 16_000
# Flask and Dash ask `mimetypes`, which believes the registry of Windows, where any program can
# call a script plain text. Browsers refuse a script, a style sheet or an SVG of the wrong type.
_CONTENT_TYPES = {
    ".js": "text/javascript",
    ".mjs": "text/javascript",
    ".css": "text/css",
    ".svg": "image/svg+xml",
    ".json": "application/json",
    ".map": "application/json",
}


def prepare(server: Flask, settings: Settings) -> None:
    """Call this before adding other hooks, so that compression is the last thing to happen."""
    for extension, content_type in _CONTENT_TYPES.items():
        mimetypes.add_type(content_type, extension)

    app: WSGIApplication = server.wsgi_app
    if settings.path_prefix:
        app = _under(settings.path_prefix, app)
    if settings.trusted_proxies:
        # Each proxy adds to the list of addresses, but replaces the scheme and the host.
        app = ProxyFix(app, x_for=settings.trusted_proxies, x_proto=1, x_host=1)
    server.wsgi_app = app  # type: ignore[method-assign, assignment]

    server.config.update(COMPRESS_REGISTER=False, COMPRESS_LEVEL=3, COMPRESS_BR_LEVEL=3)
    compressor = Compress(server)

    @server.after_request
    def compress(response: Response) -> Response:
        if request.path.endswith("/frame") and (response.content_length or 0) < _SMALL_FRAME_BYTES:
            return response
        if request.path.startswith("/assets") and response.status_code == 200:
            # Flask-Compress has no gzip for streams, and these files are small.
            response.direct_passthrough = False
            response.make_sequence()
        return compressor.after_request(response)


def _under(prefix: str, app: WSGIApplication) -> WSGIApplication:
    """Serve under a prefix, whether or not the proxy has taken it off the path."""

    def prefixed(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        path = environ.get("PATH_INFO", "")
        if path == prefix:
            start_response("308 Permanent Redirect", [("Location", f"{prefix}/")])
            return []
        environ["SCRIPT_NAME"] = prefix
        if path.startswith(f"{prefix}/"):
            environ["PATH_INFO"] = path.removeprefix(prefix)
        return app(environ, start_response)

    return prefixed
