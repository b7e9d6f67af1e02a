"""A broker that is only a folder, for Windows, where there is no Valkey.

Kombu's own file transport reads messages that are half written, so here each step takes a lock.
"""

from functools import cached_property
from pathlib import Path
from queue import Empty
from typing import Any

from filelock import FileLock
from kombu.transport import filesystem


class Channel(filesystem.Channel):
    @cached_property
    def _lock(self) -> FileLock:
        Path(self.data_folder_in).mkdir(parents=True, exist_ok=True)
        return FileLock(Path(self.data_folder_in).with_suffix(".lock"))

    def get_table(self, exchange: str) -> Any:
        with self._lock:
            return super().get_table(exchange)  # type: ignore[no-untyped-call]

    def _queue_bind(self, *arguments: Any) -> None:
        with self._lock:
            super()._queue_bind(*arguments)  # type: ignore[no-untyped-call]

    def _delete(self, *arguments: Any, **options: Any) -> None:
        with self._lock:
            super()._delete(*arguments, **options)  # type: ignore[no-untyped-call]

    def _put(self, queue: str, payload: Any, **options: Any) -> None:  # type: ignore[override]
        with self._lock:
            super()._put(queue, payload, **options)  # type: ignore[no-untyped-call]

    def _get(self, queue: str, timeout: float | None = None) -> Any:
        with self._lock:
            try:
                return super()._get(queue)  # type: ignore[no-untyped-call]
            except ValueError:
                # A kill cut it short. Its job is sent again from its row.
                raise Empty from None


class FolderTransport(filesystem.Transport):
    Channel = Channel
    polling_interval = 0.1
