"""Generating units: their range, offer curve, starts and choice of fuel."""

from fractions import Fraction
from functools import cached_property
from typing import Annotated

from policylint.binding import readers
from policylint.binding.schema import Blocks, Labelled, One
from policylint.binding.scope import Scope
from policylint.model import vocabulary
from policylint.model.adders import (
    Adder,
    Credit,
    Emission,
    Maintenance,
    Operating,
    OpportunityCost,
)
from policylint.model.base import Block, YesNo, output, positive
from policylint.model.curves import HeatCurve, Piece
from policylint.model.expressions import Figure, Formula
from policylint.model.fuels import Fuel
from policylint.model.heat import HeatInput
from policylint.model.services import Regulation, SynchronizedReserve
from policylint.quantities import units
from policylint.syntax.source_text import invalid
from policylint.syntax.tree import Node, Value
from policylint.words import suggestion

_heat = readers.figure(units.HEAT, units.HEAT.per(units.STARTS), sign=">=")
_energy = readers.figure(units.ENERGY, units.ENERGY.per(units.STARTS), sign=">=")
_hours = readers.figure(units.HOURS, sign=">=")
_share = readers.figure(units.NUMBER, sign=">", at_most=Fraction(1))
start_state = readers.one_of(vocabulary.StartState, "a start state")


def _choose(value: Value, scope: Scope) -> str:
    word = readers.name(value, scope)
    choices = ["lowest_cost", "lowest_fuel_price", *scope.declared["fuel"]]
    if word.quoted or word.text.lower() in choices:
        return f'"{word.text}"' if word.quoted else word.text.lower()
    message = f"`{word.text}` is neither a fuel nor a way to choose one."
    raise invalid(word.span, message, suggestion(word.text, choices), "unknown-name")


class DualFuel(Block):
    labelled = ""

    choose: Annotated[str, One(_choose)] = ""
    every: Annotated[vocabulary.Every | None, One(readers.one_of(vocabulary.Every, "a period"))] = (
        None
    )


class CoFiring(Block):
    labelled = ""

    shares: Annotated[
        dict[Fuel, Figure], Labelled("share", readers.reference("fuel"), _share, sample="coal")
    ]


class OfferCurve(Block):
    labelled = ""

    shape: Annotated[vocabulary.Shape, One(readers.one_of(vocabulary.Shape, "a shape"))]
    points: Annotated[tuple[Figure, ...], One(output, many=True)]
    use_offer_slope: YesNo
    floor_at_zero: YesNo = False

    @cached_property
    def mw(self) -> tuple[Fraction, ...]:
        return tuple(point.value for point in self.points)


class Start(Block):
    heat: Annotated[Figure | None, One(_heat)] = None
    heat_per_turbine: Annotated[Figure | None, One(_heat)] = None
    startup_fuels: Annotated[
        dict[Fuel, Figure] | None,
        Labelled("startup_fuel", readers.reference("fuel"), _heat, sample="oil"),
    ] = None
    station_service: Annotated[Figure | None, One(_energy)] = None
    net_generation: Annotated[Figure | None, One(_energy)] = None
    soak_time: Annotated[Figure | None, One(_hours)] = None

    @classmethod
    def read_label(cls, node: Node, scope: Scope) -> object:
        if not node.label:
            help = "Write `start hot {`, `start intermediate {` or `start cold {`."
            raise invalid(node.span, "`start` needs its state.", help)
        return start_state(node.label, scope)


class Season(Block):
    months: Annotated[tuple[int, ...], One(readers.whole(1, 12), many=True)]
    performance_factor: Annotated[Figure, One(positive)]


