"""Marginal cost: maintenance adders."""

import re
from collections.abc import Iterator

from policylint.plugin import (
    M15,
    MMU,
    Criterion,
    Figure,
    Maintenance,
    Policy,
    Problem,
    Severity,
    Span,
    Unit,
    formulas,
    rule,
    units,
    words,
)

from . import facts
from .snippets import adder, block

MARGINAL = Criterion.MARGINAL_COST
_OUTSIDE_LABOR = (
    r"(?:contract(?:or|ors|ed)?(?:'s)?|overtime|vendors?|outside|third.party|field service)"
)
_MAJOR = (
    r"(?:major|overhauls?|hot.gas.path|hgp|hot.(?:section|parts)|combust(?:or|ion)s?|blades?|rotors?"
    r"|diaphragms?|casings?|bearings?|rewinds?|stators?|catalysts?|water.?walls?|super.?heaters?"
    r"|economizers?|refurbish\w+|refueling|turbine|steam (?:\w+ )?valves?)"
)
_SEVERAL = r"(?:both|all|combined|two|three|four|\d) (?:\w+ ){0,2}(?:units|engines|turbines)"
_SEASONS = ("month", "quarter", "hour", "weekday", "business_day", "holiday", "market")
_BUILT = r"(?:service|operation|built|commissioned|running) (?:in|since) ((?:19|20)\d\d)"
_SELECTED = (
    r"(?:costliest|highest|most expensive|worst|peak|selected|best)(?:.cost)? (?:\w+ ){0,2}years?"
)
_CYCLE = re.compile(r"every ([\d,]*\d) (?:\w+ )?(start|hour)s", re.IGNORECASE)


def _item(*fields: str, kind: str = "overhaul") -> str:
    return adder("maintenance combustor", f"kind: {kind}", *fields)


def _factors(support: str) -> str:
    factors = block("cyclic_factors", "starting: 10", f"support: {support}")
    return _item("due: 24000 ESH", "amount: 17.86 $/ESH", "history: 30000 ESH", factors)


def _pair(amount: str) -> str:
    lines = (("blades", "55 $/h"), ("bearings", amount))
    fields = ("kind: repair", "due: wear", 'evidence: "Invoices"')
    return block(
        "unit CT1", *(block(f"maintenance {n}", f"amount: {a}", *fields) for n, a in lines)
    )


_SOUND = _item("due: 10000 h", "amount: 55 $/h", "history: 12000 h, 10 years")


def is_major(item: Maintenance) -> bool:
    """By its kind, or by the work that Manual 15, 2.6.1.1, lists."""
    if item.kind == "default" or words.said(item.description, r"minor"):
        return False
    return item.kind == "overhaul" or bool(
        item.kind != "ltsa" and words.said(item.description, _MAJOR)
    )


def _items(policy: Policy) -> Iterator[tuple[Unit, Maintenance]]:
    return ((unit, item) for unit in policy.variants for item in unit.maintenance)


@rule(
    "time-based-maintenance",
    MARGINAL,
    cites=(MMU("2.3.1"), M15("2.6.1.3")),
    bad=_item("due: 12 months", "amount: 0.40 $/MWh", kind="inspection"),
    good=_SOUND,
)
def time_based_maintenance(policy: Policy) -> Iterator[Problem]:
    """Maintenance falls due by the calendar, does not say what causes it, or costs by the calendar.

    Work that the calendar causes is not caused by producing energy. Wear that is repaired during
    a scheduled outage is allowed: write `due: wear`. A name or evidence that says "annual" against
    the `due` gets a warning, as does an amount that follows the season. Wind may count scheduled
    work (Manual 15, 9.6).
    """
    remove = "Remove it from the offer. Only work caused by hours, starts or output may count."
    for unit, item in _items(policy):
        interval = next((due for due in item.due if due.dimension == units.CALENDAR), None)
        said = words.calendar_work(item.description)
        if item.amount.is_per_calendar_time:
            yield Problem(item.amount, f"{item.name} is an amount per calendar time.", remove)
        elif unit.type == "wind":
            continue
        elif interval:
            yield Problem(interval, f"{item.name} falls due every {interval}.", remove)
        elif not item.due and item.kind != "default":
            yield Problem(
                item,
                f"{item.name} does not say what causes the work.",
                "Add `due:` with hours, starts, MWh or `wear`.",
                follows=("excluded-maintenance",),
                cause=item.syntax.extent,
            )
        elif (seasons := list(filter(item.amount.uses, _SEASONS))) and all(
            source.value for source in item.amount.sources
        ):
            message = f"The amount of {item.name} changes with `{seasons[0]}`."
            help = "PJM approves one figure. Wear does not follow the calendar."
            yield Problem(item.amount, message, help, Severity.WARNING)
        elif said and item.kind != "default":
            message = f'{item.name} is described as "{said[0].phrase}", against its `due`.'
            help = "If the calendar causes the work, remove it. If not, reword the description."
            yield Problem(item, message, help, Severity.WARNING)


