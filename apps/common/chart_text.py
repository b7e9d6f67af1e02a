"""Right-to-left text in a PDF's charts, which the engine draws letter by letter from the left."""

import re
from html import escape, unescape

from arabic_reshaper import reshape
from bidi import get_display

_LABEL = re.compile(r"(<text [^>]*>)([^<]*[\u0590-\u08ff][^<]*)(?=</text>)")


def in_drawing_order(document: str) -> str:
    """With such labels' letters in their joined forms, and in the order in which they are seen."""
    return _LABEL.sub(lambda x: x[1] + escape(get_display(reshape(unescape(x[2])))), document)
