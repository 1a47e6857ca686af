"""The secret that opens the library of one's own computer, and what is derived from it."""

import hmac
import os
import re
import secrets
import tempfile
import threading
import time
from contextlib import suppress
from pathlib import Path

from ...settings import Settings

FILE = "library.key"
# Long enough for a browser to start on a slow computer.
_TICKET_SECONDS = 120


def is_hosted(settings: Settings) -> bool:
    """Whether the server is set up for other people's computers. It then takes no key."""
    return not settings.loopback_only or bool(
        settings.allowed_hosts or settings.trusted_proxies or settings.path_prefix
    )


class LibraryKey:
    """The key of one home folder, with the cookie and the one-time ticket that follow from it."""

    def __init__(self, secret: str) -> None:
        self.secret = secret
        # Browsers send localhost's cookies to every port, so each home names its own, and the
        # value is not the key.
        self.cookie_name = f"spreadplot_library_{self._derive('name')[:12]}"
        self.cookie_value = self._derive("cookie")
        self._ticket, self._ticket_ends = "", 0.0
        self._ticket_lock = threading.Lock()

    @classmethod
    def new(cls) -> "LibraryKey":
        return cls(secrets.token_hex(24))

    @classmethod
    def read(cls, home: Path) -> "LibraryKey | None":
        """None if the file is missing, unreadable or damaged."""
        try:
            secret = (home / FILE).read_text("ascii").strip()
        except (OSError, UnicodeError):
            return None
        # Copying a home can loosen its permissions.
        with suppress(OSError):
            (home / FILE).chmod(0o600)
        return cls(secret) if re.fullmatch("[0-9a-f]{48}", secret) else None

    def write(self, home: Path) -> None:
        """Save the key, whole or not at all, in a file that only this account can read."""
        descriptor, name = tempfile.mkstemp(prefix=f"{FILE}.", dir=home)
        try:
            with os.fdopen(descriptor, "w", encoding="ascii") as file:
                file.write(f"{self.secret}\n")
            Path(name).replace(home / FILE)
        finally:
            Path(name).unlink(missing_ok=True)

    def new_ticket(self) -> str:
        """A key for a browser's command line, which others can read. It works once, and briefly."""
        self._ticket, self._ticket_ends = secrets.token_hex(24), time.monotonic() + _TICKET_SECONDS
        return self._ticket

    def use_ticket(self, given: str) -> bool:
        with self._ticket_lock:
            valid = time.monotonic() < self._ticket_ends and same(given, self._ticket)
            if valid:
                self._ticket_ends = 0.0
        return valid

    def proof(self, challenge: str, port: int) -> str:
        """Shows that the server on a port has this key, without giving the key away."""
        return self._derive(f"proof {port} {challenge}")

    def _derive(self, purpose: str) -> str:
        return hmac.new(self.secret.encode(), purpose.encode(), "sha256").hexdigest()


def same(given: str, secret: str) -> bool:
    """Compare two texts in constant time, so that the timing reveals nothing of the secret."""
    return hmac.compare_digest(given.encode(errors="replace"), secret.encode())
