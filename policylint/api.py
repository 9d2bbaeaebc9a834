"""The Python API: load, check, price and report."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from hashlib import sha256
from os import PathLike
from pathlib import Path
from typing import Literal

from policylint.binding.loader import load_file, load_given, load_text
from policylint.errors import PolicylintError
from policylint.intake.inspections import inspect_path, inspect_text
from policylint.lint.review import Finding, Review
from policylint.lint.runner import Inspection
from policylint.lint.settings import Settings
from policylint.model.policy import Policy
from policylint.pricing.amounts import Amounts
from policylint.pricing.choice import choose_offer
from policylint.pricing.evaluator import UnpricedError
from policylint.pricing.stated import Stated
from policylint.pricing.submitted import rounded_offer
from policylint.pricing.working import Working
from policylint.quantities.clock import MARKETS, Market, hours_ending
from policylint.syntax.source_text import LanguageError, SourceText

__all__ = ["Finding", "LanguageError", "Policy", "PolicylintError", "Review", "UnpricedError"]
Standard = Literal["mmu", "pjm"]


@dataclass(frozen=True)
class Offer:
    """An offer as it would be submitted. `curve` pairs each MW with its price."""

    fuel: str | None
    method: str | None
    fuel_cost: Decimal | None
    no_load: Decimal
    start: Mapping[str, Decimal]
    curve: tuple[tuple[Decimal, Decimal], ...]


def load(path: str | PathLike[str]) -> Policy:
    """Raises LanguageError, or PolicylintError if the file cannot be read."""
    return load_file(Path(path))


def loads(text: str, name: str = "policy.fcp") -> Policy:
    """Load a policy from its text."""
    return load_text(SourceText(text, name, sha256(text.encode(errors="replace")).hexdigest()))


def _inspect(policy: Policy | str | PathLike[str], settings: Settings) -> Inspection:
    if isinstance(policy, Policy):
        return inspect_text(policy.text, settings, policy)
    return inspect_path(Path(policy), settings)


def check(
    policy: Policy | str | PathLike[str],
    *,
    standard: Standard = "mmu",
    select: Iterable[str] = (),
    ignore: Iterable[str] = (),
    waivers: bool = True,
) -> Review:
    """Check a policy or a file. Language errors are findings. No settings file is read."""
    return _inspect(
        policy, Settings(standard, tuple(select), tuple(ignore), waivers=waivers)
    ).review()


def price(
    policy: Policy,
    unit: str,
    day: date,
    hour: int,
    given: Mapping[str, str] | None = None,
    *,
    market: Market = "day_ahead",
    fuel: str | None = None,
) -> Offer:
    """Price one hour. `given` is as in an example: `{"latest m3": "3.00 $/MMBtu"}`.

    With `fuel`, it is the offer on that fuel and not on the cheapest.
    Raises UnpricedError if the hour has no offer.
    """
    hours = hours_ending(day, hour)
    if not hours or market not in MARKETS:
        raise PolicylintError(f"{day} has no hour {hour} in a market named {market}.")
    moment = policy.timetable.moment(hours[0], market)
    known = Stated(load_given(policy, given or {}), policy.timetable, moment)
    amounts = Amounts(known, policy.timetable, moment, Working())
    choice = choose_offer(policy.unit(unit), amounts, policy.terms.parts_with_adder)
    chosen = choice.on(policy.fuel(fuel)) if fuel else choice.offer
    if chosen is None:
        raise UnpricedError(f"{unit} has no offer on {fuel} in this hour.")
    offer = rounded_offer(chosen)
    return Offer(
        offer.fuel or None,
        offer.method or None,
        Decimal(offer.fuel_cost) if offer.fuel_cost else None,
        Decimal(offer.no_load),
        {state: Decimal(cost) for state, cost in offer.starts.items()},
        tuple((Decimal(mw), Decimal(amount)) for mw, amount in offer.curve),
    )


def report(
    policy: Policy | str | PathLike[str],
    *,
    format: Literal["html", "markdown"] = "html",
    standard: Standard = "mmu",
) -> str:
    """The review report, whatever the verdict."""
    from policylint.output.report import render_report

    if format not in ("html", "markdown"):
        raise PolicylintError(f"A report is html or markdown, not {format}.")
    return render_report(_inspect(policy, Settings(standard)), format)
