"""Each unit's curves, starts and adders in English."""

from policylint.model.adders import (
    Adder,
    Credit,
    Emission,
    Maintenance,
    OpportunityCost,
    Rates,
)
from policylint.model.curves import Quadratic
from policylint.model.generators import CoFiring, Start, Topping, Unit
from policylint.model.heat import HeatInput, HeatPiece
from policylint.model.policy import Policy
from policylint.output.tables import Table, history_table
from policylint.output.word import maths
from policylint.output.word.amounts import cost_line, describe_definitions
from policylint.output.word.draft import Draft, write_out
from policylint.output.word.english import (
    PARTS,
    amount,
    condition,
    fuels_of,
    long_date,
    named,
    period,
    titled,
)
from policylint.output.word.writer import Writer
from policylint.quantities import units
from policylint.quantities.numbers import plain, shown
from policylint.syntax.tree import Item, Node
from policylint.words import listed, month_names, sentence, spoken

_ADDS = "The Seller adds"
_NAME_ONLY = ("like", "pjm_id", "clause")


def describe_units(writer: Writer, policy: Policy) -> None:
    """A unit that differs from another only in name has no clauses of its own."""
    writer.section("Units and their costs")
    twins: dict[Unit, list[Unit]] = {}
    for unit in policy.units:
        model = policy.unit(unit.like.text) if unit.like else None
        if model in twins and all(item.key in _NAME_ONLY for item in _written(unit, policy)):
            twins[model].append(unit)
        else:
            twins[unit] = []
    for unit, same in twins.items():
        _describe_unit(writer, unit, same, policy)


def _written(unit: Unit, policy: Policy) -> list[Item]:
    """Its own lines, without those that it takes from another."""
    blocks = (item for item in policy.file.syntax.items if isinstance(item, Node))
    return next(block.items for block in blocks if (block.key, block.name) == ("unit", unit.name))


def _describe_unit(writer: Writer, unit: Unit, twins: list[Unit], policy: Policy) -> None:
    """What its variants share is said once, and so is what it takes from a unit that it is like."""
    writer.subsection(listed(titled(each.name) for each in (unit, *twins)))
    drafts = [_drafted(variant) for variant in unit.variants]
    text, model = _summary(unit), policy.unit(unit.like.text) if unit.like else None
    if twins:
        others = listed(titled(twin.name) for twin in twins)
        text += f" These clauses apply equally to {others}. Each unit is offered separately."
    if model:
        text += f" It is like {titled(model.name)}, except as stated here."
        for variant, draft in zip(unit.variants, drafts, strict=True):
            if counterpart := _counterpart(variant, model):
                draft.leave_out(_drafted(counterpart).passages)
    writer.clause(text, notes=unit.notes)
    if unit.is_dual_fuel and not (model and model.is_dual_fuel and _choice(unit) == _choice(model)):
        writer.clause(
            _choice(unit), "Choice of fuel", unit.dual_fuel.notes if unit.dual_fuel else []
        )
    shared = [each for each in drafts[0].passages if all(each in d.passages for d in drafts)]
    write_out(writer, shared)
    for variant, draft in zip(unit.stated_variants, drafts, strict=False):
        draft.leave_out(shared)
        writer.subsection(titled(unit.name) + _which(variant))
        if own := variant.configuration:
            writer.clause(
                f"This configuration is offered if {condition(own.when)}.", notes=own.notes
            )
        if schedule := variant.schedule:
            number = f"cost schedule {schedule.number}" if schedule.number else "a cost schedule"
            writer.clause(
                f"This is {number}, for {named(schedule.label.name)}.", notes=schedule.notes
            )
        write_out(writer, draft.passages)


def _which(variant: Unit) -> str:
    """What tells a variant from the unit's others."""
    text = f" on {named(variant.schedule.label.name)}" if variant.schedule else ""
    if variant.configuration:
        return f" in configuration “{named(variant.configuration.name)}”{text}"
    return text


def _counterpart(variant: Unit, model: Unit) -> Unit | None:
    """Where a reader looks for what a variant of a like unit leaves unsaid."""
    if not model.stated_variants:
        return model
    return next((each for each in model.variants if _which(each) == _which(variant)), None)


