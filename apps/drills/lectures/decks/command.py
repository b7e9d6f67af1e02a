import textwrap
from collections.abc import Mapping

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from apps.common.categories import category_words
from apps.drills.lectures.decks.slides import Slide, table
from apps.drills.lectures.domain.examples import Examples
from apps.drills.roles import Post
from apps.drills.roles.posts import CHECKLIST_POSTS


def command_slides(examples: Examples, labels: Mapping[Post, str]) -> list[Slide]:
    """`labels` has what the organisation calls its posts."""
    return [
        Slide(
            _("More patients than hands"),
            (
                _("On an ordinary call, everyone works on one patient."),
                _("Do that here, and the nearest patient gets the care that the sickest needed."),
                _("Command gives each person one job and one leader."),
                _("Other agencies know the same titles, so they can join in at once."),
            ),
            _(
                "Ask how many patients it would take to overwhelm us on a weekday night. "
                "The number is often three or four. That is when this system starts."
            ),
        ),
        Slide(
            _("The command structure"),
            (_("Patients move from left to right. Every request goes through command."),),
            _(
                "This is the medical part of incident command, cut down for a small agency. "
                "At a large incident it becomes a group under Operations. Trace one patient "
                "from triage to the ambulance, then one request from a leader to dispatch."
            ),
            "structure",
            posts={post.value: _in_lines(post, labels[post]) for post in CHECKLIST_POSTS},
        ),
        table(
            _("One job for each post"),
            _("Ask who has held each post, and what pulled them away from it."),
            (_("Post"), _("Answers for")),
            (labels[Post.COMMAND], _("Safety, the plan, resources, and every unfilled post")),
            (labels[Post.TRIAGE], _("Finding, tagging and counting every patient")),
            (
                labels[Post.EXTRICATION],
                _("Bringing patients out, %(red)s first") % category_words(),
            ),
            (labels[Post.TREATMENT], _("Care by colour, re-triage, and who leaves next")),
            (labels[Post.TRANSPORT], _("Vehicles, hospitals, and the log of who went where")),
            (labels[Post.DISPATCH], _("Sending help, warning hospitals, and keeping the times")),
        ),
        Slide(
            _("The first to arrive takes command"),
            (
                _("Stop short and look: hazards, size, ways in and out."),
                _("Say on the radio that you are in command. Put on the vest."),
                _("Declare the incident, and ask for more than you think you need."),
                _("Then start triage, and hand it to the next to arrive."),
            ),
            _(
                "Rank does not matter yet. The hard part is walking past a patient to make a "
                "radio call. Help that is asked for ten minutes late arrives ten minutes late."
            ),
        ),
        table(
            _("The first report: M/ETHANE"),
            _(
                "Aim to send it within two minutes of arriving. A rough count now is worth more "
                "than an exact one later. If our policy has its own format, teach that one."
            ),
            (pgettext("of the alphabet", "Letter"), _("Say")),
            ("M", _("Major incident declared")),
            ("E", _("Exact place")),
            ("T", _("Type of incident")),
            ("H", _("Hazards, present or suspected")),
            ("A", _("Access: safe ways in and out")),
            ("N", _("Number of casualties, and how badly hurt")),
            ("E", _("Emergency services present, and those needed")),
        ),
        table(
            _("Fill the posts as help arrives"),
            _(
                "This is one sensible order, and the scene may call for another. Give each post "
                "by name, with its vest and checklist, and have the order repeated back."
            ),
            (_("On scene"), _("Who does what")),
            (_("One"), _("Command, then triage")),
            (
                _("Two"),
                _("One keeps command. The other takes %s") % labels[Post.TRIAGE_EXTRICATION],
            ),
            (_("Three"), _("The third takes %s") % labels[Post.TREATMENT_TRANSPORT]),
            (
                pgettext("than three people", "More"),
                _("Split the double posts. Everyone else joins a leader's team"),
            ),
            (_("A senior"), _("Takes command only after a briefing, and tells everyone")),
        ),
        Slide(
            _("Your turn: you are first on scene"),
            (
                examples.scene,
                _("Give your first report. What do you ask for? Who gets which post?"),
            ),
            _(
                "Give pairs a minute, then have one pair say it as on the radio. Check it against "
                "the seven letters. Listen for hazards and access, which are easily left out."
            ),
            "exercise",
        ),
        Slide(
            _("Take this to the field"),
            (
                _("Someone is in command from the first minute."),
                _("Report to command when you arrive, and wait for a job."),
                _("Stay in your post. Tell your leader what you need."),
            ),
            _("Take questions, then hand round the vests so that people know them by sight."),
        ),
    ]


def _in_lines(post: Post, label: str) -> list[str]:
    """For its box in the chart. The commander's is the wide one."""
    return textwrap.wrap(label, 22 if post == Post.COMMAND else 13)