@rule(
    "excluded-maintenance",
    MARGINAL,
    cites=(MMU("2.3.1"), M15("2.6.1.3"), M15("2.6.2")),
    bad=_item("due: wear", "amount: 0.25 $/MWh", kind="weather_damage"),
    good=_item("due: wear", "amount: 0.25 $/MWh", kind="repair"),
)
def excluded_maintenance(policy: Policy) -> Iterator[Problem]:
    """Maintenance is of a kind that an offer may not include.

    Weather damage, upgrades, straight-time labor and buildings do not come from producing
    energy. The monitor also excludes forced outages, misoperation and life extension. Labor
    counts if its evidence shows it to be contractors' or overtime.
    """
    for _, item in _items(policy):
        is_outside = item.kind == "labor" and words.said(item.description, _OUTSIDE_LABOR)
        if item.excluded_by and not is_outside:
            message = f"{item.name} is of kind `{item.kind}`, which an adder may not include."
            only = item.excluded_by == "mmu"
            yield Problem(item.place("kind"), message, "Remove it from the offer.", mmu_only=only)


@rule(
    "short-maintenance-history",
    MARGINAL,
    cites=(MMU("2.3.1"),),
    bad=_item("due: 10000 h", "amount: 55 $/h", "history: 6000 h"),
    good=_SOUND,
)
def short_maintenance_history(policy: Policy) -> Iterator[Problem]:
    """`history` is shorter than one `due` cycle, or is missing.

    A whole overhaul divided by part of its cycle overstates the adder. A service agreement, PJM's
    default and `due: wear` need no history. These get a warning: a cycle that only the evidence
    gives, a cost divided by less than its history, and more hours than the years can hold.
    """
    for unit, item in _items(policy):
        cycles = [due for due in item.due if due.dimension not in (units.NUMBER, units.CALENDAR)]
        if item.kind in ("ltsa", "default"):
            continue
        yield from _doubtful_history(unit, item, cycles)
        if not cycles:
            continue
        known = [(due, run) for due in cycles if (run := item.operated(due.dimension)) is not None]
        if any(run >= due.value for due, run in known):
            continue
        if known:
            due, run = known[0]
            had = f"{words.shown(run / due.measure.factor)} {due.measure.text}"
            message = f"{item.name} rests on {had} of history, less than one cycle of {due}."
        else:
            due = cycles[0]
            message = (
                f"{item.name} gives no history in {due.dimension}, "
                f"to compare with its cycle of {due}."
            )
        yield Problem(
            item.place("history"),
            message,
            f"Base the adder on a whole cycle or more, as in `history: {due}`.",
            follows=("time-based-maintenance", "excluded-maintenance"),
            cause=item.syntax.extent,
        )


def _doubtful_history(unit: Unit, item: Maintenance, cycles: list[Figure]) -> Iterator[Problem]:
    def warning(where: Span, message: str, help: str) -> Problem:
        return Problem(where, message, help, Severity.WARNING)

    whole = "Divide the cost by a whole cycle, or by all the history."
    if not cycles and (told := _CYCLE.search(item.description)):
        per = units.measure(told[2].lower()).dimension
        if (run := item.operated(per)) is not None and run < int(told[1].replace(",", "")):
            message = f'{item.name} is due "{told[0]}", but rests on only {words.plain(run)}.'
            yield warning(item.place("history"), message, whole)
    if item.stated and (spread := formulas.spread_over(item.stated)):
        divisor, per = spread
        spans = [f for f in (*cycles, *item.history) if f.dimension == per]
        if spans and divisor < (least := min(spans)).value:
            message = f"{item.name} divides its cost by {words.plain(divisor)}, not by {least}."
            yield warning(item.stated.span, message, whole)
    hours, days = item.operated(units.HOURS), item.operated(units.CALENDAR)
    most = days and days / facts.YEAR * facts.HOURS_IN_YEAR * unit.turbines
    if hours and most and hours > most and not words.said(item.description, _SEVERAL):
        message = f"The history of {item.name} has more hours than its years can hold."
        help = "Check both figures. If the hours are those of several units, say so."
        yield warning(item.place("history"), message, help)


