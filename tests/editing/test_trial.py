"""Try it, witnesses, and the filing's English."""

import pytest

import policylint
from policylint.editing.diagnostics import diagnose
from policylint.editing.document import Document
from policylint.editing.english import Paragraph, english
from policylint.editing.trial import Trial, keep, trial_of_example, try_it
from policylint.errors import PolicylintError
from policylint.lint.settings import Settings
from policylint.pricing.submitted import rounded_offer
from policylint.starters import starter
from tests.editing.support import SAMPLE
from tests.support import EXAMPLES, changed, source

POLICY = policylint.loads(SAMPLE)
NOON = Trial("CT1", "2027-01-12", "12", "day_ahead", {})


@pytest.mark.parametrize(
    ("typed", "method", "no_load"),
    [
        ("4", "spot", "1240.00"),
        (" $4.00 ", "spot", "1240.00"),
        ("0.5 $/therm", "spot", "1550.00"),
        ("", "contract", "1860.00"),
    ],
)
def test_a_typed_price_gives_its_method_and_offer(typed, method, no_load):
    offer = rounded_offer(try_it(POLICY, NOON._replace(values={"hub": typed})).choice.offer)
    assert (offer.method, offer.no_load) == (method, no_load)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"values": {"hub": "3,25"}}, "hub: .*decimal comma"),
        ({"values": {"hub": "3 MW"}}, "hub: .*this needs"),
        ({"hour": "25"}, "Hour: "),
        ({"day": "2027-03-14", "hour": "3"}, "Hour: "),
        ({"day": ""}, "Day: "),
        ({"more": "hubb: 3 $/MMBtu"}, "Other lines: .*Did you mean `hub`"),
        ({"more": "}"}, "closes nothing"),
    ],
)
def test_a_mistake_names_its_box(change, message):
    with pytest.raises(PolicylintError, match=message):
        try_it(POLICY, NOON._replace(**change))


@pytest.mark.parametrize("name", ["inventory_methods", "larkspur_junction_battery"])
def test_an_example_can_be_loaded_and_kept_again(name):
    document = Document((EXAMPLES / f"{name}.fcp").read_text("utf-8"))
    policy = document.policy
    edit = keep(document, policy, trial_of_example(policy, policy.examples[0]))
    kept = document.edited([edit]).policy.examples[-1]
    assert kept.expect.prices and kept.day == policy.examples[0].day
    known = [
        {g.source.name + str(g.when): (g.values, [e[:2] for e in g.ledger]) for g in each.values}
        for each in (kept, policy.examples[0])
    ]
    assert known[0] == known[1] != {}


def test_a_kept_case_has_its_figures_and_a_title_of_its_own():
    document = Document(SAMPLE)
    text = document.edited([keep(document, POLICY, NOON, "Gas at three dollars")]).text
    assert text.startswith(SAMPLE + '\nexample "Gas at three dollars (2)" {\n')
    assert "    no_load: 1860.00 $/h\n" in text
    assert policylint.check(policylint.loads(text)).findings == []


@pytest.mark.parametrize(
    "trigger",
    [
        "not available(hub) or hub != 7.25 $/MMBtu",
        "month != 7 or hour < 20",
        "latest(hub) < 10 $/MMBtu",
        "count(last(hub, 9 days)) != 3",
        "count(bids) != 2 or mean(bids) < 5 $/MMBtu",
        "count(deals) != 2 or weighted_average(deals) < 5 $/MMBtu",
        "fifo(stock) < 5 $/MMBtu",
        "latest(power) < 50 $/MWh",
    ],
)
def test_a_witness_of_a_gap_has_no_offer_when_it_is_tried(trigger):
    declared = (
        source("bids", "quotes", "$/MMBtu")
        + source("deals", "trades", "$/MMBtu")
        + source("power", "index", "$/MWh", "hour")
        + "source stock { kind: inventory; measured_in: $/MMBtu }\n"
    )
    document = Document(
        changed(f"{declared}fuel gas {{ method m {{ when: {trigger}; price: supply }} }}")
    )
    (gap,) = diagnose(document, Settings(select=("trigger-gap",))).diagnostics
    run = try_it(document.policy, gap.trial)
    assert "No method prices gas" in str(run.error)
    # The trigger is false, and not merely unknown for want of a value.
    assert "missing" not in [value.value for step in run.steps for value in step.inputs]


def test_each_part_of_the_filing_leads_to_its_line():
    policy = policylint.loads(starter("gas-turbine"))
    parts = [
        (each.lead + each.text, each.line)
        if isinstance(each, Paragraph)
        else (" ".join(each.cells), each.line)
        for passage in english(policy)
        for each in ([passage] if isinstance(passage, Paragraph) else passage)
    ]

    def line_of(words):
        return policy.text.lines[next(line for text, line in parts if words in text) - 1].strip()

    assert line_of("Saved messages") == "source gas_quotes {"
    assert line_of("at least 2") == "method quotes {"
    assert line_of("Pipeline tariff") == "cost pipeline_usage {"
    assert line_of("0.01224 × MW²") == "heat_input {"
    assert line_of("Water invoices") == "operating water {"
    assert line_of("No index and no quotes") == 'example "No index and no quotes" {'
