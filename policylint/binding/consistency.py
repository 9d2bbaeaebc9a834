"""Checks between the fields of one block. Each runs if the fields that it names are valid."""

from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from itertools import pairwise
from typing import Any, TypeVar

from policylint import limits
from policylint import market as constants
from policylint.model import vocabulary
from policylint.model.adders import Emission, Maintenance, Operating, OpportunityCost
from policylint.model.analysis import fixed_value
from policylint.model.base import Block
from policylint.model.examples import Example, Expect
from policylint.model.figures import Figure, Kind, value_of
from policylint.model.formulas import Varying
from policylint.model.fuels import Fuel
from policylint.model.generators import CoFiring, OfferCurve, Start, Unit
from policylint.model.heat import HeatBreak, HeatInput, HeatPiece
from policylint.model.history import CyclicFactors, MaintenanceHistory, Year
from policylint.model.policy import File, Terms
from policylint.model.series import Series, SeriesRule
from policylint.model.sources import COUNT, YES_OR_NO, Source
from policylint.quantities import units
from policylint.quantities.clock import hours_ending
from policylint.quantities.numbers import plain
from policylint.quantities.posting import MONTHS_IN
from policylint.syntax.source_text import TOP, Fault, Span
from policylint.words import listed, month_names, spoken

_STOCK = (*units.FUEL_MEASURES, units.HEAT)
_OF_A_POSTED_SOURCE = (
    "covers", "by_gas_day", "posted", "delay", "trades_on", "counts_for", "valid", "when_absent",
)  # fmt: skip
Faults = Iterator[Fault]
C = TypeVar("C", bound=Callable[[Any], Faults])
CHECKS: dict[type[Block], list[tuple[list[str], Callable[[Any], Faults]]]] = {}


def check(model: type[Block], needs: str) -> Callable[[C], C]:
    def register(function: C) -> C:
        CHECKS.setdefault(model, []).append((needs.split(), function))
        return function

    return register


def _fault(span: Span, message: str, help: str) -> Fault:
    return Fault("invalid-field", span, message, help)


def _lacking(block: Block, *keys: str, why: str) -> Faults:
    if absent := [f"`{key}`" for key in keys if not block.has(key)]:
        yield _fault(block.span, f"`{block}` has no {listed(absent, 'or')}.", why)


def _barred(block: Block, *keys: str, why: str) -> Faults:
    for key in filter(block.has, keys):
        yield _fault(block.place(key), f"`{key}` does not belong here: {why}.", "Remove it.")


@check(File, "terms sources fuels units examples")
def _has_a_unit(file: File) -> Faults:
    if not file.units:
        yield _fault(TOP, "The file has no `unit`, so it makes no offer.", "Add a `unit` block.")


@check(File, "terms fuels")
def _updates_are_in_real_time(file: File) -> Faults:
    for update in (update for fuel in file.fuels for update in fuel.updates):
        if "real_time" not in file.terms.markets:
            message = f"`{update}` changes offers in real time, which `markets` does not have."
            yield _fault(update.span, message, "Add `real_time` to the policy's `markets`.")


@check(File, "units")
def _unit_ids(file: File) -> Faults:
    owners: dict[str, Unit] = {}
    for unit in file.units:
        if unit.pjm_id and (first := owners.setdefault(unit.pjm_id, unit)) is not unit:
            message = f"{first.name} has this ID already."
            yield Fault("duplicate-name", unit.place("pjm_id"), message, "Give each unit its own.")


@check(Terms, "adder_parts holidays")
def _lone_words(terms: Terms) -> Faults:
    if len(terms.adder_parts) > 1 and {"yes", "no"}.intersection(terms.adder_parts):
        help = "Write it alone, or list only the parts."
        yield _fault(terms.place("ten_percent_adder"), "`yes` and `no` cover every part.", help)
    if len([each for each in terms.holidays if isinstance(each, str)]) > 1:
        yield _fault(terms.place("holidays"), "There is one list of holidays.", "Keep one.")


