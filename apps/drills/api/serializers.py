from dataclasses import asdict, replace
from datetime import time
from functools import cached_property
from typing import Any

from django.utils.translation import gettext as _
from rest_framework import serializers

from apps.accounts.models import User
from apps.accounts.permissions import IdField, OwnField
from apps.agencies.fields import NameSerializerField
from apps.agencies.models import Agency, Shift, Station, Unit
from apps.drills.domain.checklists import ChecklistItem, checklist_of
from apps.drills.domain.crews import Filling
from apps.drills.domain.day_cast import DayCast
from apps.drills.domain.namesakes import Namesakes
from apps.drills.domain.packing import packing_list
from apps.drills.domain.planners import people_seen_by
from apps.drills.domain.posts import PostEntry, Posts
from apps.drills.domain.role_sheets import Gap
from apps.drills.domain.timetable import Afternoon
from apps.drills.models import Drill, PackingItem, Participant, Person, Session
from apps.drills.models.posts import LONGEST_POST_NAME, MOST_PLACES
from apps.drills.roles import Place
from apps.drills.roles.candidates import ADULT_AGE
from apps.drills.roles.words import read_role
from apps.scenarios.models import Scenario


class DrillSerializer(serializers.ModelSerializer[Drill]):
    class Meta:
        model = Drill
        fields = [
            *("id", "name", "date", "place", "time_zone", "is_simulated", "is_quick"),
            "emergency_phrase",
            *("radio_notes", "leader_vest", "evaluator_vest", "shadow_vest", "prints_both_sides"),
            *("has_full_packets", "kind", "sponsor", "grant", "protocol"),
            *("staff_vest", "casting", "responders_play_patients", "minors_play_up_to"),
        ]


class SessionSerializer(serializers.ModelSerializer[Session]):
    scenario = OwnField(queryset=Scenario.objects.all(), required=False, allow_null=True)
    ends_at = serializers.DateTimeField(read_only=True)
    overlaps = serializers.SerializerMethodField()

    class Meta:
        model = Session
        fields = [
            *("id", "kind", "title", "starts_at", "minutes", "ends_at", "overlaps", "place"),
            *("notes", "lecture", "scenario", "is_taught", "staffing", "responders", "has_begun"),
        ]

    def get_overlaps(self, session: Session) -> list[int]:
        return [each.pk for each in self._schedule if each != session and each.overlaps(session)]

    @cached_property
    def _schedule(self) -> list[Session]:
        return list(self.context["view"].drill.sessions.all())


class TimetableSerializer(serializers.Serializer[None]):
    start = serializers.TimeField(default=time(9))
    afternoon = serializers.ChoiceField(Afternoon.choices)
    scenarios = serializers.ListField(
        child=OwnField(queryset=Scenario.objects.all(), allow_null=True), default=list, max_length=3
    )
    first_is_taught = serializers.BooleanField(default=True)


class ScheduleShiftSerializer(serializers.Serializer[None]):
    minutes = serializers.IntegerField(min_value=-10_000, max_value=10_000)
    first = serializers.IntegerField(required=False, help_text="Without it, the whole day moves.")


class SessionMoveSerializer(serializers.Serializer[None]):
    earlier = serializers.BooleanField()


class ListedRoleField(serializers.CharField):
    """It is stored and given as a key, and may be sent in words."""

    def __init__(self) -> None:
        help_text = "Such as leader:command, staff:controller, patient, or “Triage officer”."
        super().__init__(allow_blank=True, required=False, max_length=80, help_text=help_text)

    def to_internal_value(self, data: Any) -> str:
        text, posts = super().to_internal_value(data), Posts(self.context["view"].organisation.pk)
        try:
            place = posts.place(text)
        except ValueError:
            place = read_role(text, [each.place for each in posts])
        if place is None or not posts.allows(place):
            raise serializers.ValidationError(_("That is not a role."))
        return place.key


