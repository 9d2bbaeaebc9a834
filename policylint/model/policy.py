"""A whole policy file."""

from collections.abc import Sequence
from datetime import date, time
from functools import cached_property
from typing import Annotated, TypeVar

from policylint import market as constants
from policylint.binding import readers
from policylint.binding.schema import Blocks, Labelled, One
from policylint.binding.scope import Scope
from policylint.errors import PolicylintError
from policylint.model.base import Block, Text, Waiver, YesNo, waivers_in
from policylint.model.examples import Example, read_market
from policylint.model.fuels import Fuel
from policylint.model.generators import Unit
from policylint.model.sources import Source
from policylint.quantities.clock import Market, Timetable
from policylint.syntax.source_text import SourceText
from policylint.syntax.tree import Item, Value
from policylint.words import suggestion

B = TypeVar("B", bound=Block)


def _update(value: Value, scope: Scope) -> time | None:
    """A clock time, or None for `hourly`."""
    return None if readers.is_word(value, "hourly") else readers.clock(value, scope)


class Terms(Block):
    """The `policy` block."""

    labelled = "title"

    seller: Text
    effective: Annotated[date, One(readers.day)]
    expires: Annotated[date | None, One(readers.day)] = None
    markets: Annotated[tuple[Market, ...], One(read_market, many=True)] = ("day_ahead",)
    priced: Annotated[
        dict[str, tuple[time | None, ...]] | None,
        Labelled("priced", read_market, _update, many=True, sample="day_ahead"),
    ] = None
    ten_percent_adder: YesNo = False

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
    labelled = ""

    terms: Annotated[Terms, Blocks(Terms, "policy", single=True)]
    sources: Annotated[tuple[Source, ...], Blocks(Source, "source")] = ()
    fuels: Annotated[tuple[Fuel, ...], Blocks(Fuel, "fuel")] = ()
    units: Annotated[tuple[Unit, ...], Blocks(Unit, "unit")] = ()
    examples: Annotated[tuple[Example, ...], Blocks(Example, "example")] = ()

    @classmethod
    def key_of(cls, item: Item, scope: Scope) -> str:
        return item.key or "?"


class Policy:
    """A policy that has no language errors."""

    def __init__(self, file: File, scope: Scope) -> None:
        self.file = file
        self.text: SourceText = scope.text
        self.terms = file.terms
        self.sources = file.sources
        self.fuels = file.fuels
        self.units = file.units
        self.examples = file.examples
        self.unused_sources = [s for s in file.sources if s.name.lower() not in scope.used]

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
