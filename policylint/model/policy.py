"""A whole policy file."""

from collections.abc import Collection, Sequence
from datetime import date, time
from functools import cached_property
from typing import Annotated, TypeVar

from policylint import market as constants
from policylint.errors import PolicylintError
from policylint.model import vocabulary
from policylint.model.base import Block, Text, Waiver, waivers_in
from policylint.model.examples import Example
from policylint.model.expressions import Definition
from policylint.model.figures import Figure
from policylint.model.forms import MARKET, Defined
from policylint.model.fuels import Fuel, FuelCost
from policylint.model.generators import Unit
from policylint.model.schema import TITLED, Blocks, FigureIn, Label, Labelled, One, Plain
from policylint.model.series import SeriesRule
from policylint.model.sources import Source
from policylint.quantities import units
from policylint.quantities.clock import Market, Timetable
from policylint.quantities.holidays import HolidayList, Holidays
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
    adder_parts: Annotated[
        tuple[str, ...],
        One(
            Plain.ADDER_PARTS,
            "The parts of an offer that take it. The default is `no`",
            many=True,
            key="ten_percent_adder",
        ),
    ] = ("no",)
    holidays: Annotated[
        tuple[HolidayList | date, ...],
        One(
            Plain.HOLIDAYS, "The days that are not business days. The default is `nerc`", many=True
        ),
    ] = ("nerc",)
    reviewed: Annotated[
        Figure | None, One(FigureIn(units.CALENDAR, sign=">"), "How often fuel costs are reviewed")
    ] = None
    owner: Annotated[str, One(Plain.TEXT, "Who owns the units")] = ""
    operator: Annotated[str, One(Plain.TEXT, "The operating company")] = ""
    energy_manager: Annotated[str, One(Plain.TEXT, "Who makes the offers")] = ""
    contact: Annotated[str, One(Plain.TEXT, "Whom to ask about the policy")] = ""
    revisions: Annotated[
        dict[date, str] | None,
        Labelled(
            "revision",
            Label(Plain.DATE, "2027-01-01", "a date"),
            Plain.TEXT,
            "What changed on that day",
        ),
    ] = None

    @cached_property
    def parts_with_adder(self) -> frozenset[str]:
        parts = vocabulary.OFFER_PARTS
        return frozenset(p for p in parts if p in self.adder_parts or "yes" in self.adder_parts)

    @property
    def ten_percent_adder(self) -> bool:
        """Whether any part takes it."""
        return bool(self.parts_with_adder)

    @property
    def calendar(self) -> Holidays:
        kind: HolidayList = "federal" if "federal" in self.holidays else "nerc"
        return Holidays(kind, frozenset(each for each in self.holidays if isinstance(each, date)))

    def timetable(self, fuels: Sequence[Fuel] = ()) -> Timetable:
        priced = self.priced or {}
        rebid = priced.get("rebid", (None,))[0] or constants.REBID_PRICED
        updates = [clock for fuel in fuels for update in fuel.updates for clock in update.at]
        clocks = {*priced.get("real_time", ()), *updates}
        return Timetable(
            priced.get("day_ahead", (None,))[0] or constants.DAY_AHEAD_PRICED,
            rebid if "rebid" in self.markets else None,
            tuple(sorted(clock for clock in clocks if clock is not None)),
            None in clocks,
            bool(updates),
        )


class File(Block):
    """The top level of a policy file."""

    labelled = None

    terms: Annotated[Terms, Blocks(Terms, "policy", single=True)]
    sources: Annotated[tuple[Source, ...], Blocks(Source, "source")] = ()
    definitions: Defined = ()
    series: Annotated[tuple[SeriesRule, ...], Blocks(SeriesRule)] = ()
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
        self.timetable = file.terms.timetable(file.fuels)
        self.unused_sources = [s for s in file.sources if s.name.lower() not in used]
        self._used = used

    def __repr__(self) -> str:
        return f"<policy {self.title!r}>"

    @property
    def title(self) -> str:
        return self.terms.name

    @property
    def variants(self) -> list[Unit]:
        """Every unit, on each of its schedules and in each of its configurations."""
        return [variant for unit in self.units for variant in unit.variants]

    @cached_property
    def blocks(self) -> list[Block]:
        """Every block that is written, once, in the order of the file."""
        owners = (self.file, *self.variants)
        parts = (part for owner in owners for part in (owner, *owner.contents()))
        found = {part.span: part for part in parts if isinstance(part, Block)}
        return [found[span] for span in sorted(found)]

    @cached_property
    def texts(self) -> list[Text]:
        """Each note, record, evidence and publisher that is written, once."""
        return list({text.span: text for own in self.blocks for text in own.texts}.values())

    def costs_of(self, fuel: Fuel) -> list[FuelCost]:
        """Its cost lines, and those of each start whose first fuel it is."""
        found = list(fuel.costs)
        for unit in self.variants:
            for start in unit.starts:
                found += (
                    start.costs if fuel in [*(start.startup_fuels or ()), *unit.fuels][:1] else ()
                )
        return found

    @property
    def definitions(self) -> list[Definition]:
        """Each one that is written, once."""
        owners: tuple[File | Fuel | Unit, ...] = (self.file, *self.fuels, *self.variants)
        found = {own.span: own for owner in reversed(owners) for own in owner.definitions}
        return [found[span] for span in sorted(found)]

    @property
    def unused_names(self) -> list[Definition | SeriesRule]:
        named: list[Definition | SeriesRule] = [*self.definitions, *self.file.series]
        expects = (expect for example in self.examples for expect in example.expects)
        shown = {word.text.lower() for expect in expects for word in expect.values or ()}
        return [each for each in named if each.name.lower() not in {*self._used, *shown}]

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