@check(Terms, "markets priced")
def _pricing_times(terms: Terms) -> Faults:
    latest = {"day_ahead": constants.DAY_AHEAD_LATEST, "rebid": constants.REBID_PRICED}
    fields = [item for item in terms.syntax.items if item.key == "priced"]
    for field, (market, times) in zip(fields, (terms.priced or {}).items(), strict=True):
        name, first = spoken(market), times[0]
        if market not in ("day_ahead", *terms.markets):
            yield _fault(field.span, f"`markets` does not have `{market}`.", "Add it there.")
        elif market not in latest:
            if None in times and len(times) > 1:
                yield _fault(field.span, "`hourly` stands alone.", "Remove it, or the times.")
        elif first is None or len(times) > 1:
            yield _fault(field.span, f"The {name} market is priced once.", "Give one time.")
        elif first > latest[market]:
            message = f"{first:%H:%M} is after the {name} market closes."
            yield _fault(field.span, message, f"Use {latest[market]:%H:%M} or earlier.")
        elif market == "rebid" and first < terms.timetable().day_ahead:
            message = "The rebid is priced before the day-ahead offer."
            yield _fault(field.span, message, f"Use {terms.timetable().day_ahead:%H:%M} or later.")


@check(Source, "label")
def _source_name(source: Source) -> Faults:
    name = source.name.lower()
    if name in ("yes", "no", "otherwise", "and", "or", "not") or not name.isidentifier():
        message = f"An expression could not refer to a source named `{source.name}`."
        yield _fault(source.span, message, "Use another name, of letters, digits and `_`.")


@check(Source, "kind value measured_in covers posted")
def _source_fields(source: Source) -> Faults:
    timing = _OF_A_POSTED_SOURCE
    if not source.value:
        yield from _barred(source, "from", why="it follows a fixed `value`")
    if source.value and source.kind in ("contract", "tariff", "estimate"):
        yield from _barred(source, "measured_in", *timing, why="the value is fixed")
    elif source.value:
        yield from _barred(source, "value", why="only a contract or tariff has a fixed value")
    elif source.kind == "inventory":
        yield from _lacking(source, "measured_in", why="Give the unit of its prices, as in $/ton.")
        yield from _barred(source, *timing, why="an inventory has dated entries")
        stock = source.measured_in and units.MONEY.per(source.measured_in.dimension)
        if stock and stock not in _STOCK:
            message = "An inventory is measured in a price for a quantity of fuel or allowances."
            yield _fault(source.place("measured_in"), message, "Use a unit such as $/ton.")
    else:
        why = "A source without a fixed `value` has `measured_in`, `covers` and `posted`."
        yield from _lacking(source, "measured_in", "covers", "posted", why=why)
        quantity = source.measured_in and units.MONEY.per(source.measured_in.dimension)
        if source.kind == "trades" and quantity and quantity not in (*_STOCK, units.ENERGY):
            message = "Trades are measured in a price for a quantity."
            yield _fault(source.place("measured_in"), message, "Use a unit such as $/MMBtu.")
        if source.kind == "quotes" and source.measured_in in (COUNT, YES_OR_NO):
            yield _fault(source.place("measured_in"), "Quotes are prices.", "Give their unit.")


@check(Source, "kind value measured_in later_values valid when_absent")
def _source_figures(source: Source) -> Faults:
    if not (source.value or source.measured_in):
        return
    figures = [*(source.later_values or {}).values(), *source.valid]
    absent = source.when_absent
    for figure in [*figures, absent] if isinstance(absent, Figure) else figures:
        if figure.dimension != source.type and (
            figure.value or figure.dimension != units.NUMBER or source.type == Kind.YES_NO
        ):
            message = f"`{figure}` is not in the unit of {source.name}, which is {source.type}."
            yield Fault("unit-mismatch", figure.span, message, "Give it in that unit.")
            return
    if source.valid and (len(source.valid) != 2 or source.valid[0].value > source.valid[1].value):
        message = "`valid` is the lowest value and the highest."
        yield _fault(source.place("valid"), message, "Give two figures, in that order.")
    if absent is not None and source.kind != "notice":
        yield from _barred(source, "when_absent", why="only a notice says something by its absence")
    elif isinstance(absent, bool) and source.type != Kind.YES_NO:
        message = f"{source.name} is not a matter of yes or no."
        yield _fault(source.place("when_absent"), message, "Give a figure in its unit.")


