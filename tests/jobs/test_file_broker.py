from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from queue import Empty

from kombu import Connection


@contextmanager
def channel_to(folder):
    options = dict.fromkeys(("data_folder_in", "data_folder_out", "control_folder"), str(folder))
    with Connection(
        transport="apps.jobs.file_broker:FolderTransport", transport_options=options
    ) as to:
        yield to.default_channel


def test_readers_that_compete_get_each_message_once_and_whole(tmp_path):
    folder, got = tmp_path / "broker", []

    def read(writing):
        with channel_to(folder) as channel:
            while not writing.done() or channel._size("jobs"):
                with suppress(Empty):
                    got.append(channel._get("jobs")["number"])

    def write():
        with channel_to(folder) as channel:
            for number in range(40):
                channel._put("jobs", {"number": number, "padding": "x" * 100_000})

    with ThreadPoolExecutor(3) as pool:
        list(pool.map(read, [pool.submit(write)] * 2))
    assert sorted(got) == list(range(40))


def test_a_message_that_a_kill_cut_short_holds_up_no_other(tmp_path):
    with channel_to(folder := tmp_path / "broker") as channel:
        channel._put("jobs", {"number": 1})
        (folder / "0_cut.jobs.msg").write_text('{"num')
        with suppress(Empty):
            channel._get("jobs")
        assert channel._get("jobs") == {"number": 1}