@rule(
    "maintenance-period",
    MARGINAL,
    cites=(M15("2.6.4"), M15("9.6")),
    bad=_item("due: 10000 h", "amount: 55 $/h", "history: 12000 h, 35 years"),
    good=_SOUND,
)
def maintenance_period(policy: Policy) -> Iterator[Problem]:
    """An adder rests on more than 20 years, or on a history that ended over five years before it.

    The period is a rolling 10 or 20 years, or all of a shorter history, so it cannot be chosen
    from the costliest. These get a warning: a history that ended over two years before the adder,
    or that is described as selected; and for wind, over twelve months.
    """
    for unit, item in _items(policy):
        history, whole = item.from_history, "Use the last 10 or 20 years, or all that there are."
        periods = [period for period in item.history if period.dimension == units.CALENDAR]
        for period in [*periods, *([history.period] if history else [])]:
            message = f"{item.name} rests on {period}."
            if period.value > facts.LONGEST_MAINTENANCE_PERIOD:
                yield Problem(period, message, "Use the last 10 or 20.")
            elif unit.type == "wind" and period.value > facts.YEAR:
                yield Problem(
                    period, message, "Wind uses the last twelve months.", Severity.WARNING
                )
        built = re.search(_BUILT, ". ".join([item.description, *unit.notes]))
        age = (
            min(policy.terms.effective.year - int(built[1]) - 2, facts.MATURE_YEARS) if built else 0
        )
        is_own = unit.type != "wind" and item.kind not in ("ltsa", "default")
        for period in periods if is_own else ():
            if built and period.value < age * facts.YEAR:
                message = f"{item.name} rests on {period}, although the unit dates from {built[1]}."
                yield Problem(period, message, whole, Severity.WARNING)
        if phrase := words.said(item.description, _SELECTED):
            yield Problem(item, f'{item.name} rests on the "{phrase}".', whole, Severity.WARNING)
        if not history or unit.type == "wind":
            continue
        newest = history.counted_years[-1]
        if newest.label < history.adder_year - 2:
            message = f"The history of {item.name} ends with {newest.label}."
            help = f"Add the years through {history.adder_year - 2}."
            is_old = newest.label < history.adder_year - facts.MATURE_YEARS // 2
            yield Problem(newest, message, help, None if is_old else Severity.WARNING)


@rule(
    "immature-unit-maintenance",
    MARGINAL,
    cites=(M15("2.6.7"),),
    bad=_item("due: 4000 h", "amount: 55 $/h", "history: 5000 h, 8 months"),
    good=_SOUND,
)
def immature_unit_maintenance(policy: Policy) -> Iterator[Problem]:
    """An adder for major maintenance rests on less than a year of operation.

    Until a unit has one calendar year of history, its major maintenance adder must be zero.
    """
    for _, item in _items(policy):
        for period in item.history if is_major(item) else ():
            if period.dimension == units.CALENDAR and period.value < facts.YEAR:
                message = f"{item.name} rests on only {period} of operation."
                yield Problem(period, message, "Use PJM's default adder until there is a year.")


@rule(
    "multiple-maintenance-adders",
    MARGINAL,
    cites=(M15("2.6"),),
    bad=_pair("900 $/start"),
    good=_pair("12 $/h"),
)
def multiple_maintenance_adders(policy: Policy) -> Iterator[Problem]:
    """A unit has maintenance adders in several units of measure, and no service agreement.

    Manual 15 allows that only where an LTSA pays by several criteria. PJM's default adder is
    not counted. A steam unit with $/MMBtu and $/start gets a warning, since the manual's own
    section 4.6 derives that pair. So does a unit whose agreement pays by one criterion.
    """
    for unit in policy.variants:
        items = [
            i for i in unit.maintenance if i.kind != "default" and not i.amount.is_per_calendar_time
        ]
        measures = {item.amount.dimension: item for item in items if item.amount.dimension}
        agreements = [item for item in items if item.kind == "ltsa"]
        criteria = {due.dimension for item in agreements for due in item.due}
        by_several = len(criteria) > 1 or len({item.amount.dimension for item in agreements}) > 1
        if len(measures) > 1 and not by_several:
            message = f"{unit.name} has maintenance adders in {words.listed(measures)}."
            where = list(measures.values())[1].amount
            as_exhibits = unit.type == "steam" and set(measures) == {
                units.PER_MMBTU,
                units.PER_START,
            }
            one = "$/MMBtu" if unit.type == "diesel" else "$/ESH"
            help = f"State them in one unit of measure, such as {one}."
            yield Problem(
                where, message, help, Severity.WARNING if as_exhibits or agreements else None
            )