@check(Source, "covers posted delay trades_on")
def _source_timing(source: Source) -> Faults:
    if source.delay and (source.delay.value % 1 or source.delay.value > limits.PACKAGE_DAYS):
        message = f"{source.delay} is not a whole number of days, up to {limits.PACKAGE_DAYS}."
        yield _fault(source.delay.span, message, "Write it as in `11 days`.")
    if source.covers and source.covers not in MONTHS_IN:
        yield from _barred(source, "by_gas_day", why="it is for a month, quarter or year")
    if source.trades_on and source.posted:
        yield from _barred(source, "delay", why="the price is posted on its trade day")
        if source.covers not in ("day", "gas_day") or "day_before" not in source.posted:
            message = "`trades_on` is for a daily price that is traded ahead."
            help = "Use it with `covers: gas_day` or `day`, and `posted day_before`."
            yield _fault(source.place("trades_on"), message, help)


@check(Source, "covers counts_for")
def _short_life(source: Source) -> Faults:
    if (life := source.counts_for) and (life.value * 60 % 1 or life.value > 48):
        message = f"{life} is not a whole number of minutes, up to 48 hours."
        yield _fault(life.span, message, "For a limit in days, write `latest(x, 7 days)`.")
    if source.covers not in (None, "day", "gas_day"):
        yield from _barred(source, "counts_for", why="it is for a source that covers a day")


@check(SeriesRule, "of value when")
def _series(rule: SeriesRule) -> Faults:
    if not rule.of.posting:
        message = f"{rule.of.name} has no periods to follow."
        yield _fault(rule.place("of"), message, "Name a source that is `posted`.")
    elif isinstance(rule.of, Series):
        help = f"Follow {rule.of.rule.of.name}, and read {rule.of.name} in `value`."
        yield _fault(rule.place("of"), "A series follows a source, and not another series.", help)
    elif rule.series.depth > limits.SERIES_DEPTH:
        message = f"`{rule}` reads a series that reads another, which is beyond the limit."
        yield Fault("limit-exceeded", rule.span, message, "Merge two of them.")
    elif brief := [source for source in rule.series.inputs if source.counts_for]:
        message = f"{brief[0].name} counts for {brief[0].counts_for}, so it has no past to read."
        yield _fault(rule.span, message, "Declare another source, without `counts_for`.")


@check(Fuel, "methods")
def _method_count(fuel: Fuel) -> Faults:
    if len(fuel.methods) > limits.METHODS:
        message = f"`{fuel}` has more than the limit of {limits.METHODS} methods."
        yield Fault("limit-exceeded", fuel.span, message, "Merge some.")


@check(HeatInput, "x2 x1 x0 measured")
@check(HeatBreak, "x2 x1 x0 measured")
def _coefficients_or_points(piece: HeatPiece) -> Faults:
    if piece.measured:
        yield from _barred(piece, "x2", "x1", "x0", why="the curve is fitted to its points")
    else:
        why = "Give all three coefficients, or points such as `at 50 MW: 673.6 MMBtu/h`."
        yield from _lacking(piece, "x2", "x1", "x0", why=why)


@check(HeatInput, "fit measured breaks")
def _straight_lines(curve: HeatInput) -> Faults:
    if curve.fit == "straight_lines":
        yield from _barred(curve, "above", why="each point begins a line of its own")
        if len(curve.measured or ()) < 2:
            message = "Straight lines need two or more measured points."
            yield _fault(curve.place("fit"), message, "Give them as in `at 50 MW: 673.6 MMBtu/h`.")


@check(OfferCurve, "points shape")
def _points(offer: OfferCurve) -> Faults:
    if len(offer.points) > limits.OFFER_POINTS:
        message = f"The offer has more than the limit of {limits.OFFER_POINTS} points."
        yield Fault("limit-exceeded", offer.place("points"), message, "PJM takes ten.")
    elif wrong := [
        pair for pair in pairwise(_fixed(offer.points)) if pair[0].value >= pair[1].value
    ]:
        before, point = wrong[0]
        yield _fault(point.span, f"{point} comes after {before}.", "List points in rising order.")
    elif offer.shape == "block" and len(offer.points) > 1:
        yield _fault(offer.place("points"), "A block offer has one point.", "Keep only `eco_max`.")


def _fixed(figures: Iterable[Varying]) -> list[Figure]:
    """What holds of the others is proved, by `inconsistent-figures`."""
    return [figure for figure in figures if isinstance(figure, Figure)]


