"""Keeps other web sites from using a visitor's browser against this server."""

from urllib.parse import urlsplit

from flask import request

from ...model.refusal import Refusal
from ...settings import is_loopback, variable
from ..current import current_services


def check_host() -> None:
    """Refuse unknown host names, since any site can point its own name at 127.0.0.1."""
    settings = current_services().settings
    allowed = {_name(host.strip()) for host in (settings.allowed_hosts or "").split(",")} - {""}
    # Health checks use whatever address the machine has.
    if not settings.loopback_only and (not allowed or request.path == "/healthz"):
        return
    # Such a site could also send X-Forwarded-Host, so the header that this replaced counts too.
    sent = request.environ.get("werkzeug.proxy_fix.orig", {}).get("HTTP_HOST")
    hosts = [request.host, sent] if sent and settings.loopback_only else [request.host]
    for host in hosts:
        if not (_name(host) in allowed or is_own_name(host)):
            raise Refusal(
                "Spreadplot does not answer under this host name. Whoever runs the server can "
                f"add it to {variable('allowed_hosts')}.",
                403,
            )


def check_origin() -> None:
    """Refuse changes that another site asks for. Programs name no origin, and have no cookies."""
    if request.method in ("GET", "HEAD", "OPTIONS"):
        return
    site, origin = request.headers.get("Sec-Fetch-Site"), request.headers.get("Origin")
    if site is not None:
        ours = site in ("same-origin", "none")
    else:
        # Over plain HTTP there is only Origin.
        ours = origin is None or origin.partition("://")[2].lower() == request.host.lower()
    if not ours:
        raise Refusal("Spreadplot takes no requests from other web sites.", 403)


def is_own_name(host: str) -> bool:
    """Whether a Host header is some spelling of localhost."""
    name = _name(host)
    return is_loopback(name) or name.endswith(".localhost")


def _name(host: str) -> str:
    try:
        return (urlsplit(f"//{host}").hostname or "").removesuffix(".")
    except ValueError:
        return ""
