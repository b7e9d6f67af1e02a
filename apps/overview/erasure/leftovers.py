"""Where an erased person's given or family name remains on its own.

It may as well be someone else's, or an ordinary word, so a coordinator decides.
"""

from dataclasses import dataclass, field
from functools import cache

from django.db import models
from django.utils.crypto import salted_hmac
from django.utils.text import capfirst

from apps.accounts.models import Organisation
from apps.common.deletable import including_deleted, path_to
from apps.common.zones import zone_choices
from apps.debriefs.models import Debrief
from apps.drills.models import Drill
from apps.evaluations.domain.responses import responses_of
from apps.evaluations.models import Evaluation
from apps.overview.erasure.rewriting import Finder, TextField, find_values, remove_words, strings_in
from apps.overview.models import NameSearch
from apps.reports.domain.names import Names, Spans

_CONTEXT = 80


@dataclass
class Leftover:
    """One text, wherever it stands: next year's copy of a day has the same."""

    text: str
    spans: Spans
    places: list[str] = field(default_factory=list)

    @property
    def key(self) -> str:
        return _digest(self.text)

    @property
    def pieces(self) -> list[tuple[str, bool]]:
        """The text around the names, and whether each piece is one."""
        cuts = [0, *(edge for span in self.spans for edge in span), len(self.text)]
        cuts[0], cuts[-1] = max(0, cuts[1] - _CONTEXT), cuts[-2] + _CONTEXT
        return [(self.text[cuts[i] : cuts[i + 1]], i % 2 == 1) for i in range(len(cuts) - 1)]


def start_search(organisation: Organisation, names: Names) -> NameSearch:
    return organisation.name_searches.create(digests=sorted(map(_digest, names.parts)))


def close_search(search: NameSearch) -> None:
    """The texts that were not cleaned stay as they are."""
    search.delete()


@including_deleted()
def find_leftovers(search: NameSearch) -> list[Leftover]:
    find = _finder(search)
    found: dict[str, Leftover] = {}
    for text_field, value, rows in find_values(search.organisation, find):
        for text in dict.fromkeys(filter(find, strings_in(value))):
            if _may_be_shown(text_field, rows, text):
                leftover = found.setdefault(text, Leftover(text, find(text)))
                leftover.places += sorted(_places(text_field, rows) - {*leftover.places})
    return list(found.values())


def remove_leftovers(search: NameSearch, keys: list[str]) -> None:
    """From the texts with these keys. One that has been changed since it was listed stays."""
    find = _finder(search)
    remove_words(
        search.organisation, lambda text: find(text) if find(text) and _digest(text) in keys else []
    )


def _finder(search: NameSearch) -> Finder:
    organisation, zones = search.organisation, dict(zone_choices())
    others = Names(
        name
        for named in (organisation.people, organisation.members)
        for name in named.values_list("name", flat=True)
    )
    is_theirs = cache(lambda word: _digest(word) in search.digests)
    return cache(lambda text: [] if text in zones else others.lone_words_in(text, is_theirs))


def _may_be_shown(text_field: TextField, rows: models.QuerySet[models.Model], text: str) -> bool:
    if text_field.model is Evaluation:  # even a hit would tell something of a sealed form
        visible = responses_of(Drill.objects.get(pk__in=rows.values("drill"))).visible
        return any(text in counts for counts in visible.counts.values())
    if text_field.model is Debrief:  # any other is built again from the texts that are listed
        return rows.exclude(run__positions_erased_at=None).exists()
    return True


def _places(text_field: TextField, rows: models.QuerySet[models.Model]) -> set[str]:
    place = str(capfirst(text_field.model._meta.verbose_name))
    if not text_field.is_json:
        place = f"{place}, {text_field.field.verbose_name}"
    if path := path_to(text_field.model, Drill):
        return {f"{day}: {place}" for day in Drill.objects.filter(pk__in=rows.values(path))}
    return {place}


def _digest(text: str) -> str:
    return salted_hmac("name search", text, algorithm="sha256").hexdigest()[:20]
