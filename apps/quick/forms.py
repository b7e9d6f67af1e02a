from collections.abc import Iterable, Iterator
from datetime import datetime, timedelta
from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import Organisation
from apps.common.text import one_line
from apps.common.web.edits import guard
from apps.common.web.forms import DateInput, DecimalInput, TimeInput, limit_choices, set_choices
from apps.drills.domain.schedule import moment_on
from apps.drills.models import Person
from apps.quick.domain.crews import ShiftCrew, crews_of, people_named, responders_of
from apps.quick.domain.drills import hours_credited
from apps.quick.domain.responders import implied_by, treatments_in, units_of
from apps.quick.domain.tally_sheet import TallyLine, typed_lines
from apps.quick.models import QuickDrill
from apps.runs.models import Run
from apps.scenarios.cards import Card
from apps.scenarios.domain.library import scenarios_of
from apps.scenarios.models import Scenario
from apps.training.models import QUARTER_HOUR

_LONGEST_NAME = 120
_LONGEST_MINUTES = 8 * 60
_USUAL_MINUTES = 20
_CREW_HAS_CHANGED = _("That crew has changed since this page was opened. Pick it again.")


class PeopleForm(forms.Form):
    """People ticked in the directory, or typed by name."""

    people = forms.TypedMultipleChoiceField(coerce=int, required=False)
    names = forms.CharField(
        label=_("Someone who is not listed"),
        help_text=_("One name to a line. They are added to your people."),
        widget=forms.Textarea({"rows": 3}),
        max_length=5000,
        required=False,
    )

    def __init__(self, organisation: Organisation, data: Any = None) -> None:
        super().__init__(data)
        self.organisation, self.directory = organisation, responders_of(organisation)
        set_choices(self, "people", [(each.pk, each.name) for each in self.directory])

    @property
    def ticked(self) -> list[str]:
        return self["people"].value() or []

    def clean_names(self) -> list[str]:
        names = list(filter(None, map(one_line, self.cleaned_data["names"].splitlines())))
        if any(len(name) > _LONGEST_NAME for name in names):
            raise forms.ValidationError(gettext("A name has up to %d characters.") % _LONGEST_NAME)
        return names

    def picked_people(self) -> list[Person]:
        """It adds those who are new, so call it in the transaction that uses them."""
        ticked = [each for each in self.directory if each.pk in self.cleaned_data["people"]]
        named = people_named(self.organisation, self.cleaned_data["names"])
        return list(dict.fromkeys([*ticked, *named]))


class NewForm(PeopleForm):
    scenario = forms.ModelChoiceField(
        Scenario.objects.none(), error_messages={"required": _("Pick a scenario.")}
    )
    crew = forms.ChoiceField(required=False, error_messages={"invalid_choice": _CREW_HAS_CHANGED})

    def __init__(self, organisation: Organisation, data: Any = None) -> None:
        super().__init__(organisation, data)
        library = scenarios_of(organisation)
        limit_choices(self, "scenario", library)
        counts = ((x, sum(card.is_triaged for card in x.script.patients)) for x in library)
        self.scenarios = [(scenario, count) for scenario, count in counts if count]
        ours = (x for x, _count in self.scenarios if x.script.system == organisation.protocol)
        self.initial["scenario"] = next(ours, self.scenarios[0][0]).pk
        self.crews = crews_of(organisation)
        set_choices(self, "crew", [(crew.key, crew.name) for crew in self.crews])

    def picked_people(self) -> list[Person]:
        """The crew whose button was pressed, and anyone who was ticked or typed besides."""
        crews = (crew for crew in self.crews if crew.key == self.cleaned_data["crew"])
        members = [person for crew in crews for person in crew.people]
        return list(dict.fromkeys([*members, *super().picked_people()]))


class RepeatForm(PeopleForm):
    crews = forms.MultipleChoiceField(
        required=False, error_messages={"invalid_choice": _CREW_HAS_CHANGED}
    )
    patients = forms.ChoiceField(
        label=_("Patients"),
        choices=[
            ("same", _("The same patients. The printed cards can be used again.")),
            ("fresh", _("Fresh patients of the same mix, in case word gets round.")),
        ],
        initial="same",
        widget=forms.RadioSelect,
    )

    def __init__(self, quick: QuickDrill, data: Any = None) -> None:
        drill = quick.drill
        super().__init__(drill.organisation, data)
        self.directory = [x for x in self.directory if x.is_simulated == drill.is_simulated]
        days = quick.shifts.values("drill")
        listed = set(Person.objects.filter(participations__drill__in=days))
        crews = [x for x in crews_of(drill.organisation) if x.is_simulated == drill.is_simulated]
        set_choices(self, "crews", [(crew.key, crew.name) for crew in crews])
        self.crew_list = [crew for crew in crews if not listed.issuperset(crew.people)]
        # The other shifts of the same station are what is usually meant.
        base = ShiftCrew([each.person for each in drill.participants.coming()]).base
        names = set(quick.shifts.values_list("crew", flat=True))
        self.initial["crews"] = [
            x.key for x in self.crew_list if x.base == base and x.shift and x.name not in names
        ]
        self._crews = crews

    def picked_crews(self) -> list[list[Person]]:
        crews = [list(x.people) for x in self._crews if x.key in self.cleaned_data["crews"]]
        return [*crews, *filter(None, [self.picked_people()])]


