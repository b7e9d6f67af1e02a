"""What each person is told before the day. It is made without reading any scenario."""

from dataclasses import dataclass
from datetime import date, datetime, time
from functools import cached_property

from django.conf import settings
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from apps.accounts.domain.links import SharedLink
from apps.accounts.models import Link
from apps.common.errors import InputError
from apps.common.storage.rows import save_copy
from apps.common.text import one_line, tidy
from apps.common.text.active_language import organisation_language
from apps.drills.domain.attendance import ONLOOKERS
from apps.drills.domain.day_cast import DayCast
from apps.drills.domain.papers import note_roles_out
from apps.drills.domain.personal_links import personal_links
from apps.drills.domain.schedule import moment_on
from apps.drills.models import Drill, Participant, Session
from apps.drills.roles import Place
from apps.letters.domain import samples
from apps.letters.domain.addresses import first_address
from apps.letters.models import LetterText, ReturnedWaiver

_MOST_ROLES = 4
_LONGEST_IN_FULL_TYPE = 1000


@organisation_language()
def letter_text(drill: Drill) -> LetterText:
    """A day starts with the waiver that the organisation used last."""
    if drill.is_quick:
        raise InputError(_("A quick drill has no letters."))
    if stored := LetterText.objects.filter(drill=drill).first():
        return stored
    own = LetterText.objects.filter(drill__organisation=drill.organisation_id).exclude(waiver="")
    defaults = {
        "clothing": str(samples.CLOTHING),
        "actors_clothing": str(samples.ACTORS_CLOTHING),
        "waiver": own.order_by("drill__date", "pk").values_list("waiver", flat=True).last() or "",
    }
    return LetterText.objects.get_or_create(drill=drill, defaults=defaults)[0]


def save_letter_text(text: LetterText) -> None:
    """Line breaks could push a letter over its page, so only the waiver keeps them."""
    for name in ("meeting_point", "parking", "clothing", "actors_clothing", "notes", "contact"):
        setattr(text, name, one_line(getattr(text, name)))
    text.waiver = tidy(text.waiver)
    text.save()


def copy_letter_text(source: Drill, drill: Drill) -> None:
    for text in LetterText.objects.filter(drill=source):
        save_copy(text, drill=drill)


@dataclass(frozen=True)
class Letter:
    day: "DayLetters"
    participant: Participant
    link: Link
    places: list[tuple[Session, Place]]
    listed_as: Place | None
    """What the day's list has them down for."""
    waiver_returned_on: date | None

    @property
    def name(self) -> str:
        return self.participant.person.name

    @property
    def agency(self) -> str:
        return self.participant.person.agency_name

    @cached_property
    def email(self) -> str:
        return first_address(self.participant.person.contact)

    @property
    def is_minor(self) -> bool:
        return self.participant.person.is_child_on(self.day.drill.date)

    @property
    def comes_to_act(self) -> bool:
        """Unlike a responder who plays a patient in turn."""
        if self.listed_as:
            return self.listed_as.role.is_acted
        if self.participant.person.responds_on(self.day.drill.date):
            return False
        return all(place.role in ONLOOKERS for _session, place in self.places)

    @property
    def acts(self) -> bool:
        return self.comes_to_act or any(place.role.is_acted for _session, place in self.places)

    @property
    def needs_waiver(self) -> bool:
        return self.is_minor or self.acts

    @property
    def reports_at(self) -> datetime | None:
        return self.day.actors_report_at if self.comes_to_act else self.day.report_at

    @property
    def when(self) -> str:
        if self.reports_at is None:
            day = date_format(self.day.drill.date, "WEEKDAY_DATE_FORMAT")
            return _("%(day)s. We will tell you the time.") % {"day": day}
        words = {
            "day": date_format(self.reports_at, "WEEKDAY_DATE_FORMAT"),
            "time": date_format(self.reports_at, "H:i"),
        }
        sentences = [_("%(day)s, at %(time)s.") % words]
        if end := self.day.ends_at:
            sentences.append(_("We expect to finish at %s.") % date_format(end, "H:i"))
        return " ".join(sentences)

    @property
    def roles(self) -> str:
        lines = [
            f"{each.title_for_players}: {_title(place)}"
            for each, place in self.places[:_MOST_ROLES]
        ]
        if self.listed_as and not lines:
            lines.append(_title(self.listed_as))
        if self.places[_MOST_ROLES:]:
            lines.append(_("The rest are on your own page."))
        return "\n".join(lines) or _("We will tell you when you arrive.")

    @property
    def clothing(self) -> str:
        text = self.day.text
        if self.comes_to_act:
            return text.actors_clothing
        for_acting = text.actors_clothing if self.acts else ""
        lines = [text.clothing, for_acting and _("For acting: %s") % for_acting]
        return "\n".join(filter(None, lines))

    @property
    def waiver_request(self) -> str:
        if self.is_minor:
            return _("A parent or guardian must sign the waiver. Please return it before we start.")
        return _("Please sign the waiver, and return it before we start.") if self.acts else ""

    @cached_property
    def facts(self) -> dict[str, str]:
        """By heading, for the letter, the e-mail and the mail merge alike. Some may be blank."""
        text = self.day.text
        return {
            _("When"): self.when,
            _("Where"): self.day.where,
            _("Parking"): text.parking,
            _("What to wear"): self.clothing,
            _("Your role"): self.roles,
            _("Your unit"): str(self.participant.unit or ""),
            _("Waiver"): self.waiver_request,
            _("Safety"): _("If you are really hurt or ill, say “%s” three times. The play stops.")
            % self.day.drill.emergency_phrase,
            _("Please note"): text.notes,
            _("Questions"): text.contact,
        }

    @property
    def is_long(self) -> bool:
        """Whether it needs smaller type to stay on one page."""
        words = [self.day.drill.name, self.name, self.agency, *self.facts.values()]
        return sum(map(len, words)) > _LONGEST_IN_FULL_TYPE

    @property
    def shared(self) -> SharedLink | None:
        """Only on a server. A laptop cannot be reached from home, and its address changes."""
        is_on_server = settings.PUBLIC_URL.startswith("https://")
        return SharedLink(self.link, settings.PUBLIC_URL) if is_on_server else None

    @property
    def code_advice(self) -> str:
        if self.shared:
            return _("It opens your own page, with your schedule. Keep it to yourself.")
        return _(
            "On the day it opens your own page, with your schedule. We will give you the address "
            "when you arrive. Keep it to yourself."
        )


