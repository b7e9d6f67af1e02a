"""Lending loggers. A loan is a line of the roster, so nothing is typed twice."""

from collections import Counter
from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass, replace

from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.common.errors import InputError
from apps.drills.domain.locking import lock_day
from apps.drills.models import Drill, Session
from apps.runs.domain.changes import locked
from apps.runs.domain.plans import follow_session, run_for
from apps.runs.models import Run
from apps.tracking.files.matching import logger_key
from apps.tracking.live.domain.tracks import reporting_devices
from apps.tracking.loggers.domain.inventory import LONGEST_LABEL, inventory_of
from apps.tracking.loggers.domain.seats import Seat, seats_of
from apps.tracking.loggers.domain.wearers import fill_wearer, roster_changed, wearers_of
from apps.tracking.loggers.roster import WearerKind
from apps.tracking.models import Wearer
from apps.tracking.tags.domain.readings import readings_in

_IS_OUT = Q(handed_out_at__isnull=False, returned_at=None)


@dataclass(frozen=True)
class Loan:
    """A seat, its line of the roster, or both."""

    seat: Seat | None
    wearer: Wearer | None

    @property
    def title(self) -> str:
        return self.seat.title if self.seat else str(self.wearer)

    @property
    def kind(self) -> WearerKind | None:
        if self.wearer:
            return WearerKind(self.wearer.kind)
        return self.seat.entry.kind if self.seat else None

    @property
    def logger(self) -> str:
        return self.wearer.logger if self.wearer else ""

    @property
    def name(self) -> str:
        source = self.wearer or self.seat
        return str(source.participant or "") if source else ""

    @property
    def follows_plan(self) -> bool:
        """Whether the roster says what its seat does. Only a patient is listed with no logger."""
        seat, wearer = self.seat, self.wearer
        if seat is None or not (self.logger or seat.entry.patient):
            return wearer is None
        planned = (replace(seat.entry, logger=self.logger), seat.participant)
        return wearer is not None and (wearer.entry(), wearer.participant) == planned


def loans_of(run: Run) -> list[Loan]:
    wearers = list(wearers_of(run).select_related("participant__person"))
    seated = {wearer.seat: wearer for wearer in wearers if wearer.seat}
    seats = _seats(run, wearers)
    keys = {seat.key for seat in seats}
    return [
        *(Loan(seat, seated.get(seat.key)) for seat in seats),
        *(Loan(None, wearer) for wearer in wearers if wearer.logger and wearer.seat not in keys),
    ]


def summarise(loans: Sequence[Loan]) -> list[tuple[str, int, int]]:
    """For each kind of wearer: its name, how many have a logger, and how many there are."""
    lent, wanted = Counter(x.kind for x in loans if x.logger), Counter(x.kind for x in loans)
    return [(kind.label, lent[kind], wanted[kind]) for kind in WearerKind if wanted[kind]]


def is_still_planned(run: Run) -> bool:
    """Until there is evidence of a run, the plan is what is known about it."""
    is_untouched = run.phase == Run.Phase.NOT_STARTED and not run.log_files.exists()
    if run.session_id is None or run.positions_erased_at or not is_untouched:
        return False
    # Before the call, entries and live positions are only phones being tried out.
    if run.events.current().filter(happened_at__gte=run.call.replace(second=0)).exists():
        return False
    return timezone.now() < run.call or not (
        reporting_devices(run).exists() or readings_in(run).exists()
    )


@transaction.atomic
def open_run(session: Session) -> Run:
    """The session's run, made if need be, with the plan's patients on its roster."""
    lock_day(session.drill)
    run = run_for(session)
    follow_plan(run)
    return run


def follow_plans(drill: Drill) -> None:
    for run in drill.runs.exclude(session=None):
        follow_plan(run)


def follow_plan(run: Run) -> None:
    with locked(run):
        run.refresh_from_db()
        if is_still_planned(run):
            follow_session(run)
            _write_roster(run, {})


