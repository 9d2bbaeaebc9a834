"""The starter that is nearest to a policy in prose, and the block where each clause belongs."""

import re

from policylint.documents.clauses import Clause
from policylint.documents.reading import Document
from policylint.syntax.tree import Node
from policylint.wording import said

_GAS, _OIL = "natural gas|gas.only|gas.fired|gas daily", "oil|ulsd|diesel(?! fire| back)|kerosene"
# The first that fits is taken, so a more particular kind comes before a more general one.
_KINDS = {
    "pumped-storage": "pumped.(?:storage|hydro)",
    "battery": "batter(?:y|ies)|flywheel",
    "nuclear": "nuclear|reactor",
    "landfill-gas": "landfill|biogas|digester",
    "wind": "wind (?:farm|turbine|plant|unit|project|facility|energy|power|generat\\w+)s?",
    "solar": "solar (?!titan|taurus|mars|turbine)\\w+|photovoltaic",
    "hydro": "hydro(?:electric|power)?|run.of.river",
    "coal": "coal|lignite",
    "combined-cycle": "combined.cycle|duct burners?",
    "dual-fuel": "dual.fuel",
}
# Words for each place, by the key of its block.
_TOPICS = {
    "policy": r"timing|intraday|opts?\b|rebid|ten percent|10 ?%|adder and|\badder\b|rounding"
    r"|records?|retain|archiv|business days?|holiday|effective|purpose|scope|revision"
    r"|eastern|documentation",
    "unit": r"\bunits?\b|facility|plant|unit id|economic m|output|performance factor|correction"
    r"|efficiency|charging|pumping|parameters|configuration|regulation",
    "fuel": r"price|index|midpoint|deliver|freight|\brail|transport|retention|contract|quote|fuel"
    r"|inventory|heat content|posting|tariff|purchas|flow order|validat|interrupt|gas day|packag",
    "heat_input": r"heat input|heat curve|heat rate|duct|mw²",
    "offer": r"offers?\b|sloped|stepped|steps?\b|block.loaded|segments?|no-load|incremental|energy",
    "start": r"\bstarts?\b|start-?up|station service|soak",
    "emission": r"emission|allowance|nox|so2|co2|carbon|rggi",
    "maintenance": r"maintenance|overhaul|service agreement|\bvom\b",
    "operating": r"operating cost|consumables|reagent|tfrc|fuel-related",
    "credit": r"\brecs?\b|\bptcs?\b|credits?",
    "dual_fuel": r"dual.fuel|cheaper|lower.cost|fuel (?:choice|selection|switch)",
    "configuration": r"configuration|\dx1",
}
_FUEL_WORDS = {"gas": r"\bgas\b|pipeline", "oil": rf"{_OIL}|rack|gallon", "coal": r"coal|mine|rail"}
_HEADING_WEIGHT = 6


def nearest_starter(document: Document) -> str:
    """The clauses that describe the plant come first, so they are asked first."""
    rules = [clause.text for clause in document.clauses if not clause.is_example]
    for text in ("\n".join(rules[:3]), "\n".join(rules)):
        if kind := next((kind for kind, words in _KINDS.items() if said(text, words)), None):
            return kind
        running = re.sub(r"(?i)lights? off on[^.]*", "", text)
        gas, oil = said(running, _GAS), said(running, _OIL)
        if gas or oil:
            return "dual-fuel" if gas and oil else "oil" if oil else "gas-turbine"
    return "gas-turbine"


def home_of(clause: Clause, blocks: list[Node]) -> Node | None:
    """A clause on something that the starter has no block for goes beside the unit."""
    heading, text = clause.heading.lower(), clause.text.lower()

    def score(words: str) -> int:
        in_text = len(set(re.findall(words, text)))
        return in_text + (_HEADING_WEIGHT if re.search(words, heading) else 0)

    topic = max(_TOPICS, key=lambda key: (score(_TOPICS[key]), key != "fuel"))
    if not score(_TOPICS[topic]):
        return None
    unit = next(block for block in blocks if block.key == "unit")
    inner = [item for item in unit.items if isinstance(item, Node)]
    homes = [block for block in (*blocks, *inner) if block.key == topic]
    return max(homes, key=lambda b: score(_FUEL_WORDS.get(b.name, r"(?!)")), default=unit)
