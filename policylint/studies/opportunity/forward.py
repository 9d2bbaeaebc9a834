"""Forward LMPs and fuel prices for each scenario (Manual 15, 12.7.2 and 12.7.3)."""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date
from fractions import Fraction
from typing import NamedTuple

from policylint.data.feeds import Layout
from policylint.data.observations import Wanted, observe
from policylint.data.plausibility import doubts
from policylint.errors import PolicylintError
from policylint.model.figures import Figure
from policylint.model.fuels import Fuel
from policylint.model.policy import Policy
from policylint.quantities import units
from policylint.quantities.clock import DAY, Hour, add_months, days
from policylint.quantities.numbers import rounded
from policylint.quantities.posting import day_of
from policylint.studies.opportunity.calendar import is_on_peak
from policylint.studies.opportunity.history import History, Prices, means_of
from policylint.studies.opportunity.study import Forward, FuelPrices, Study
from policylint.words import MONTHS, counted

TREATMENTS = {
    "hours_missing": "Hours without a hub or bus price: left out of the averages",
    "hub_not_positive": "Hours with a hub price of zero or less",
    "hub_zero": "Of those, at zero, which gives no ratio: left out of the basis",
    "bus_not_positive": "Hours with a bus price of zero or less: kept",
    "days_substituted": "Days whose counterpart has a gap: the next best day is used",
    "fuel_days_carried": "Days without a fuel price: the last one before is used",
}
_PERIODS = 3
_CARRIED_DAYS = 7


class Scenario(NamedTuple):
    """`lmp` has a price for each hour of the study, and `fuel` one in $/MMBtu for each day."""

    name: str
    lmp: list[Fraction]
    fuel: dict[str, dict[date, Fraction]]
    treatments: Counter[str]


