"""Each person gets what their role needs, unless the full course packet is chosen."""

import re
from importlib import import_module

import pytest

from apps.drills.domain.casting import give_role
from apps.drills.domain.timetable import Afternoon
from apps.drills.models import Assignment, Drill
from apps.drills.roles import Place, Post, Role
from apps.overview.pack.counting import count_pages
from apps.overview.pack.day import PackDay
from apps.overview.pack.parts import PackPart
from apps.overview.pack.printing import Printing
from apps.stations.domain.drills import set_up_for_day
from tests.days import field, holder, ignore_sections, plan
from tests.overview.test_pack import fetch

pytestmark = pytest.mark.laptop


@pytest.fixture
def drill(organisation):
    return plan(organisation, 50, afternoon=Afternoon.TWO, cast=True)


def pieces(drill, part):
    """Of each packet, by its title: the sections, or else the documents, after its cover."""
    [packets] = Printing(drill, part, "http://testserver").chapters.values()
    return {
        packet.title: [each.section or each.document.name for each in packet.pieces[1:]]
        for packet in packets
    }


def without_posts(drill):
    posted = Assignment.objects.exclude(post="").values("participant")
    return list(drill.participants.filter(person__is_child=False).exclude(pk__in=posted))


def promised(web, drill):
    """The pages by role, in full, and as chosen."""
    page = web.get(f"/days/{drill.pk}/print/").text
    return [int(x or y) for x, y in re.findall(r"(\d+) pages in all|About (\d+) pages", page)]


@pytest.mark.slow
def test_the_pack_for_120_people_is_under_350_pages(organisation, web):
    """test_pack.py holds this count to the pages that are really laid out."""
    drill = plan(organisation, 120, cast=True)
    set_up_for_day(drill)
    by_role, in_full, chosen = promised(web, drill)
    assert 120 < chosen == by_role < 350
    assert 1300 < in_full < 1600


def test_each_gets_what_their_role_needs(drill):
    controller, plain, *_rest = without_posts(drill)
    give_role(field(drill), controller, Place(Role.STAFF, Post.CONTROLLER))
    packets = pieces(drill, PackPart.PACKETS)
    assert packets[str(plain)] == []
    assert packets[str(controller)] == ["checklist-controller"]
    commander = packets[str(holder(field(drill), "leader:command"))]
    assert {"checklist-command", "resource-log"} <= set(commander)
    assert "close_checklists" in packets["Spare"]
    evaluators = pieces(drill, PackPart.EVALUATOR_PACKETS)
    session = field(drill)
    assert evaluators[f"{session}: coordinator"] == [f"key-{session.pk}"]
    of_post = evaluators[f"{session}: {holder(session, 'evaluator:command')}"]
    assert of_post == [f"brief-answers-{session.pk}"]


def test_the_staffs_vests_are_counted(drill):
    def pages():
        return count_pages(PackDay(drill, ""))[False].parts[PackPart.VESTS]

    before = pages()
    for each, post in zip(without_posts(drill), (Post.CONTROLLER, Post.SAFETY), strict=False):
        give_role(field(drill), each, Place(Role.STAFF, post))
    assert pages() == before + 1 + drill.prints_both_sides


def test_their_pages_give_no_scenario_away(drill):
    printing = Printing(drill, PackPart.PACKETS, "http://testserver")
    everything = " ".join(each.html for each in printing.documents)
    assert drill.emergency_phrase in printing.documents[0].html
    assert "Welcome and introductions" in printing.documents[0].html
    for session in drill.sessions.in_the_field():
        script = session.scenario.script
        assert not any(x[:30] in everything for x in (script.title, script.story, script.dispatch))


def test_the_full_packet_is_a_choice_that_is_kept(drill, web, api):
    by_role, in_full, _chosen = promised(web, drill)
    web.post(f"/days/{drill.pk}/print/", {"packets": "full"})
    assert promised(web, drill) == [by_role, in_full, in_full]
    assert api.get(f"/api/v1/days/{drill.pk}/").json()["has_full_packets"] is True
    drill.refresh_from_db()
    commander = holder(field(drill), "leader:command")
    assert "close_checklists" in pieces(drill, PackPart.PACKETS)[str(commander)]


def test_a_new_post_is_reprinted_with_its_checklist(drill, web, blank_pdfs, monkeypatch):
    ignore_sections(monkeypatch)
    fetch(web, drill, PackPart.PACKETS)
    plain = without_posts(drill)[0]
    give_role(field(drill), plain, Place(Role.STAFF, Post.SAFETY))
    assert pieces(drill, PackPart.CHANGES)[str(plain)] == ["checklist-safety"]


def test_days_that_were_there_before_keep_the_full_packet():
    added, _altered = import_module("apps.drills.migrations.0010_full_packets").Migration.operations
    assert added.field.default is True
    assert Drill().has_full_packets is False