@rule(
    "ltsa-adder-unit",
    MARGINAL,
    cites=(M15("2.6.10"),),
    bad=_item("due: 900 starts", "amount: 55 $/h", kind="ltsa"),
    good=_item("due: 900 starts", "amount: 1500 $/start", kind="ltsa"),
)
def ltsa_adder_unit(policy: Policy) -> Iterator[Problem]:
    """A service agreement pays by starts but its adder is not per start, or the reverse.

    The adder's form must follow the agreement's payment terms.
    """
    for _, item in _items(policy):
        due, per = {figure.dimension for figure in item.due}, item.amount.dimension
        by_starts = due == {units.STARTS} and per in (
            units.PER_HOUR,
            units.PER_MWH,
            units.PER_MMBTU,
        )
        if item.kind == "ltsa" and (by_starts or (due == {units.HOURS} and per == units.PER_START)):
            message = f"{item.name} falls due every {item.due[0]}, but its adder is in {per}."
            yield Problem(item.amount, message, f"State it in {units.MONEY.per(due.pop())}.")
        elif item.kind == "ltsa" and per in (units.PER_HOUR, units.PER_START):
            paid = {
                own: words.said(item.description, rf"(?:per|each|by the|every) (?:\w+ )?{word}")
                for own, word in ((units.PER_HOUR, "hour"), (units.PER_START, "start"))
            }
            if not paid.pop(per) and (phrase := paid.popitem()[1]) and len(due) < 2:
                message = f'{item.name} is billed "{phrase}", but its adder is in {per}.'
                yield Problem(item.amount, message, "Follow the agreement.", Severity.WARNING)


@rule(
    "unsupported-cyclic-factor",
    MARGINAL,
    cites=(M15("2.6.6"), M15("6.6.3")),
    bad=_factors("none"),
    good=_factors("oem"),
)
def unsupported_cyclic_factor(policy: Policy) -> Iterator[Problem]:
    """Cyclic starting or peaking factors lack support, or the unit is not a turbine.

    Only the maker or a service agreement can set them; otherwise they are zero. The monitor also
    requires that they drive the maintenance schedule.
    """
    for unit, item in _items(policy):
        if not (factors := item.cyclic_factors):
            continue
        starting, peaking = (bool(f and f.value) for f in (factors.starting, factors.peaking))
        due = {figure.dimension for figure in item.due}
        if not (starting or peaking):
            continue
        if factors.support == "none":
            message = f"Neither the maker nor an LTSA supports the factors of {item.name}."
            yield Problem(factors, message, "Write `support: oem` or `ltsa`, or remove them.")
        elif unit.type not in ("combustion_turbine", "combined_cycle"):
            yield Problem(factors, "Only combustion turbines have cyclic factors.", "Remove them.")
        elif units.ESH not in due and (peaking or units.STARTS not in due):
            message = f"The factors of {item.name} do not decide when it falls due."
            yield Problem(factors, message, "State `due` in ESH, or remove them.", mmu_only=True)


@rule(
    "maintenance-not-marginal",
    MARGINAL,
    severity=Severity.NOTE,
    cites=(MMU("2.3"),),
    bad=_SOUND,
    good=adder("operating injection", "kind: water", "amount: 0.20 $/MWh"),
)
def maintenance_not_marginal(policy: Policy) -> Iterator[Problem]:
    """A unit has a maintenance adder.

    FERC allows one. The monitor holds that maintenance is not a short run marginal cost, and may
    say so in its review.
    """
    for unit in policy.variants:
        if unit.maintenance:
            message = f"{unit.name} has a maintenance adder. FERC allows it; the monitor disagrees."
            yield Problem(unit.maintenance[0], message, "Nothing needs to change.")