class PersonSerializer(serializers.ModelSerializer[Person]):
    role = ListedRoleField()
    agency = NameSerializerField(Agency)
    station = NameSerializerField(Station)
    unit = NameSerializerField(Unit)
    shift = NameSerializerField(Shift)
    age = serializers.IntegerField(
        min_value=0, max_value=ADULT_AGE, required=False, allow_null=True, help_text="Of a child."
    )

    class Meta:
        model = Person
        fields = [
            *("id", "name", "agency", "station", "unit", "shift", "qualification", "experience"),
            *("contact", "is_child", "age", "consent", "offered_consent", "is_simulated"),
            "role",
            *("licence", "licence_expires"),
        ]


class NewPersonSerializer(PersonSerializer):
    may_be = serializers.SerializerMethodField(help_text="Others of that name, to merge or not.")

    class Meta(PersonSerializer.Meta):
        fields = [*PersonSerializer.Meta.fields, "may_be"]

    def get_may_be(self, person: Person) -> list[int]:
        named = Namesakes(person.organisation).named(person.name)
        return [each.pk for each in named if each != person]


class DuplicatesSerializer(serializers.Serializer[Any]):
    people = serializers.ListField(child=serializers.IntegerField())


class OtherPersonSerializer(serializers.Serializer[None]):
    other = OwnField(queryset=Person.objects.all())


class ConsentSerializer(serializers.Serializer[None]):
    is_confirmed = serializers.BooleanField()


class ParticipantSerializer(serializers.ModelSerializer[Participant]):
    person = IdField(lambda view: people_seen_by(view.member))
    name = serializers.CharField(source="person.name", read_only=True)
    role = ListedRoleField()
    left_at = serializers.DateTimeField(
        required=False, allow_null=True, help_text="With the status `left`. Without it, now."
    )

    class Meta:
        model = Participant
        fields = [
            "id",
            "person",
            "name",
            "status",
            "left_at",
            "hours",
            "signed_up",
            "role",
            "unit",
            "shift",
        ]
        read_only_fields = ["unit", "shift"]

    def validate_person(self, person: Person) -> Person:
        if self.instance and self.instance.person != person:
            raise serializers.ValidationError(_("Add the other person, and remove this one."))
        return person


class RoleMoveSerializer(serializers.Serializer[Any]):
    session = serializers.IntegerField(source="session.pk")
    before = serializers.CharField(source="before.key", allow_null=True)
    after = serializers.CharField(source="after.key", allow_null=True)


class PersonChangeSerializer(serializers.Serializer[Any]):
    participant = serializers.IntegerField(source="participant.pk")
    name = serializers.CharField(source="participant.person.name")
    moves = RoleMoveSerializer(many=True)
    needs_paper = serializers.BooleanField()


class RoleLineSerializer(serializers.Serializer[Any]):
    participant = serializers.IntegerField(source="participant.pk")
    name = serializers.CharField(source="participant.person.name")
    place = serializers.CharField(source="place.key")
    title = serializers.CharField(source="place.title")
    is_pinned = serializers.BooleanField()


class RoleGapSerializer(serializers.Serializer[Any]):
    places = serializers.SerializerMethodField()
    reason = serializers.CharField()

    def get_places(self, gap: Gap) -> list[str]:
        return [place.key for place in gap.places]


class RoleSheetSerializer(serializers.Serializer[Any]):
    session = serializers.IntegerField(source="session.pk")
    roles = RoleLineSerializer(source="lines", many=True)
    gaps = RoleGapSerializer(many=True)
    warnings = serializers.ListField(child=serializers.CharField())


class GiveRoleSerializer(serializers.Serializer[None]):
    participant = serializers.IntegerField()
    place = serializers.CharField(help_text="Such as leader:command, patient:4 or observer.")

    def validate_place(self, key: str) -> Place:
        try:
            return Place.from_key(key)
        except ValueError:
            raise serializers.ValidationError(_("That is not a role.")) from None


class GiveRolesSerializer(serializers.Serializer[None]):
    roles = GiveRoleSerializer(many=True)


class SwapRolesSerializer(serializers.Serializer[None]):
    participant = serializers.IntegerField()
    other = serializers.IntegerField()


class PinRoleSerializer(serializers.Serializer[None]):
    participant = serializers.IntegerField()
    is_pinned = serializers.BooleanField()


