from datetime import date, time, timedelta
from decimal import Decimal
from itertools import combinations

import icalendar
import pytest
from django.utils import translation

from apps.common.errors import InputError
from apps.common.text import fingerprint, fold
from apps.common.triage_systems import using_system
from apps.drills.domain import checklists, schedule
from apps.drills.domain.attendance import training_hours
from apps.drills.domain.days import save_drill
from apps.drills.domain.timetable import Afternoon
from apps.drills.models import Drill
from apps.drills.roles import Post
from apps.drills.standard_checklists import item_key
from apps.scenarios.domain.library import copy_scenario
from tests.conftest import signed_in, with_token
from tests.days import field, plan


def times(drill, *kinds):
    return [
        f"{each.starts_at.astimezone(drill.zone):%H:%M}-{each.ends_at.astimezone(drill.zone):%H:%M}"
        for each in drill.sessions.all()
        if each.kind in kinds or not kinds
    ]


def edit(web, session, **changes):
    url = f"/days/{session.drill_id}/schedule/{session.pk}/"
    form = web.get(url).context["form"]
    values = {each.name: each.value() for each in form if each.value() not in (None, False)}
    return web.post(url, {k: v for k, v in (values | changes).items() if v is not None})


@pytest.mark.parametrize(
    ("afternoon", "scenarios", "end", "hours"),
    [
        (Afternoon.THREE, ["13:00-14:00", "14:15-15:15", "15:30-16:30"], "16:30-17:00", 7),
        (Afternoon.TWO, ["13:00-14:30", "15:00-16:30"], "16:30-17:00", 7),
        (Afternoon.ONE, ["13:00-16:00"], "16:00-16:30", 6.5),
    ],
)
def test_the_three_standard_days(organisation, afternoon, scenarios, end, hours):
    drill = plan(organisation, afternoon=afternoon)
    assert times(drill)[:7] == [
        *("09:00-09:15", "09:15-09:40", "09:40-10:05", "10:05-10:30"),
        *("10:40-11:30", "11:40-12:00", "12:00-13:00"),
    ]
    assert (times(drill, "scenario"), times(drill)[-1]) == (scenarios, end)
    sessions = list(drill.sessions.all())
    assert training_hours(sessions) == Decimal(str(hours))
    assert not any(one.overlaps(other) for one, other in combinations(sessions, 2))
    assert schedule.find_spoilers(sessions) == []


def test_a_night_drill_keeps_its_lengths_across_midnight_and_a_clock_change(organisation, web):
    drill = plan(organisation, day=date(2027, 3, 27), start=time(20))
    assert times(drill, "scenario") == ["00:00-01:00", "01:15-03:15", "03:30-04:30"]
    edit(web, field(drill), start="00:05", move_later=None)
    assert field(drill).starts_at.astimezone(drill.zone).isoformat() == "2027-03-28T00:05:00+01:00"


def test_an_overlap_is_flagged_unless_later_sessions_move(organisation, web):
    drill = plan(organisation)
    edit(web, field(drill), minutes=70)
    assert times(drill, "scenario") == ["13:00-14:10", "14:25-15:25", "15:40-16:40"]
    assert "Overlaps" not in web.get(f"/days/{drill.pk}/schedule/").text
    edit(web, field(drill), minutes=80, move_later=None)
    assert "Overlaps Scenario 1" in web.get(f"/days/{drill.pk}/schedule/").text
    assert "Some sessions overlap" in web.get(drill.get_absolute_url()).text


def test_reordering_keeps_the_gap_and_the_end(organisation):
    drill = plan(organisation)
    schedule.move_session(drill.sessions.get(kind="rapid_triage"), earlier=True)
    assert times(drill, "rapid_triage", "tabletop") == ["10:40-11:00", "11:10-12:00"]
    before = times(drill)
    schedule.move_session(drill.sessions.first(), earlier=True)
    schedule.move_session(drill.sessions.last(), earlier=False)
    assert times(drill) == before


