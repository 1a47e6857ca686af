"""Recognises requests for the page itself, and redirects them."""

import re

from flask import Response, request

PAGE = re.compile(r"/(?:a/(?P<id>[\w-]+))?", re.ASCII)


def asks_for_page() -> bool:
    return request.method == "GET" and PAGE.fullmatch(request.path) is not None


def go_to(path: str) -> Response:
    """A redirect, which leaves the address that was asked for out of the tab's history."""
    return Response("", 303, {"Location": request.script_root + path}, mimetype="text/html")
