"""Offer: what a start may count."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise, permutations

from policylint.plugin import (
    M15,
    MMU,
    Context,
    Criterion,
    Policy,
    Problem,
    Severity,
    Unit,
    claims,
    formulas,
    rule,
    words,
)

from . import facts
from .prices import is_called_power_price
from .snippets import block

OFFER = Criterion.OFFER
_HOSTED = (
    r"(?:runs?|running|online|on line|operat\w+|needed|needs?) (?:[\w']+ ){0,7}"
    r"(?:host(?:'s)?|process steam|internal load)|host (?:\w+ ){0,3}(?:needs?|requires?)"
)


def _starts(hot: int, cold: int) -> str:
    return block(
        "unit CT1", f"start hot {{ heat: {hot} MMBtu }}", f"start cold {{ heat: {cold} MMBtu }}"
    )


def _soak(hours: int) -> str:
    start = block("start hot", "heat: 900 MMBtu", f"soak_time: {hours} h")
    return block("unit CT1", "type: steam", "min_run: 8 h", start)


@rule(
    "start-cost-order",
    OFFER,
    severity=Severity.WARNING,
    bad=_starts(110, 80),
    good=_starts(80, 110),
)
def start_cost_order(policy: Policy, context: Context) -> Iterator[Problem]:
    """A hot start costs more than an intermediate one, or that more than a cold one.

    A colder unit takes more fuel to start, so the figures are probably swapped. Without an
    example, the start heats are compared.
    """
    for unit in policy.variants:
        starts = unit.ordered_starts
        for position, (warmer, colder) in enumerate(pairwise(starts)):
            if any(costs[position] > costs[position + 1] for costs in _start_costs(unit, context)):
                message = f"{unit.name} costs more to start {warmer.label} than {colder.label}."
                yield Problem(warmer, message, "Check that the two are not swapped.")


def _start_costs(unit: Unit, context: Context) -> list[list[Fraction]]:
    offers = [offer for _, offer in context.offers(unit) if offer.unit is unit]
    costs = [[words.exact(cost) for cost in offer.starts.values()] for offer in offers]
    costs = [own for own in costs if len(own) == len(unit.starts)]
    heats: list[Fraction] = []
    for start in unit.ordered_starts:
        parts = [
            start.heat,
            *[start.heat_per_turbine] * unit.turbines,
            *(start.startup_fuels or {}).values(),
        ]
        heats.append(
            sum((formulas.fixed_value(part) or Fraction(0) for part in parts if part), Fraction(0))
        )
    return costs or [heats]


@rule("soak-time", OFFER, cites=(M15("3.4"), M15("4.4"), M15("5.4")), bad=_soak(4), good=_soak(3))
def soak_time(policy: Policy) -> Iterator[Problem]:
    """A start counts fuel for a longer `soak_time` than the default allows.

    The default is 0.43 of the minimum run time when hot, 0.61 when intermediate and 0.73 when
    cold. PJM can approve a longer time for a unit; a waiver can cite the approval.
    """
    for unit in policy.variants:
        for start in unit.starts:
            if start.soak_time and not unit.min_run:
                message = f"{unit.name} has no `min_run` to measure its soak time against."
                yield Problem(start.soak_time, message, "Add the minimum run time to the unit.")
            elif start.soak_time and unit.min_run:
                most = facts.SOAK_SHARE[start.label] * unit.min_run.value
                if start.soak_time.value > most:
                    message = f"The {start.label} start of {unit.name} soaks for {start.soak_time}."
                    help = f"Count fuel for {words.plain(most)} h at most."
                    yield Problem(start.soak_time, message, help)


def _aggregate(heat: str) -> str:
    return block("unit CT1", "turbines: 2", f"start hot {{ {heat}: 40 MMBtu }}")


@rule(
    "overstated-start",
    OFFER,
    severity=Severity.WARNING,
    cites=(M15("2.4.1"), M15("2.4.3"), M15("6.4"), MMU("2.5")),
    bad=_aggregate("heat_per_turbine"),
    good=_aggregate("heat"),
)
def overstated_start(policy: Policy, context: Context) -> Iterator[Problem]:
    """A start seems to count more than Manual 15 allows.

    Turbines that are offered as steps of one unit count only the first one's start. Fuel for a
    soak comes with the power made in it. Station service is at PJM's posted rate. A cogenerator
    offers no start or no-load cost while its host needs it running.
    """
    for unit in policy.variants:
        is_aggregate = unit.type in ("combustion_turbine", "diesel") and unit.turbines > 1
        for start in unit.starts:
            if is_aggregate and start.heat_per_turbine and unit.offer.shape != "block":
                message = (
                    f"The {start.label} start of {unit.name} counts all {unit.turbines} turbines."
                )
                help = "If the others are steps of the offer, give the first one's `heat`."
                yield Problem(start.heat_per_turbine, message, help)
            soaks = start.soak_time and start.soak_time.value and unit.type in facts.SOAKING
            made = start.net_generation and formulas.fixed_value(start.net_generation) != 0
            if start.soak_time and soaks and not made:
                message = f"The {start.label} start of {unit.name} soaks, but nets no generation."
                yield Problem(start.soak_time, message, "Add the `net_generation` of the soak.")
        if rate := unit.station_service_rate:
            for source in rate.sources:
                retail = words.said(source.description, r"retail", r"utility(?:'s)?", r"on.peak")
                if (
                    source.is_price
                    and (retail or is_called_power_price(source))
                    and not words.said(source.description, r"station service rate", r"off.peak")
                ):
                    message = f"{unit.name} values station service at {source.name}."
                    yield Problem(rate, message, "Use the rate that PJM posts each quarter.")
        yield from _for_the_host(policy, context, unit)


def _for_the_host(policy: Policy, context: Context, unit: Unit) -> Iterator[Problem]:
    zero, parts = unit.offer.zero or {}, ("start", "no_load")
    notices = [
        s for when in zero.values() for s in when.sources if words.said(s.description, r"host")
    ]
    notes = ". ".join([*policy.terms.notes, *unit.notes])
    if not notices and not words.said(notes, _HOSTED):
        return
    has = {"start": bool(unit.starts), "no_load": unit.offer.shape != "block"}
    help = "Give `zero start` and `zero no_load` one condition: that the host needs the unit."
    if charged := [words.spoken(part) for part in parts if has[part] and part not in zero]:
        message = (
            f"{unit.name} runs for a host, but always offers its {words.listed(charged)} cost."
        )
        yield Problem(unit.offer, message, help, Severity.ERROR if notices else None)
        return
    for one, other in permutations([zero[part] for part in parts if part in zero], 2):
        if formulas.fingerprint(one) != formulas.fingerprint(other):
            claim = claims.all_of(claims.holds(one), claims.negated(claims.holds(other)))
            message = f"For its host, {unit.name} drops only one of its start and no-load costs"
            yield from context.refute(claim, Problem(other, message, help, Severity.ERROR))
    when = zero.get("start")
    for read in when.reads if when else ():
        is_idle = read.source in notices and words.said(
            read.source.name, r"(?:shutdown|outage|idle|down|off)"
        )
        needed = claims.all_of(claims.holds(when), claims.negated(read))
        if (
            when
            and is_idle
            and read.source.kind == "notice"
            and context.is_possible(needed) is False
        ):
            message = f"{unit.name} offers its start at zero only while its host is down."
            yield Problem(when, message, help)