@transaction.atomic
def assign_loggers(drill: Drill) -> None:
    """Lend the working loggers for every field scenario. People keep theirs from run to run."""
    lock_day(drill)
    _lock_runs_of_the_day(Wearer.objects.filter(run__drill=drill))
    usable = [logger for logger in inventory_of(drill.organisation) if logger.is_usable]
    labels, tags = [each.label for each in usable], {each.label for each in usable if each.address}
    if not labels:
        raise InputError(_("The inventory has no working logger. Add your loggers first."))
    runs = [open_run(each) for each in drill.sessions.in_the_field() if each.scenario]
    if not any(map(is_still_planned, runs)):
        raise InputError(_("No scenario is waiting for loggers."))
    carried: dict[object, str] = {}
    for run in runs:
        if is_still_planned(run):
            share = _labels_for(run, runs, labels)
            _write_roster(run, _share_out(loans_of(run), share, set(labels), tags, carried))
        carried |= {_carrier(x.seat): x.logger for x in loans_of(run) if x.seat and x.logger}


def _labels_for(run: Run, runs: Sequence[Run], labels: Sequence[str]) -> list[str]:
    """Its share of those that no other group has at that time."""
    beside = [x for x in runs if x.session and run.session and x.session.is_beside(run.session)]
    waiting = [x for x in runs[runs.index(run) :] if x in beside and is_still_planned(x)]
    lent = {loan.logger for each in beside if each not in waiting for loan in loans_of(each)}
    return [label for label in labels if label not in lent][:: 1 + len(waiting)]


def lend(run: Run, loggers: Mapping[str, str]) -> None:
    """Set some seats' loggers by hand. A blank takes one away."""
    owned = {logger_key(each.label): each.label for each in run.drill.organisation.loggers.all()}
    loggers = {key: owned.get(logger_key(label), label) for key, label in loggers.items()}
    with locked(run):
        loans = loans_of(run)
        if unknown := loggers.keys() - {loan.seat.key for loan in loans if loan.seat}:
            raise InputError(
                _("The roles have changed, and these are gone: %(seats)s. Try again.")
                % {"seats": ", ".join(sorted(unknown))}
            )
        if any(len(label) > LONGEST_LABEL for label in loggers.values()):
            raise InputError(_("A logger's number has up to %d characters.") % LONGEST_LABEL)
        after = [loggers.get(x.seat.key, x.logger) if x.seat else x.logger for x in loans]
        counts = Counter(map(logger_key, filter(None, after)))
        twice = {logger_key(label): label for label in after if counts[logger_key(label)] > 1}
        if twice:
            message = _("Logger %(logger)s is given to more than one.")
            raise InputError(*(message % {"logger": label} for label in twice.values()))
        _write_roster(run, loggers)


@transaction.atomic
def hand_out(wearers: QuerySet[Wearer]) -> None:
    """To some of one run's wearers. That ends each logger's loan in any other run of the day."""
    _lock_runs_of_the_day(wearers)
    now, due = timezone.now(), wearers.exclude(logger="").exclude(_IS_OUT)
    elsewhere = Wearer.objects.filter(_IS_OUT, run__drill__in=due.values("run__drill"))
    elsewhere.filter(logger__in=due.values("logger")).update(returned_at=now)
    due.update(handed_out_at=now, returned_at=None)


@transaction.atomic
def take_back(wearers: QuerySet[Wearer]) -> None:
    _lock_runs_of_the_day(wearers)
    wearers.filter(_IS_OUT).update(returned_at=timezone.now())


def loggers_out(drill: Drill) -> QuerySet[Wearer]:
    return Wearer.objects.filter(_IS_OUT, run__drill=drill)


def _lock_runs_of_the_day(wearers: QuerySet[Wearer]) -> None:
    runs = Run.objects.filter(drill__in=wearers.values("run__drill")).order_by("pk")
    list(runs.select_for_update(no_key=True).values("pk"))


