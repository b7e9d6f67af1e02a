"""Room on Python's stack for work that calls deeply, as templates, queries and PDF layout do."""

from collections.abc import Callable
from functools import wraps
from typing import ParamSpec, TypeVar

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

_SLOTS = 1 << 16


def with_roomy_stack(work: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """The same function, spared some ten thousand system calls a second. Also a middleware.

    CPython keeps frames in chunks of 16 KiB. It maps one whenever a call crosses the end of the
    last, and unmaps it on return (python/cpython#142183). A frame too large for that gets a chunk
    of the next power of two, so one just over 512 KiB leaves as much again for all that it calls.
    """

    def call(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        return work(*args, **kwargs)

    call.__code__ = call.__code__.replace(co_stacksize=_SLOTS)
    return wraps(work)(call)
