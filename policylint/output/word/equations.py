"""The equations that make an offer, as far as a policy's units need them."""

from policylint.model import vocabulary
from policylint.model.policy import Policy, Terms
from policylint.output.word.writer import Writer
from policylint.words import listed


def parts_with_adder(terms: Terms) -> str:
    names = {"no_load": "the no-load cost", "start": "each start", "incremental": "each price"}
    return listed(name for part, name in names.items() if part in terms.parts_with_adder)


def describe_equations(writer: Writer, policy: Policy) -> None:
    def state(lead: str, text: str, *equations: str) -> None:
        writer.clause(text, lead)
        for equation in equations:
            writer.equation(equation)

    shapes = {unit.offer.shape for unit in policy.variants}
    writer.section("How the offer is computed")
    if any(unit.fuels for unit in policy.variants):
        state(
            "Hourly cost",
            "With PF for the performance factor and H for the heat input, the total fuel related "
            "cost (TFRC) and the cost C of an hour at a given output are:",
            "TFRC = fuel cost + emission costs + adders per MMBtu",
            "C(MW) = PF × H(MW) × TFRC + MW × (adders per MWh − credits) + adders per hour",
        )
    if any(not unit.fuels for unit in policy.variants):
        stored = (
            "charging cost / efficiency + "
            if any(u.type in vocabulary.STORAGE for u in policy.variants)
            else ""
        )
        text = "For a unit that burns no fuel, the cost C of an hour at a given output is:"
        state("Hourly cost", text, f"C(MW) = MW × ({stored}adders per MWh − credits)")
    if "sloped" in shapes:
        text = "The no-load cost is C(0). The price at each point is the slope of C there"
        heat = ". With H' for the slope of H, that is:"
        if any(unit.fuels for unit in policy.variants):
            state(
                "Sloped offers",
                text + heat,
                "price = PF × H'(MW) × TFRC + adders per MWh − credits",
            )
        else:
            state("Sloped offers", f"{text}.")
    if "stepped" in shapes:
        text = "The no-load cost is C(0). The first step starts at 0 MW, and each is priced at:"
        state("Stepped offers", text, "price = (C(MW) − C(previous MW)) / (MW − previous MW)")
    if "block" in shapes:
        text = "The no-load cost is zero, and the one price is:"
        state("Block offers", text, "price = C(economic maximum) / economic maximum")
    if any(unit.starts for unit in policy.variants):
        state(
            "Starts",
            "Each fuel burned counts at its own TFRC. The cost of a start, never below zero, is:",
            "PF × start heat × TFRC + (station service − net generation) × station service rate "
            "+ adders per start",
        )
    if any(unit.regulation for unit in policy.variants):
        state(
            "Regulation",
            "With HR for the average heat rate times PF, which a unit without fuel lacks:",
            "capability = (HR at the regulation minimum − HR at the maximum) × regulation minimum "
            "× fuel cost / (maximum − regulation minimum) + margin",
            "mileage offer = (heat rate loss × HR at the maximum × maximum × fuel cost / band "
            "+ VOM + storage losses) / mileage",
        )
    if policy.terms.ten_percent_adder:
        state(
            "Ten percent adder",
            f"Ten percent is added to {parts_with_adder(policy.terms)}, where they are "
            "above zero. On a price it is at most 100 $/MWh, and never takes the price above "
            "2,000 $/MWh.",
        )
    state(
        "Rounding",
        "No intermediate figure is rounded. The offer is rounded once, half up, to the cent.",
    )
