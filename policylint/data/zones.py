"""Time zones, by the names that tables give them."""

import re
from datetime import UTC, timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo

from policylint.quantities.clock import EASTERN

STANDARD = timezone(timedelta(hours=-5), "EST")

_REGIONS = {
    "e": ("America/New_York", -5),
    "c": ("America/Chicago", -6),
    "m": ("America/Denver", -7),
    "p": ("America/Los_Angeles", -8),
}
_NAME = re.compile(
    r"(?<![a-z])(?:(?:utc|gmt)(?: ?(?P<offset>[-+](?:1[0-4]|0?[0-9]))(?::?00)?(?![0-9:]))?"
    r"|(?P<short>[ecmp][sdp]?t)"
    r"|(?P<region>eastern|central|mountain|pacific)(?: (?P<season>standard|daylight))?"
    r"|(?P<standard>standard time|lst))(?![a-z])"
)


def zone_in(text: str) -> tzinfo | None:
    """The zone that some words name, as in `Hour ending (EST)`."""
    if not (match := _NAME.search(text.lower().replace("_", " "))):
        return None
    if match["standard"]:
        return STANDARD
    if not (name := match["short"] or match["region"]):
        return timezone(timedelta(hours=int(match["offset"] or 0)))
    place, hours = _REGIONS[name[0]]
    season = name[1] if match["short"] else (match["season"] or "p")[0]
    if season in "pt":
        return ZoneInfo(place)
    offset = timedelta(hours=hours + 1 if season == "d" else hours)
    return timezone(offset, f"{name[0]}{season}t".upper())


def zone_named(name: str) -> tzinfo | None:
    for place, _ in _REGIONS.values():
        if name.lower() == place.lower():
            return ZoneInfo(place)
    return UTC if name.lower() == "z" else zone_in(name)


def prevailing_for(zone: tzinfo) -> tzinfo | None:
    """The clock of a zone such as EST, with its changes."""
    name = str(zone).lower()
    return ZoneInfo(_REGIONS[name[0]][0]) if re.fullmatch("[ecmp][sd]t", name) else None


def standard_for(zone: tzinfo) -> tzinfo:
    letters = (letter for letter, (place, _) in _REGIONS.items() if place == str(zone))
    return zone_in(f"{next(letters, 'e')}st") or STANDARD


def zone_in_words(zone: tzinfo) -> str:
    if zone == EASTERN:
        return "Eastern prevailing time"
    return "Eastern standard time all year" if zone == STANDARD else str(zone)
