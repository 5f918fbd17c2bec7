"""Sets how often Python collects garbage, in the main process and in each worker."""

import gc

# Less often than by default, which saves time. But pyparsing leaves garbage cycles, so a larger number costs memory.
ALLOCATIONS_BETWEEN_COLLECTIONS = 2_000


def tune_garbage_collector() -> None:
    """Turns the garbage collector on, and keeps it from searching the tables, which live as long as the process."""
    gc.freeze()
    gc.set_threshold(ALLOCATIONS_BETWEEN_COLLECTIONS)
    gc.enable()
