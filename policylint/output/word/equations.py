"""The equations that make an offer, as far as a policy's units need them."""

from policylint.model import vocabulary
from policylint.model.adders import Adder, Credit, Maintenance, OpportunityCost
from policylint.model.generators import Unit
from policylint.model.policy import Policy, Terms
from policylint.output.word.english import PARTS
from policylint.output.word.maths import Row, brackets, fraction, row
from policylint.output.word.writer import Writer
from policylint.quantities import units
from policylint.words import listed

_BY_SERVICE_HOURS = (
    "An adder per equivalent service hour (ESH) is an adder per hour. Times the ESH of a start, it "
    "is also an adder per start. Times the further ESH of an hour of peak firing, and divided by "
    "the MW that peak firing adds, it is also an adder per MWh on output above the economic "
    "maximum less those MW."
)


def _has_hourly_adder(unit: Unit) -> bool:
    return any(adder.amount.dimension in (units.PER_HOUR, units.PER_ESH) for adder in unit.adders)


def _applies_above_an_output(adder: Adder) -> bool:
    if isinstance(adder, Maintenance) and adder.cyclic_factors and adder.cyclic_factors.peak_pickup:
        return True
    return not isinstance(adder, Credit) and adder.above is not None


def parts_with_adder(terms: Terms) -> str:
    return listed(name for part, name in PARTS.items() if part in terms.parts_with_adder)


def describe_equations(writer: Writer, policy: Policy) -> None:
    def state(lead: str, text: str, *equations: Row) -> None:
        writer.clause(text, lead)
        for equation in equations:
            writer.equation(equation)

    adders = [adder for unit in policy.variants for adder in unit.adders]
    shapes = {unit.offer.shape for unit in policy.variants}
    corrected = any(unit.heat_correction for unit in policy.variants)
    writer.section("How the offer is computed")
    if any(unit.fuels for unit in policy.variants):
        state(
            "Hourly cost",
            "TFRC is the total fuel-related cost, in $/MMBtu. PF is the performance factor"
            + (", times the correction of running heat where there is one" if corrected else "")
            + ", and H the heat input. C is the cost of running for an hour at an output of MW:",
            row("TFRC = Fuel Cost + Emission Costs + Adders per MMBtu"),
            row("C(MW) = PF × H(MW) × TFRC + MW × Adders per MWh + Adders per Hour"),
        )
    if any(not unit.fuels for unit in policy.variants):
        rate = row("Adders per MWh")
        if any(unit.type in vocabulary.STORAGE for unit in policy.variants):
            rate = [brackets([fraction(["Charging Cost"], ["Efficiency"]), "+", *rate])]
        text = "For a unit that burns no fuel, the cost C of an hour at an output of MW is:"
        cost = [*row("C(MW) = MW ×"), *rate]
        if any(_has_hourly_adder(unit) for unit in policy.variants if not unit.fuels):
            cost += row("+ Adders per Hour")
        state("Hourly cost", text, cost)
    if any(isinstance(adder, Credit) for adder in adders):
        state("Credits", "A credit counts as a negative adder.")
    if any(adder.amount.dimension == units.PER_ESH for adder in adders):
        state("Adders per ESH", _BY_SERVICE_HOURS)
    if any(map(_applies_above_an_output, adders)):
        text = (
            "An adder on output above some level is not among the adders in C. It counts in C, and "
            "in the slope of C, only where MW is above that level. There it adds one of these to C:"
        )
        by_output = [brackets(row("MW − Level")), *row("× Adder per MWh")]
        by_heat = [*row("PF ×"), brackets(row("H(MW) − H(Level)")), *row("× Adder per MMBtu")]
        state("Adders above an output", text, by_output, by_heat)
    if "sloped" in shapes:
        text = "The no-load cost is C(0). The price at each point is the slope of C there"
        heat = ". With H′ for the incremental heat rate, which is the slope of H, that is:"
        if any(unit.fuels for unit in policy.variants):
            state(
                "Sloped offers",
                text + heat,
                row("Price = PF × H′(MW) × TFRC + Adders per MWh"),
            )
        else:
            state("Sloped offers", f"{text}.")
    if "stepped" in shapes:
        text = "The no-load cost is C(0). The first step starts at 0 MW, and each is priced at:"
        step = fraction(row("C(MW) − C(previous MW)"), row("MW − previous MW"))
        state("Stepped offers", text, ["Price", "=", step])
    if "block" in shapes:
        text = "The no-load cost is zero, and the one price is:"
        average = fraction(["C(Economic Maximum)"], ["Economic Maximum"])
        state("Block offers", text, ["Price", "=", average])
    if any(unit.starts for unit in policy.variants):
        state(
            "Starts",
            "Each fuel burned counts at its own TFRC. Net Power is station service less net "
            "generation, and Power Rate its price. The cost of a start, which is never below "
            "zero, is:",
            row("Start Cost = PF × Start Heat × TFRC + Net Power × Power Rate + Adders per Start"),
        )
    if any(unit.regulation for unit in policy.variants):
        state(
            "Regulation",
            "Min is the regulation minimum, and Max the economic maximum. HR is the average heat "
            "rate times PF, which a unit without fuel lacks. If HR(Min) is below HR(Max), their "
            "difference counts as zero. Loss is the heat rate loss:",
            [
                *row("Capability ="),
                fraction(
                    [brackets(row("HR(Min) − HR(Max)")), *row("× Min × Fuel Cost")],
                    row("Max − Min"),
                ),
                *row("+ Margin"),
            ],
            [
                *row("Hourly Cost ="),
                fraction(row("Loss × HR(Max) × Max × Fuel Cost"), ["Band"]),
                *row("+ VOM + Storage Losses"),
            ],
            ["Mileage Offer", "=", fraction(["Hourly Cost"], ["Mileage"])],
        )
    if policy.terms.ten_percent_adder:
        text = (
            f"Ten percent is added to {parts_with_adder(policy.terms)}, where the cost is "
            "above zero. On a price it is at most 100 $/MWh, and never takes the price above "
            "2,000 $/MWh."
        )
        if any(isinstance(a, OpportunityCost) and not a.ten_percent_adder for a in adders):
            text += " It is not applied to an opportunity cost whose clause says so."
        state("Ten percent adder", text)
    text = "No figure is rounded on the way, unless a clause says so. The offer is rounded once, "
    text += "half up, to the cent."
    if any(unit.regulation or unit.synchronized_reserve for unit in policy.variants):
        text += " Mileage and reserve offers keep four decimals."
    state("Rounding", text)
