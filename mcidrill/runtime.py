"""How Python itself is set for every process of the project."""

import gc
import os


def tune() -> None:
    """Before NumPy is loaded, and most of the project."""
    # The usual 700 spends a sixth of every start, and of every report, on looking for cycles.
    gc.set_threshold(30_000)
    # The arrays are small and the cores have other processes to run, so threads only hinder.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
