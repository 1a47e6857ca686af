"""Judge whether decoded text is spelt like a real language. On a few words, chardet cannot."""

import re
from itertools import pairwise

_ODD_SPELLING = re.compile(
    r"[\x80-\x9f\u2500-\u25a0]"  # control characters, and pieces of boxes
    r"|(?<=[a-z])[\xa1-\xa9\xac\xaf-\xb3\xb6\xb8\xb9\xbc-\xbf](?=[a-z])"  # Bia³ystok
    r"|[\xa1-\u02ff\u2013-\u2122]{5}"  # Ìîñêâà
    r"|[\xc0-\u024f][\u0370-\u06ff]|[\u0370-\u06ff][\xc0-\u024f]"  # two scripts in one word
)
_WORD = re.compile(r"[^\W\d_]{2,}")
_LATIN = re.compile(r"[A-Za-z]")
_OTHER_ALPHABET = re.compile(r"[\u0370-\u06ff\u0e00-\u0e7f]")  # Greek to Arabic, and Thai
_BESIDE_LATIN = re.compile(r"[a-z][^\0-\x7f](?![^\0-\x7f])|(?<![^\0-\x7f])[^\0-\x7f][a-z]")
_ACCENTED = re.compile(r"[\xc0-\xd6\xd8-\xf6\xf8-\u017f]")
_ALPHABETS = {
    "Catalan": "àçèéíïòóúü",
    "Croatian": "čćđšž",
    "Czech": "áčďéěíňóřšťúůýž",
    "Danish": "åæéø",
    "Estonian": "äõöšüž",
    "French": "àâæçèéêëîïôœùûüÿ",
    "German": "äéößü",
    "Hungarian": "áéíóöőúüű",
    "Icelandic": "áæðéíóöúýþ",
    "Italian": "àèéìòù",
    "Latvian": "āčēģīķļņšūž",
    "Lithuanian": "ąčėęįšūųž",
    "Polish": "ąćęłńóśźż",
    "Portuguese": "àáâãçéêíóôõúü",
    "Romanian": "ăâîşţ",
    "Slovak": "áäčďéíĺľňóôŕšťúýž",
    "Spanish": "áéíñóúü",
    "Swedish": "åäéö",
    "Turkish": "âçğıîöşûü",
}


#: The codes of each East Asian standard's everyday characters, and how much one speaks for it.
#: Korean's count for more than Chinese's, since all of them are valid Chinese too.
EVERYDAY_CODES = {
    "cp949": (rb"[\xb0-\xc8][\xa1-\xfe]", 1.25),
    "gb18030": (rb"[\xa1\xa3\xb0-\xf7][\xa1-\xfe]", 1.1),
    "euc_jis_2004": (rb"[\xa1-\xa5\xb0-\xcf][\xa1-\xfe]", 1.25),
    "big5hkscs": (rb"[\xa1\xa4-\xc6].", 1.1),
    "cp932": (rb"[\x81-\x83\x88-\x98].", 1.3),
}


def plausibility(text: str, encoding: str) -> float:
    """Return a factor for chardet's score of this decoding: 1 or more if it looks right."""
    if encoding in EVERYDAY_CODES:
        pattern, weight = EVERYDAY_CODES[encoding]
        codes = [c.encode(encoding, "replace") for c in dict.fromkeys(text) if not c.isascii()][:30]
        everyday = sum(bool(re.fullmatch(pattern, code)) for code in codes)
        odd = len(codes) - everyday + 2 * len(_BESIDE_LATIN.findall(text)[:30])
        return float(weight**everyday * 0.4**odd)
    words = [word for word in _WORD.findall(text[:20_000]) if not word.isascii()]
    # A look-alike Latin letter slips into real Cyrillic now and then, but not into most words.
    mixed = sum(bool(_LATIN.search(word) and _OTHER_ALPHABET.search(word)) for word in words)
    if mixed > len(words) / 2:
        return 0.01
    oddities = len(_ODD_SPELLING.findall(text)) + sum(map(_has_stray_capital, words))
    return (1 if is_one_language(text) else 0.6) / (1 + oddities)


def is_one_language(text: str) -> bool:
    """Whether one alphabet has all the accented Latin letters."""
    letters = set(_ACCENTED.findall(text[:20_000].lower()))
    return any(letters.issubset(alphabet) for alphabet in _ALPHABETS.values())


def _has_stray_capital(word: str) -> bool:
    """Whether a capital beyond ASCII follows a small letter, as in GenŹve."""
    return any(a.islower() and b.isupper() and not b.isascii() for a, b in pairwise(word))
