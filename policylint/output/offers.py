"""Offers and examples as JSON."""

from fractions import Fraction
from typing import Any

from policylint.pricing.examples import ExampleRun
from policylint.pricing.mistakes import explain
from policylint.pricing.submitted import RoundedOffer, rounded_offer
from policylint.quantities.numbers import plain


def offer_json(offer: RoundedOffer) -> dict[str, Any]:
    return {
        "fuel": offer.fuel or None,
        "method": offer.method or None,
        "fuel_cost": offer.fuel_cost or None,
        "no_load": offer.no_load,
        "start": offer.starts,
        "curve": [{"mw": mw, "price": price} for mw, price in offer.curve],
        **offer.services,
        **({"configuration": offer.configuration} if offer.configuration else {}),
    }


def example_json(run: ExampleRun) -> dict[str, Any]:
    schedules = [
        offer_json(rounded_offer(each)) for each in (run.choice.schedules if run.choice else ())
    ]
    return {
        "name": run.example.name,
        "matches": run.matches,
        "offer": offer_json(rounded_offer(run.choice.offer)) if run.choice else None,
        **({"schedules": schedules} if run.example.unit.has_schedules else {}),
        "problem": str(run.error) if run.error else explain(run) or None,
        "expected": [
            {
                "part": c.key,
                "expected": c.expected,
                "computed": c.computed or None,
                "matches": c.matches,
                **({"fuel": c.fuel} if c.fuel else {}),
            }
            for c in run.comparisons
        ],
        "working": [
            {
                "section": step.section,
                "name": step.name,
                "formula": step.formula,
                "inputs": {given.name: given.value for given in step.inputs},
                "value": plain(step.value) if isinstance(step.value, Fraction) else step.value,
                "unit": step.unit,
                "line": step.line,
            }
            for step in run.steps
        ],
    }
