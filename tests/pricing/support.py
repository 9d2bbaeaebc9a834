"""What the pricing tests share. The sample burns gas at 3 $/MMBtu on 2027-01-12, in hour 12."""

from tests.support import example_run, heat, offer_of

FLAT = heat(0, 10, 100)
OIL = "fuel oil { type: oil; basis: replacement; method rack { price: supply } }\n"
CO_FIRED = "fuels: gas, oil; co_firing { share gas: 75%; share oil: 25% }"


def parts(changes):
    """No-load, the prices and the starts."""
    made = offer_of(changes)
    starts = [float(cost) for cost in made.starts.values()]
    return float(made.no_load), [float(price) for _, price in made.curve], starts


def cost_or_error(changes):
    outcome = example_run(changes)
    return str(outcome.error) if outcome.error else outcome.choice.offer.fuel_cost


def emission(name, *fields):
    return f"emission {name} {{ program: annual; price: 1 $/lb; {'; '.join(fields)} }}"


def curve(*fields, points="50 MW, 100 MW", shape="stepped"):
    lines = (f"shape: {shape}", f"points: {points}", "use_offer_slope: no", *fields)
    return f"offer {{ {'; '.join(lines)} }}"


def without_fuel(kind, *fields):
    """Another unit, which the example then prices."""
    lines = (f"type: {kind}", "eco_min: 0 MW", "eco_max: 20 MW", curve(points="20 MW"), *fields)
    return f"unit U {{ {'; '.join(lines)} }}\nexample {{ unit: U }}\n"
