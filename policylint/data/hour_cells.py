"""An hour of the day, as a cell or a heading writes it."""

import re
from datetime import tzinfo
from functools import lru_cache
from typing import NamedTuple

from policylint.data import cells
from policylint.data.headings import Edge

_NUMBERED = re.compile(
    r"(?:(?P<end>he|hour[ _]?ending)|(?P<start>hb|hour[ _]?beginning)|hour|hr|h)?[ _-]?"
    r"(?P<hour>[0-9]{1,2})(?:(?P<clock>:00(?::00)?)|00|[.,]0+)? ?(?P<again>[*xbr]|dst)?a?"
)
_RANGE = re.compile(r"([0-9]{1,2})(?::00)? ?(?:-|to) ?([0-9]{1,2})(?::00)?")
_PART_OF_DAY = re.compile(r"0[.,][0-9]{1,20}")


class WrittenHour(NamedTuple):
    """`is_time` tells `01:00` from `1`. `is_again` is the mark on the autumn's repeated hour."""

    hour: int
    minute: int = 0
    is_time: bool = False
    edge: Edge = ""
    is_again: bool = False
    zone: tzinfo | None = None


@lru_cache(maxsize=4_096)
def hour_in(cell: str) -> WrittenHour | None:
    text = cells.tidy(cell).lower()
    if match := _NUMBERED.fullmatch(text):
        edge: Edge = "end" if match["end"] else "start" if match["start"] else ""
        hour = WrittenHour(int(match["hour"]), 0, bool(match["clock"]), edge, bool(match["again"]))
        return hour if hour.hour <= 25 else None
    if (match := _RANGE.fullmatch(text)) and (int(match[2]) - int(match[1])) % 24 == 1:
        return WrittenHour(int(match[1]), 0, True, "start")
    if _PART_OF_DAY.fullmatch(text):  # A time that has lost its format in Excel.
        return WrittenHour(*divmod(round(float(text.replace(",", ".")) * 1440), 60), True)
    clock = cells.clock_in(text)
    return WrittenHour(clock.hour, clock.minute, True, zone=clock.tzinfo) if clock else None


@lru_cache(maxsize=4_096)
def range_in(cell: str) -> tuple[WrittenHour, WrittenHour] | None:
    """The two ends of `HE 8-23` or `7 AM to 11 PM`. Only its column can tell what they mean."""
    parts = re.split(r"(?<=[0-9m.]) *(?:[-—]|to|through|thru) *", cells.tidy(cell).lower())
    first, last = map(hour_in, parts) if len(parts) == 2 else (None, None)
    return (first, last) if first and last and first.is_time == last.is_time else None


def first_hour_in(cell: str) -> WrittenHour | None:
    ends = range_in(cell)
    return ends[0] if ends else hour_in(cell)
