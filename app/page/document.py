"""The HTML round the page, which loads the styles and the browser's modules."""

import functools
import hashlib
from html import escape
from importlib import resources
from pathlib import Path

ASSETS = Path(str(resources.files("spreadplot.assets")))


def _assets(*patterns: str) -> list[Path]:
    return sorted(path for pattern in patterns for path in ASSETS.glob(pattern))


@functools.cache
def assets_path() -> str:
    """A folder name that changes with the assets, so that browsers may keep them for good."""
    files = _assets("*.svg", "css/*.css", "js/**/*.js")
    return "assets-" + hashlib.sha256(b"".join(map(Path.read_bytes, files))).hexdigest()[:10]


def document(prefix: str) -> str:
    """Dash's index template, for an app served under a path prefix."""
    tags = {
        "logo.svg": '<link rel="icon" href="{}">',
        "css/*.css": '<link rel="stylesheet" href="{}">',
        # All at once, since imports would otherwise be found one level at a time.
        "js/**/*.js": '<link rel="modulepreload" href="{}">',
        "js/main.js": '<script type="module" async src="{}"></script>',
    }
    links = [
        tag.format(escape(f"{prefix}{assets_path()}/{path.relative_to(ASSETS).as_posix()}"))
        for pattern, tag in tags.items()
        for path in _assets(pattern)
    ]
    return (
        '<!DOCTYPE html><html lang="en"><head>{%metas%}<title>{%title%}</title>{%css%}'
        + "".join(links)
        + "</head><body><noscript>Spreadplot needs JavaScript.</noscript>"
        "{%app_entry%}{%config%}{%scripts%}{%renderer%}</body></html>"
    )
