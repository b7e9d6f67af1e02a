"""All that differs between Linux, macOS and Windows.

`run.py` imports this before anything is installed, so it needs only the standard library to load.
"""

import locale
import os
import signal
import socket
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple, TypeVar

IS_WINDOWS = sys.platform == "win32"

_HOMEBREW_LIBRARIES = ("/opt/homebrew/lib", "/usr/local/lib")
_PATIENCE_S = 10.0
_Result = TypeVar("_Result")

if sys.platform == "win32":
    STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGBREAK)
    _DEAF_TO_CTRL_C: dict[str, Any] = {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP}
    _IN_BACKGROUND: dict[str, Any] = {"creationflags": subprocess.CREATE_NO_WINDOW}
else:
    import resource

    STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)
    _DEAF_TO_CTRL_C = _IN_BACKGROUND = {"start_new_session": True}


def process_options(*, outlives_terminal: bool = False) -> dict[str, Any]:
    """For `Popen`, so that Ctrl-C does not reach the process."""
    return _IN_BACKGROUND if outlives_terminal else _DEAF_TO_CTRL_C


def write_utf8() -> None:
    """Windows would write to a pipe or a file in a code page that lacks most names' letters."""
    if IS_WINDOWS:
        for stream in (sys.stdout, sys.stderr):
            stream.reconfigure(encoding="utf-8")  # type: ignore[union-attr]


def name_files_in_utf8() -> None:
    """For C libraries, which on Windows would not find a folder with an accent in its name."""
    if IS_WINDOWS:
        locale.setlocale(locale.LC_CTYPE, ".UTF-8")


def locate_pango() -> None:
    """Tell WeasyPrint where its libraries are, on the systems where it does not look there."""
    if sys.platform == "win32":
        folder = import_module("gstreamer_libs").environment["PATH"]
        os.environ["WEASYPRINT_DLL_DIRECTORIES"] = folder = str(Path(folder))
        _prepend("PATH", folder)
    elif sys.platform == "darwin":
        _prepend("DYLD_FALLBACK_LIBRARY_PATH", *_HOMEBREW_LIBRARIES)


def once_closed(use: Callable[[], _Result]) -> _Result:
    """Replace, delete or read a file. Windows may refuse while another program has it open."""
    patience_ends = time.monotonic() + _PATIENCE_S
    while IS_WINDOWS and time.monotonic() < patience_ends:
        with suppress(PermissionError):
            return use()
        time.sleep(0.05)
    return use()


def delete_file(path: Path) -> None:
    once_closed(lambda: path.unlink(missing_ok=True))


@contextmanager
def scratch_path() -> Iterator[Path]:
    """For a library that wants a path. Windows lets nobody else open a `NamedTemporaryFile`."""
    with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        yield Path(folder, "copy")


def sync_folder(folder: Path) -> None:
    """Make a new name outlast a flat battery. Windows and some shared file systems cannot."""
    with suppress(OSError):
        handle = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)


def removable_drives() -> list[Path]:
    """Where sticks and further disks appear. Windows calls a large stick a fixed disk."""
    import psutil

    drives = [(Path(each.mountpoint), each) for each in psutil.disk_partitions()]
    if IS_WINDOWS:
        own = Path.home().anchor
        return [path for path, each in drives if path.anchor != own and "rw" in each.opts]
    places = ("/media", "/run/media", "/mnt", "/Volumes")
    return [path for path, _each in drives if any(map(path.is_relative_to, places))]


def limit_memory(most_bytes: int) -> None:
    """Of this process. macOS refuses to."""
    if sys.platform == "win32":
        jobs, api = import_module("win32job"), import_module("win32api")
        job, kind = jobs.CreateJobObject(None, ""), jobs.JobObjectExtendedLimitInformation
        limits = jobs.QueryInformationJobObject(job, kind) | {"ProcessMemoryLimit": most_bytes}
        limits["BasicLimitInformation"]["LimitFlags"] = (
            jobs.JOB_OBJECT_LIMIT_PROCESS_MEMORY | jobs.JOB_OBJECT_LIMIT_DIE_ON_UNHANDLED_EXCEPTION
        )
        jobs.SetInformationJobObject(job, kind, limits)
        jobs.AssignProcessToJobObject(job, api.GetCurrentProcess())
    else:
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_AS, (most_bytes, most_bytes))


def allow_open_files(count: int) -> None:
    """macOS starts a program with room for 256. Windows has no such limit on connections."""
    if sys.platform != "win32":
        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        wanted = count if hard == resource.RLIM_INFINITY else min(count, hard)
        if soft != resource.RLIM_INFINITY and soft < wanted:
            resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, hard))


def claim_port(probe: socket.socket) -> None:
    """Let it bind exactly when nobody listens. On Windows, `SO_REUSEADDR` would bind regardless."""
    if sys.platform == "win32":
        probe.setsockopt(socket.SOL_SOCKET, socket.SO_EXCLUSIVEADDRUSE, 1)
    else:
        probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)


class Uptime(NamedTuple):
    seconds: float
    boot_id: str = ""
    """Only Linux names each boot."""


def read_uptime() -> Uptime:
    """Each of these goes on while the laptop sleeps."""
    if sys.platform == "linux":
        boot_id = Path("/proc/sys/kernel/random/boot_id").read_text().strip()
        return Uptime(float(Path("/proc/uptime").read_text().split()[0]), boot_id)
    if sys.platform == "darwin":
        return Uptime(time.clock_gettime(time.CLOCK_MONOTONIC))
    return Uptime(time.monotonic())


def _prepend(variable: str, *folders: str) -> None:
    os.environ[variable] = os.pathsep.join(filter(None, [*folders, os.environ.get(variable)]))
