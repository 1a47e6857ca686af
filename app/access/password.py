"""The optional password. Browsers give it once, for a signed cookie; programs, in a header."""

import hashlib
import hmac
import re

from flask import Blueprint, Response, g, redirect, request
from itsdangerous import TimestampSigner
from werkzeug.wrappers import Response as Redirection

from ..errors import Refusal
from ..pages.document import assets_path
from ..pages.login import login_page
from ..services import current_services
from ..store import NotFound
from .limits import TooOften, allowance
from .rights import LOCKED, readable

_COOKIE = "spreadplot_pass"
_LIFETIME = 30 * 24 * 3600
_FREE_GUESSES, _SECONDS_PER_GUESS = 10, 60
_WRONG = "That is not the password."
_PAGE = re.compile(r"/(a/[\w-]+)?", re.ASCII)
# What it takes to explore a link. These routes ask `readable` for their record.
_GUEST_BLUEPRINTS = "analyses", "data", "exports", "variables"

blueprint = Blueprint("password", __name__)


def check_password() -> Response | None:
    """Let a request pass, perhaps as a guest's, or ask for the password."""
    settings, path = current_services().settings, request.path
    if settings.password is None or path in ("/healthz", "/login"):
        return None
    if path.startswith(f"/{assets_path()}/") or has_signed_in():
        return None
    scheme, _, given = request.headers.get("Authorization", "").partition(" ")
    if scheme.lower() == "bearer":
        # WSGI hands over a header's bytes as Latin-1.
        _try(given.encode("latin-1", "replace"))
        return None
    g.guest = True
    if settings.open_links and _suits_guests():
        return None
    if request.method in ("GET", "HEAD") and _PAGE.fullmatch(path):
        return _form(path)
    if path.startswith("/api/"):
        raise Refusal('Send the password in the header "Authorization: Bearer PASSWORD".', 401)
    raise Refusal(LOCKED, 401)


def has_signed_in() -> bool:
    """Whether this browser has given today's password."""
    cookie = request.cookies.get(_COOKIE)
    return bool(cookie and _password() and _signer().validate(cookie, _LIFETIME))


@blueprint.route("/login", methods=["GET", "POST"])
def login() -> Redirection:
    request.max_content_length = 2**14
    page = request.form.get("page", "")
    page = page if _PAGE.fullmatch(page) else "/"
    response = redirect(request.script_root + page, 303)
    if request.method == "POST" and _password():
        try:
            _try(request.form.get("password", "").encode())
        except Refusal as refusal:
            return _form(page, refusal)
        token = _signer().sign("in").decode()
        response.set_cookie(
            _COOKIE, token, _LIFETIME, httponly=True, samesite="Lax", secure=request.is_secure
        )
    return response


@blueprint.post("/_ui/logout")
def logout() -> Response:
    response = Response(status=204)
    response.delete_cookie(_COOKIE)
    return response


def _suits_guests() -> bool:
    if request.endpoint != "analysis_page":
        return request.blueprint in _GUEST_BLUEPRINTS or request.path.startswith("/_dash-")
    try:
        readable((request.view_args or {})["id"])
    except Refusal as refusal:
        return refusal.status != 401
    except NotFound:
        # The page says that the link is gone, which a password would not mend.
        pass
    return True


def _try(guess: bytes) -> None:
    tallies = current_services().store.tallies
    guesses = allowance("guesses", _FREE_GUESSES, _SECONDS_PER_GUESS)
    # The right password waits too, or the wait would hide nothing.
    if seconds := tallies.wait(guesses):
        raise TooOften("There were too many wrong passwords.", seconds)
    if not hmac.compare_digest(_keyed(guess), _keyed(_password())):
        tallies.spend(guesses)
        raise Refusal(_WRONG, 401)


def _password() -> bytes:
    password = current_services().settings.password
    return password.get_secret_value().encode(errors="surrogateescape") if password else b""


def _keyed(password: bytes) -> bytes:
    # Without the server's secret, made-up cookies would be a way to guess at full speed.
    secret = current_services().store.tallies.secret("password")
    return hmac.digest(secret.encode(), password, "sha256")


def _signer() -> TimestampSigner:
    """A new password signs everybody out."""
    return TimestampSigner(_keyed(_password()), digest_method=hashlib.sha256)


def _form(page: str, refusal: Refusal | None = None) -> Response:
    html = login_page(request.script_root, page, str(refusal or ""))
    status, headers = (refusal.status, refusal.headers) if refusal else (401, {})
    return Response(html, status, headers, mimetype="text/html")
