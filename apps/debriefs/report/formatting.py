"""Figures as the debrief writes them."""

from collections.abc import Sequence

from apps.common.text.translation import format_number, ngettext
from apps.common.text.translation import gettext as _

_MOST_NAMED = 8


def format_patients(labels: Sequence[str]) -> str:
    """`Patient 4`, `P04 and P07`, or the first few of many."""
    if len(labels) > _MOST_NAMED:
        words = {"some": format_patients(labels[:_MOST_NAMED]), "more": len(labels) - _MOST_NAMED}
        return _("%(some)s (and %(more)d more)") % words
    listed = labels[0]
    if len(labels) > 1:
        listed = _("%(some)s and %(last)s") % {"some": ", ".join(labels[:-1]), "last": labels[-1]}
    if labels[0].isdecimal():
        return ngettext("Patient %s", "Patients %s", len(labels)) % listed
    return listed


def format_p_value(p: float) -> str:
    if p < 0.001:
        return f"< {format_number(0.001)}"
    # Rounding must not carry it over the line of significance.
    p = min(p, 0.049) if p < 0.05 else p
    return format_number(p, ".3f" if p < 0.1 else ".2f")
