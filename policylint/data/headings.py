"""The one parser of headings: a column's role, unit, time zone, and which end of a period it is."""

import re
from datetime import tzinfo
from functools import lru_cache
from typing import Literal, NamedTuple

from policylint.data.zones import zone_in
from policylint.quantities import units
from policylint.quantities.units import Measure

Role = Literal["", "zone", "unit", "hour", "date", "id", "money", "quantity"]
Edge = Literal["", "start", "end"]
Event = Literal["", "trade", "posting", "delivery"]

_PHRASES = (
    (r"\b(million|mm) ?btus?\b", "mmbtu"),
    (r"\bmmcf\b", "thousand mcf"),
    (r"\bthousand cubic feet\b", "mcf"),
    (r"\bcubic f(oo|ee)t\b", "cf"),
    (r"\bmegawatt ?-?hours?\b|\bmw-?hrs?\b", "mwh"),
    (r"\bkilowatt ?-?hours?\b", "kwh"),
    (r"\bmegawatts?\b", "mw"),
    (r"\bdecatherms?\b|\bdkt\b", "dth"),
    (r"\b(short|net) tons?\b", "ton"),
    (r"\bk(ilo)?-?tons?\b", "thousand ton"),
    (r"\bper cent\b|\bpercent\b", "%"),
    (r"\bmins\b|(?<=\()min(?=\))", "minute"),
    (r"\bus ?\$|\b(us )?dollars?\b|\busd\b", "$"),
    (r"\bcents?\b|\bcts\b|\busc\b|\bc(?= ?/)", "¢"),
    (r"(?<![\d,])(1,?|['’])?000['’]?s?\b|\bthousands\b|\bk(?=\$)|(?<=\$)k\b", " thousand "),
    (r"\bmillions\b|(?<=\$)mm\b", " million "),
    (r"\s*(\bper\b|/)\s*", "/"),
    (r"(?<=[$¢]) (?=(mmbtu|dth|therm|mwh|kwh|gal|bbl|ton|mcf))", "/"),
)
_SCALES = {"thousand": 1_000, "million": 1_000_000}
_RATIO = re.compile(r"([$¢]|[a-z]+)\)?/(?:(thousand|million) +)?([a-z]+)")
_FOREIGN = re.compile(
    r"[€£]|\b(ca?\$|(eur|euros?|gbp|cad|pence|tonnes?|(metric|long) tons?|[gmk]j|kg|lit(er|re)s?"
    r"|mbtu|celsius|deg ?c)\b|p/therm)|°c|(?<=[$¢])/(m3|mt|l)\b|\(mt\)"
)
_TIME_UNITS = (units.HOURS, units.CALENDAR, units.STARTS)

_MONEY = "price prices cost costs lmp lbmp settle settlement bid ask offer fee freight charge"
_QUANTITY = "volume vol quantity qty count trades deals oi interest demand load"
_ID = (
    "id uid code name no nbr number num ref hub location node pnode point ticker symbol series "
    "zone unit unitid plant station facility ticket invoice"
)


class Heading(NamedTuple):
    """`event` is what a column of dates tells the time of.

    `unit_is_sure` is false of a lone word that may only happen to be a unit. `foreign` is a unit
    that the product does not convert, such as euros.
    """

    text: str
    words: tuple[str, ...]
    role: Role
    unit: Measure | None
    unit_is_sure: bool
    foreign: str
    zone: tzinfo | None
    edge: Edge
    event: Event

    def has(self, words: str) -> bool:
        """Whether it has any of these words, whole."""
        return any(word in self.words for word in words.split())

    @property
    def date_order(self) -> str:
        """Whether the `month` or the `day` is first, if it says so, as `mm/dd/yyyy` does."""
        form = re.search(r"(?i)\b(?:(mm?[-/.]dd?)|dd?[-/.]mm?)[-/.]y", self.text)
        return "" if not form else "month" if form[1] else "day"


def words_in(text: str) -> tuple[str, ...]:
    parted = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z]|ID\b|UTC|MW)", " ", text).lower()
    parted = re.sub(r"(?<=[a-z]{4})(?=(date|time|ending|beginning)\b)(?<!real)", " ", parted)
    return tuple(re.findall(r"[^\W\d_]+|[0-9]+", parted))


