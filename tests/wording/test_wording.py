"""Model-written sentences, each with the phrase that it should draw or with none."""

import pytest

from policylint import wording
from policylint.wording import discretion
from policylint.wording.costs import barred_costs, calendar_work, unallowable_maintenance
from policylint.wording.cues import cues
from tests.support import EXAMPLES, shared

SENTENCES = {
    discretion: {
        "The trader may adjust this price.": "may adjust",
        "If no index is posted, the desk can substitute its own number.": "can substitute",
        "When the index is not posted the desk may use another figure.": "may use",
        "The price may be raised on cold days.": "may be raised",
        "No markup is taken, but the manager can override the average.": "can override",
        "Quotes that the buyer regards as firm": "buyer regards",
        "The seller is not bound by this formula.": "not bound",
        "The rate is revised as needed.": "revised as needed",
        "The price is set by engineering judgment.": "judgment",
        "The seller may, after telling the pipeline, depart from it.": (
            "may, after telling the pipeline, depart"
        ),
        "The desk sets the final price.": "desk sets the final price",
        "Our scheduler's best estimate": "scheduler's best estimate",
        "No one may adjust or override a price.": None,
        "Judgment is never used.": None,
        "The trader has no discretion.": None,
        "The pipeline may revise its retention each April.": None,
        "The rate may be changed by the pipeline.": None,
        "The method may be changed only with PJM's approval.": None,
        "The seller may choose to offer less than this cost.": None,
        "PJM or the monitor may, at its discretion, ask for records.": None,
        "Prices can vary from day to day.": None,
        "Start fuel rests on engineering judgment.": None,
        "The ozone season begins in May and lasts to September.": None,
    },
    barred_costs: {
        "firm_reservation": "reservation",
        "Usage rate plus the demand charge": "demand charge",
        "Excludes taxes, but includes imbalance penalties": "penalties",
        "Charges for ratable takes": "ratable",
        "Recovers last winter's shortfall": "Recovers last winter's shortfall",
        "A cushion for cold days": "cushion",
        "No. 2 oil, with the monthly tank lease": "monthly tank lease",
        "Usage only; no reservation, demand charge or penalty is included": None,
        "Demand charges and penalties are excluded": None,
        "Reservation charges are recovered in the capacity market.": None,
        "Invoices, after taking out straight-time labor": None,
        "Account 518, less interest": None,
        "The authorized overrun rate": None,
        "Park and loan invoices": None,
    },
    unallowable_maintenance: {
        "Repairs after the lightning strike": "lightning",
        "Control room HVAC": "Control room",
        "Compressor upgrade": "upgrade",
        "Upgrade of an obsolete exciter": None,
        "Work orders, with storm damage removed": None,
    },
    calendar_work: {
        "Invoices for the annual borescope inspection": "annual",
        "Filters are changed every six months": "every six months",
        "Cleaned weekly": "weekly",
        "Done whether or not the unit runs": "whether or not the unit runs",
        "Worn liners replaced during the annual outage": None,
        "Monthly invoices, reviewed annually": None,
        "PJM's annual approval of the adder": None,
        "Work orders; annual surveys are excluded": None,
    },
}


@pytest.mark.parametrize(
    ("read", "text", "phrase"),
    [(read, text, phrase) for read, own in SENTENCES.items() for text, phrase in own.items()],
)
def test_a_phrase_counts_unless_its_sentence_denies_it(read, text, phrase):
    hits = read(text)
    assert [hit.phrase for hit in hits][:1] == ([phrase] if phrase else [])
    assert all(text[hit.start : hit.end] == hit.phrase for hit in hits)


@pytest.mark.parametrize(
    ("text", "empty", "vague"),
    [
        *((text, True, True) for text in ("n/a", "N.A.", "-", "?", "x", "To be provided", " ")),
        *((text, False, True) for text in ("see above", "On file", "Available upon request")),
        *((text, False, False) for text in ("CEMS", "Invoices", "See attachment C", "Test")),
    ],
)
def test_text_that_says_nothing(text, empty, vague):
    assert (wording.is_empty(text), wording.is_vague(text)) == (empty, vague)


@pytest.mark.parametrize("folder", [lambda: EXAMPLES / "prose", lambda: shared("cases/prose")])
def test_sound_prose_has_no_discretion(folder):
    texts = [" ".join(path.read_text("utf-8").split()) for path in folder().glob("*.md")]
    assert len(texts) >= 3
    assert [hit.phrase for text in texts for hit in discretion(text)] == []


@pytest.mark.parametrize(
    ("phrase", "expected"),
    [
        (r"demand (?:charge|fee)s?", [["demand"], ["charge", "fee"]]),
        (r"(?:lease|rental)s?", [["lease", "rental"]]),
        (r"(?:monthly )?fees?|\btolls?", [["fee", "toll"]]),
        (r"(?<!authorized )overruns?", [["overrun"]]),
        (r"(?:tank|\w+) [a-z]+", []),
    ],
)
def test_a_cue_is_what_every_match_has(phrase, expected):
    assert cues(phrase) == expected