class Forecaster:
    def __init__(self, study: Study, policy: Policy, hours: Sequence[Hour]) -> None:
        self.study, self.policy, self.hours = study, policy, hours
        self.days = days(study.first, study.last)
        self.warnings: list[str] = []
        self._oldest = study.first
        self._history: dict[str, Prices] = {}

    def _read(self, layout: Layout, name: str, covers: str, fuel: Fuel | None = None) -> Prices:
        """A fuel's prices are in $/MMBtu unless the table's `unit` says otherwise."""
        unit = units.measure((layout.unit or "$/MMBtu") if fuel else "$/MWh")
        wanted = Wanted(name, unit, covers)
        found = observe(layout, wanted)
        dated = [day_of(period) for period in found.by_period]
        if not dated:
            raise PolicylintError(f"{layout.file[0]} has no prices for {name}.")
        period = (max(min(dated), self._oldest), min(max(dated), self.study.last))
        self.warnings += doubts(found, wanted, layout.measure(name, unit), period)
        scale = _per_mmbtu(fuel, unit.dimension, name) if fuel else 1
        return {key: Fraction(rows[-1].value) * scale for key, rows in found.by_period.items()}

    def scenarios(self) -> list[Scenario]:
        if self.study.forward:
            return list(self._from_history(self.study.forward))
        found = []
        for number, given in enumerate(self.study.scenario, 1):
            name, counts = given.name or f"scenario {number}", Counter[str]()
            lmp = self._read(given.lmp, "the LMP", "hour")
            if absent := [hour for hour in self.hours if hour.start not in lmp]:
                raise PolicylintError(
                    f"{given.lmp.file[0]} lacks {counted(len(absent), 'hour')} of the study. The "
                    f"first is {absent[0].day} hour {absent[0].ending}."
                )
            fuels = {
                f: self._fuel(f, prices, None, counts) for f, prices in self.study.fuel.items()
            }
            for fuel, feed in given.fuel.items():
                daily = self._read(feed, f"the price of {fuel}", "day", self.policy.fuel(fuel))
                fuels[fuel] = _carried(daily, self.days, counts, feed)
            found.append(Scenario(name, [lmp[hour.start] for hour in self.hours], fuels, counts))
        return found

    def _from_history(self, forward: Forward) -> Iterator[Scenario]:
        hub = self._read(forward.hub, "the hub LMP", "hour")
        bus = self._read(forward.bus, "the bus LMP", "hour")
        futures = {peak: self._futures(forward.futures, peak) for peak in (True, False)}
        end = forward.history_end or min(max(map(day_of, bus)), self.study.first - DAY)
        self._oldest = add_months(end, -12 * _PERIODS)
        for years in range(_PERIODS):
            first, last = (add_months(end + DAY, -12 * n) for n in (years + 1, years))
            history = History(days(first, last - DAY), hub, bus)
            mapping = history.mapping(self.days)
            lmp = []
            for hour in self.hours:
                future = futures[is_on_peak(hour)][hour.day.replace(day=1)]
                lmp.append(rounded(future * history.factor(hour, mapping[hour.day]), 6))
            fuels = {
                fuel: self._fuel(fuel, prices, (history.days, mapping), history.counts)
                for fuel, prices in self.study.fuel.items()
            }
            yield Scenario(history.name, lmp, fuels, history.counts)

    def _futures(self, layout: Layout, on_peak: bool) -> Prices:
        name = "on-peak" if on_peak else "off-peak"
        table = next(layout.tables())
        found = [
            h
            for h in table.header
            if name.replace("-", "") in "".join(filter(str.isalpha, h.lower()))
        ]
        if len(found) != 1:
            raise PolicylintError(f"{table.name} needs one column with `{name}` in its heading.")
        return self._monthly(layout.model_copy(update={"column": found[0]}), f"the {name} futures")

    def _monthly(self, layout: Layout, name: str, fuel: Fuel | None = None) -> Prices:
        prices = self._read(layout, name, "month", fuel)
        if absent := [day for day in self.days if day.replace(day=1) not in prices]:
            month = f"{MONTHS[absent[0].month - 1]} {absent[0].year}"
            raise PolicylintError(f"{layout.file[0]} has no price for {month} in {name}.")
        return prices

    def _fuel(
        self,
        name: str,
        prices: FuelPrices,
        past: tuple[list[date], dict[date, date]] | None,
        counts: Counter[str],
    ) -> dict[date, Fraction]:
        fuel = self.policy.fuel(name)

        def stated(key: str, figure: Figure | None) -> Fraction:
            if not figure:
                return Fraction(0)
            return figure.value * _per_mmbtu(fuel, figure.dimension, f"`fuel.{name}.{key}`")

        delivery = stated("delivery", prices.delivery)
        if not prices.futures:
            return dict.fromkeys(self.days, stated("contract", prices.contract) + delivery)
        if bool(past) != bool(prices.history):
            raise PolicylintError(
                f"`fuel.{name}.history` is needed with `[forward]`, and only with it."
            )
        futures = self._monthly(prices.futures, f"the {name} futures", fuel)
        scalars = dict.fromkeys(self.days, Fraction(1))
        if past and prices.history:
            period, mapping = past
            months = {day.month for day in self.days}
            needed = [day for day in period if day.month in months]
            if name not in self._history:
                self._history[name] = self._read(prices.history, f"past {name}", "day", fuel)
            daily = self._history[name]
            delivered = {
                d: p + delivery for d, p in _carried(daily, needed, counts, prices.history).items()
            }
            means = means_of((day.month, price) for day, price in delivered.items())
            if min(means.values()) <= 0:
                raise PolicylintError(
                    f"A month's mean price of {name} is not above zero, so it has no scalar."
                )
            scalars = {day: delivered[old] / means[old.month] for day, old in mapping.items()}
        return {
            d: rounded((futures[d.replace(day=1)] + delivery) * scalars[d], 6) for d in self.days
        }


def _per_mmbtu(fuel: Fuel, dimension: units.Dimension, name: str) -> Fraction:
    if dimension == units.PER_MMBTU:
        return Fraction(1)
    content = fuel.heat_content
    if isinstance(content, Figure) and dimension.per(content.dimension) == units.PER_MMBTU:
        return 1 / content.value
    raise PolicylintError(
        f"{name} must be in $/MMBtu, or in a unit that {fuel.name}'s fixed heat content converts."
    )


def _carried(
    prices: Prices, wanted: Sequence[date], counts: Counter[str], layout: Layout
) -> dict[date, Fraction]:
    found = {}
    for day in wanted:
        known = [old for n in range(_CARRIED_DAYS + 1) if (old := day - DAY * n) in prices]
        if not known:
            raise PolicylintError(f"{layout.file[0]} has no price for {day} or the week before it.")
        if known[0] != day:
            counts["fuel_days_carried"] += 1
        found[day] = prices[known[0]]
    return found
