"""Numbers for people to read. Files, addresses and drawings keep the point."""

from apps.common.text.translation import get_language, number_separators


def format_number(value: float, spec: str = "g") -> str:
    """`1.5`, or `1,5` in German and Italian. `spec` is that of `format`."""
    text = format(value, spec).translate(str.maketrans(".,", number_separators()))
    return text.replace("%", "\N{NO-BREAK SPACE}%") if get_language() == "de" else text
