import io
import json
from pathlib import Path

import corrlib

INPUTS = Path(__file__).parent / "inputs"
EXPECTED = json.loads((INPUTS / "expected.json").read_text(encoding="utf-8"))


def read(content, **overrides):
    """Read text or bytes as if they were a file."""
    data = content.encode() if isinstance(content, str) else content
    return corrlib.read(io.BytesIO(data), **overrides)


def as_text(rows, separator=","):
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


def questions(reading):
    return [notice for notice in reading.notices if notice.needs_confirmation]


def told(reading):
    return " ".join(notice.text for notice in reading.notices)
