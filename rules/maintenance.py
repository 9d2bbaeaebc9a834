"""Marginal cost: maintenance adders."""

import re
from collections.abc import Iterator

from policylint.plugin import (
    M15,
    MMU,
    Criterion,
    Maintenance,
    Policy,
    Problem,
    Severity,
    Unit,
    rule,
    units,
    words,
)

from . import facts
from .snippets import adder, block

MARGINAL = Criterion.MARGINAL_COST
_CALENDAR_WORDS = re.compile(
    r"\b((semi|bi)?-?annual(ly)?|biennial(ly)?|yearly|quarterly|monthly|weekly|daily"
    r"|(every|each|per|once a) (\w+ )?(year|quarter|month|week)s?)\b",
    re.IGNORECASE,
)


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
    the `due` gets a warning. Wind may count scheduled work (Manual 15, 9.6).
    """
    remove = "Remove it from the offer. Only work caused by hours, starts or output may count."
    for unit, item in _items(policy):
        interval = next((due for due in item.due if due.dimension == units.CALENDAR), None)
        said = _CALENDAR_WORDS.search(f"{item.name.replace('_', ' ')}. {item.evidence}")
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
        elif said and item.kind != "default":
            message = f'{item.name} is described as "{said[0]}", against its `due`.'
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
    energy. The monitor also excludes forced outages, misoperation and life extension.
    """
    for _, item in _items(policy):
        if item.excluded_by:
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
    default and `due: wear` need no history.
    """
    for _, item in _items(policy):
        cycles = [due for due in item.due if due.dimension not in (units.NUMBER, units.CALENDAR)]
        if item.kind in ("ltsa", "default") or not cycles:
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


@rule(
    "maintenance-period",
    MARGINAL,
    severity=Severity.WARNING,
    cites=(M15("2.6.4"),),
    bad=_item("due: 10000 h", "amount: 55 $/h", "history: 12000 h, 35 years"),
    good=_SOUND,
)
def maintenance_period(policy: Policy) -> Iterator[Problem]:
    """An adder rests on more than 20 years, or on a history that ended over two years before it.

    The period is a rolling 10 or 20 years, so it cannot be chosen from the costliest.
    """
    for _, item in _items(policy):
        for period in item.history:
            longest = facts.LONGEST_MAINTENANCE_PERIOD
            if period.dimension == units.CALENDAR and period.value > longest:
                yield Problem(period, f"{item.name} rests on {period}.", "Use the last 10 or 20.")
        if history := item.from_history:
            newest = history.counted_years[-1]
            if newest.label < history.adder_year - 2:
                message = f"The history of {item.name} ends with {newest.label}."
                yield Problem(newest, message, f"Add the years through {history.adder_year - 2}.")


@rule(
    "immature-unit-maintenance",
    MARGINAL,
    cites=(M15("2.6.7"),),
    bad=_item("due: 4000 h", "amount: 55 $/h", "history: 5000 h, 8 months"),
    good=_SOUND,
)
def immature_unit_maintenance(policy: Policy) -> Iterator[Problem]:
    """An overhaul adder rests on less than a year of operation.

    Until a unit has one calendar year of history, its major maintenance adder must be zero.
    """
    for _, item in _items(policy):
        for period in item.history if item.kind == "overhaul" else ():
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
    section 4.6 derives that pair.
    """
    for unit in policy.variants:
        items = [
            i for i in unit.maintenance if i.kind != "default" and not i.amount.is_per_calendar_time
        ]
        measures = {item.amount.dimension: item for item in items if item.amount.dimension}
        if len(measures) > 1 and not any(item.kind == "ltsa" for item in items):
            message = f"{unit.name} has maintenance adders in {words.listed(measures)}."
            where = list(measures.values())[1].amount
            as_exhibits = unit.type == "steam" and set(measures) == {
                units.PER_MMBTU,
                units.PER_START,
            }
            help = "State them in one unit of measure, such as $/ESH."
            yield Problem(where, message, help, Severity.WARNING if as_exhibits else None)


@rule(
    "ltsa-adder-unit",
    MARGINAL,
    severity=Severity.WARNING,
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
