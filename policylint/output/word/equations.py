"""The equations that make an offer, as far as a policy's units need them."""

from policylint.model import vocabulary
from policylint.model.adders import Credit
from policylint.model.policy import Policy, Terms
from policylint.output.word.english import PARTS
from policylint.output.word.maths import Row, brackets, fraction, row
from policylint.output.word.writer import Writer
from policylint.words import listed


def parts_with_adder(terms: Terms) -> str:
    return listed(name for part, name in PARTS.items() if part in terms.parts_with_adder)


def describe_equations(writer: Writer, policy: Policy) -> None:
    def state(lead: str, text: str, *equations: Row) -> None:
        writer.clause(text, lead)
        for equation in equations:
            writer.equation(equation)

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
        state("Hourly cost", text, [*row("C(MW) = MW ×"), *rate])
    if any(isinstance(adder, Credit) for unit in policy.variants for adder in unit.adders):
        state("Credits", "A credit counts as a negative adder.")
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
            "rate times PF, which a unit without fuel lacks. Loss is the heat rate loss:",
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
        state(
            "Ten percent adder",
            f"Ten percent is added to {parts_with_adder(policy.terms)}, where the cost is "
            "above zero. On a price it is at most 100 $/MWh, and never takes the price above "
            "2,000 $/MWh.",
        )
    state(
        "Rounding",
        "No figure is rounded on the way, unless a clause says so. The offer is rounded once, "
        "half up, to the cent.",
    )
