"""How long a server keeps its visitors' files. The setting lives in the environment, where every worker sees it."""

import os
from datetime import UTC, datetime, timedelta

from ..models.core.errors import InputError

VARIABLE = "ALMLAB_KEEP_DAYS"
SHARED_DAYS, MOST_DAYS = 120, 36_500
NEVER = datetime(9999, 1, 1, tzinfo=UTC)


def kept_for() -> timedelta | None:
    """None on a server that answers only to its own machine, unless a time is set. 0 days is for ever, too."""
    days = os.environ.get(VARIABLE) or str(SHARED_DAYS * bool(os.environ.get("ALMLAB_ALLOW_HOST")))
    if not (days.isascii() and days.isdecimal()) or int(days) > MOST_DAYS:
        raise InputError(f"{VARIABLE} must be a whole number from 0 to {MOST_DAYS:,}, but is {days}.")
    return timedelta(int(days)) or None


def expiry() -> datetime:
    """Of what is stored now."""
    return datetime.now(UTC) + period if (period := kept_for()) else NEVER


def has_expired(expires: datetime) -> bool:
    return kept_for() is not None and expires < datetime.now(UTC)
