import resource
from concurrent.futures import ThreadPoolExecutor

import pytest

from apps.common.stack import with_roomy_stack


def descend(depth):
    return depth and descend(depth - 1) + 1


def test_arguments_results_and_errors_pass_through():
    assert with_roomy_stack(int)("ff", base=16) == 255
    with pytest.raises(RecursionError):
        with_roomy_stack(descend)(10**6)


def test_calling_deeply_again_and_again_maps_no_more_memory():
    def page_faults():
        before = resource.getrusage(resource.RUSAGE_SELF).ru_minflt
        for _each in range(1000):
            descend(800)
        return resource.getrusage(resource.RUSAGE_SELF).ru_minflt - before

    # A new thread has none of the room that the tests themselves are given.
    with ThreadPoolExecutor(1) as thread:
        assert thread.submit(with_roomy_stack(page_faults)).result() < 1000
