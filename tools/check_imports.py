"""Check that corrlib imports no web package, at the top of a module or inside a function."""

import ast
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

# A name stands for its family too: dash_ag_grid, flask_caching.
WEB_PACKAGES = ("app", "dash", "flask", "plotly", "spreadplot", "waitress", "werkzeug")


def is_web(module: str) -> bool:
    """Tell whether a dotted name belongs to the server or to a package that only it may use."""
    return module.partition(".")[0].partition("_")[0] in WEB_PACKAGES


def written_imports(package: Path) -> Iterator[str]:
    """Yield a complaint for each import statement of a web package."""
    for path in sorted(package.rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_bytes(), path)):
            if isinstance(node, ast.Import):
                names = [alias.name for alias in node.names]
            elif isinstance(node, ast.ImportFrom) and node.level == 0:
                names = [node.module or ""]
            else:
                continue
            yield from (f"{path}:{node.lineno}: imports {name}" for name in names if is_web(name))


def loaded_imports(package: Path) -> Iterator[str]:
    """Yield a complaint for each web package that importing this one loads, however indirectly."""
    script = f"import sys, {package.name}; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], cwd=package.parent, text=True)
    for name in loaded.split():
        if "." not in name and is_web(name):
            yield f"import {package.name} loads {name}"


def main() -> None:
    package = Path(__file__).parents[1] / "corrlib"
    if complaints := [*written_imports(package), *loaded_imports(package)]:
        sys.exit("\n".join(complaints))
    print("corrlib imports no web package.")


if __name__ == "__main__":
    main()
