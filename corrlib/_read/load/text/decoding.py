"""Find the encoding of a text file, and convert the text to UTF-8."""

import codecs
import re

import chardet

from ...._core.messages import DataError
from ...base.guesses import Guesses, offer
from ...base.wording import quote
from ..file_bytes import FileBytes, is_utf8
from .spelling import EVERYDAY_CODES, is_one_language, plausibility

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
# The code pages that spreadsheets write. Allowing others would let chardet pick exotic ones.
_CODE_PAGES = {
    "cp1252": "Western",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp1257": "Baltic",
    "cp874": "Thai",
    "cp932": "Japanese",
    "euc_jis_2004": "Japanese (EUC)",
    "gb18030": "Simplified Chinese",
    "big5hkscs": "Traditional Chinese",
    "cp949": "Korean",
    "koi8-r": "Cyrillic (KOI8)",
    "iso8859-2": "Central European (ISO)",
    "mac-roman": "Western (Mac)",
    "cp850": "Western (DOS)",
    "cp866": "Cyrillic (DOS)",
}
_SUPERSETS = {"euc_jp": "euc_jis_2004", "big5": "big5hkscs", "shift_jis": "cp932"}
# A code page's score is multiplied by how common it is, which is 1 for those not listed.
_RARE = {"iso8859-2": 0.7, "cp1257": 0.7, "cp874": 0.7, "mac-roman": 0.6, "cp850": 0.6}
_PRIORS = {"cp1252": 2, **_RARE}
# The best score over the next. A clear lead for Western needs no notice; any narrow lead asks.
_CLEAR_LEAD, _NARROW_LEAD = 2.2, 1.25
# Below this score the detector has next to nothing to go by, and needs a wider lead.
_THIN_EVIDENCE, _THIN_LEAD = 0.02, 1.5
_CONTROLS = re.compile(rb"[\x00-\x08\x0e-\x19\x1b]")
_NOT_ASCII = re.compile(rb"[\x80-\xff]")


def to_utf8(data: FileBytes, guesses: Guesses) -> FileBytes:
    """Return the text as UTF-8. It may still start with a byte-order mark."""
    encoding = guesses.given.get("encoding") or _marked_encoding(data[:4096])
    if encoding in (None, "utf-8") and is_utf8(data):
        guesses.used["encoding"] = "utf-8"
    else:
        data = _recode(data[:], encoding, guesses)
    _refuse_binary(data)
    return data


def _recode(data: bytes, encoding: str | None, guesses: Guesses) -> bytes:
    if encoding is None:
        _refuse_binary(data)
        encoding = guess_code_page(data, guesses)
    guesses.used["encoding"] = encoding
    try:
        return data.decode(encoding, "replace" if guesses.is_preview else "strict").encode()
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise DataError(
            f"Line {line} is not valid {encoding} text. Choose another encoding, or check "
            "that the file is complete."
        ) from error


def _refuse_binary(data: FileBytes) -> None:
    start = data[:65536]
    if len(_CONTROLS.findall(start)) > 1 + len(start) // 100:
        raise DataError("The file is not a table: it holds binary data, or it is damaged.")
    if (zero := data.find(b"\0")) >= 0:
        line = data[:zero].count(b"\n") + 1
        raise DataError(f"Line {line} holds binary data (a zero byte). The file may be damaged.")


def _marked_encoding(start: bytes) -> str | None:
    """Return the encoding that a byte-order mark or a pattern of zero bytes shows, if any."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if start.startswith(mark):
            return encoding
    # Digits and separators give UTF-16 a zero in every other byte.
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > max(len(start) // 10, 5 * min(even, odd)):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def decodes(data: bytes, encoding: str) -> bool:
    """Whether the bytes are valid in an encoding."""
    try:
        data.decode(encoding)
    except (UnicodeDecodeError, LookupError):
        return False
    return True


def guess_code_page(data: bytes, guesses: Guesses) -> str:
    """Choose the encoding of text that is not UTF-8, and say so unless it is plainly Western."""
    sample = _non_ascii_lines(data)
    if _is_damaged_utf8(sample):
        return "utf-8"
    readings: dict[str, tuple[str, float]] = {}
    for score, name in _rank_code_pages(sample):
        if len(readings) < 4 and decodes(sample if readings else data, name):
            readings.setdefault(sample.decode(name), (name, score))
    if not readings:
        raise DataError("The file's encoding could not be told. Choose one, or save it as UTF-8.")
    (text, (best, score)), *others = readings.items()
    lead = score / max((rival for _, (_, rival) in others), default=score / _CLEAR_LEAD)
    is_thin = score < _THIN_EVIDENCE and not (best == "cp1252" and is_one_language(text))
    if best != "cp1252" or lead < _CLEAR_LEAD:
        guesses.tell(
            f"The file does not state its encoding. It was read as {_CODE_PAGES[best]}, which "
            f"gives {_example_word(text, others[0][0] if others else '')}.",
            *(
                offer(f"{_CODE_PAGES[name]}: {_example_word(other, text)}", encoding=name)
                for other, (name, _) in others
            ),
            ask=lead < (_THIN_LEAD if is_thin else _NARROW_LEAD),
        )
    return best


def _rank_code_pages(sample: bytes) -> list[tuple[float, str]]:
    """Rank the code pages by chardet's score, how common each is, and how plausibly it spells."""
    found = {}
    for result in chardet.detect_all(sample, ignore_threshold=True, include_encodings=_CODE_PAGES):
        name = codecs.lookup(result["encoding"] or "ascii").name
        found[_SUPERSETS.get(name, name)] = result["confidence"]
    scores = []
    # On a few rare characters, chardet does not even list the right East Asian code page.
    for name in _CODE_PAGES.keys() & {*found, *EVERYDAY_CODES}:
        spelling = plausibility(sample.decode(name, "replace"), name)
        scores.append(((found.get(name, 0) + 0.002) * _PRIORS.get(name, 1) * spelling, name))
    return sorted(scores, reverse=True)


def _non_ascii_lines(data: bytes) -> bytes:
    """Return the first 200 lines that are not plain ASCII."""
    lines: list[bytes] = []
    position = 0
    while len(lines) < 200 and (match := _NOT_ASCII.search(data, position)):
        start = data.rfind(b"\n", 0, match.start()) + 1
        position = data.find(b"\n", match.end()) + 1 or len(data)
        lines.append(data[start:position])
    return b"".join(lines)


def _is_damaged_utf8(sample: bytes) -> bool:
    """Whether this is UTF-8 with a few bad bytes. A code page would garble all its accents."""
    text = sample.decode("utf-8", "replace")
    bad = text.count("\ufffd")
    good = len(text) - len(text.encode("ascii", "ignore")) - bad
    return good >= max(3, 3 * bad)


def _example_word(text: str, unlike: str = "") -> str:
    """Quote a word that is not ASCII and does not occur in the rival decoding `unlike`."""
    words = [word for word in re.split(r'[\x00-\x20,;"|]+', text[:5000]) if not word.isascii()]
    return quote(next((word for word in words if word not in unlike), text.strip())[:20])
