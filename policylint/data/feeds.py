"""Feeds: which file, columns and rows hold a source's values."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field, ValidationInfo, model_validator

from policylint.data.opening import open_table
from policylint.data.tables import Table, key_of
from policylint.data.zones import zone_named
from policylint.errors import PolicylintError
from policylint.quantities import units
from policylint.toml import Section, read_toml, validated


def _relative(names: Any, info: ValidationInfo) -> Any:
    """Paths are relative to the file that names them, and may be written for Windows."""
    names = names if isinstance(names, list) else [names]
    if not all(isinstance(name, str) and name and "\0" not in name for name in names):
        raise ValueError("must be a file's name in quotes, or a list of them")
    return [(info.context or Path()) / name.replace("\\", "/") for name in names]


def _known_unit(text: str) -> str:
    try:
        units.measure(text)
    except units.UnitError as error:
        raise ValueError(f"is wrong: {error} {error.help}"[:-1]) from None
    return text


def _known_zone(text: str) -> str:
    if zone_named(text) is None:
        raise ValueError('must be a time zone, such as "EPT", "EST", "CPT" or "UTC"')
    return text


Files = Annotated[list[Path], BeforeValidator(_relative), Field(min_length=1)]
UnitName = Annotated[str, AfterValidator(_known_unit)]
_Wanted = Annotated[str, BeforeValidator(lambda v: v if isinstance(v, list | dict) else str(v))]


class Layout(Section):
    """A dated column of a table. A file's name alone stands for `{ file = NAME }`."""

    file: Files
    sheet: str | None = None
    column: str | None = None
    where: dict[str, _Wanted] = Field(default_factory=dict)
    date: str | None = None
    hour: str | None = None
    zone: Annotated[str, AfterValidator(_known_zone)] | None = None
    stamped: Literal["start", "end"] | None = None
    date_format: str | None = None
    decimal: Literal[".", ","] | None = None
    unit: UnitName | None = None

    @model_validator(mode="before")
    @classmethod
    def _from_name(cls, table: Any) -> Any:
        return {"file": table} if isinstance(table, str | list) else table

    def tables(self, may_be_empty: bool = False) -> Iterator[Table]:
        def fits(table: Table) -> bool:
            named = [name for name in (self.column, self.date) if name]
            found = all(table.matching(name) for name in named)
            return found and bool(named or table.holding("date"))

        return (open_table(path, self.sheet, fits, may_be_empty=may_be_empty) for path in self.file)

    def measure(self, name: str, own: units.Measure) -> units.Measure:
        """The column's unit, which must convert into `own`."""
        given = units.measure(self.unit) if self.unit else own
        if given.dimension != own.dimension:
            advice = units.missing_factor(given.dimension, own.dimension)
            raise PolicylintError(
                f"{name} is in {own.text}, but its `unit` is {self.unit}. {advice}"
            )
        return given


class Feed(Layout):
    through: str | None = None
    traded: str | None = None
    time: str | None = None

    # For trades.
    volume: str | None = None
    volume_unit: UnitName | None = None
    affiliated: str | None = None
    # For an inventory.
    quantity: str | None = None
    quantity_unit: UnitName | None = None
    heat_content: str | None = None
    heat_content_unit: UnitName | None = None
    total: str | None = None
    entry: str | None = None
    entries: dict[str, Literal["delivery", "burn", "balance", "ignore"]] = Field(
        default_factory=dict
    )
    burned: str | None = None
    burns: Layout | None = None

    @property
    def files(self) -> list[Path]:
        return self.file + (self.burns.file if self.burns else [])


def where_tells_apart(one: str, other: str) -> bool:
    """`CT1` and `ct 1` are one value to `where`, and so are `7` and `7.0`."""
    return one != other and key_of(one).removesuffix(".0") != key_of(other).removesuffix(".0")


def read_feeds(path: Path | None, data: Sequence[str]) -> dict[str, Feed]:
    """Feeds by source, in lower case. `data` has `SOURCE=FILE`, which wins over the feeds file."""
    feeds: dict[str, Feed] = {}
    if path:
        for name, table in read_toml(path).items():
            if name.lower() in feeds:
                raise PolicylintError(f"{path} has two feeds for `{name}`.")
            feeds[name.lower()] = validated(Feed, table, f"{path}, [{name}]", path.parent)
    named: dict[str, list[str]] = {}
    for pair in data:
        name, _, file = pair.partition("=")
        if not name or not file:
            raise PolicylintError(f"--data takes SOURCE=FILE, as in m3=prices.csv, not `{pair}`.")
        named.setdefault(name.strip().lower(), []).append(file)
    return feeds | {name: validated(Feed, names, "--data") for name, names in named.items()}
