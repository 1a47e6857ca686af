"""Lets the command print on a console or into a pipe of any encoding."""

import codecs
import io
import sys

# The signs in our own messages and reports. Any other is spelled as in Python, such as \u6771.
_PLAIN = {
    "“": '"',
    "”": '"',
    "‘": "'",
    "’": "'",
    "–": "-",
    "—": "-",
    "−": "-",
    "…": "...",
    "×": "x",
    "±": "+/-",
    "≤": "<=",
    "≥": ">=",
    "√": "sqrt ",
    "²": "^2",
    "χ": "chi",
}
_HANDLER = "spreadplot.spell"


def tolerate_any_text() -> None:
    """From now on, a character that standard output or error cannot encode is spelled out."""
    codecs.register_error(_HANDLER, _spell)
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=_HANDLER)


def _spell(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    text = error.object[error.start : error.end]
    return "".join(_PLAIN.get(each) or ascii(each)[1:-1] for each in text), error.end
