"""The optional password. Browsers give it once, for a signed cookie; programs, in a header."""

import hashlib
import hmac

from flask import Blueprint, Response, g, request
from itsdangerous import TimestampSigner

from ...model.base import digest
from ...model.refusal import Refusal
from ...page.document import assets_path
from ...page.login import login_page
from ...storage.store import NotFound
from ..current import current_services
from .library_login import take_key
from .owners import set_cookie
from .page_requests import PAGE, go_to
from .rate_limits import TooOften, allowance
from .rights import LOCKED, readable

_COOKIE = "spreadplot_pass"
_LIFETIME = 30 * 24 * 3600
_FREE_GUESSES, _SECONDS_PER_GUESS = 10, 60
_WRONG = "That is not the password."
# What it takes to explore a link. These routes ask `readable` for their record.
_GUEST_BLUEPRINTS = "analyses", "data", "exports", "jobs", "variables"

blueprint = Blueprint("password", __name__)


def check_password() -> Response | None:
    """Let a request pass, perhaps as a guest's, or ask for the password."""
    if answer := take_key():
        return answer
    settings, path = current_services().settings, request.path
    if settings.password is None or path in ("/healthz", "/login"):
        return None
    if path.startswith(f"/{assets_path()}/") or has_signed_in():
        return None
    scheme, _, given = request.headers.get("Authorization", "").partition(" ")
    if scheme.lower() == "bearer":
        # WSGI hands over a header's bytes as Latin-1.
        _check_guess(given.encode("latin-1", "replace"))
        return None
    g.guest = True
    if settings.open_links and _is_open_to_guests():
        return None
    if request.method in ("GET", "HEAD") and PAGE.fullmatch(path):
        return _form(path)
    if path.startswith("/api/"):
        raise Refusal('Send the password in the header "Authorization: Bearer PASSWORD".', 401)
    raise Refusal(LOCKED, 401)


def has_signed_in() -> bool:
    """Whether this browser has given today's password."""
    return bool(_valid_cookies())


@blueprint.route("/login", methods=["GET", "POST"])
def login() -> Response:
    request.max_content_length = 2**14
    page = request.form.get("page", "")
    page = page if PAGE.fullmatch(page) else "/"
    response = go_to(page)
    if request.method == "POST" and _password():
        try:
            _check_guess(request.form.get("password", "").encode())
        except Refusal as refusal:
            return _form(page, refusal)
        set_cookie(response, _cookie_name(), _signer().sign("in").decode(), _LIFETIME)
    return response


@blueprint.post("/_ui/logout")
def logout() -> Response:
    response = Response(status=204)
    for name in _valid_cookies():
        response.delete_cookie(name, path="/" if name == _COOKIE else request.script_root or "/")
    return response


def _cookie_name() -> str:
    """Browsers keep one set of cookies for all of a host's ports, so the names must differ."""
    port = request.host.rpartition("]")[2].partition(":")[2]
    if port or request.script_root:
        return f"{_COOKIE}_{digest(port, request.script_root)[:12]}"
    return _COOKIE


def _valid_cookies() -> list[str]:
    """The names of the valid sign-in cookies, whichever port or prefix they were set under."""
    if not _password():
        return []
    return [
        name
        for name, value in request.cookies.items(multi=True)
        if name.startswith(_COOKIE) and _signer().validate(value, _LIFETIME)
    ]


def _is_open_to_guests() -> bool:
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


def _check_guess(guess: bytes) -> None:
    allowances = current_services().store.allowances
    guesses = allowance("guesses", _FREE_GUESSES, _SECONDS_PER_GUESS)
    # The right password is refused too, or a guesser could tell it from the wrong ones.
    if seconds := allowances.wait(guesses):
        raise TooOften("There were too many wrong passwords.", seconds)
    if not hmac.compare_digest(_keyed(guess), _keyed(_password())):
        allowances.spend(guesses)
        raise Refusal(_WRONG, 401)


def _password() -> bytes:
    password = current_services().settings.password
    return password.get_secret_value().encode(errors="surrogateescape") if password else b""


def _keyed(password: bytes) -> bytes:
    # Without the server's secret, made-up cookies would be a way to guess at full speed.
    secret = current_services().store.secrets.get("password")
    return hmac.digest(secret.encode(), password, "sha256")


def _signer() -> TimestampSigner:
    """Signs cookies with the password, so that a new password signs everybody out."""
    return TimestampSigner(_keyed(_password()), digest_method=hashlib.sha256)


def _form(page: str, refusal: Refusal | None = None) -> Response:
    html = login_page(request.script_root, page, str(refusal or ""))
    status, headers = (refusal.status, refusal.headers) if refusal else (401, {})
    return Response(html, status, headers, mimetype="text/html")