def _drafted(unit: Unit) -> Draft:
    draft = Draft()
    describe_definitions(draft, unit.definitions)
    draft.clause(_limits(unit), "Limits")
    if unit.co_firing:
        draft.clause(_co_firing(unit, unit.co_firing), "Co-firing", unit.co_firing.notes)
    if unit.topping:
        draft.clause(_topping(unit.topping), "Topping", unit.topping.notes)
    if unit.charging_cost and unit.efficiency:
        text = f"The charging cost is {amount(unit.charging_cost)}."
        draft.clause(f"{text} The efficiency is {amount(unit.efficiency)}.", "Stored energy")
    for curve in unit.heat_inputs:
        _heat_input(draft, curve)
    if unit.fuels:
        notes = [note for season in unit.seasons for note in season.notes]
        draft.clause(_performance(unit), "Performance factor", notes)
    offer = unit.offer
    shape = "a block" if offer.shape == "block" else offer.shape
    selected = "selected" if offer.use_offer_slope else "not selected"
    text = (
        f"The offer is {shape}, priced at {listed(map(amount, offer.points))}. "
        f"“Use Offer Slope” is {selected} in Markets Gateway."
    )
    if offer.floor_at_zero:
        text += " A negative cost is offered as zero."
    draft.clause(text, "Offer curve", offer.notes)
    zeros: dict[str, list[str]] = {}
    for part, when in (offer.zero or {}).items():
        name = PARTS[part] if isinstance(part, str) else f"the price at {plain(part)} MW"
        zeros.setdefault(condition(when), []).append(name)
    for test, names in zeros.items():
        verb = "are" if names[1:] else "is"
        draft.clause(f"If {test}, {listed(names)} {verb} offered at zero.", "Zero offer")
    _starts(draft, unit)
    if at_risk := [named(fuel.name) for fuel in unit.startup_fuels if fuel.unavailable_when]:
        text = f"A start that burns {listed(at_risk, 'or')} is not offered while that fuel is"
        draft.clause(f"{text} unavailable.", "Start-up fuel")
    for start in unit.ordered_starts:
        for cost in start.costs:
            cost_line(
                draft,
                cost,
                spoken(cost.kind),
                f"For a {start.label} start, the Seller adds",
                cost.amount,
            )
    if unit.station_service_rate:
        draft.clause(
            f"Power for a start is priced at {amount(unit.station_service_rate)}.",
            "Station service",
        )
    for emission in unit.emissions:
        _emission(draft, emission)
    for adder in unit.adders:
        _adder(draft, unit, adder)
    _services(draft, unit)
    return draft


def _summary(unit: Unit) -> str:
    text = f"{titled(unit.name)} is a {spoken(unit.type)} unit"
    if unit.fuels:
        text += f" that burns {fuels_of(unit)}"
    return f"{text}."


def _co_firing(unit: Unit, firing: CoFiring) -> str:
    said = ["Costs and emission rates are weighted by heat."]
    for fuel, share in firing.shares.items():
        said.append(sentence(f"the share of {named(fuel.name)} is {amount(share)}"))
    if unit.schedule:
        said.append(f"The heat input on this schedule is that of {fuels_of(unit)} together.")
    if any(fuel.unavailable_when for fuel in unit.fuels):
        said.append("This offer is made only while each of these fuels is available.")
    return " ".join(said)


def _topping(topping: Topping) -> str:
    fuel = named(topping.label.name)
    text = (
        f"The heat input beyond that at {topping.above} comes from {fuel}, and is priced at the "
        f"TFRC of {fuel}."
    )
    if topping.performance_factor:
        text += f" For that heat, PF is {topping.performance_factor} before any seasonal factor."
    if topping.label.unavailable_when:
        text += f" This offer is made only while {fuel} is available too."
    return text


def _limits(unit: Unit) -> str:
    low, high = amount(unit.eco_min), amount(unit.eco_max)
    text = f"The economic maximum is {high}. The economic minimum is "
    text += "the same." if low in (high, titled("eco_max")) else f"{low}."
    if unit.turbines > 1:
        text += f" The plant has {unit.turbines} combustion turbines."
        if unit.pseudo_unit:
            text += (
                " It is offered as one pseudo unit for each, with an equal share of the heat "
                "input and of each start's fuel, power and emissions."
            )
    for name, time in (("run", unit.min_run), ("down", unit.min_down)):
        if time:
            text += f" Its minimum {name} time is {time}."
    return text


def _choice(unit: Unit) -> str:
    block = unit.dual_fuel
    if block and (block.choose, block.every) != ("lowest_cost", "hour"):
        rule = named(block.choose) or "no stated rule"
        return f"The Seller chooses by {rule}, every {block.every or 'unstated period'}."
    if unit.has_schedules:
        return (
            "Each available fuel is offered on a cost schedule of its own. The cheapest is the one "
            "with the lowest hourly cost at the smallest of their economic maximums."
        )
    outputs = {amount(variant.eco_max) for variant in unit.variants}
    output = outputs.pop() if len(outputs) == 1 else "its configuration's economic maximum"
    return (
        "In every hour the unit is priced on each available fuel, and is offered on the one with "
        f"the lowest hourly cost at {output}. A tie goes to the fuel named first."
    )


