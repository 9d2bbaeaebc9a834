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
from policylint.model.fuels import FuelCost
from policylint.model.generators import Start, Unit
from policylint.model.heat import HeatInput, HeatPiece
from policylint.output.tables import history_table
from policylint.output.word.english import amount, condition, long_date, named, titled
from policylint.output.word.writer import Writer
from policylint.quantities import units
from policylint.quantities.numbers import plain, shown
from policylint.words import listed, month_names, sentence, spoken


def cost_line(
    writer: Writer, line: Adder | FuelCost | Emission, kind: str, text: str, more: str = ""
) -> None:
    """A cost, with its condition, evidence and notes."""
    text += f", if {condition(line.when)}." if line.when else "."
    evidence = sentence(f"evidence: {line.evidence or 'none'}")
    name = "opportunity cost" if isinstance(line, OpportunityCost) else named(line.name)
    lead = f"{name[:1].upper()}{name[1:]} ({kind})"
    writer.clause(" ".join(filter(None, (text, more, evidence))), lead, line.notes)


def describe_unit(writer: Writer, unit: Unit) -> None:
    writer.subsection(titled(unit.name))
    writer.clause(_summary(unit), notes=unit.notes)
    if unit.is_dual_fuel:
        writer.clause(
            _choice(unit), "Choice of fuel", unit.dual_fuel.notes if unit.dual_fuel else []
        )
    if unit.co_firing:
        shares = listed(f"{share} {named(f.name)}" for f, share in unit.co_firing.shares.items())
        text = f"The unit burns {shares}, by heat. Costs and emission rates are weighted likewise."
        writer.clause(text, "Co-firing", unit.co_firing.notes)
    if unit.charging_cost and unit.efficiency:
        text = f"The charging cost is {amount(unit.charging_cost)}."
        writer.clause(f"{text} The efficiency is {unit.efficiency}.", "Stored energy")
    for curve in unit.heat_inputs:
        _heat_input(writer, curve)
    if unit.fuels:
        notes = [note for season in unit.seasons for note in season.notes]
        writer.clause(_performance(unit), "Performance factor", notes)
    offer = unit.offer
    writer.clause(
        f"The offer is {'a block' if offer.shape == 'block' else offer.shape}, priced at "
        f"{listed(offer.points)}. “Use Offer Slope” is {'' if offer.use_offer_slope else 'not '}"
        "selected in Markets Gateway."
        + (" A negative cost is offered as zero." if offer.floor_at_zero else ""),
        "Offer curve",
        offer.notes,
    )
    for start in unit.ordered_starts:
        writer.clause(_start(unit, start), f"{start.label.capitalize()} start", start.notes)
    if unit.station_service_rate:
        writer.clause(
            f"Power for a start is priced at {amount(unit.station_service_rate)}.",
            "Station service",
        )
    for emission in unit.emissions:
        _emission(writer, emission)
    for adder in unit.adders:
        _adder(writer, adder)
    _services(writer, unit)


def _summary(unit: Unit) -> str:
    text = f"{titled(unit.name)} is a {spoken(unit.type)} unit"
    if unit.fuels:
        fuels = (named(fuel.name) for fuel in unit.fuels)
        text += f" that burns {listed(fuels, 'and' if unit.co_firing else 'or')}"
    text += f". Its economic minimum is {unit.eco_min} and its economic maximum is {unit.eco_max}."
    if unit.turbines > 1:
        text += f" The plant has {unit.turbines} combustion turbines."
        text += (
            " It is offered as one pseudo unit for each, with an equal share of the heat input."
            if unit.pseudo_unit
            else ""
        )
    for name, time in (("run", unit.min_run), ("down", unit.min_down)):
        text += f" Its minimum {name} time is {time}." if time else ""
    return text


def _choice(unit: Unit) -> str:
    block = unit.dual_fuel
    if block and (block.choose, block.every) != ("lowest_cost", "hour"):
        rule = named(block.choose) or "no stated rule"
        return f"The seller chooses by {rule}, every {block.every or 'unstated period'}."
    return (
        "In every hour the unit is priced on each available fuel, and is offered on the one with "
        f"the lowest hourly cost at {unit.eco_max}. A tie goes to the fuel named first."
    )


def _polynomial(quadratic: Quadratic) -> str:
    x2, x1, x0 = (plain(coefficient, 10) for coefficient in quadratic)
    return f"H(MW) = {x2} × MW² + {x1} × MW + {x0}".replace("+ -", "− ")


def _heat_input(writer: Writer, curve: HeatInput) -> None:
    def fitted(piece: HeatPiece) -> str:
        points = listed(f"{heat} at {plain(mw)} MW" for mw, heat in (piece.measured or {}).items())
        return f", fitted by least squares to {points}," if points else ""

    lead = f"Heat input on {named(curve.name)}" if curve.name else "Heat input"
    writer.clause(f"The heat input in MMBtu per hour{fitted(curve)} is:", lead)
    writer.equation(_polynomial(curve.quadratic))
    for piece in sorted(curve.breaks, key=lambda piece: piece.label):
        writer.paragraphs(
            [f"Above {plain(piece.label)} MW the heat input{fitted(piece)} is instead:"]
        )
        writer.equation(_polynomial(piece.quadratic))
        writer.paragraphs(piece.notes)
    writer.paragraphs([sentence(f"evidence: {curve.evidence or 'none'}"), *curve.notes])