@check(OfferCurve, "points zero")
def _zero_points(offer: OfferCurve) -> Faults:
    for part, when in (offer.zero or {}).items():
        if isinstance(part, Fraction) and part not in offer.mw:
            message = f"The offer has no point at {plain(part)} MW."
            yield _fault(when.span, message, "Name one of its fixed `points`.")


@check(CoFiring, "shares")
def _shares(firing: CoFiring) -> Faults:
    shares = _fixed(firing.shares.values())
    if len(shares) == len(firing.shares) and (total := sum(s.value for s in shares)) != 1:
        message = f"The shares add up to {plain(Fraction(total) * 100)}%."
        yield _fault(firing.span, message, "Make them 100% of the heat input.")


@check(Emission, "compliance_period")
def _compliance_period(emission: Emission) -> Faults:
    period = emission.compliance_period
    if period and (len(period) != 2 or period[0] > period[1]):
        message = "A compliance period is its first day and its last."
        yield _fault(emission.place("compliance_period"), message, "Give two dates, in order.")


@check(Operating, "amount above starts")
def _above(adder: Operating | Maintenance) -> Faults:
    if adder.amount.dimension not in (units.PER_START, None):
        yield from _barred(adder, "starts", why="only an amount in $/start can have it")
    if adder.above and adder.amount.dimension not in (units.PER_MWH, units.PER_MMBTU, None):
        yield from _barred(adder, "above", why="only an amount in $/MWh or $/MMBtu can have it")


@check(Maintenance, "stated from_history cyclic_factors above")
def _maintenance_amount(item: Maintenance) -> Faults:
    history = item.from_history
    if not history and not item.stated:
        yield from _lacking(item, "amount", why="Give one, or derive it with `from_history`.")
        return
    if history and item.stated:
        yield from _barred(item, "amount", why="the amount is derived from history")
        return
    if history and not history.total(history.per, item.cyclic_factors):
        years = history.counted_years
        blank = next(
            (y for y in years if y.operated(history.per, item.cyclic_factors) is None), None
        )
        measure = "hours and starts" if history.per == units.ESH else history.per
        message = f"The adder is per {history.per}, but " + (
            f"{blank.label} does not give its {measure}." if blank else "the unit never ran."
        )
        yield _fault((blank or history).span, message, "Give it in each year's `operation`.")
        return
    yield from _above(item)
    if item.amount.dimension not in (units.PER_ESH, None):
        yield from _barred(item, "cyclic_factors", why="they serve only an adder in $/ESH")


@check(CyclicFactors, "peaking peak_pickup")
def _peak_pickup(factors: CyclicFactors) -> Faults:
    if value_of(factors.peaking):
        yield from _lacking(factors, "peak_pickup", why="Give the MW gained by peak firing.")


@check(Year, "operation")
def _operation(year: Year) -> Faults:
    if len({figure.dimension for figure in year.operation}) < len(year.operation):
        yield _fault(year.place("operation"), "One measure is given twice.", "Add the two up.")


@check(MaintenanceHistory, "adder_year period index years")
def _years(history: MaintenanceHistory) -> Faults:
    if history.period.value / units.YEAR not in constants.MAINTENANCE_PERIODS:
        help = "Use 10 or 20 years. A younger unit lists all the years that it has."
        yield _fault(history.period.span, f"{history.period} is not a maintenance period.", help)
        return
    years = history.counted_years
    if years[-1].label >= history.adder_year:
        message = f"{years[-1].label} is not history for an adder in {history.adder_year}."
        yield _fault(years[-1].span, message, "Remove the year, or move `adder_year` on.")
    given = {year.label for year in history.years}
    first = max(min(given), years[-1].label - int(history.period.value / units.YEAR) + 1)
    if gaps := sorted(set(range(first, years[-1].label)) - given):
        help = "Give every year of the period, even one without costs."
        yield _fault(history.span, f"The history skips {listed(gaps)}.", help)
    needed = [(year.label, year.span) for year in years if year.costs]
    for number, span in [*needed, (history.adder_year, history.place("adder_year"))]:
        if number not in history.index:
            help = f"Add `index {number}: ...` from the Handy-Whitman table that PJM publishes."
            yield _fault(span, f"The escalation index has no value for {number}.", help)


