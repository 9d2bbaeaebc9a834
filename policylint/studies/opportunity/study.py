"""The study file: its keys, and the checks that need no data."""

from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, PlainValidator, ValidationInfo, model_validator

from policylint import limits
from policylint.binding.loader import load_figure
from policylint.data.feeds import Feed, Files, Layout
from policylint.model.figures import Figure
from policylint.quantities import units
from policylint.syntax.source_text import LanguageError
from policylint.toml import Section, read_toml, validated


def _figure(value: Any) -> Figure:
    if isinstance(value, bool) or not isinstance(value, str | int | Decimal):
        raise ValueError('must be a number, or a figure in quotes such as "20 ton"')
    try:
        return load_figure(str(value))
    except LanguageError as error:
        raise ValueError(f"is not a figure: {error.faults[0].message}"[:-1]) from None


def _figure_or_table(value: Any, info: ValidationInfo) -> Figure | Layout:
    if isinstance(value, dict):
        return validated(Layout, value, f"In `used.{info.field_name}`", info.context)
    return _figure(value)


def _by_name(value: Any) -> Any:
    """An amount for all fuels together has no name."""
    return value if isinstance(value, dict) and "file" not in value else {"": value}


def _as_list(value: Any) -> Any:
    return [value] if isinstance(value, dict) else value


Amount = Annotated[Figure, PlainValidator(_figure)]
Usage = Annotated[Figure | Layout, PlainValidator(_figure_or_table)]
Count = Annotated[int, Field(ge=1, le=100_000, strict=True)]


class Limit(Section):
    """Limits that share one compliance period."""

    run_hours: Amount | None = None
    starts: Amount | None = None
    emissions: dict[str, Amount] = Field(default_factory=dict)
    fuel: Annotated[dict[str, Amount], BeforeValidator(_by_name)] = Field(default_factory=dict)
    duct_hours: Amount | None = None
    duct_fuel: Amount | None = None
    since: date | None = None
    rolling_months: Annotated[int, Field(ge=1, le=120, strict=True)] | None = None
    rolling_days: Annotated[int, Field(ge=1, le=3_660, strict=True)] | None = None

    @model_validator(mode="after")
    def _complete(self) -> "Limit":
        duct = self.duct_hours or self.duct_fuel
        if not (self.run_hours or self.starts or self.emissions or self.fuel or duct):
            raise ValueError(
                "needs `run_hours`, `starts`, `emissions`, `fuel`, `duct_hours` or `duct_fuel`"
            )
        if sum(map(bool, (self.since, self.rolling_months, self.rolling_days))) > 1:
            raise ValueError("takes one of `since`, `rolling_months` and `rolling_days`")
        return self


class Used(Section):
    through: date
    run_hours: Usage | None = None
    starts: Usage | None = None
    emissions: dict[str, Usage] = Field(default_factory=dict)
    fuel: Annotated[dict[str, Usage], BeforeValidator(_by_name)] = Field(default_factory=dict)
    duct_hours: Usage | None = None
    duct_fuel: Usage | None = None


class Outage(Section):
    first: date = Field(alias="from")
    last: date = Field(alias="to")


class Operation(Section):
    starts_per_day: Count | None = None
    starts_per_week: Count | None = None
    start: Literal["hot", "intermediate", "cold"] | None = None
    commitment_test: bool = True
    outages: list[Outage] = Field(default_factory=list)
    duct_firing_above: Amount | None = None

    @model_validator(mode="after")
    def _is_an_output(self) -> "Operation":
        above = self.duct_firing_above
        if above and (above.dimension != units.POWER or above.value <= 0):
            raise ValueError('needs `duct_firing_above` as an output, such as "560 MW"')
        return self


class FuelPrices(Section):
    contract: Amount | None = None
    futures: Layout | None = None
    history: Feed | None = None
    delivery: Amount | None = None

    @model_validator(mode="after")
    def _one_form(self) -> "FuelPrices":
        if bool(self.contract) == bool(self.futures) or (self.contract and self.history):
            raise ValueError("takes either `contract`, or `futures` with `history`")
        return self


class GivenScenario(Section):
    name: str = ""
    lmp: Layout
    fuel: dict[str, Feed] = Field(default_factory=dict)


class Forward(Section):
    futures: Layout
    hub: Layout
    bus: Layout
    history_end: date | None = None


class Study(Section):
    policy: Files
    unit: str
    first: date = Field(alias="from")
    last: date = Field(alias="to")
    note: str = ""
    limit: Annotated[list[Limit], BeforeValidator(_as_list), Field(min_length=1)]
    used: Used | None = None
    operation: Operation = Field(default_factory=Operation)
    given: dict[str, str] = Field(default_factory=dict)
    fuel: dict[str, FuelPrices] = Field(default_factory=dict)
    scenario: Annotated[list[GivenScenario], BeforeValidator(_as_list)] = Field(
        default_factory=list
    )
    forward: Forward | None = None

    @model_validator(mode="after")
    def _complete(self) -> "Study":
        if bool(self.scenario) == bool(self.forward):
            raise ValueError("needs either `[[scenario]]` tables or one `[forward]` table")
        if len(self.policy) > 1:
            raise ValueError("takes one `policy`")
        if not limits.FIRST_YEAR + 20 <= self.first.year <= self.last.year <= limits.LAST_YEAR:
            raise ValueError("needs `from` and `to` in order, in the years 1920 to 2199")
        if not 0 <= (self.last - self.first).days < limits.STUDY_DAYS:
            raise ValueError(f"needs `to` from 0 to {limits.STUDY_DAYS - 1:,} days after `from`")
        if any(outage.first > outage.last for outage in self.operation.outages):
            raise ValueError("has an outage that ends before it begins")
        return self

    @property
    def files(self) -> list[Path]:
        tables: list[object] = [s.lmp for s in self.scenario]
        tables += [feed for scenario in self.scenario for feed in scenario.fuel.values()]
        tables += [part for fuel in self.fuel.values() for part in (fuel.futures, fuel.history)]
        if forward := self.forward:
            tables += [forward.futures, forward.hub, forward.bus]
        if used := self.used:
            tables += [used.run_hours, used.starts, *used.emissions.values(), *used.fuel.values()]
            tables += [used.duct_hours, used.duct_fuel]
        named = (path for table in tables if isinstance(table, Layout) for path in table.file)
        return list(dict.fromkeys((*self.policy, *named)))


def read_study(path: Path) -> Study:
    return validated(Study, read_toml(path), path, path.parent)
