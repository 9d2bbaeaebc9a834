"""What the examples compute, placed at the lines that it belongs to."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from policylint.editing.document import Document
from policylint.pricing.examples import ExampleRun, run_example
from policylint.pricing.offers import FuelOffer
from policylint.pricing.submitted import rounded_offer
from policylint.pricing.working import Step


class Hint(NamedTuple):
    """Words to show at the end of a line."""

    offset: int
    text: str
    is_wrong: bool


@lru_cache(maxsize=2)
def runs_of(document: Document) -> list[ExampleRun]:
    """None while the policy has a language error, since old figures would mislead."""
    policy = document.policy
    return [run_example(policy, example) for example in policy.examples] if policy else []


def hints(document: Document) -> list[Hint]:
    """Each example's offer at its heading, and the computed figure beside any that differs."""
    found = []
    for run in runs_of(document):
        found.append(
            Hint(document.line_at(run.example.span.start).end, _gist(run), not run.matches)
        )
        for each in run.differences:
            end = document.line_at(each.span.start).end
            found.append(Hint(end, f"computed: {each.computed or 'none'}", True))
    return found


def _gist(run: ExampleRun) -> str:
    if not run.choice:
        return f"no offer: {run.error}"
    offer = run.choice.offer
    return in_brief(offer) + (f", {offer.fuel} by {offer.method}" if offer.fuel else "")


def in_brief(offer: FuelOffer) -> str:
    figures = rounded_offer(offer)
    prices = " to ".join(dict.fromkeys((figures.curve[0][1], figures.curve[-1][1])))
    return f"{prices} $/MWh, no-load {figures.no_load} $/h"


def steps_on(document: Document, lines: range) -> Iterator[tuple[str, Step]]:
    """Each example's title, with the last step of its working that rests on some lines."""
    for run in runs_of(document):
        if steps := [step for step in run.steps if step.line in lines]:
            yield run.example.name, steps[-1]


def lines_of_offer(offer: FuelOffer) -> dict[str, int]:
    """The line that decides each part of an offer, by the part's name. "" has that of the rest."""
    unit = offer.unit
    places = {f"{start.label.capitalize()} start": start.span for start in unit.starts}
    places |= {"": unit.offer.span, "No-load": unit.place("heat_input")}
    places["Configuration"] = unit.place("configuration")
    for fuel in offer.blend[:1]:
        fired = offer.amounts.methods.get(fuel)
        methods = (each.span for each in (*fuel.methods, *fuel.updates) if each.name == fired)
        places |= {"Fuel": fuel.span, "Fuel cost": fuel.span, "Method": next(methods, fuel.span)}
    return {name: span.line for name, span in places.items()}
