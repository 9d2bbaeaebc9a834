"""The subjects that PJM Manual 15 requires of a policy, and the words that would raise each."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from policylint.documents.reading import Document
from policylint.lint.rule import M15, MMU, Citation
from policylint.wording import said

_GAS = r"natural gas|gas daily|pipeline|gas.(?:only|fired)"
_FOSSIL = rf"{_GAS}|coal|oil|diesel|ulsd|kerosene"
_INDEX = r"index|indices|midpoint|posting|spot price|settlement|quotes?"
_VALIDATION = r"(?:validat|updat|re-?pric|afresh|recalculat|review)"
_SET_TIME = r"(?:\d:\d\d|\d ?[ap]\.?m|\d{4} (?:hours|e[pds]t)|noon|(?:each|every) hour|hourly)"
_ALLOWANCES = r"allowances?|rggi"


class Subject(NamedTuple):
    """It is required if the text has, and does not deny, one of the phrases of `needed_by`."""

    what: str
    source: Citation
    words: str
    needed_by: str = ""


_SUBJECTS = (
    Subject(
        "how the fuel's price is found",
        M15("2.2.2"),
        rf"{_INDEX}|contract|invoice|inventory|purchase|charging|pumping|lmp|account 518|royalt"
        r"|no fuel|fuel costs? (?:is|are) zero|zero fuel",
    ),
    Subject(
        "whether fuel is valued at inventory cost, replacement cost or both",
        M15("2.2.2"),
        # To name a market or a contract price is to choose its replacement cost.
        r"replacement|inventor|fifo|lifo|spot|contract price|executed|midpoint|index",
        _FOSSIL,
    ),
    Subject(
        "the cost of delivering the fuel",
        M15("2.2.2"),
        r"deliver|transport|freight|\brail|truck|barge|retention|usage charge|volumetric|shipping"
        r"|city.?gate|burner.?tip|distribut|pipeline (?:charge|rate|tariff)",
        _FOSSIL,
    ),
    Subject(
        "what is used when an index is missing or illiquid",
        M15("2.2.2"),
        r"liquid|fall.?back|alternat|unavailable|not (?:been )?(?:available|published|posted)"
        r"|first available|takes its place|stands in|instead|failing that|discontinu|substitut"
        r"|nothing has traded|\bif (?:[\w'’-]+ ){0,6}(?:no|not|fewer|less than|without)\b|absence"
        r"|latest|most recent|last published|otherwise",
        _INDEX,
    ),
    Subject(
        "whether the Seller opts in to intraday offers",
        M15("2.2.2"),
        r"intra.?day|opts?.(?:in|out)|hourly (?:update|offer)|real.time (?:update|offer)"
        r"|updat\w+ (?:\w+ ){0,4}real.time",
    ),
    Subject(
        "the set time of the daily validation that opting in requires",
        M15("2.2.2"),
        rf"{_VALIDATION}[^.]{{0,300}}{_SET_TIME}|{_SET_TIME}[^.]{{0,300}}{_VALIDATION}"
        rf"|validation\.[^.]{{0,300}}{_SET_TIME}",
        r"opt(?:s|ed)?.in(?:to)?",
    ),
    Subject(
        "how renewable energy credits and production tax credits count",
        M15("2.2.2"),
        r"\brecs?\b|\bptcs?\b|renewable energy c|production tax",
        r"wind (?:farm|turbine|plant|unit|project|facility)s?|photovoltaic|landfill gas|biomass"
        r"|solar (?:farm|plant|unit|project|facility|array)s?",
    ),
    Subject(
        "where the emission rates come from, or how often they are updated",
        M15("2.2.5"),
        r"cems|stack|monitors?\b(?<!market monitor)|measured|tested|emissions? (?:test|report)"
        r"|rates? (?:\w+ ){0,3}(?:review|updat)|lb/mmbtu|permit",
        _ALLOWANCES,
    ),
    Subject(
        "the records that are kept to verify offers",
        M15("2.2.8"),
        r"record|retain|archiv|\bkeeps?\b|\bkept\b|\bsaved?\b|documentation|on file|screenshot",
    ),
    Subject(
        "how the charging cost is worked out",
        M15("11.2.1"),
        r"charging (?:cost|energy|price)|cost (?:of|to) charg|charged? (?:\w+ ){0,6}(?:lmp|price)",
        r"batter(?:y|ies) (?:energy )?storage|(?:mw|mwh|ion) batter(?:y|ies)|flywheels?",
    ),
)
# Only the market monitor asks for this.
_EXAMPLE = Subject(
    "a numerical example with its results",
    MMU("1.3"),
    r"(?:worked|numeric(?:al)?|sample|illustrative) (?:\w+ )?(?:case|example|calculation)"
    r"|\bexample (?:\d|calculation)",
)


def unmentioned(document: Document, standard: str) -> Iterator[Subject]:
    text = "\n".join(clause.text for clause in document.clauses)
    has_example = any(clause.is_example for clause in document.clauses)
    subjects = (*_SUBJECTS, _EXAMPLE) if standard == "mmu" and not has_example else _SUBJECTS
    for subject in subjects:
        is_needed = not subject.needed_by or said(text, subject.needed_by)
        if is_needed and not re.search(subject.words, text.lower()):
            yield subject