class CrewForm(PeopleForm):
    present = forms.TypedMultipleChoiceField(
        label=_("Who takes part"), coerce=int, required=False, widget=forms.CheckboxSelectMultiple
    )
    hours = forms.DecimalField(
        label=_("Hours to credit"),
        help_text=_("For each of them. Add the briefing and the debrief if those count too."),
        min_value=QUARTER_HOUR,
        max_value=24,
        step_size=QUARTER_HOUR,
        widget=DecimalInput,
    )

    def __init__(self, quick: QuickDrill, data: Any = None) -> None:
        drill = quick.drill
        super().__init__(drill.organisation, data)
        listed = list(drill.participants.select_related("person"))
        people = {each.person_id for each in listed}
        self.directory = [
            x for x in self.directory if x.pk not in people and x.is_simulated == drill.is_simulated
        ]
        set_choices(self, "present", [(each.pk, str(each)) for each in listed])
        self.initial["present"] = [each.pk for each in listed if each.is_coming]
        if quick.run.phase == Run.Phase.ENDED:
            self.initial["hours"] = hours_credited(quick)
        else:
            del self.fields["hours"]
        guard(self, merges=True, ignoring=["people", "names"])


class SheetForm(forms.Form):
    """The tally sheet: five boxes for each patient, a page of them at a time."""

    day = forms.DateField(label=_("Date"), widget=DateInput)
    start = forms.TimeField(label=_("Started at"), widget=TimeInput)
    minutes = forms.IntegerField(
        label=_("Minutes it lasted"), min_value=1, max_value=_LONGEST_MINUTES
    )

    _BOXES = ("minute", "tag", "treatment", "second", "by")

    def __init__(self, quick: QuickDrill, cards: Iterable[Card], data: Any = None) -> None:
        super().__init__(data)
        self.quick, script = quick, quick.script
        self.labels = [str(card.number) for card in cards]
        self.participants = {f"person:{x.pk}": x for x in quick.drill.participants.with_people()}
        self.units = {f"unit:{unit.pk}": unit for unit in units_of(quick)}
        lines = typed_lines(quick.run)
        tags = [("", "–"), *((each.value, each.label) for each in script.categories)]
        names = [each.name for each in treatments_in(script)]
        names += [name for line in lines.values() for name in line.treatments]
        treatments = [("", "–"), *((name, name) for name in dict.fromkeys(names))]
        who = [(key, str(each)) for key, each in (self.units | self.participants).items()]
        for label in self.labels:
            boxes = {
                "minute": forms.IntegerField(min_value=0, max_value=_LONGEST_MINUTES),
                "tag": forms.ChoiceField(choices=tags),
                "treatment": forms.ChoiceField(choices=treatments),
                "second": forms.ChoiceField(choices=treatments),
                "by": forms.ChoiceField(choices=[("", gettext("The whole crew")), *who]),
            }
            values = _as_boxes(lines[label]) if label in lines else {}
            for (name, box), heading in zip(boxes.items(), self.headings, strict=True):
                box.required, box.initial = False, values.get(name)
                words = {"what": heading, "label": label}
                box.label = gettext("%(what)s, patient %(label)s") % words
                box.widget.attrs["aria-label"] = box.label
                self.fields[f"{name}-{label}"] = box
        self._ask_for_times()
        guard(self, merges=True, ignoring=["day", "start", "minutes"])

    @property
    def headings(self) -> list[str]:
        words = [_("Minute"), _("Tag"), _("Treatment"), _("Second treatment"), _("By")]
        return list(map(str, words))

    @property
    def rows(self) -> Iterator[tuple[str, list[forms.BoundField]]]:
        return ((x, [self[f"{name}-{x}"] for name in self._BOXES]) for x in self.labels)

    @property
    def played(self) -> tuple[datetime, timedelta] | None:
        if "day" not in self.fields:
            return None
        values = self.cleaned_data
        start = moment_on(values["day"], values["start"], self.quick.zone)
        return start, timedelta(minutes=values["minutes"])

    def clean_day(self) -> Any:
        if not 2000 <= (day := self.cleaned_data["day"]).year < 2200:
            raise forms.ValidationError(gettext("Check the year."))
        return day

    def clean(self) -> None:
        self.lines: dict[str, TallyLine | None] = dict.fromkeys(self.labels)
        for label in self.labels:
            minute, tag, *given, by = (self.cleaned_data.get(f"{x}-{label}") for x in self._BOXES)
            treatments = self._with_implied([name for name in given if name])
            if not (tag or treatments) or self.has_error(f"minute-{label}"):
                continue
            if minute is None:
                # The right tag depends on it.
                self.add_error(f"minute-{label}", gettext("Give the minute."))
                continue
            participant, unit = self.participants.get(by or ""), self.units.get(by or "")
            unit_id = participant.unit_id if participant else unit.pk if unit else None
            participant_id = participant.pk if participant else None
            self.lines[label] = TallyLine(minute, tag or "", treatments, participant_id, unit_id)

    def _with_implied(self, names: list[str]) -> tuple[str, ...]:
        offered = treatments_in(self.quick.script)
        implied = (implied_by(each, offered) for each in offered if each.name in names)
        return tuple(dict.fromkeys([*names, *(each.name for each in implied if each)]))

    def _ask_for_times(self) -> None:
        if self.quick.run.phase != Run.Phase.NOT_STARTED:
            for name in ("day", "start", "minutes"):
                del self.fields[name]
            return
        lately = timezone.localtime(timezone.now() - timedelta(hours=1))
        day = min(self.quick.drill.date, lately.date())
        self.initial.update(day=day, start=lately.time(), minutes=_USUAL_MINUTES)


def _as_boxes(line: TallyLine) -> dict[str, object]:
    unit = f"unit:{line.unit_id}" if line.unit_id else ""
    return {
        "minute": line.minute,
        "tag": line.tag,
        **dict(zip(("treatment", "second"), line.treatments, strict=False)),
        "by": f"person:{line.participant_id}" if line.participant_id else unit,
    }