def _polynomial(quadratic: Quadratic) -> maths.Row:
    parts: maths.Row = []
    powers: tuple[maths.Row, ...] = ([], ["×", "MW"], ["×", maths.squared("MW")])
    for coefficient, power in zip(reversed(quadratic), powers, strict=True):
        if coefficient:
            parts += ["−" if coefficient < 0 else "+", plain(abs(coefficient), 10, ","), *power]
    if parts[:1] == ["−"]:
        parts[:2] = ["+", f"−{parts[1]}"]
    return ["H(MW)", "=", *(parts[1:] or ["0"])]


def _heat_input(draft: Draft, curve: HeatInput) -> None:
    def points(piece: HeatPiece) -> str:
        measured = piece.measured or {}
        return listed(f"{measured[mw]} at {plain(mw)} MW" for mw in sorted(measured))

    def fitted(piece: HeatPiece) -> str:
        return f", fitted by least squares to {points(piece)}," if piece.measured else ""

    lead = f"Heat input on {named(curve.name)}" if curve.name else "Heat input"
    if curve.fit == "straight_lines":
        text = f"The heat input H runs in straight lines from point to point: {points(curve)}."
        text += " The first and last lines continue beyond their points. In MMBtu per hour, it is:"
        first, *later = curve.pieces
        draft.clause(text, lead)
        draft.equation(_polynomial(first.quadratic))
        for line in later:
            draft.paragraphs([f"Above {plain(line.above)} MW the heat input is instead:"])
            draft.equation(_polynomial(line.quadratic))
    else:
        draft.clause(f"The heat input H, in MMBtu per hour{fitted(curve) or ','} is:", lead)
        draft.equation(_polynomial(curve.quadratic))
    for piece in sorted(curve.breaks, key=lambda piece: piece.label):
        draft.paragraphs(
            [f"Above {plain(piece.label)} MW the heat input{fitted(piece)} is instead:"]
        )
        draft.equation(_polynomial(piece.quadratic))
        draft.notes(piece.notes)
    draft.paragraphs([sentence(f"evidence: {curve.evidence or 'none'}")])
    draft.notes(curve.notes)


def _performance(unit: Unit) -> str:
    text = f"PF, the ratio of actual to theoretical fuel burn, is {unit.performance_factor or 1}."
    if unit.seasons:
        factors = (f"{s.performance_factor} in {month_names(s.months)}" for s in unit.seasons)
        text += f" It is multiplied by {'; and by '.join(factors)}."
    if unit.heat_correction:
        text += (
            " Running heat, but not start heat, is also multiplied by "
            f"{amount(unit.heat_correction)}."
        )
    if unit.start_performance_factor:
        text += f" For starts it is {unit.start_performance_factor}."
    if unit.performance_reviewed:
        text += f" It was last reviewed on {long_date(unit.performance_reviewed)}."
    return text


def _starts(draft: Draft, unit: Unit) -> None:
    """Starts that are alike get one sentence, and others a table."""
    starts = unit.ordered_starts
    notes = [note for start in starts for note in start.notes]
    if len({_start(unit, start) for start in starts}) == 1:
        states = listed((start.label for start in starts), "or")
        article = "An" if states.startswith("i") else "A"
        draft.clause(f"{article} {states} start {_start(unit, starts[0])}.", "Starts", notes)
    elif starts:
        fuel = fuels_of(unit)
        columns = [
            {
                f"Heat from {fuel}": start.heat,
                f"Heat from {fuel}, for each turbine": start.heat_per_turbine,
                **{f"Start-up {named(f.name)}": h for f, h in (start.startup_fuels or {}).items()},
                "Station service": start.station_service,
                "Net generation": start.net_generation,
                "Soak time": start.soak_time,
            }
            for start in starts
        ]
        names = dict.fromkeys(name for column in columns for name in column)
        rows = [
            [name, *(amount(f) if (f := column.get(name)) else "none" for column in columns)]
            for name in names
            if any(column.get(name) for column in columns)
        ]
        header = ["Quantity", *(start.label.capitalize() for start in starts)]
        draft.clause("Each start takes these quantities:", "Starts")
        draft.table(Table(header, rows, range(1, len(header))), (3, *(2 for _ in starts)))
        draft.notes(notes)


def _start(unit: Unit, start: Start) -> str:
    fuel = "the fuel offered" if unit.is_dual_fuel else fuels_of(unit)
    heats = [
        f"{amount(heat)} of {named(f.name)}" for f, heat in (start.startup_fuels or {}).items()
    ]
    if heat := start.heat or start.heat_per_turbine:
        heats.insert(
            0, f"{amount(heat)} of {fuel}" + (" for each turbine" if not start.heat else "")
        )
    parts = [f"burns {listed(heats)}"] if heats else []
    figures = [
        (start.station_service, "uses {} of station service"),
        (start.net_generation, "generates {} net"),
        (start.soak_time, "soaks for {}"),
    ]
    parts += [words.format(amount(figure)) for figure, words in figures if figure]
    return listed(parts) or "uses no fuel or power"


