"""Lists the signals by which a program is told to stop."""

import signal

# Windows has no SIGHUP, and only Windows has SIGBREAK.
STOP_SIGNALS = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP", "SIGBREAK") if hasattr(signal, name)]
"""The signals that this system has, other than that of Ctrl-C, which Python turns into an exception by itself."""