def without_unit(text: str) -> str:
    """`Price 1` of `Price 1 ($/MWh)`."""
    return re.sub(r"[(\[][^()\[\]]*[)\]]|,? (in )?[$¢]\S*$", "", text).strip()


@lru_cache(maxsize=4_096)
def parse(text: str) -> Heading:
    short = text[:300]
    spelled = " ".join(short.lower().replace("_", " ").split())
    for phrase, word in _PHRASES:
        spelled = re.sub(phrase, word, spelled)
    foreign = match[0].strip("/()") if (match := _FOREIGN.search(spelled)) else ""
    unit, is_sure = (None, False) if foreign else _unit(spelled)
    heading = Heading(text, words_in(short), "", unit, is_sure, foreign, zone_in(short), "", "")
    return heading._replace(role=_role(heading), edge=_edge(heading), event=_event(heading))


def _unit(text: str) -> tuple[Measure | None, bool]:
    is_price = bool(re.search(r"\b(price|cost)", text))
    for match in _RATIO.finditer(text):
        top, per, bottom = match.groups()
        if is_price and not units.is_unit(top):
            top = "¢" if "¢" in text else "$"
        if units.is_unit(top) and units.is_unit(bottom):
            unit = _scaled(_named(top, bottom), text[: match.start()])
            if per:
                written = unit.text.replace("/", f"/{per} ")
                unit = Measure(written, unit.dimension, unit.factor / _SCALES[per])
            return unit, True
    bracketed = " ".join(re.findall(r"[(\[]([^()\[\]]*)", text))
    for part, is_sure in ((bracketed, True), (text, False)):
        found = [word for word in re.findall(r"[$¢%]|°?[a-z]+", part) if units.is_unit(word)]
        # `(hours)` is a unit, and `(day ahead)` is not.
        if not (is_sure and found == [part] and not is_price):
            found = [word for word in found if units.measure(word).dimension not in _TIME_UNITS]
        money = [word for word in found if word in "$¢"]
        others = [word for word in found if word not in "$¢%"]
        if others and is_price and not money:
            return _named("$", others[-1]), is_sure
        if found:
            return _scaled(_named((money or found)[-1]), text), is_sure
    return None, False


def _named(*words: str) -> Measure:
    """In its usual spelling."""
    spellings = {name.lower(): name for names in units.spellings().values() for name in names}
    return units.measure("/".join(spellings[word.removesuffix("s")] for word in words))


def _scaled(unit: Measure, text: str) -> Measure:
    for word, scale in _SCALES.items():
        if re.search(rf"\b{word}\b", text):
            return Measure(f"{word} {unit.text}", unit.dimension, unit.factor * scale)
    return unit


def _role(heading: Heading) -> Role:
    name = words_in(without_unit(heading.text[:300])) or heading.words
    last, unit = name[-1] if name else "", heading.unit
    if heading.has("timezone tz") or name[-2:] == ("time", "zone"):
        return "zone"
    if last in ("units", "uom", "measure", "currency"):
        return "unit"
    if unit and unit.dimension.has_dollars:
        return "money"
    if heading.has("date datetime timestamp") and not heading.has(_MONEY):
        return "date"
    if not unit and heading.has("hour hr he hb") and not heading.has(_MONEY):
        return "hour"
    if last in _ID.split() and not (heading.has("per") or heading.unit_is_sure):
        return "id"
    if last in ("day", "month", "year", "period", "time", "utc", "week") and not unit:
        return "date"
    if heading.has(_MONEY):
        return "money"
    return "quantity" if unit or heading.has(_QUANTITY) else ""


def _edge(heading: Heading) -> Edge:
    starts = heading.has("start starts starting begin begins beginning hb from")
    ends = heading.has("end ends ending ended he to through thru until stop")
    return "" if starts == ends else "start" if starts else "end"


def _event(heading: Heading) -> Event:
    if heading.has("trade traded trading deal transaction"):
        return "trade"
    if heading.has(
        "publish published publication posted updated update created modified issued submitted "
        "submission downloaded released release report entered as realtime"
    ):
        return "posting"
    is_delivery = heading.has("flow delivery delivered operating") or (
        heading.has("gas") and heading.has("day date")
    )
    return "delivery" if is_delivery or heading.has("gasday flowday") else ""
