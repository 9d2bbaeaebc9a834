"""Files that users stored with a release open whole, and give the offers that it gave."""

import pytest

from tests.support import run_json, shared

STORED = ("battery", "coal_inventory", "dual_fuel_ct", "henry_hub", "manual15")


@pytest.mark.parametrize("name", STORED)
def test_a_stored_policy_gives_the_offers_that_it_expects(name):
    examples = run_json("run", shared(f"policies/{name}.fcp"))["examples"]
    assert examples
    for example in examples:
        assert example["expected"]
        assert example["matches"], example["name"]


def test_the_stored_flawed_policy_opens_and_fails():
    (review,) = run_json("check", shared("policies/flawed.fcp"), status=1)["files"]
    assert set(review["verdict"].values()) == {"fail"}
