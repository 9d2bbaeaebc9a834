"""Generating units: their range, offer curve, starts and choice of fuel."""

from collections.abc import Callable, Mapping
from datetime import date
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
from policylint.model.base import Block, Like
from policylint.model.curves import HeatCurve
from policylint.model.figures import Figure
from policylint.model.forms import (
    CONDITION,
    FACTOR,
    FUEL,
    HOURS,
    ONE_FUEL,
    POSITIVE_OUTPUT,
    START_STATE,
    Defined,
)
from policylint.model.formulas import Formula, Varying
from policylint.model.fuels import Fuel, FuelCost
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

_HEAT = FigureIn(units.HEAT, units.HEAT.per(units.STARTS), sign=">=", varies=True)
_ENERGY = FigureIn(units.ENERGY, units.ENERGY.per(units.STARTS), sign=">=", varies=True)


_OUTPUT = FigureIn(units.POWER, sign=">=", varies=True)


class Schedule(Block):
    """One fuel's cost schedule. It holds any field or block of the unit that differs on that
    fuel.
    """

    labelled = ONE_FUEL

    number: Annotated[int | None, One(Whole(1, 99), "Its number in Markets Gateway")] = None


class Configuration(Block):
    """One way to run the plant. It holds any field or block of the unit that differs in it."""

    when: Annotated[
        Formula, One(CONDITION, "When it is offered. Exactly one must apply in each hour")
    ]


class StartCost(FuelCost):
    """A charge on this start's fuel that does not go by the MMBtu, such as a tariff's first
    block.
    """

    amount: Annotated[Formula, One(FormulaIn(units.PER_START), "What it adds to the start")]
    when: Annotated[Formula | None, One(CONDITION, "When it is charged. The default is always")] = (
        None
    )


class DualFuel(Block):
    """How a unit with several fuels chooses among them."""

    labelled = None

    choose: Annotated[str, One(Plain.CHOICE_OF_FUEL, "Which fuel is offered")] = ""
    every: Annotated[
        vocabulary.Every | None,
        One(OneOf(vocabulary.Every, "a period"), "How often the choice is made"),
    ] = None


class CoFiring(Block):
    """Says that the unit's fuels are burned together. In a `schedule`, it names the fuels that
    are burned with that one, such as pilot oil.
    """

    labelled = None

    shares: Annotated[
        dict[Fuel, Varying],
        Labelled(
            "share",
            ONE_FUEL,
            FigureIn(units.NUMBER, sign=">=", at_most=Fraction(1), varies=True),
            "That fuel's share of the heat. They add up to 100%",
        ),
    ]


class Topping(Block):
    """A second fuel that supplies all the heat beyond some output, as oil does where gas burners
    carry only part of the load. The offer is made only while that fuel is available too.
    """

    labelled = ONE_FUEL

    above: Annotated[Figure, One(POSITIVE_OUTPUT, "The output beyond which this fuel is burned")]
    performance_factor: Annotated[
        Figure | None, One(FACTOR, "Replaces the unit's own factor for the heat from this fuel")
    ] = None


class OfferCurve(Block):
    """The form of the incremental offer."""

    labelled = None

    shape: Annotated[
        vocabulary.Shape, One(OneOf(vocabulary.Shape, "a shape"), "How each point is priced")
    ]
    points: Annotated[
        tuple[Varying, ...], One(_OUTPUT, "The outputs that are priced, up to `eco_max`", many=True)
    ]
    use_offer_slope: Annotated[bool, One(Plain.YES_NO, "The box of that name in Markets Gateway")]
    floor_at_zero: Annotated[
        bool, One(Plain.YES_NO, "Whether a negative cost is offered as zero")
    ] = False
    zero: Annotated[
        dict[str | Fraction, Formula] | None,
        Labelled(
            "zero",
            Label(Plain.ZERO_PART, "start", "a part"),
            CONDITION,
            "That part is offered at zero while the condition holds",
        ),
    ] = None

    @cached_property
    def mw(self) -> tuple[Fraction, ...]:
        """The points that are fixed."""
        return tuple(point.value for point in self.points if isinstance(point, Figure))

    def zero_at(self, point: Varying) -> list[Formula]:
        """The conditions under which a point is offered at zero."""
        parts = ["incremental", point.value] if isinstance(point, Figure) else ["incremental"]
        return [when for part, when in (self.zero or {}).items() if part in parts]