@check(Unit, "eco_min eco_max")
def _range(unit: Unit) -> Faults:
    limits = _fixed((unit.eco_min, unit.eco_max))
    if len(limits) == 2 and limits[0].value > limits[1].value:
        message = f"`eco_min` ({unit.eco_min}) is above `eco_max` ({unit.eco_max})."
        yield _fault(unit.place("eco_min"), message, "Fix one of the two.")


@check(Unit, "offer eco_max")
def _last_point(unit: Unit) -> Faults:
    ends = _fixed((last := unit.offer.points[-1], unit.eco_max))
    if len(ends) == 2 and ends[0].value != ends[1].value:
        message = f"The offer ends at {last}, but `eco_max` is {unit.eco_max}."
        yield _fault(last.span, message, "End the points at `eco_max`.")


@check(Unit, "type fuels heat_inputs co_firing schedule")
def _heat_inputs(unit: Unit) -> Faults:
    if len(set(unit.fuels)) < len(unit.fuels):
        yield Fault("duplicate-name", unit.place("fuels"), "A fuel is listed twice.", "Keep one.")
    if unit.type in vocabulary.BURNING:
        yield from _lacking(unit, "fuels", why=f"A {spoken(unit.type)} unit burns fuel: name it.")
        if bare := [fuel.name for fuel in unit.offered_fuels if not unit.heat_input(fuel)]:
            message = f"`{unit}` has no `heat_input` for {listed(bare)}."
            yield _fault(unit.span, message, "Add the heat input curve.")
    for curve in unit.heat_inputs:
        if curve.label and unit.fuels and curve.label not in unit.fuels:
            message = f"{unit.name} does not burn {curve.name}."
            yield _fault(curve.span, message, "Add it to `fuels`, or remove this curve.")
        elif curve.label and unit.co_firing and not unit.schedule:
            yield _fault(curve.span, "Co-fired fuels share one curve.", "Remove the fuel's name.")


@check(Unit, "fuels co_firing dual_fuel schedule")
def _co_firing(unit: Unit) -> Faults:
    if unit.co_firing and unit.schedule:
        if (own := unit.schedule.label) not in unit.co_firing.shares:
            message = f"The schedule's own fuel, {own.name}, has no share."
            yield _fault(unit.co_firing.span, message, f"Add `share {own.name}:`.")
    elif unit.co_firing:
        yield from _barred(unit, "dual_fuel", why="co-fired fuels are burned together")
        if set(unit.co_firing.shares) != set(unit.fuels):
            message = "The shares are not those of the unit's `fuels`."
            yield _fault(unit.co_firing.span, message, "Give each fuel of the unit one `share`.")


@check(Unit, "fuels topping co_firing")
def _topping(unit: Unit) -> Faults:
    if (topping := unit.topping) and (not unit.fuels or topping.label in unit.fuels):
        message = f"`{topping}` must follow another fuel that {unit.title} burns first."
        help = "For a unit that can run on either, put it in the other fuel's `schedule`."
        yield _fault(topping.span, message, help)


@check(Unit, "heat_inputs offer")
def _enough_points(unit: Unit) -> Faults:
    for piece in (piece for curve in unit.heat_inputs for piece in (curve, *curve.breaks)):
        if len(piece.measured or ()) == 1 and unit.offer.shape != "block":
            message = f"One point is too few to fit a curve for a {unit.offer.shape} offer."
            yield _fault(piece.span, message, "Give two or more, or offer the unit as a block.")


@check(
    Unit, "eco_max heat_inputs operating maintenance opportunity_costs topping turbines pseudo_unit"
)
def _breaks_in_range(unit: Unit) -> Faults:
    share, where = unit.plant_shares, unit.title.removeprefix(unit.name)
    breaks = [(b.label / share, b.span) for curve in unit.heat_inputs for b in curve.breaks]
    figures = [adder.above for adder in unit.operating]
    figures += [adder.above for adder in unit.maintenance]
    figures += [adder.above for adder in unit.opportunity_costs]
    figures += [unit.topping.above] if unit.topping else []
    figures += [item.cyclic_factors.peak_pickup for item in unit.maintenance if item.cyclic_factors]
    for mw, span in breaks + [(figure.value, figure.span) for figure in figures if figure]:
        if isinstance(unit.eco_max, Figure) and mw >= unit.eco_max.value:
            message = f"{plain(mw)} MW is not below `eco_max` ({unit.eco_max}{where})."
            yield _fault(span, message, "Use an output inside the unit's range.")


