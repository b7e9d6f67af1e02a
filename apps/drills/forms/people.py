"""The directory, and a day's list."""

from datetime import time
from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.agencies.fields import NameField, suggest_names
from apps.agencies.models import Agency, Shift, Station, Unit
from apps.common.text import one_line
from apps.common.web.forms import DateInput, DecimalInput, TimeInput, set_choices
from apps.drills.domain.attendance import is_after_the_day
from apps.drills.domain.namesakes import Namesakes, options_among
from apps.drills.domain.posts import Posts
from apps.drills.domain.schedule import moment_near, moment_on
from apps.drills.models import Drill, Participant, Person
from apps.drills.roles.candidates import ADULT_AGE
from apps.drills.roles.words import listed_title


class PersonForm(forms.ModelForm[Person]):
    agency = NameField(Agency)
    station = NameField(Station, help_text=_("Left blank, it is their unit's."))
    unit = NameField(Unit, help_text=_("For example: Medic 3, Engine 12."))
    shift = NameField(Shift)
    role = forms.ChoiceField(
        label=_("Usual role"),
        required=False,
        help_text=_("Each day's table of roles can change it."),
    )
    age = forms.IntegerField(
        label=_("Age"),
        required=False,
        min_value=0,
        max_value=ADULT_AGE,
        help_text=_("It decides which patients they play."),
    )

    class Meta:
        model = Person
        fields = [
            *("name", "agency", "station", "unit", "shift", "qualification", "experience"),
            *("licence", "licence_expires", "contact", "is_child", "consent", "role"),
        ]
        widgets = {"licence_expires": DateInput()}
        help_texts = {
            "qualification": _("For example: EMT, nurse, dispatcher."),
            "experience": _("Evaluators are chosen from the experienced."),
            "consent": _("Who gave it, and when. A child gets no role until this is filled in."),
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        is_child = self.instance.is_child_on(timezone.localdate())
        self.initial = {
            **self.initial,
            "is_child": is_child,
            "age": self.instance.age if is_child else None,
            **{kind: name for kind, name in self.instance.affiliation.items() if name},
        }
        if "role" in self.fields:
            posts = Posts(self.instance.organisation_id)
            places = dict.fromkeys(filter(None, [*posts.listable, posts.place(self.instance.role)]))
            listed = [(each.key, listed_title(each)) for each in places]
            set_choices(self, "role", [("", _("Whatever suits")), *listed])

    def suggestions(self) -> dict[str, list[str]]:
        return suggest_names(self.instance.organisation)

    def clean_name(self) -> str:
        if name := one_line(self.cleaned_data["name"]):
            return name
        raise forms.ValidationError(self.fields["name"].error_messages["required"])

    def clean(self) -> None:
        self.instance.age = self.cleaned_data.get("age")
        # What was left alone stays the very line, and gives way if the agency or the unit changed.
        for kind in set(self.instance.affiliation) & set(self.fields) - set(self.changed_data):
            if line := getattr(self.instance, kind):
                self.cleaned_data[kind] = line


class EditPersonForm(PersonForm):
    corrects_licence = forms.BooleanField(
        label=_("Put this licence on their past certificates too"),
        help_text=_("Tick it to correct a mistake. Otherwise they keep the licence of their day."),
        required=False,
    )


class NewPersonForm(PersonForm):
    """For a name that the directory has, it asks who is meant."""

    def __init__(self, *args: Any, within: Drill | None = None, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        name = self.data.get("name", "")
        self._namesakes = Namesakes(self.instance.organisation, within).named(name) if name else []
        if self._namesakes:
            self.fields["same_as"] = forms.ChoiceField(
                label=_("The directory has that name already. Who is this?"),
                choices=options_among(self._namesakes).items(),
                widget=forms.RadioSelect,
                error_messages={"required": _("Choose one, so that nobody is entered twice.")},
            )

    @property
    def known(self) -> Person | None:
        chosen = self.cleaned_data.get("same_as")
        return next((each for each in self._namesakes if str(each.pk) == chosen), None)


class SignUpForm(PersonForm):
    """Anyone may open it, so it shows nothing of the standing list."""

    agency = NameField(Agency, widget=forms.TextInput)
    station = unit = shift = role = None  # type: ignore[assignment]

    class Meta(PersonForm.Meta):
        fields = ["name", "agency", "qualification", "experience", "contact", "is_child", "consent"]
        labels = {
            "is_child": _("I am signing up a child, under 18, to play a patient"),
            "consent": _("Your own name, as the parent or guardian who consents"),
        }
        help_texts = {
            "name": _("Of the person who takes part."),
            "qualification": _("For example: EMT, nurse, dispatcher."),
            "experience": _("Choose “Not a responder” if you are coming to act or to watch."),
            "consent": _("The organisers may ask you to confirm it."),
        }

    def clean(self) -> None:
        super().clean()
        data = self.cleaned_data
        if not data.get("is_child"):
            return
        if data.get("age") is None and "age" not in self.errors:
            self.add_error("age", _("Give the child's age."))
        if guardian := data.get("consent"):
            words = {"name": guardian[:120], "day": timezone.localdate().isoformat()}
            data["consent"] = _("%(name)s, by the sign-up form on %(day)s") % words
        elif "consent" not in self.errors:
            self.add_error("consent", _("A child needs a parent's or guardian's consent."))


class LeavingForm(forms.ModelForm[Participant]):
    left_at = forms.TimeField(
        label=_("When did they leave?"),
        widget=TimeInput(),
        help_text=_("Their hours end then, and their later roles are covered."),
    )

    class Meta:
        model = Participant
        fields: list[str] = []

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self._sessions = list(self.instance.drill.sessions.all())
        if (left_at := self.instance.left_at) and not is_after_the_day(left_at, self._sessions):
            self.initial["left_at"] = timezone.localtime(left_at).time()

    def suggest_now(self) -> None:
        """Only while the day is under way."""
        now, sessions = timezone.localtime(), self._sessions
        if sessions and sessions[0].starts_at < now and not is_after_the_day(now, sessions):
            self.initial.setdefault("left_at", now.time())

    def clean(self) -> None:
        if (clock := self.cleaned_data.get("left_at")) is not None:
            drill, sessions = self.instance.drill, self._sessions
            noon = moment_on(drill.date, time(12), drill.zone)
            middle = sessions[len(sessions) // 2].starts_at if sessions else noon
            self.instance.left_at = moment_near(middle, clock, drill.zone)


class ParticipantForm(LeavingForm):
    class Meta:
        model = Participant
        fields = ["status", "hours"]
        widgets = {"hours": DecimalInput}
        help_texts = {
            "hours": _("Left blank, they follow the schedule. Actors and children then earn none.")
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["left_at"].required = False

    def clean(self) -> None:
        super().clean()
        data = self.cleaned_data
        if data.get("status") == Participant.Status.LEFT and data.get("left_at", "") is None:
            self.add_error("left_at", _("Say when they left."))