def _rates(rates: Rates) -> str:
    others = "on other fuels" if len(rates or ()) > 1 else ""
    return listed(
        f"{amount(rate)} {f'on {named(fuel.name)}' if fuel else others}".strip()
        for fuel, rate in (rates or {}).items()
    )


def _emission(draft: Draft, emission: Emission) -> None:
    said = [f"The rate is {_rates(emission.rate)}."]
    if emission.start_rate:
        said.append(f"During a start it is {_rates(emission.start_rate)}.")
    if emission.updated:
        said.append(f"Rates are updated every {period(emission.updated)}.")
    if emission.compliance_period:
        first, last = map(long_date, emission.compliance_period)
        said.append(f"The compliance period runs from {first} through {last}.")
    kind, verb = f"{spoken(emission.program)} allowances", "The Seller adds the emission rate times"
    cost_line(draft, emission, kind, verb, emission.price, more=" ".join(said))


def _adder(draft: Draft, unit: Unit, adder: Adder) -> None:
    if isinstance(adder, Credit):
        cost_line(draft, adder, f"{named(adder.kind)} credit", "The Seller subtracts", adder.amount)
        return
    text = f" on output above {adder.above}" if adder.above else ""
    if isinstance(adder, OpportunityCost):
        if adder.name:
            text += f" to offers on {named(adder.name)}"
        elif others := [named(cost.name) for cost in unit.opportunity_costs if cost.name]:
            text += f" to offers on any fuel but {listed(others, 'or')}"
        more = "" if adder.ten_percent_adder else "The ten percent adder is not applied to it."
        kind = f"{adder.limit or 'no stated'} limit"
        cost_line(draft, adder, kind, _ADDS, adder.amount, text, more)
        return
    causes = [
        "with wear" if due.dimension == units.NUMBER else f"every {period(due)}"
        for due in adder.due
    ]
    said = []
    if causes:
        first = ", whichever comes first" if len(causes) > 1 else ""
        said.append(f"It falls due {listed(causes, 'or')}{first}.")
    if not isinstance(adder, Maintenance):
        cost_line(draft, adder, "operating cost", _ADDS, adder.amount, text, " ".join(said))
        return
    if adder.history:
        years = [figure for figure in adder.history if figure.dimension == units.CALENDAR]
        parts = (listed(figure for figure in adder.history if figure not in years), listed(years))
        said.append(f"The figure rests on a history of {' over '.join(filter(None, parts))}.")
    if factors := adder.cyclic_factors:
        support = {"oem": "the manufacturer", "ltsa": "the service agreement"}.get(
            factors.support, "nothing"
        )
        said.append(
            f"A start counts as {factors.starting or 0} equivalent service hours (ESH), and "
            f"an hour of peak firing as {factors.peaking or 0} more; {support} supports this."
        )
        if factors.peak_pickup:
            said.append(f"Peak firing adds {factors.peak_pickup}.")
        said += factors.notes
    cost_line(
        draft,
        adder,
        f"maintenance, {named(adder.kind)}",
        _ADDS,
        adder.amount,
        text,
        " ".join(said),
    )
    if (table := history_table(adder)) and (history := adder.from_history):
        draft.table(table._replace(caption=sentence(named(table.caption))), (1, 2, 2, 2, 3))
        draft.notes([note for block in (history, *history.years) for note in block.notes])


def _services(draft: Draft, unit: Unit) -> None:
    if regulation := unit.regulation:
        figures = {
            "regulation minimum": regulation.minimum,
            "regulation band": regulation.band,
            "margin": regulation.margin,
            "heat rate loss": regulation.heat_rate_loss,
            "VOM": regulation.vom,
            "mileage": regulation.mileage,
        }
        text = sentence(listed(f"the {name} is {amount(f)}" for name, f in figures.items() if f))
        text += " The unit sells only regulation." if regulation.regulation_only else ""
        text += f" Storage losses are {amount(regulation.losses)}." if regulation.losses else ""
        if regulation.round_down_to:
            text += (
                f" The mileage offer is rounded down to a multiple of {regulation.round_down_to}."
            )
        if regulation.when:
            text += f" Regulation is offered if {condition(regulation.when)}."
        draft.clause(text, "Regulation", regulation.notes)
    if reserve := unit.synchronized_reserve:
        text = (
            f"The offer is capped at the expected penalty: {reserve.average_penalty} × "
            f"(1 − {reserve.response_rate}) × {reserve.event_share} = {shown(reserve.cap)} $/MWh."
        )
        text += f" The Seller offers {reserve.amount}." if reserve.amount else ""
        draft.clause(text, "Synchronized reserve", reserve.notes)