def test_shifting_the_rest_or_the_whole_day(organisation):
    drill = plan(organisation)
    schedule.restart_at(drill, time(14, 35), field(drill, 2))
    assert times(drill, "scenario") == ["13:00-14:00", "14:35-15:35", "15:50-16:50"]
    schedule.restart_at(drill, time(22))
    assert drill.sessions.first().starts_at.astimezone(drill.zone).date() == drill.date
    assert times(drill, "scenario")[0] == "02:00-03:00"
    with pytest.raises(InputError, match="three days"):
        schedule.shift_sessions(drill, timedelta(days=5))


def test_the_schedule_follows_the_date_and_the_zone(organisation):
    drill = plan(organisation, day=date(2027, 1, 9))
    before = times(drill)
    drill.date, drill.time_zone = date(2027, 7, 3), "Australia/Perth"
    save_drill(drill)
    assert times(drill) == before
    assert drill.sessions.first().starts_at.astimezone(drill.zone).date() == drill.date


def test_a_tabletop_that_gives_a_scenario_away_is_flagged(organisation, web):
    drill = plan(organisation)
    edit(web, field(drill), is_taught=None)
    assert "“Tabletop” gives “Scenario 1” away." in web.get(drill.get_absolute_url()).text


def test_the_calendar_keeps_text_as_text_and_names_no_scenario(organisation, web):
    drill = plan(organisation, day=date(2027, 5, 15))
    title = "Drill; part 1, \\ END:VEVENT"
    drill.sessions.filter(kind="welcome").update(title=title, notes="a\r\nBEGIN:VEVENT")
    content = web.get(f"/days/{drill.pk}/schedule.ics").content
    events = icalendar.Calendar.from_ical(content).walk("VEVENT")
    assert (len(events), events[0]["summary"]) == (13, title)
    assert events[0].start.isoformat() == "2027-05-15T07:00:00+00:00"
    assert len({event["uid"] for event in events}) == 13
    assert b"collapse" not in content


def test_a_copy_has_the_plan_but_no_ticks_or_roles(organisation, web):
    drill = plan(organisation, 12, day=date(2026, 1, 10), cast=True)
    drill.packing_items.update(is_packed=True)
    drill.participants.update(status="present")
    drill.planning_points.create(topic="site", is_done=True, note="The quarry")
    drill.evaluation_questions.create(text="How was lunch?")
    web.post(f"/days/{drill.pk}/checklists/triage/", {"items": "- Sweep (4 min)\n\n2. Count"})
    web.post(f"/days/{drill.pk}/copy/", {"name": "Again", "day": "2099-07-04", "with_people": "on"})
    copy = organisation.drills.get(name="Again")
    assert (times(copy), field(copy, 2).scenario) == (times(drill), field(drill, 2).scenario)
    assert copy.checklists.get().items == [
        {"text": "Sweep", "target_minutes": 4},
        {"text": "Count", "target_minutes": None},
    ]
    assert list(copy.planning_points.values_list("note", "is_done")) == [("The quarry", False)]
    assert copy.packing_items.filter(is_packed=False).count() == drill.packing_items.count()
    assert [each.status for each in copy.participants.all()] == ["expected"] * 12
    assert (field(copy).assignments.count(), copy.evaluation_questions.count()) == (0, 1)
    assert field(drill).assignments.exists()


def test_a_scenario_that_is_still_to_be_played_cannot_be_deleted(organisation, web):
    drill = plan(organisation)
    own = copy_scenario(field(drill, 2).scenario)
    edit(web, field(drill, 2), scenario=own.pk)
    page = web.post(f"{own.get_absolute_url()}delete/", follow=True).text
    assert "It is “Scenario 2” of “Spring drill”." in page
    drill.date = date(2020, 5, 16)
    save_drill(drill)
    web.post(f"{own.get_absolute_url()}delete/")
    assert field(drill, 2).scenario is None