class DayLetters:
    """A day's letters, as its plan stands now. No-shows get none."""

    def __init__(self, drill: Drill) -> None:
        self.drill, self.text = drill, letter_text(drill)
        self._cast = cast = DayCast(drill)
        self._sessions = list(drill.sessions.all())
        coming = [each for each in cast.participants.values() if each.is_coming]
        waivers = ReturnedWaiver.objects.filter(participant__drill=drill)
        returned = dict(waivers.values_list("participant", "returned_on"))
        self.letters = [
            Letter(self, x, link, cast.roles_of(x), cast.listed_places[x.pk], returned.get(x.pk))
            for x, link in zip(coming, personal_links(drill, coming), strict=True)
        ]

    def find(self, participant_id: int) -> Letter | None:
        return next((x for x in self.letters if x.participant.pk == participant_id), None)

    @property
    def where(self) -> str:
        return "\n".join(filter(None, [self.drill.place, self.text.meeting_point]))

    @property
    def starts_at(self) -> datetime | None:
        return self._sessions[0].starts_at.astimezone(self.drill.zone) if self._sessions else None

    @cached_property
    def ends_at(self) -> datetime | None:
        end = max((each.ends_at for each in self._sessions), default=None)
        return end and end.astimezone(self.drill.zone)

    @property
    def report_at(self) -> datetime | None:
        return self._on_the_day(self.text.report_time) or self.starts_at

    @property
    def actors_report_at(self) -> datetime | None:
        return self._on_the_day(self.text.actors_report_time) or self.report_at

    @property
    @organisation_language()
    def waiver(self) -> list[str]:
        return [line for line in (self.text.waiver or str(samples.WAIVER)).splitlines() if line]

    @property
    def gaps(self) -> list[str]:
        """What to put right before the letters go out."""
        starts_at, report_at = self.starts_at, self.report_at
        found = {
            _("The letters do not say when to report."): report_at is None,
            _("People are told to report after the first session has begun."): (
                starts_at and report_at and starts_at < report_at
            ),
            _("The letters do not say where to report."): not self.where,
            _("The letters say nothing of parking."): not self.text.parking,
            _("Nobody has a role yet."): not any(x.places or x.listed_as for x in self.letters),
            _("The waiver is our model-written sample. Put your agency's own text in."): (
                not self.text.waiver and any(each.needs_waiver for each in self.letters)
            ),
        }
        return [gap for gap, is_there in found.items() if is_there]

    def note_handed_out(self, letters: list[Letter]) -> None:
        """From now on, a change of these people's roles is listed for someone to tell them."""
        note_roles_out(self._cast, [each.participant for each in letters if each.places])

    def _on_the_day(self, clock: time | None) -> datetime | None:
        zone = self.drill.zone
        return None if clock is None else moment_on(self.drill.date, clock, zone).astimezone(zone)


def _title(place: Place) -> str:
    """An actor's card is left out: even its number tells how many patients there are."""
    return _("Actor") if place.role.is_acted else place.title
