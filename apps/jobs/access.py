from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect

from apps.accounts.models import User
from apps.jobs.models import Job


def file_or_wait(fetched: HttpResponse | Job) -> HttpResponse:
    return redirect(fetched) if isinstance(fetched, Job) else fetched


def get_job(member: User, job_id: int | str) -> Job:
    """A planner may wait only for work on their own day."""
    job = get_object_or_404(member.organisation.jobs, pk=job_id)
    if not member.may_open_day(job.arguments.get("drill_id", 0)):
        raise Http404
    return job
