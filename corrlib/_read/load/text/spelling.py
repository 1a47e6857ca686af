"""Judge whether decoded text is spelt like a real language. On a few words, chardet cannot."""

import re

_ODD_SPELLING = re.compile(
    r"[\x80-\x9f]"
    r"|(?<=[a-z])[\xa1-\xa9\xac\xaf-\xb3\xb6\xb8\xb9\xbc-\xbf](?=[a-z])"  # Bia³ystok
    r"|[\xa1-\u02ff\u2013-\u2122]{5}"  # Ìîñêâà
    r"|[\xc0-\u024f][\u0370-\u06ff]|[\u0370-\u06ff][\xc0-\u024f]"  # two scripts in one word
)
_WORD = re.compile(r"[^\W\d_]{2,}")
_LATIN = re.compile(r"[A-Za-z]")
_OTHER_ALPHABET = re.compile(r"[\u0370-\u06ff\u0e00-\u0e7f]")  # Greek to Arabic, and Thai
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


def plausibility(text: str) -> float:
    """Return a factor for chardet's score of this decoding: 1 if it looks right, less if not."""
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
    """Whether an accented capital follows a small letter, as in GenŹve."""
    accented = _ACCENTED.finditer(word, 1)
    return any(word[match.start() - 1].islower() and match[0].isupper() for match in accented)
