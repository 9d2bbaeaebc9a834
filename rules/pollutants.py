"""Which pollutant an emission adder is for."""

from policylint.plugin import Emission, words

_NAMES = {
    "CO2": r"co2e?|co₂|carbon(?! monoxide| injection)|rggi|ghg|greenhouse",
    "NOx": r"nox|no2|nitrogen",
    "SO2": r"so2|sox|sulfur|sulphur|acid rain",
}


def named_in(text: str) -> str:
    """The one pollutant that a text names, or nothing."""
    found = [gas for gas, phrase in _NAMES.items() if words.said(text, phrase, can_be_denied=False)]
    return found[0] if len(found) == 1 else ""


def priced(emission: Emission) -> str:
    """By the sources of its price."""
    sources = emission.price.sources
    return named_in(". ".join(source.description for source in sources))


def pollutant(emission: Emission) -> str:
    return named_in(emission.name) or priced(emission) or named_in(emission.description)
