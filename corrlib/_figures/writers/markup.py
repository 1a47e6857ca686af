"""What the two formats that are written in XML share."""

import re
from html import escape

_NOT_IN_XML = re.compile("[\0-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")


def xml_text(text: str) -> str:
    """A text for an element or an attribute. Characters that XML forbids are spelled out."""
    return escape(_NOT_IN_XML.sub(lambda found: ascii(found[0])[1:-1], text))