class ChecklistItemSerializer(serializers.Serializer[Any]):
    text = serializers.CharField()
    target_minutes = serializers.IntegerField(
        min_value=0, max_value=999, allow_null=True, default=None
    )

    def validate(self, item: dict[str, Any]) -> ChecklistItem:
        # A PATCH may leave any field out.
        return ChecklistItem(item.get("text", ""), item.get("target_minutes"))


class ChecklistSerializer(serializers.Serializer[Any]):
    post = serializers.CharField(read_only=True)
    items = ChecklistItemSerializer(many=True)
    is_standard = serializers.BooleanField(read_only=True)


class PlanningPointSerializer(serializers.Serializer[Any]):
    topic = serializers.CharField(read_only=True)
    title = serializers.CharField(read_only=True)
    advice = serializers.CharField(read_only=True)
    is_done = serializers.BooleanField()
    note = serializers.CharField(max_length=300, allow_blank=True, default="")


class PackingItemSerializer(serializers.ModelSerializer[PackingItem]):
    quantity = serializers.SerializerMethodField(help_text="As the plan now has it.")

    class Meta:
        model = PackingItem
        fields = ["id", "name", "each", "basis", "quantity", "is_packed"]

    def get_quantity(self, item: PackingItem) -> int:
        return self._quantities[item.pk]

    @cached_property
    def _quantities(self) -> dict[int, int]:
        lines = packing_list(DayCast(self.context["view"].drill))
        return {line.item.pk: line.quantity for line in lines}


class PostChangeSerializer(serializers.Serializer[Any]):
    name = serializers.CharField(max_length=LONGEST_POST_NAME, allow_blank=True, required=False)
    places = serializers.IntegerField(min_value=0, max_value=MOST_PLACES, required=False)
    items = ChecklistItemSerializer(many=True, required=False)


class NewPostSerializer(PostChangeSerializer):
    name = serializers.CharField(max_length=LONGEST_POST_NAME)
    is_staff = serializers.BooleanField(default=False)


class PostSerializer(serializers.Serializer[PostEntry]):
    post = serializers.CharField()
    name = serializers.CharField(source="post.label")
    place = serializers.CharField(source="place.key", help_text="Its holder's role.")
    is_own = serializers.BooleanField(source="post.is_own")
    is_staff = serializers.BooleanField()
    places = serializers.IntegerField(help_text="How many are cast in each scenario.")
    items = ChecklistItemSerializer(many=True)

    def to_representation(self, entry: PostEntry) -> dict[str, Any]:
        in_force = [asdict(item) for item in checklist_of(entry).items]
        return super().to_representation(replace(entry, items=in_force))


class GiveDaySerializer(serializers.Serializer[Any]):
    member = OwnField(queryset=User.objects.all())


class FitCardsSerializer(serializers.Serializer[None]):
    mechanism = serializers.CharField(
        default="",
        help_text="A key from /scenarios/mechanisms/, to add patients for the actors left over.",
    )


class FillingSerializer(serializers.Serializer[Any]):
    resource = serializers.CharField(source="name")
    unit = serializers.IntegerField(source="crew.unit.pk", allow_null=True)
    crew = serializers.SerializerMethodField(help_text="The participants' ids.")
    shortfalls = serializers.ListField(child=serializers.CharField())

    def get_crew(self, filling: Filling) -> list[int]:
        return [each.pk for each in filling.crew.members] if filling.crew else []


class SessionUnitsSerializer(serializers.Serializer[Any]):
    session = serializers.IntegerField()
    resources = FillingSerializer(many=True)


class FillResourcesSerializer(serializers.Serializer[None]):
    units = serializers.DictField(
        child=OwnField(queryset=Unit.objects.all(), allow_null=True),
        help_text="A unit's id, or null, by the resource's name.",
    )


class SeatSerializer(serializers.Serializer[None]):
    participant = serializers.IntegerField(min_value=1, max_value=10**18)
    unit = OwnField(queryset=Unit.objects.all(), allow_null=True)
    shift = OwnField(
        queryset=Shift.objects.all(),
        allow_null=True,
        default=None,
        help_text="Without it, theirs stays.",
    )
