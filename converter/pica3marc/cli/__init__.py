"""The command line. One command is one module."""

import gc


def main() -> None:
    # Importing makes no garbage, and looking for some is a tenth of the start-up time.
    gc.disable()
    from .app import run_command

    run_command()