def test_an_evaluator_cannot_move_a_planned_day(organisation, evaluator, run):
    drill = plan(organisation)
    assert signed_in(evaluator).get(f"/days/{drill.pk}/edit/").status_code == 403
    moved = [
        with_token(evaluator).patch(f"/api/v1/days/{each.pk}/", {"date": "2099-01-05"}).status_code
        for each in (drill, run.drill)
    ]
    assert moved == [403, 200]


def test_a_reworded_checklist_item_keeps_its_key(organisation):
    drill = plan(organisation)

    def keys(text):
        checklists.save_checklist(drill, Post.TRIAGE, checklists.read_items(text))
        return [item.key for item in checklists.checklists_for(drill, Post.TRIAGE)[0].items]

    assert keys("Count the reds\nFind water") == ["", ""]
    assert keys("Call home\nCount all the reds") == ["", item_key("Count the reds")]
    assert keys("Count all the reds again\nCall home") == [item_key("Count the reds"), ""]
    assert keys("Count the reds") == [""]


def test_moving_a_session_into_the_morning_makes_room_and_drags_nothing_along(organisation, web):
    drill = plan(organisation)
    edit(web, field(drill, 2), start="10:40")
    assert not any(one.overlaps(other) for one, other in combinations(drill.sessions.all(), 2))
    assert times(drill, "scenario") == ["10:40-11:40", "13:50-14:50", "15:30-16:30"]
    assert times(drill, "tabletop") == ["11:40-12:30"]


def test_starting_earlier_pulls_the_rest_no_further_than_what_comes_before(organisation, web):
    drill = plan(organisation)
    edit(web, drill.sessions.get(kind="tabletop"), start="10:30")
    assert times(drill, "scenario")[0] == "12:50-13:50"
    edit(web, field(drill), start="12:00", minutes=20)
    assert times(drill, "break", "debrief")[:2] == ["11:50-12:50", "12:50-13:05"]


def test_a_change_of_times_can_be_undone_until_another_is_made(organisation, web, api):
    drill = plan(organisation)
    before, url = times(drill), f"/days/{drill.pk}/schedule/"
    edit(web, field(drill), start="09:00", minutes=90)
    seen = web.get(url).context["retiming"].key
    web.post(f"{url}undo/", {"seen": seen})
    assert times(drill) == before
    assert "Put the times back" not in web.get(url).text
    schedule.restart_at(drill, time(10))
    assert "changed again" in web.post(f"{url}undo/", {"seen": seen}, follow=True).text
    assert api.post(f"/api/v1/days/{drill.pk}/sessions/undo/").status_code == 200
    assert times(drill) == before
    assert api.post(f"/api/v1/days/{drill.pk}/sessions/undo/").status_code == 400


@pytest.mark.parametrize(
    ("protocol", "language", "wording"),
    [
        ("", "en-gb", "Move red patients first, then yellow"),
        ("", "de", "Erst rote Patienten retten, dann gelbe"),
        ("START", "en-gb", "Move Immediate patients first, then Delayed"),
        ("TST", "en-gb", "Move P1 patients first, then P2"),
        ("mSTaRT", "de", "Patienten nach Kategorie retten: erst SK I, dann SK II"),
    ],
)
def test_a_checklist_has_the_days_category_names_and_keeps_its_marks(
    organisation, protocol, language, wording
):
    drill = Drill.objects.create(
        organisation=organisation, date="2030-05-04", time_zone="UTC", protocol=protocol
    )
    with translation.override(language), using_system("SALT"):
        items = checklists.find_checklist(drill, "extrication").items
        checklists.save_checklist(drill, "extrication", items)
    assert wording in [each.text for each in items]
    assert item_key(wording) == fingerprint(fold("Move red patients first, then yellow"))
    assert not drill.checklists.exists()
