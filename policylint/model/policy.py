"""A whole policy file."""

from collections.abc import Collection, Sequence
from datetime import date, time
from functools import cached_property
from typing import Annotated, TypeVar

from policylint import market as constants
from policylint.errors import PolicylintError
from policylint.model.base import Block, Waiver, waivers_in
from policylint.model.examples import Example
from policylint.model.forms import MARKET
from policylint.model.fuels import Fuel
from policylint.model.generators import Unit
from policylint.model.schema import TITLED, Blocks, Label, Labelled, One, Plain
from policylint.model.sources import Source
from policylint.quantities.clock import Market, Timetable
from policylint.syntax.source_text import SourceText
from policylint.words import suggestion

B = TypeVar("B", bound=Block)


class Terms(Block):
    """Who files the policy, when it applies, and when its offers are made."""

    labelled = TITLED

    seller: Annotated[str, One(Plain.TEXT, "The Market Seller")]
    effective: Annotated[date, One(Plain.DATE, "Its first day")]
    expires: Annotated[date | None, One(Plain.DATE, "Its last day")] = None
    markets: Annotated[
        tuple[Market, ...],
        One(MARKET, "The markets in which offers change. The default is `day_ahead`", many=True),
    ] = ("day_ahead",)
    priced: Annotated[
        dict[str, tuple[time | None, ...]] | None,
        Labelled(
            "priced",
            Label(MARKET, "day_ahead", "a market"),
            Plain.UPDATE_TIME,
            "When that market's prices are taken",
            many=True,
        ),
    ] = None
    ten_percent_adder: Annotated[
        bool, One(Plain.YES_NO, "Whether offers include it. The default is `no`")
    ] = False

    @cached_property
    def timetable(self) -> Timetable:
        priced = self.priced or {}
        rebid = priced.get("rebid", (None,))[0] or constants.REBID_PRICED
        updates = priced.get("real_time", ())
        return Timetable(
            priced.get("day_ahead", (None,))[0] or constants.DAY_AHEAD_PRICED,
            rebid if "rebid" in self.markets else None,
            tuple(sorted(update for update in updates if update is not None)),
            None in updates,
        )


class File(Block):
    labelled = None

    terms: Annotated[Terms, Blocks(Terms, "policy", single=True)]
    sources: Annotated[tuple[Source, ...], Blocks(Source, "source")] = ()
    fuels: Annotated[tuple[Fuel, ...], Blocks(Fuel, "fuel")] = ()
    units: Annotated[tuple[Unit, ...], Blocks(Unit, "unit")] = ()
    examples: Annotated[tuple[Example, ...], Blocks(Example, "example")] = ()


class Policy:
    """A policy that has no language errors."""

    def __init__(self, file: File, text: SourceText, used: Collection[str]) -> None:
        self.file = file
        self.text = text
        self.terms = file.terms
        self.sources = file.sources
        self.fuels = file.fuels
        self.units = file.units
        self.examples = file.examples
        self.unused_sources = [s for s in file.sources if s.name.lower() not in used]

    def __repr__(self) -> str:
        return f"<policy {self.title!r}>"

    @property
    def title(self) -> str:
        return self.terms.name

    @property
    def waivers(self) -> list[Waiver]:
        return list(waivers_in(self.file.syntax))

    def unit(self, name: str) -> Unit:
        return self._named(self.units, "unit", name)

    def source(self, name: str) -> Source:
        return self._named(self.sources, "source", name)

    def fuel(self, name: str) -> Fuel:
        return self._named(self.fuels, "fuel", name)

    def example(self, title: str) -> Example:
        return self._named(self.examples, "example", title)

    def _named(self, blocks: Sequence[B], kind: str, name: str) -> B:
        for block in blocks:
            if block.name.lower() == name.lower():
                return block
        advice = suggestion(name, (block.name for block in blocks))
        raise PolicylintError(f"{self.text.path} has no {kind} named `{name}`. {advice}".strip())
