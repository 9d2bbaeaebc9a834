"""What a cell holds, in the spellings that publishers and Excel use.

It is a number, a date, a blank, an error, a formula with no value, or text. None of these ever
stands in for another.
"""

import re
from contextlib import suppress
from datetime import date, datetime, time, timedelta, timezone
from decimal import Decimal
from functools import lru_cache
from typing import Literal

from policylint import limits
from policylint.data.zones import zone_named
from policylint.words import MONTHS

Kind = Literal["blank", "number", "date", "error", "formula", "text"]

BLANKS = frozenset(
    ["", ".", "na", "n/a", "<na>", "nat", "nan", "null", "none", "-", "--", "—", "$-", "$ -", "w"]
)
YES_OR_NO = dict.fromkeys(("yes", "y", "true", "1", "1.0"), True) | dict.fromkeys(
    ("no", "n", "false", "0", "0.0"), False
)

# Patterns that few tables need are left as text, and so are compiled only when they are used.
_ERROR = r"#(N/A\b.*|NV|[A-Z][A-Z/_0]{1,14}[!?]|GETTING_DATA|ERROR|Error|#{2,})|Err:\d{3}|#n/a"
_TIDY = str.maketrans("\u00a0\u202f\u2009\u2212\u2013", "   --", "\ufeff\u200b\u200e\x1a")
PLAIN_NUMBER = re.compile(r"-?[0-9]{1,12}(?:\.[0-9]{1,12})?")
_NUMBER = re.compile(
    r"(?P<open>\()?(?P<sign>[-+])?(?P<dollar>(?:US)?\$)? ?(?P<open2>\()?(?P<sign2>-)?"
    r"(?P<digits>[0-9][0-9.,' ]{0,60}?|[.,][0-9]{1,60})(?P<power>[eE][-+]?[0-9]{1,2})?"
    r" ?(?:\$|USD)?(?P<close>\))?(?P<sign3>-)?"
)
_DIGITS = {
    ".": re.compile(r"(?:[1-9][0-9]{0,2}(?:[,' ][0-9]{3})+|[0-9]*)(?:\.[0-9]*)?"),
    ",": re.compile(r"(?:[1-9][0-9]{0,2}(?:[.' ][0-9]{3})+|[0-9]*)(?:,[0-9]*)?"),
}
_CLOCK = (
    r"(?a)(?P<hour>\d{1,2})(?::(?P<minute>\d\d)(?::(?P<second>\d\d)(?:\.\d+)?)?|(?= ?[ap]\.?m))"
    r" ?(?:(?P<half>[ap])\.?m\.?)? ?(?:(?:utc|gmt)(?=[-+]))?"
    r"(?P<zone>z|utc|gmt|[ecmp][sdp]?t|[-+]\d\d(?::?\d\d)?)?$"
)
_ISO = re.compile(r"(19|2[01])\d\d-\d\d-\d\d(T\d\d:\d\dZ)?", re.ASCII)
_SETTLEMENT_HOUR = re.compile(r"\d\d?/\d\d?/\d{4} \d\d", re.ASCII)  # As PJM's reports write one.
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ")
_MONTH_NUMBERS = {
    name: number
    for number, month in enumerate(MONTHS, 1)
    for name in (month.lower(), month[:3].lower(), month[:4].lower())
} | {"jly": 7}
_FUTURES_MONTHS = "FGHJKMNQUVXZ"


def tidy(cell: str) -> str:
    """Without padding, and without the marks that make Excel keep a cell as text."""
    text = (cell if cell.isascii() and "\x1a" not in cell else cell.translate(_TIDY)).strip()
    if "$  " in text:  # Excel's accounting format pads the sign out to the cell's edge.
        text = re.sub(r"\$ +", "$ ", text)
    return text[2:-1] if text.startswith('="') and text.endswith('"') else text.removeprefix("'")


def numbers_in(text: str) -> dict[str, Decimal]:
    """The value under each decimal mark that can be meant. `1,234` has two; text has none."""
    match = _NUMBER.fullmatch(text)
    if not match or bool(match["open"] or match["open2"]) != bool(match["close"]):
        return {}
    signs = [match[name] for name in ("sign", "sign2", "sign3", "close") if match[name]]
    digits = match["digits"].strip()
    found = {}
    for mark, pattern in _DIGITS.items():
        if len(signs) < 2 and pattern.fullmatch(digits):
            bare = re.sub(f"[^0-9{mark}]", "", digits).replace(",", ".")
            sign = "-" if signs and signs != ["+"] else ""
            value = Decimal(f"{sign}{bare}{match['power'] or ''}")
            if len(bare) <= limits.DIGITS and abs(value) < 10**15:
                found[mark] = value
    return {".": found["."]} if match["dollar"] and len(set(found.values())) > 1 else found


def clock_in(text: str) -> time | None:
    match = re.match(_CLOCK, text.lower())
    moment = match and _at(date(2000, 1, 1), match)
    return moment.timetz() if moment else None