def _seats(run: Run, wearers: Sequence[Wearer]) -> list[Seat]:
    """Where the patients were imported under numbers of their own, those stand."""
    patients = [wearer for wearer in wearers if wearer.patient]
    is_imported = bool(patients) and not any(wearer.seat for wearer in patients)
    return [seat for seat in seats_of(run) if not (is_imported and seat.entry.patient)]


def _carrier(seat: Seat) -> object:
    return seat.participant.pk if seat.participant else seat.title


def _share_out(
    loans: Sequence[Loan],
    labels: Sequence[str],
    owned: Set[str],
    tags: Set[str],
    carried: Mapping[object, str],
) -> dict[str, str]:
    """Loggers that are handed out, borrowed, or on lines typed by hand, stay where they are."""

    def is_settled(loan: Loan) -> bool:
        is_out = loan.wearer is not None and loan.wearer.is_out
        return loan.seat is None or is_out or (bool(loan.logger) and loan.logger not in owned)

    taken = {logger_key(loan.logger) for loan in loans if is_settled(loan)}
    free = [label for label in labels if logger_key(label) not in taken]
    waiting = [(loan.seat, loan.logger) for loan in loans if loan.seat and not is_settled(loan)]
    # Tags go to the least urgent patients and to nobody else, which leaves loggers for the rest.
    free_tags = [label for label in free if label in tags]
    patients = [each for each in waiting if each[0].entry.patient]
    tagged = patients[max(len(patients) - len(free_tags), 0) :]
    others = [each for each in waiting if each not in tagged]
    loggers = [label for label in free if label not in tags]
    return _deal(tagged, free_tags, carried) | _deal(others, loggers, carried)


def _deal(
    waiting: Sequence[tuple[Seat, str]], labels: Sequence[str], carried: Mapping[object, str]
) -> dict[str, str]:
    free = dict.fromkeys(labels)
    chosen = {seat.key: "" for seat, _logger in waiting}
    lucky = waiting[: len(free)]
    wishes = [(seat, carried.get(_carrier(seat), "")) for seat, _logger in lucky]
    for seat, label in [*lucky, *wishes]:
        if label in free and not chosen[seat.key]:
            chosen[seat.key] = label
            del free[label]
    rest = [seat.key for seat, _logger in lucky if not chosen[seat.key]]
    return chosen | dict(zip(rest, free, strict=False))


def _write_roster(run: Run, loggers: Mapping[str, str]) -> None:
    """Make the roster's planned lines say what the plan does, with these seats' loggers changed."""

    def lines() -> set[object]:
        return {(each.seat, each.entry()) for each in wearers_of(run)}

    before, loans = lines(), loans_of(run)
    seats = {loan.seat.key for loan in loans if loan.seat}
    gone = run.wearers.exclude(seat="").exclude(seat__in=seats)
    # Someone still has it, though the plan no longer says so.
    (gone & loggers_out(run.drill)).update(seat="", kind=WearerKind.OTHER, group="", patient=None)
    gone.delete()
    run.wearers.filter(seat__in=loggers).update(logger="")
    is_planned = is_still_planned(run)
    for loan in loans:
        if loan.seat and (loan.seat.key in loggers or (is_planned and not loan.follows_plan)):
            _write_line(run, loan, loan.seat, loggers.get(loan.seat.key, loan.logger))
    if lines() != before:
        roster_changed(run)


def _write_line(run: Run, loan: Loan, seat: Seat, logger: str) -> None:
    wearer = loan.wearer or Wearer(run=run, seat=seat.key)
    if not logger and not seat.entry.patient:
        run.wearers.filter(seat=seat.key).delete()
        return
    if logger != loan.logger:
        wearer.handed_out_at = wearer.returned_at = None
    wearer.participant = seat.participant
    fill_wearer(wearer, replace(seat.entry, logger=logger)).save()
