"""Generating units: their range, offer curve, starts and choice of fuel."""

from fractions import Fraction
from functools import cached_property
from typing import Annotated

from policylint.model import vocabulary
from policylint.model.adders import (
    Adder,
    Credit,
    Emission,
    Maintenance,
    Operating,
    OpportunityCost,
)
from policylint.model.base import Block
from policylint.model.curves import HeatCurve, Piece
from policylint.model.figures import Figure
from policylint.model.forms import (
    FACTOR,
    FUEL,
    HOURS,
    ONE_FUEL,
    OUTPUT,
    POSITIVE_OUTPUT,
    SHARE,
    START_STATE,
)
from policylint.model.formulas import Formula
from policylint.model.fuels import Fuel
from policylint.model.heat import HeatInput
from policylint.model.schema import (
    Blocks,
    FigureIn,
    FormulaIn,
    Label,
    Labelled,
    One,
    OneOf,
    Plain,
    Whole,
)
from policylint.model.services import Regulation, SynchronizedReserve
from policylint.quantities import units

_HEAT = FigureIn(units.HEAT, units.HEAT.per(units.STARTS), sign=">=")
_ENERGY = FigureIn(units.ENERGY, units.ENERGY.per(units.STARTS), sign=">=")


class DualFuel(Block):
    """How a unit with several fuels chooses among them."""

    labelled = None

    choose: Annotated[str, One(Plain.CHOICE_OF_FUEL, "Which fuel is offered")] = ""
    every: Annotated[
        vocabulary.Every | None,
        One(OneOf(vocabulary.Every, "a period"), "How often the choice is made"),
    ] = None


class CoFiring(Block):
    """Says that the unit's fuels are burned together."""

    labelled = None

    shares: Annotated[
        dict[Fuel, Figure],
        Labelled("share", ONE_FUEL, SHARE, "That fuel's share of the heat. They add up to 100%"),
    ]


class OfferCurve(Block):
    """The form of the incremental offer."""

    labelled = None

    shape: Annotated[
        vocabulary.Shape, One(OneOf(vocabulary.Shape, "a shape"), "How each point is priced")
    ]
    points: Annotated[
        tuple[Figure, ...], One(OUTPUT, "The outputs that are priced, up to `eco_max`", many=True)
    ]
    use_offer_slope: Annotated[bool, One(Plain.YES_NO, "The box of that name in Markets Gateway")]
    floor_at_zero: Annotated[
        bool, One(Plain.YES_NO, "Whether a negative cost is offered as zero")
    ] = False

    @cached_property
    def mw(self) -> tuple[Fraction, ...]:
        return tuple(point.value for point in self.points)


class Start(Block):
    """What a `hot`, `intermediate` or `cold` start uses."""

    labelled = Label(START_STATE, "hot", "its state")

    heat: Annotated[Figure | None, One(_HEAT, "The fuel burned")] = None
    heat_per_turbine: Annotated[
        Figure | None, One(_HEAT, "The fuel burned by each turbine, in place of `heat`")
    ] = None
    startup_fuels: Annotated[
        dict[Fuel, Figure] | None,
        Labelled("startup_fuel", ONE_FUEL, _HEAT, "Another fuel that is burned as well"),
    ] = None
    station_service: Annotated[Figure | None, One(_ENERGY, "The power drawn from the grid")] = None
    net_generation: Annotated[
        Figure | None, One(_ENERGY, "The power generated while soaking, which is subtracted")
    ] = None
    soak_time: Annotated[
        Figure | None, One(HOURS, "The time from breaker close for which fuel is counted")
    ] = None


class Season(Block):
    """Months that have a performance factor of their own."""

    months: Annotated[tuple[int, ...], One(Whole(1, 12), "Its months", many=True)]
    performance_factor: Annotated[Figure, One(FACTOR, "Multiplies the unit's own factor")]


class Unit(Block):
    """A generating unit. Storage has `efficiency` and `charging_cost` in place of `fuels`."""

    type: Annotated[
        vocabulary.UnitType, One(OneOf(vocabulary.UnitType, "a type of unit"), "Its technology")
    ]
    fuels: Annotated[tuple[Fuel, ...], One(FUEL, "The fuels that it runs on", many=True)] = ()
    eco_min: Annotated[Figure, One(OUTPUT, "Its economic minimum")]
    eco_max: Annotated[Figure, One(POSITIVE_OUTPUT, "Its economic maximum")]
    performance_factor: Annotated[
        Figure | None, One(FACTOR, "Actual over theoretical fuel burn. The default is 1")
    ] = None
    start_performance_factor: Annotated[
        Figure | None, One(FACTOR, "Replaces the performance factor for starts")
    ] = None
    station_service_rate: Annotated[
        Formula | None, One(FormulaIn(units.PER_MWH), "The price of the power that a start uses")
    ] = None
    efficiency: Annotated[Figure | None, One(SHARE, "A store's energy out over energy in")] = None
    charging_cost: Annotated[
        Formula | None, One(FormulaIn(units.PER_MWH), "What a store pays for energy")
    ] = None
    min_run: Annotated[Figure | None, One(HOURS, "Its minimum run time")] = None
    min_down: Annotated[Figure | None, One(HOURS, "Its minimum down time")] = None
    turbines: Annotated[int, One(Whole(1, 20), "How many combustion turbines it has")] = 1
    pseudo_unit: Annotated[
        bool, One(Plain.YES_NO, "Whether the offer is one turbine's share of the plant")
    ] = False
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
    def burns_fuel(self) -> bool:
        return self.type in vocabulary.BURNING

    @property
    def stores_energy(self) -> bool:
        return self.type in vocabulary.STORAGE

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
        blocks = (self, *dict.fromkeys((*self.fuels, *self.startup_fuels)))
        return [part for block in blocks for part in block.contents() if isinstance(part, Formula)]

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