class Start(Block):
    """What a `hot`, `intermediate` or `cold` start uses."""

    labelled = Label(START_STATE, "hot", "its state")

    heat: Annotated[Varying | None, One(_HEAT, "The fuel burned")] = None
    heat_per_turbine: Annotated[
        Varying | None, One(_HEAT, "The fuel burned by each turbine, in place of `heat`")
    ] = None
    startup_fuels: Annotated[
        dict[Fuel, Varying] | None,
        Labelled("startup_fuel", ONE_FUEL, _HEAT, "Another fuel that is burned as well"),
    ] = None
    station_service: Annotated[Varying | None, One(_ENERGY, "The power drawn from the grid")] = None
    net_generation: Annotated[
        Varying | None, One(_ENERGY, "The power generated while soaking, which is subtracted")
    ] = None
    soak_time: Annotated[
        Figure | None, One(HOURS, "The time from breaker close for which fuel is counted")
    ] = None
    costs: Annotated[tuple[StartCost, ...], Blocks(StartCost, "cost")] = ()


class Season(Block):
    """Months that have a performance factor of their own."""

    months: Annotated[tuple[int, ...], One(Whole(1, 12), "Its months", many=True)]
    performance_factor: Annotated[Figure, One(FACTOR, "Multiplies the unit's own factor")]