def _at(day: date, clock: re.Match[str]) -> datetime | None:
    hour, minute, second = (int(clock[name] or 0) for name in ("hour", "minute", "second"))
    if hour * 60 + minute > (779 if clock["half"] else 1440) or minute > 59 or second > 59:
        return None
    if clock["half"]:
        hour = hour % 12 + (12 if clock["half"] == "p" else 0)
    zone, name = None, clock["zone"] or ""
    if name.isalpha() and name not in ("et", "ept"):
        zone = zone_named(name)
    elif name[:1] in ("+", "-"):
        minutes = int(name[1:3]) * 60 + (int(name[-2:]) if len(name) > 3 else 0)
        if minutes >= 1440:
            return None
        zone = timezone(timedelta(minutes=-minutes if name[0] == "-" else minutes))
    midnight = datetime.combine(day, time(), zone)
    return midnight + timedelta(hours=hour, minutes=minute, seconds=second)


@lru_cache(maxsize=4_096)
def dates_in(text: str) -> dict[str, datetime]:
    """The value with the `month` first and with the `day` first, where each can be meant."""
    if len(text) > 60:
        return {}
    if _ISO.fullmatch(text):
        with suppress(ValueError):
            return dict.fromkeys(("month", "day"), datetime.fromisoformat(text))
    text = _WEEKDAY.sub("", text.lower())
    text += ":00" if _SETTLEMENT_HOUR.fullmatch(text) else ""
    split = re.search(r"(?:[ t]+|(?<=[a-z]{3}\d{4}):)(?=\d{1,2}(:\d\d| ?[ap]\.?m))", text)
    clock = re.match(_CLOCK, text[split.end() :]) if split else None
    if split and not clock:
        return {}
    found = {}
    for order, parts in _orders(text[: split.start()] if split else text).items():
        year, month, day = parts
        year += 0 if year > 99 else 1900 if year > 68 else 2000
        try:
            dated = date(year, month, day)
        except ValueError:
            continue
        if limits.FIRST_YEAR <= year <= limits.LAST_YEAR and (
            moment := _at(dated, clock) if clock else datetime.combine(dated, time())
        ):
            found[order] = moment
    return found


@lru_cache(maxsize=1_024)
def _orders(text: str) -> dict[str, tuple[int, int, int]]:
    bare = re.sub(r"(?<=\d)(st|nd|rd|th)\b", "", text).strip("., ")
    parts = re.split(r"[-/.,'’ ]+|(?<=\d)(?=[a-z])|(?<=[a-z])(?=\d)", bare)
    named = [_MONTH_NUMBERS[part] for part in parts if part in _MONTH_NUMBERS]
    digits = [part for part in parts if re.fullmatch("[0-9]{1,4}", part)]
    if len(named) + len(digits) < len(parts) or len(named) > 1:
        return {}
    numbers, years = [int(part) for part in digits], [len(part) == 4 for part in digits]
    if named and len(numbers) == 2 and len(digits[0 if years[0] else 1]) in (2, 4):
        year, day = numbers if years[0] else numbers[::-1]
        certain = (year, named[0], day)
    elif named and len(numbers) == 1 and len(digits[0]) in (2, 4):
        certain = (numbers[0], named[0], 1)
    elif named or len(numbers) not in (2, 3):
        return {}
    elif len(numbers) == 2:
        if sum(years) != 1 or not re.fullmatch(r"\d+[-/]\d+", text):
            return {}
        certain = (max(numbers), min(numbers), 1)
    elif years[0]:
        certain = (numbers[0], numbers[1], numbers[2])
    elif len(digits[2]) in (2, 4) and not re.search("[ ,]", text):
        first, second, year = numbers
        return {"month": (year, first, second), "day": (year, second, first)}
    else:
        return {}
    return {"month": certain, "day": certain}


def month_named(text: str) -> int | None:
    return _MONTH_NUMBERS.get(text.lower().rstrip("."))


def date_from_code(text: str, epoch: datetime) -> datetime | None:
    """A date that only looks like one in a column of dates.

    That is `20240105`, `202401`, `2024-Q1`, the contract `NGF24`, or the serial number that Excel
    shows when a date loses its format.
    """
    if re.fullmatch("[0-9]{8}|(19|20)[0-9]{4}", text):
        return dates_in(f"{text[:4]}-{text[4:6]}-{text[6:] or '01'}").get("month")
    if re.fullmatch(r"[2-7][0-9]{4}([.,][0-9]{1,20})?", text):
        seconds = round(Decimal(text.replace(",", ".")) * 86_400)
        return epoch + timedelta(seconds=seconds)
    if match := re.fullmatch(r"(20[0-9]{2})[- ]?Q([1-4])|Q([1-4])[- ](20[0-9]{2})", text):
        return datetime(int(match[1] or match[4]), int(match[2] or match[3]) * 3 - 2, 1)
    if match := re.fullmatch(f"(?:NG|HH|HO|CL)?([{_FUTURES_MONTHS}])(?:20)?([0-9]{{2}})", text):
        return datetime(2000 + int(match[2]), _FUTURES_MONTHS.index(match[1]) + 1, 1)
    return None


def is_blank(cell: str) -> bool:
    return tidy(cell).lower() in BLANKS


def fault_in(text: str) -> Kind | None:
    """Whether the cell should have held a value, and a spreadsheet failed to give it."""
    if text.startswith("=") and text.strip("="):
        return "formula"
    return "error" if text.startswith(("#", "Err")) and re.fullmatch(_ERROR, text) else None


@lru_cache(maxsize=4_096)
def kind_of(cell: str) -> Kind:
    text = tidy(cell)
    if text.lower() in BLANKS:
        return "blank"
    if PLAIN_NUMBER.fullmatch(text) or numbers_in(text):
        return "number"
    return "date" if dates_in(text) else fault_in(text) or "text"
