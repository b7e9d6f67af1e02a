"""Right-to-left names among left-to-right words."""

import unicodedata


def is_right_to_left(text: str) -> bool:
    """By its first letter, as a browser decides. The PDF engine and Word have to be told."""
    directions = map(unicodedata.bidirectional, text)
    return next((each for each in directions if each in {"L", "R", "AL"}), "L") != "L"


def set_apart(name: str) -> str:
    """So that a figure after it is not drawn into the name, and to its wrong side."""
    ends_leftward = is_right_to_left(name[::-1])
    return f"{name}\N{LEFT-TO-RIGHT MARK}" if ends_leftward else name