class Unit(Block):
    type: Annotated[vocabulary.UnitType, One(readers.one_of(vocabulary.UnitType, "a type of unit"))]
    fuels: Annotated[tuple[Fuel, ...], One(readers.reference("fuel"), many=True)] = ()
    eco_min: Annotated[Figure, One(output)]
    eco_max: Annotated[Figure, One(readers.figure(units.POWER, sign=">"))]
    performance_factor: Annotated[Figure | None, One(positive)] = None
    start_performance_factor: Annotated[Figure | None, One(positive)] = None
    station_service_rate: Annotated[Formula | None, One(readers.formula(units.PER_MWH))] = None
    efficiency: Annotated[Figure | None, One(_share)] = None
    charging_cost: Annotated[Formula | None, One(readers.formula(units.PER_MWH))] = None
    min_run: Annotated[Figure | None, One(_hours)] = None
    min_down: Annotated[Figure | None, One(_hours)] = None
    turbines: Annotated[int, One(readers.whole(1, 20))] = 1
    pseudo_unit: YesNo = False
    seasons: Annotated[tuple[Season, ...], Blocks(Season, "season")] = ()
    dual_fuel: Annotated[DualFuel | None, Blocks(DualFuel, single=True)] = None
    co_firing: Annotated[CoFiring | None, Blocks(CoFiring, single=True)] = None
    heat_inputs: Annotated[tuple[HeatInput, ...], Blocks(HeatInput, "heat_input")] = ()
    offer: Annotated[OfferCurve, Blocks(OfferCurve, single=True)]
    starts: Annotated[tuple[Start, ...], Blocks(Start, "start")] = ()
    emissions: Annotated[tuple[Emission, ...], Blocks(Emission, "emission")] = ()
    operating: Annotated[tuple[Operating, ...], Blocks(Operating)] = ()
    maintenance: Annotated[tuple[Maintenance, ...], Blocks(Maintenance)] = ()
    credits: Annotated[tuple[Credit, ...], Blocks(Credit, "credit")] = ()
    opportunity_costs: Annotated[
        tuple[OpportunityCost, ...], Blocks(OpportunityCost, "opportunity_cost")
    ] = ()
    regulation: Annotated[Regulation | None, Blocks(Regulation, single=True)] = None
    synchronized_reserve: Annotated[
        SynchronizedReserve | None, Blocks(SynchronizedReserve, single=True)
    ] = None

    @property
    def is_dual_fuel(self) -> bool:
        return len(self.fuels) > 1 and not self.co_firing

    @property
    def plant_shares(self) -> int:
        """How many pseudo-units divide the plant's heat input curve, or else 1."""
        return self.turbines if self.pseudo_unit else 1

    @property
    def fires_waste(self) -> bool:
        return any(fuel.type in vocabulary.WASTE_FUELS for fuel in self.fuels)

    @property
    def adders(self) -> tuple[Adder, ...]:
        return (*self.operating, *self.maintenance, *self.credits, *self.opportunity_costs)

    @property
    def ordered_starts(self) -> list[Start]:
        return sorted(self.starts, key=lambda start: vocabulary.START_STATES.index(start.label))

    @property
    def startup_fuels(self) -> list[Fuel]:
        return list(dict.fromkeys(f for start in self.starts for f in start.startup_fuels or ()))

    @property
    def formulas(self) -> list[Formula]:
        """Every condition, price and amount that the unit's offer can depend on."""
        found = [self.station_service_rate, self.charging_cost]
        found.append(self.regulation.losses if self.regulation else None)
        for fuel in (*self.fuels, *self.startup_fuels):
            found.append(fuel.unavailable_when)
            found += [part for method in fuel.methods for part in (method.when, method.price)]
            found += [part for cost in fuel.costs for part in (cost.when, cost.amount)]
        found += [part for emission in self.emissions for part in (emission.when, emission.price)]
        found += [part for adder in self.adders for part in (adder.when, adder.amount)]
        return [formula for formula in found if formula]

    @property
    def breaks(self) -> list[Fraction]:
        """The outputs at which the cost curve changes its form."""
        found = {piece.above for curve in self.heat_curves.values() for piece in curve.pieces[1:]}
        found |= {a.above.value for a in self.adders if not isinstance(a, Credit) and a.above}
        pickups = (m.cyclic_factors.peak_pickup for m in self.maintenance if m.cyclic_factors)
        return sorted(found | {self.eco_max.value - pickup.value for pickup in pickups if pickup})

    def heat_input(self, fuel: Fuel) -> HeatInput | None:
        curves = {curve.label: curve for curve in self.heat_inputs}
        return curves.get(fuel) or curves.get(None)

    def opportunity_cost(self, fuel: Fuel | None) -> OpportunityCost | None:
        costs = {cost.label: cost for cost in self.opportunity_costs}
        return costs.get(fuel) or costs.get(None)

    @cached_property
    def heat_curves(self) -> dict[Fuel, HeatCurve]:
        share = self.plant_shares
        curves = {}
        for fuel in self.fuels:
            if block := self.heat_input(fuel):
                parts = [(Fraction(0), block), *sorted((b.label, b) for b in block.breaks)]
                curves[fuel] = HeatCurve(
                    tuple(
                        Piece(mw / share, b.quadratic.shared_by(share), b.span) for mw, b in parts
                    )
                )
        return curves
