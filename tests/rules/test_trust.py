"""What a pass means: the map of Manual 15, real fleets, and proofs that start no solver."""

import csv
import subprocess
import sys
from typing import get_args

import pytest

import policylint
from policylint.lint.discovery import rule_book
from policylint.lint.requirements import features, questions_for, requirements
from policylint.model.vocabulary import UnitType
from policylint.output import requirements as map_page
from policylint.rules import ranges
from tests.support import DUAL_FUEL, EXAMPLES, ROOT, changed, run, shared, write

RULES = rule_book().rules
RTS_UNIT = """
source supply {{ value: {price} $/MMBtu }}
fuel gas {{
  type: {fuel}
  method contract {{ price: supply }}
}}
unit CT1 {{
  type: {type}
  eco_min: {least} MW
  eco_max: {most} MW
  heat_input {{
    {points}
    evidence: "RTS-GMLC"
  }}
  offer {{
    shape: block
    points: {most} MW
    use_offer_slope: no
  }}
  start cold {{ heat: {cold} MMBtu }}
  {emissions}
}}"""
FUELS = {"NG": "natural_gas", "Oil": "oil", "Coal": "coal", "Nuclear": "nuclear"}
TYPES = {"CT": "combustion_turbine", "CC": "combined_cycle", "STEAM": "steam", "NUCLEAR": "nuclear"}


def test_each_requirement_has_one_fate():
    whens = {*features(policylint.load(DUAL_FUEL)), *get_args(UnitType)}
    for own in requirements():
        assert sum(map(bool, (own.rules, own.question, own.out_of_scope))) == 1, own
        assert set(own.rules) <= set(RULES), own
        assert not own.question or (own.ask_for and own.when in whens), own


def test_each_rule_that_cites_the_manual_is_on_the_map():
    mapped = {name for own in requirements() for name in own.rules}
    assert {name for name, rule in RULES.items() if "Manual 15" in rule.authority} <= mapped


@pytest.mark.parametrize(("name", "page"), [("manual15", map_page.page), ("sizes", ranges.page)])
def test_the_generated_page_is_fresh(name, page):
    assert (ROOT / f"docs/{name}.md").read_text("utf-8") == page() + "\n", "run `make docs`"


def test_a_reviewer_is_asked_only_what_concerns_the_plant():
    def asked(name):
        return [own.question for own in questions_for(policylint.load(EXAMPLES / name))]

    assert "Does the hub serve this plant?" in asked("dual_fuel_ct.fcp")
    assert "Does the hub serve this plant?" not in asked("battery.fcp")


def rts_policy(row):
    most, heat, points, before = float(row["PMax MW"]), 0, [], 0
    for n in range(4):
        mw = round(float(row[f"Output_pct_{n}"]) * most, 3)
        rate = float(row[f"HR_incr_{n}" if n else "HR_avg_0"]) / 1000
        heat, before = heat + (mw - before) * rate, mw
        points.append(f"at {mw} MW: {heat:.3f} MMBtu/h")
    rates = {gas: row[f"Emissions {gas} Lbs/MMBTU"] for gas in ("CO2", "NOX", "SO2")}
    emissions = (
        f"emission {gas} {{\nprogram: annual\nrate: {rate} lb/MMBtu\nprice: 0 $/ton\n"
        'updated: 1 year\nevidence: "RTS-GMLC"\n}'
        for gas, rate in rates.items()
        if rate not in ("0", "Unit-specific")
    )
    text = RTS_UNIT.format(
        price=row["Fuel Price $/MMBTU"],
        fuel=FUELS[row["Fuel"]],
        type=TYPES[row["Unit Type"]],
        least=row["PMax MW"],
        most=row["PMax MW"],
        points="\n".join(points),
        cold=row["Start Heat Cold MBTU"],
        emissions="\n".join(emissions),
    )
    return policylint.loads(policylint.testing.sample(text))


def test_no_unit_of_a_real_fleet_has_a_figure_out_of_range():
    with shared("data/rts/gen.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row["Fuel"] in FUELS]
    sizes = [name for name in RULES if name.startswith(("implausible", "impossible"))]
    found = [
        f.message for row in rows for f in policylint.check(rts_policy(row), select=sizes).findings
    ]
    assert len(rows) == 73
    assert found == []


def test_a_sound_policy_starts_no_solver():
    plants = [EXAMPLES / f"{name}.fcp" for name in ("dual_fuel_ct", "henry_hub", "combined_cycle")]
    program = (
        "import sys, policylint; [*map(policylint.check, sys.argv[1:])]; exit('z3' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", program, *plants], check=False).returncode == 0


@pytest.mark.parametrize(
    ("changes", "summary", "headline"),
    [
        ('policy { seller: "REPLACE" }', "a draft", "A draft, not ready to file: 1 placeholder"),
        ('policy { note: "The desk may adjust it." }', "warnings to answer", "warnings to answer."),
    ],
)
def test_no_bare_pass_stands_over_a_placeholder_or_a_warning(changes, summary, headline):
    path = write("p.fcp", changed(changes))
    assert summary in run("check", path).stdout.splitlines()[-2]
    assert headline in policylint.report(path)


@pytest.mark.parametrize("format", ["html", "markdown"])
def test_the_report_shows_notes_and_questions(format):
    report = policylint.report(
        write("p.fcp", changed('fuel gas { note: "By barge" }')), format=format
    )
    assert "By barge" in report
    assert "Does the hub serve this plant" in report
