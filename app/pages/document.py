"""The HTML round the page, which loads the styles and the browser's modules."""

from html import escape
from importlib import resources
from pathlib import Path

ASSETS = Path(str(resources.files("spreadplot.assets")))


def document(prefix: str) -> str:
    """Dash's index template, for an app served under a path prefix."""

    def addresses(pattern: str) -> list[str]:
        paths = sorted(path.relative_to(ASSETS).as_posix() for path in ASSETS.glob(pattern))
        return [escape(f"{prefix}assets/{path}") for path in paths]

    links = [
        *(f'<link rel="icon" href="{each}">' for each in addresses("logo.svg")),
        *(f'<link rel="stylesheet" href="{each}">' for each in addresses("css/*.css")),
        # All at once, since imports would otherwise be found one level at a time.
        *(f'<link rel="modulepreload" href="{each}">' for each in addresses("js/**/*.js")),
        *(
            f'<script type="module" async src="{each}"></script>'
            for each in addresses("js/main.js")
        ),
    ]
    return (
        '<!DOCTYPE html><html lang="en"><head>{%metas%}<title>{%title%}</title>{%css%}'
        + "".join(links)
        + "</head><body><noscript>Spreadplot needs JavaScript.</noscript>"
        "{%app_entry%}{%config%}{%scripts%}{%renderer%}</body></html>"
    )
