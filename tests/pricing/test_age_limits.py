"""An example ages a value as a replay and a proof do: from the date that it bears."""

import pytest

from tests.support import changed, rows_of, run, run_json, source, write

POLICY = source("monthly", "index", "$/MMBtu", "month") + (
    "fuel gas { method recent { when: available(latest(monthly, 7 days)); "
    "price: latest(monthly, 7 days) }; method backup { when: otherwise; price: supply } }\n"
)


def policy(day, terms=""):
    example = f"example {{ day: {day}; given {{ monthly: 3 $/MMBtu }} }}"
    return write("p.fcp", changed(f"{POLICY}{terms}\n{example}"))


@pytest.mark.parametrize(("day", "method"), [("2027-01-05", "recent"), ("2027-01-20", "backup")])
def test_a_months_value_is_as_old_as_its_first_day(day, method):
    path, table = policy(day), write("m.csv", "Month,Value\n2027-01,3\n")
    assert run_json("run", path, status=None)["examples"][0]["offer"]["method"] == method
    replayed = run("replay", path, "--from", day, "--to", day, "--data", f"monthly={table}")
    assert {row["method"] for row in rows_of(replayed.stdout)} == {method}


def test_an_example_does_not_reach_a_method_that_is_proved_out_of_reach():
    path = policy("2026-11-20", "policy { effective: 2026-11-15; expires: 2026-11-30 }")
    findings = run_json("check", path, "--isolated", status=None)["files"][0]["findings"]
    assert any(f["rule"] == "unreachable-method" and "recent" in f["message"] for f in findings)
    assert run_json("run", path, status=None)["examples"][0]["offer"]["method"] == "backup"
