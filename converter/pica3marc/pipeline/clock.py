"""Gives the time for 008. `SOURCE_DATE_EPOCH` can fix it, so that the same input gives the same bytes.

A feed's datestamps do not come from here, since harvesters compare them with the real time.
"""

import os
from datetime import UTC, datetime

from pica3marc.reporting.findings import Error


def now() -> datetime:
    epoch = os.environ.get("SOURCE_DATE_EPOCH")
    if not epoch:
        return datetime.now(UTC).replace(microsecond=0)
    try:
        return datetime.fromtimestamp(int(epoch), UTC)
    except (ValueError, OverflowError, OSError):
        raise Error(f"SOURCE_DATE_EPOCH must be a number of seconds since 1970, not {epoch!r}") from None
