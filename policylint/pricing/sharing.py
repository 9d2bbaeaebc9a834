"""The values of formulas and reads, worked out once for all the policies on the same feeds."""

from collections.abc import Hashable
from functools import cache
from typing import Any, NamedTuple

from policylint.model.analysis import canonical
from policylint.model.calendar_words import CalendarWord
from policylint.model.formulas import Formula
from policylint.model.fuels import Fuel
from policylint.model.reads import Read, Stock
from policylint.model.series import Series
from policylint.model.sources import Source
from policylint.pricing.evaluator import Known, Reading
from policylint.quantities.clock import Moment, Timetable

_MOST_VALUES = 500_000
_MOST_SITUATIONS = 60_000


class Situation(NamedTuple):
    """The moments at which an hour's sources are read.

    `slots` number them in two ways: by their gas day, and then by their hour. Hours with the same
    `shape` have the same updates, at moments in the same positions.
    """

    shape: int
    moments: tuple[Moment, ...]
    slots: tuple[tuple[int, ...], tuple[int, ...]]


def _source_key(source: Source) -> Hashable:
    """All that decides its values, given that a feed goes by a source's name.

    Its publisher can decide which of a feed's columns is read.
    """
    if isinstance(source, Series):
        rule = source.rule
        return _source_key(rule.of), _formula_key(rule.value), rule.when and _formula_key(rule.when)
    if source.value:
        later = source.later_values or {}
        return source.value.value, *((day, figure.value) for day, figure in later.items())
    screen = source.absent_value, *(figure.value for figure in source.valid)
    return (
        source.name.lower(),
        source.publisher,
        source.kind,
        source.measure,
        source.posting,
        screen,
    )


def _read_key(read: Read) -> Hashable:
    content = read.heat_content if isinstance(read, Stock) else None
    heat = content and (content.value, content.dimension)
    return canonical(read), heat, *map(_source_key, read.sources)


def _formula_key(formula: Formula) -> Hashable:
    return canonical(formula.expression), formula.bounds, *map(_read_key, formula.reads)


def is_hourly(formula: Formula) -> bool:
    by_source = any(read.source.covers == "hour" for read in formula.reads)
    return by_source or any(node.word is CalendarWord.HOUR for node in formula.calendar)


class Shared:
    """One for each set of feeds."""

    def __init__(self) -> None:
        self._values: dict[Hashable, dict[Any, Any]] = {}
        self._numbers: dict[Hashable, int] = {}
        self._situations: dict[Hashable, dict[Moment, Situation]] = {}

    def trimmed(self) -> "Shared":
        """Itself, less what was used longest ago; or if it has too many hours, a new one."""
        if sum(map(len, self._situations.values())) > _MOST_SITUATIONS:
            return Shared()
        size = sum(len(values) + 1 for values in self._values.values())
        while size > _MOST_VALUES:
            size -= len(self._values.pop(next(iter(self._values)))) + 1
        return self

    def values_of(self, part: Formula | Read) -> dict[Any, Any]:
        """The place for its values, by slot. Any that means the same has the same place."""
        key = _formula_key(part) if isinstance(part, Formula) else ("read", _read_key(part))
        values = self._values[key] = self._values.pop(key, {})
        return values

    def slot(self, moment: Moment, by_hour: bool) -> int:
        hour = moment.hour
        return self._number(moment if by_hour else (hour.day, hour.gas_day, *moment[1:]))

    def _number(self, key: Hashable) -> int:
        return self._numbers.setdefault(key, len(self._numbers))

    def situations(self, timetable: Timetable, fuels: list[Fuel]) -> dict[Moment, Situation]:
        """The place for those of any unit whose prices are taken at the same times."""
        clocks = tuple(
            tuple(update.at for update in fuel.updates) for fuel in fuels if fuel.updates
        )
        return self._situations.setdefault((timetable, clocks), {})

    def situation(self, timetable: Timetable, fuels: list[Fuel], moment: Moment) -> Situation:
        every = [timetable.standing(moment), moment, timetable.before_real_time(moment)]
        order = []
        for number, fuel in enumerate(fuel for fuel in fuels if fuel.updates and moment.phase):
            for at, update in fuel.updates_for(moment.hour):
                every.append(at)
                order.append((number, fuel.updates.index(update)))
        moments = tuple(dict.fromkeys(every))
        shape = self._number((moment.phase, *map(moments.index, every), *order))
        by_day, by_hour = (tuple(self.slot(at, own) for at in moments) for own in (False, True))
        return Situation(shape, moments, (by_day, by_hour))


class SharedReadings(Known):
    """A policy's market data, of which each reading is taken once."""

    def __init__(self, known: Known, shared: Shared) -> None:
        self.known, self.shared = known, shared
        self.values_of = cache(shared.values_of)

    def read(self, read: Read, moment: Moment) -> Reading | None:
        readings: dict[int, Reading | None] = self.values_of(read)
        if (slot := self.shared.slot(moment, read.source.covers == "hour")) not in readings:
            readings[slot] = self.known.read(read, moment)
        return readings[slot]
