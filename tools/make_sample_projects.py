"""Write sample projects and links of the current version, which every later release must open.

Run it from the project's folder after raising the version. A released sample is never rewritten.
"""

import gzip
import io
import sqlite3
import tempfile
from contextlib import closing
from pathlib import Path

from spreadplot.exports.project import VERSION
from spreadplot.settings import Settings
from spreadplot.web.server import create_app

TESTS = Path(__file__).parents[1] / "tests"
ACTIONS: dict[str, list[dict[str, object]]] = {
    "doctorates": [
        {
            "type": "set",
            "path": "table.edits",
            "value": [{"kind": "merge", "side": "rows", "labels": ["Biology"], "name": "Life"}],
        },
        {"type": "set", "path": "report.level", "value": "detailed"},
        {"type": "flip", "axis": 0},
        {"type": "move", "keys": ["r:Physics"], "delta": [0.05, -0.02]},
    ],
    "survey": [
        {"type": "variable_role", "variable": "Sex", "role": "supplementary"},
        {"type": "variable_role", "variable": "Pulse", "role": "active"},
        {"type": "rare", "variable": "Smoke", "how": "pool"},
        {"type": "set_passive", "variable": "Clap", "category": "(missing)", "passive": True},
        {"type": "set", "path": "stability.ellipses", "value": True},
        {"type": "set", "path": "display.color_by", "value": "Sex"},
    ],
    "wg93": [
        {"type": "set", "path": "method", "value": "table"},
        {"type": "set", "path": "scaling", "value": "row"},
        {"type": "set", "path": "table.rows", "value": {"5": "supplementary"}},
    ],
}


def main() -> None:
    with tempfile.TemporaryDirectory() as home:
        client = create_app(Settings(home=Path(home))).server.test_client()
        for name, actions in ACTIONS.items():
            table = io.BytesIO((TESTS / "reference" / "tables" / f"{name}.csv").read_bytes())
            opened = client.post("/api/datasets", data={"file": (table, f"{name}.csv")})
            address = "/_ui" + opened.get_json()["url"]
            state = {"analysis": client.get(address).get_json()["analysis"]}
            for action in actions:
                answer = client.post(f"{address}/scene", json=state | {"action": action})
                if answer.status_code != 200:
                    raise SystemExit(answer.text)
                state["analysis"] = answer.get_json()["analysis"]
            state["view"] = {"tabs": {"view": "report"}}
            path = TESTS / "app" / "projects" / f"{name}-{VERSION}.spreadplot"
            path.write_bytes(client.post(f"{address}/export/project", json=state).data)
            print(path)
            client.post(f"{address}/share", json=state)
        # The same analyses as links, in a store as the server left it.
        with closing(sqlite3.connect(Path(home) / "spreadplot.sqlite")) as database:
            database.execute("VACUUM INTO ?", [f"{home}/copy"])
        links = TESTS / "app" / "stores" / f"links-{VERSION}.sqlite.gz"
        links.write_bytes(gzip.compress(Path(home, "copy").read_bytes(), mtime=0))
        print(links)


if __name__ == "__main__":
    main()