def _performance(unit: Unit) -> str:
    text = f"The ratio of actual to theoretical fuel burn is {unit.performance_factor or 1}."
    if unit.seasons:
        factors = (f"{s.performance_factor} in {month_names(s.months)}" for s in unit.seasons)
        text += f" It is multiplied by {'; and by '.join(factors)}."
    start = unit.start_performance_factor
    return text + (f" For starts it is {start}." if start else "")


def _start(unit: Unit, start: Start) -> str:
    fuel = named(unit.fuels[0].name) if len(unit.fuels) == 1 else "the fuel offered"
    heats = [f"{heat} of {named(f.name)}" for f, heat in (start.startup_fuels or {}).items()]
    if heat := start.heat or start.heat_per_turbine:
        heats.insert(0, f"{heat} of {fuel}" + (" for each turbine" if not start.heat else ""))
    parts = [f"burns {listed(heats)}"] if heats else []
    figures = [
        (start.station_service, "uses {} of station service"),
        (start.net_generation, "generates {} net"),
        (start.soak_time, "soaks for {}"),
    ]
    parts += [words.format(figure) for figure, words in figures if figure]
    return f"It {listed(parts) or 'uses no fuel or power'}."


def _rates(rates: Rates) -> str:
    others = "on other fuels" if len(rates or ()) > 1 else ""
    return listed(
        f"{rate} {f'on {named(fuel.name)}' if fuel else others}".strip()
        for fuel, rate in (rates or {}).items()
    )


def _emission(writer: Writer, emission: Emission) -> None:
    said = [f"The rate is {_rates(emission.rate)}."]
    if emission.start_rate:
        said.append(f"During a start it is {_rates(emission.start_rate)}.")
    if emission.updated:
        said.append(f"Rates are updated every {emission.updated}.")
    if emission.compliance_period:
        first, last = map(long_date, emission.compliance_period)
        said.append(f"The compliance period runs from {first} through {last}.")
    text = f"The seller adds the emission rate times {amount(emission.price)}"
    cost_line(writer, emission, f"{spoken(emission.program)} allowances", text, " ".join(said))


def _adder(writer: Writer, adder: Adder) -> None:
    if isinstance(adder, Credit):
        cost_line(
            writer,
            adder,
            f"{named(adder.kind)} credit",
            f"The seller subtracts {amount(adder.amount)}",
        )
        return
    text = f"The seller adds {amount(adder.amount)}"
    text += f" on output above {adder.above}" if adder.above else ""
    if isinstance(adder, OpportunityCost):
        text += f" to offers on {named(adder.name)}" if adder.name else ""
        cost_line(writer, adder, f"{adder.limit or 'no stated'} limit", text)
        return
    causes = ["with wear" if due.dimension == units.NUMBER else f"every {due}" for due in adder.due]
    said = (
        [f"It falls due {listed(causes, 'or')}{', whichever comes first' * (len(causes) > 1)}."]
        if causes
        else []
    )
    if not isinstance(adder, Maintenance):
        cost_line(writer, adder, "operating cost", text, " ".join(said))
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
        said += [f"Peak firing adds {factors.peak_pickup}."] if factors.peak_pickup else []
        said += factors.notes
    cost_line(writer, adder, f"maintenance, {named(adder.kind)}", text, " ".join(said))
    if (table := history_table(adder)) and (history := adder.from_history):
        writer.table(table._replace(caption=sentence(named(table.caption))), (1, 2, 2, 2, 3))
        writer.paragraphs([note for block in (history, *history.years) for note in block.notes])


def _services(writer: Writer, unit: Unit) -> None:
    if regulation := unit.regulation:
        figures = {
            "regulation minimum": regulation.minimum,
            "regulation band": regulation.band,
            "margin": regulation.margin,
            "heat rate loss": regulation.heat_rate_loss,
            "VOM": regulation.vom,
            "mileage": regulation.mileage,
        }
        text = sentence(listed(f"the {name} is {f}" for name, f in figures.items() if f))
        text += " The unit sells only regulation." if regulation.regulation_only else ""
        text += f" Storage losses are {amount(regulation.losses)}." if regulation.losses else ""
        writer.clause(text, "Regulation", regulation.notes)
    if reserve := unit.synchronized_reserve:
        text = (
            f"The offer is capped at the expected penalty: {reserve.average_penalty} × "
            f"(1 − {reserve.response_rate}) × {reserve.event_share} = {shown(reserve.cap)} $/MWh."
        )
        text += f" The seller offers {reserve.amount}." if reserve.amount else ""
        writer.clause(text, "Synchronized reserve", reserve.notes)
