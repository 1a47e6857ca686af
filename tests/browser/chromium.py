"""Headless Chromium behind dash.testing's Browser, for tests and benchmarks."""

import os
import shutil
from collections.abc import Sequence
from pathlib import Path
from urllib.parse import urlsplit

from dash.testing.browser import Browser
from selenium import webdriver
from selenium.webdriver.common.action_chains import ActionChains

VIEWPORT = 1366, 768
_NAMES = ("chromium", "chromium-browser", "google-chrome")
_FLAGS = (
    "--headless",
    "--disable-gpu",
    "--disable-dev-shm-usage",
    "--force-device-scale-factor=1",
    "--lang=en-US",
    "--no-first-run",
    # The browser talks to this computer and to nothing else.
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
    "--disable-sync",
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1",
)
#: With these flags all tabs share a process, which keeps its compiled scripts from test to test.
#: Benchmarks go without them, as users do.
ONE_RENDERER = "--renderer-process-limit=1", "--disable-site-isolation-trials"


class Chromium(Browser):
    """A browser with a 1366 x 768 viewport. Use it as a context manager, so that it quits.

    Finding an element does not wait; the `wait_for_*` methods do.
    """

    def __init__(self, downloads: Path | None = None, *, flags: Sequence[str] = ()) -> None:
        # Started here, because Browser retries a failed start and then hides the reason.
        self._chrome = _launch(flags)
        super().__init__("chrome", percy_run=False, percy_finalize=False, wait_timeout=20)
        self._chrome.implicitly_wait(0)
        self.reset(downloads)

    def get_webdriver(self) -> webdriver.Chrome:
        # Browser's own would turn off the sandbox for every user.
        return self._chrome

    def reset(self, downloads: Path | None = None) -> None:
        """Become a new visitor in a blank tab. Only the HTTP cache stays, for speed."""
        chrome = self._chrome
        ActionChains(chrome).reset_actions()
        old_tabs = chrome.window_handles
        # A new tab has no session storage, history, emulation or injected scripts.
        chrome.switch_to.new_window("tab")
        new_tab = chrome.current_window_handle
        visited = set()
        for tab in old_tabs:
            chrome.switch_to.window(tab)
            history = chrome.execute_cdp_cmd("Page.getNavigationHistory", {})
            visited |= {urlsplit(entry["url"])[:2] for entry in history["entries"]}
            chrome.close()
        chrome.switch_to.window(new_tab)
        for scheme, host in visited:
            if scheme.startswith("http"):
                everything = {"origin": f"{scheme}://{host}", "storageTypes": "all"}
                chrome.execute_cdp_cmd("Storage.clearDataForOrigin", everything)
        chrome.execute_cdp_cmd("Network.clearBrowserCookies", {})
        chrome.execute_cdp_cmd("Browser.resetPermissions", {})
        self.set_downloads(downloads)
        self.set_viewport(*VIEWPORT)
        # A new tab leaves the focus in the address bar, and the clipboard needs it on the page.
        chrome.execute_cdp_cmd("Emulation.setFocusEmulationEnabled", {"enabled": True})
        # Reading the log empties it.
        chrome.get_log("browser")  # type: ignore[no-untyped-call]

    def set_downloads(self, folder: Path | None) -> None:
        """Save downloads in this folder, or refuse them."""
        self._download_path = str(folder or "")
        allowed = {"behavior": "allow", "downloadPath": self._download_path}
        self._chrome.execute_cdp_cmd(
            "Browser.setDownloadBehavior", allowed if folder else {"behavior": "deny"}
        )

    def set_viewport(self, width: int, height: int) -> None:
        """Give the page exactly this size, even one narrower than a window can be."""
        # The window keeps room for a toolbar, and has to hold the page for the mouse to reach it.
        self._chrome.set_window_size(width, height + 200)
        size = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False}
        self._chrome.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", size)


def _launch(flags: Sequence[str]) -> webdriver.Chrome:
    options = webdriver.ChromeOptions()
    for flag in (*_FLAGS, *flags):
        options.add_argument(flag)
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        # Chromium refuses to run as root with its sandbox.
        options.add_argument("--no-sandbox")
    options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
    browser = next(filter(None, map(shutil.which, _NAMES)), None)
    if browser:
        options.binary_location = browser
    # Selenium Manager fetches whichever of the two is not given.
    os.environ.setdefault("SE_AVOID_STATS", "true")
    driver = shutil.which("chromedriver") if browser else None
    return webdriver.Chrome(options, webdriver.ChromeService(driver))