@check(Unit, "type efficiency charging_cost")
def _storage(unit: Unit) -> Faults:
    if unit.type in vocabulary.STORAGE:
        why = "Storage costs its charging cost divided by its efficiency."
        yield from _lacking(unit, "efficiency", "charging_cost", why=why)


@check(Start, "heat heat_per_turbine")
def _start_heat(start: Start) -> Faults:
    if start.heat:
        yield from _barred(start, "heat_per_turbine", why="`heat` is the whole start heat")


@check(Unit, "type starts station_service_rate")
def _starts(unit: Unit) -> Faults:
    for start in unit.starts:
        if unit.type in vocabulary.BURNING and not start.heat_per_turbine:
            why = "Give the fuel that a start burns, in MMBtu."
            why += " Write `0 MMBtu` if it burns only start-up fuel." if start.startup_fuels else ""
            yield from _lacking(start, "heat", why=why)
    if any(start.station_service or start.net_generation for start in unit.starts):
        yield from _lacking(unit, "station_service_rate", why="It prices a start's power.")


@check(Unit, "fuels topping starts emissions")
def _emission_rates(unit: Unit) -> Faults:
    for emission in unit.emissions:
        bare = [fuel for fuel in (*unit.fuels, *unit.topping_fuels) if not emission.rate_for(fuel)]
        bare += [fuel for fuel in unit.startup_fuels if not emission.rate_for(fuel, starting=True)]
        if bare := [fuel for fuel in bare if fuel in (emission.fuels or bare)]:
            message = f"`{emission}` has no rate for {listed(fuel.name for fuel in bare)}."
            yield _fault(emission.span, message, f"Add `rate {bare[0].name}:`, even if it is zero.")


@check(OpportunityCost, "ten_percent_adder above")
def _without_the_adder(cost: OpportunityCost) -> Faults:
    if not cost.ten_percent_adder:
        yield from _barred(cost, "above", why="the adder is left off all of the output or none")


@check(Unit, "fuels opportunity_costs")
def _opportunity_fuel(unit: Unit) -> Faults:
    is_blend = unit.has("co_firing") and not unit.has("schedule")
    for cost in unit.opportunity_costs:
        if cost.label and (cost.label not in unit.fuels or is_blend):
            message = f"{unit.name} makes no offer on {cost.name} alone."
            yield _fault(cost.span, message, "Remove the fuel's name.")


@check(Unit, "seasons")
def _seasons(unit: Unit) -> Faults:
    taken: set[int] = set()
    for season in unit.seasons:
        if twice := taken.intersection(season.months):
            message = f"Another season already has {month_names(twice)}."
            yield _fault(season.place("months"), message, "Put each month in one season.")
        taken.update(season.months)


@check(Unit, "type regulation eco_max")
def _regulation(unit: Unit) -> Faults:
    if (regulation := unit.regulation) and unit.type in vocabulary.BURNING:
        why = "They turn the unit's heat rates into a cost."
        yield from _lacking(regulation, "minimum", "band", why=why)
        top = fixed_value(unit.eco_max)
        if regulation.minimum and top and regulation.minimum.value >= top:
            message = f"The regulation minimum is not below `eco_max` ({unit.eco_max})."
            yield _fault(regulation.minimum.span, message, "Lower it.")


@check(File, "units")
def _fuels_of_lines(file: File) -> Faults:
    for unit in file.units:
        for variant in unit.variants:
            lines: list[Emission | Operating | Maintenance] = [
                *variant.emissions,
                *variant.operating,
                *variant.maintenance,
            ]
            for line in lines:
                if (
                    line.fuels
                    and not unit.like
                    and (foreign := [f.name for f in line.fuels if f not in unit.all_fuels])
                ):
                    message = f"{unit.name} does not burn {listed(foreign)}."
                    yield _fault(line.place("fuels"), message, "Name only fuels of the unit.")


@check(Expect, "label available")
def _availability(expect: Expect) -> Faults:
    if not expect.label:
        yield from _barred(
            expect, "available", why="it goes under a fuel's name, as in `expect gas`"
        )


@check(Example, "day hour")
def _hour_exists(example: Example) -> Faults:
    if not hours_ending(example.day, example.hour):
        message = f"{example.day} has no hour {example.hour}: the clocks go forward."
        yield _fault(example.place("hour"), message, "Choose another hour.")
