"""A fleet of the five prose policies, with a year of made-up data for every source."""

import random
import re
from collections.abc import Iterator
from datetime import date, timedelta
from itertools import cycle
from math import cos, pi
from pathlib import Path

import policylint
from benchmarks.inputs import EXAMPLES
from policylint.model.sources import Source
from policylint.quantities.clock import days, hours_of
from policylint.quantities.units import TEMPERATURE

YEAR = ("--from", "2027-01-01", "--to", "2027-12-31")
_DAYS = days(date(2026, 8, 1), date(2028, 1, 1))
# Each source's usual value, in its own unit. Any other is a gas price.
_LEVELS = {
    **{"ppi": 324, "coal_quality": 12_400, "wood_quality": 5_000, "wood_share": 7},
    **{"so2_rate": 0.13, "nox_rate": 0.07, "so2_price": 3, "nox_price": 860, "rggi": 25},
    **{"harbor_diesel": 2.4, "nymex": 2.3, "rack": 2.4, "retail_diesel": 3.9},
    **{"forecast": 56, "forecast_high": 56},
}


def _rows(source: Source, chance: random.Random) -> Iterator[str]:
    posting, level = source.timing, _LEVELS.get(source.name, 3)

    def value(day: date | None = None, hour: int = 15) -> str:
        """A temperature follows the season and the time of day."""
        usual = level
        if day and source.type == TEMPERATURE:
            usual += 22 * cos((day.month - 7) * pi / 6) + 9 * cos((hour - 15) * pi / 12)
        return f"{usual * chance.uniform(0.95, 1.05):.4f}"

    dated = {
        "week": [day for day in _DAYS if day.weekday() == 4],
        "month": [day for day in _DAYS if day.day == 1],
    }.get(posting.covers, _DAYS)
    if posting.trading:
        dated = [day for day in dated if posting.issued(day) != posting.issued(day - timedelta(1))]
    if source.kind == "notice":
        yield "Date,Notice"
        yield from (f"{day},yes" for day in dated if chance.random() < 0.05)
    elif source.kind == "trades":
        yield "Date,Volume (Dth),Price"
        yield from (f"{day},20000,{value()}" for day in dated for _ in range(chance.randrange(3)))
    elif posting.covers == "hour":
        yield "utc,Value"
        yield from (
            f"{hour.utc},{value(day, hour.ending)}" for day in dated for hour in hours_of(day)
        )
    elif len(posting.readings) > 1:
        yield "Date,Time,Value"
        yield from (f"{d},{clock:%H:%M},{value()}" for d in dated for _, clock in posting.readings)
    else:
        yield "Date,Value"
        yield from (f"{day},{value(day)}" for day in dated)


def plants(folder: Path, units: int) -> tuple[Path, Path]:
    """A folder of policies with that many units or a few more, and their feeds.

    Each plant has sources of its own. Its copies read the same ones, and differ in their heat.
    """
    (fleet := folder / "plants").mkdir()
    chance, feeds, texts = random.Random(1), [], []
    for plant in ("canal", "coldwater", "heron", "quarry", "sable"):
        path = next(EXAMPLES.glob(f"{plant}*.fcp"))
        policy, text = policylint.load(path), path.read_text("utf-8").partition("\nexample ")[0]
        for source in (source for source in policy.sources if source.posting):
            name = f"{plant}_{source.name}"
            text = re.sub(rf"(?<!posted )\b{source.name}\b", name, text)
            (folder / f"{name}.csv").write_text("\n".join(_rows(source, chance)))
            feeds.append(f"[{name}]\nfile = '{name}.csv'\n")
        texts.append((text, len(policy.units)))
    for number, (text, count) in enumerate(cycle(texts)):
        if units <= 0:
            break
        own = re.sub(r"(?m)^( +x1: \d+)\.?(\d*)", rf"\g<1>.\g<2>00{number}", text)
        (fleet / f"{number:04}.fcp").write_text(own, "utf-8")
        units -= count
    (folder / "plants.toml").write_text("".join(feeds))
    return fleet, folder / "plants.toml"