class Unit(Block):
    """A generating unit. Storage has `efficiency` and `charging_cost` in place of `fuels`."""

    like: Like = None
    pjm_id: Annotated[str, One(Plain.IDENTIFIER, "Its PJM unit ID")] = ""
    definitions: Defined = ()
    type: Annotated[
        vocabulary.UnitType, One(OneOf(vocabulary.UnitType, "a type of unit"), "Its technology")
    ]
    fuels: Annotated[tuple[Fuel, ...], One(FUEL, "The fuels that it runs on", many=True)] = ()
    eco_min: Annotated[Varying, One(_OUTPUT, "Its economic minimum")]
    eco_max: Annotated[
        Varying, One(FigureIn(units.POWER, sign=">", varies=True), "Its economic maximum")
    ]
    performance_factor: Annotated[
        Figure | None, One(FACTOR, "Actual over theoretical fuel burn. The default is 1")
    ] = None
    performance_reviewed: Annotated[
        date | None, One(Plain.DATE, "When its performance factor or heat input was last updated")
    ] = None
    start_performance_factor: Annotated[
        Figure | None, One(FACTOR, "Replaces the performance factor for starts")
    ] = None
    heat_correction: Annotated[
        Varying | None,
        One(
            FigureIn(units.NUMBER, sign=">", varies=True),
            "Multiplies running heat, as for ambient temperature. It is no performance factor",
        ),
    ] = None
    station_service_rate: Annotated[
        Formula | None, One(FormulaIn(units.PER_MWH), "The price of the power that a start uses")
    ] = None
    efficiency: Annotated[
        Varying | None,
        One(
            FigureIn(units.NUMBER, sign=">", at_most=Fraction(1), varies=True),
            "A store's energy out over energy in",
        ),
    ] = None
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
    topping: Annotated[Topping | None, Blocks(Topping, single=True)] = None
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

    schedule: Annotated[Schedule | None, Blocks(Schedule, single=True)] = None
    configuration: Annotated[Configuration | None, Blocks(Configuration, single=True)] = None
    stated_variants: tuple["Unit", ...] = ()

    @property
    def variants(self) -> tuple["Unit", ...]:
        """The whole unit on each schedule in each configuration; or if it has none, itself.

        A unit that has some takes its own figures and lines from the first.
        """
        return self.stated_variants or (self,)

    def changed(self, fields: Callable[["Unit"], Mapping[str, object]]) -> "Unit":
        """A copy in which it and each variant have other values for some fields."""
        variants = tuple(variant.changed(fields) for variant in self.stated_variants)
        return self.model_copy(update={**fields(self), "stated_variants": variants})

    @property
    def title(self) -> str:
        """Its name, with the configuration and schedule of a variant."""
        title = f"{self.name} in {self.configuration.name}" if self.configuration else self.name
        return f"{title} on {self.schedule.label.name}" if self.schedule else title

    @property
    def has_schedules(self) -> bool:
        return self.variants[0].schedule is not None

    @property
    def configurations(self) -> list[tuple[Configuration, list["Unit"]]]:
        """Each, with its variants."""
        found: dict[str, tuple[Configuration, list[Unit]]] = {}
        for variant in self.variants:
            if own := variant.configuration:
                found.setdefault(own.name, (own, []))[1].append(variant)
        return list(found.values())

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
    def offered_fuels(self) -> tuple[Fuel, ...]:
        """Its fuels, less any that a schedule only burns along with its own."""
        return (self.schedule.label,) if self.schedule else self.fuels

    @property
    def topping_fuels(self) -> tuple[Fuel, ...]:
        return (self.topping.label,) if self.topping else ()

    @property
    def plant_shares(self) -> int:
        """How many pseudo-units divide the plant's heat input curve, or else 1."""
        return self.turbines if self.pseudo_unit else 1

    @property
    def fires_waste(self) -> bool:
        return any(fuel.is_waste for fuel in self.fuels)

    @property
    def adders(self) -> tuple[Adder, ...]:
        return (*self.operating, *self.maintenance, *self.credits, *self.opportunity_costs)

    @property
    def own_costs(self) -> tuple[Operating | Maintenance, ...]:
        """Its operating and maintenance adders."""
        return (*self.operating, *self.maintenance)

    @property
    def start_costs(self) -> list[StartCost]:
        return [cost for start in self.starts for cost in start.costs]

    @property
    def ordered_starts(self) -> list[Start]:
        return sorted(self.starts, key=lambda start: vocabulary.START_STATES.index(start.label))

    @property
    def startup_fuels(self) -> list[Fuel]:
        return list(dict.fromkeys(f for start in self.starts for f in start.startup_fuels or ()))

    @property
    def formulas(self) -> list[Formula]:
        """Every condition, price and amount that the unit's offer can depend on."""
        found = [p for own in self.variants for p in own.contents() if isinstance(p, Formula)]
        return found + [formula for fuel in self.all_fuels for formula in fuel.formulas]

    @property
    def all_fuels(self) -> list[Fuel]:
        """Those that it runs on or starts with."""
        groups = ((*own.fuels, *own.topping_fuels, *own.startup_fuels) for own in self.variants)
        burned = (fuel for group in groups for fuel in group)
        return list(dict.fromkeys((*self.fuels, *burned)))

    def breaks(self, eco_max: Fraction) -> list[Fraction]:
        """The outputs below `eco_max` at which the cost curve changes its form."""
        found = {piece.above for curve in self.heat_curves.values() for piece in curve.pieces[1:]}
        found |= {a.above.value for a in self.adders if not isinstance(a, Credit) and a.above}
        found |= {self.topping.above.value} if self.topping else set()
        pickups = (m.cyclic_factors.peak_pickup for m in self.maintenance if m.cyclic_factors)
        found |= {eco_max - pickup.value for pickup in pickups if pickup}
        return sorted(mw for mw in found if 0 < mw < eco_max)

    def heat_input(self, fuel: Fuel) -> HeatInput | None:
        curves = {curve.label: curve for curve in self.heat_inputs}
        return curves.get(self.schedule.label if self.schedule else fuel) or curves.get(None)

    def opportunity_cost(self, fuel: Fuel | None) -> OpportunityCost | None:
        costs = {cost.label: cost for cost in self.opportunity_costs}
        return costs.get(fuel) or costs.get(None)

    @cached_property
    def heat_curves(self) -> dict[Fuel, HeatCurve]:
        share = self.plant_shares
        curves = {}
        for fuel in self.fuels:
            if block := self.heat_input(fuel):
                curves[fuel] = HeatCurve(tuple(piece.shared_by(share) for piece in block.pieces))
        return curves
