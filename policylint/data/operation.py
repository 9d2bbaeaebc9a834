"""Operating data: output and heat input by the hour, such as an EPA CEMS file."""

import re
from collections.abc import Mapping
from datetime import datetime
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from policylint.data import cells
from policylint.data.columns import Numbers
from policylint.data.periods import Hours
from policylint.data.plausibility import unit_in
from policylint.data.tables import Table, key_of, open_table
from policylint.errors import PolicylintError
from policylint.quantities import units
from policylint.words import listed

_MW = ("GLOAD (MW)", "GLOAD", "Gross Load (MW)", "grossLoad", "MW", "net MW")
_HEAT = ("HEAT_INPUT (mmBtu)", "Heat Input (mmBtu)", "heatInput", "heat", "MMBtu", "MMBtu/h")
_OPERATING_TIME = ("OP_TIME", "Operating Time")
_IDENTITY = ("ORISPL_CODE", "Facility ID", "UNITID")


class Sample(NamedTuple):
    """`share` is the part of the hour for which the unit ran."""

    start: datetime | None
    mw: Decimal | None
    heat: Decimal | None
    share: Decimal | None


class Operation(NamedTuple):
    samples: list[Sample]
    is_gross: bool
    warnings: list[str]


def read_operation(
    path: Path,
    mw: str | None,
    heat: str | None,
    where: Mapping[str, str],
    sheet: str | None = None,
    decimal: str | None = None,
) -> Operation:
    table = open_table(path, sheet, lambda t: t.find(*([mw] if mw else _MW)) is not None)
    output, burned = _column(table, mw, _MW, "--mw"), _column(table, heat, _HEAT, "--heat")
    if output == burned:
        raise PolicylintError("--mw and --heat name the same column.")
    outputs, heats = Numbers(table, output, decimal), Numbers(table, burned, decimal)
    share = table.find(*_OPERATING_TIME)
    shares = None if share is None else Numbers(table, share, decimal)
    hours, identity = _hours(table), _named(table, _IDENTITY)
    samples: list[Sample] = []
    first: list[str] = []
    for row in table.rows(where):
        if table.is_note(row[1]):
            continue
        first = first or row[1]
        for n in identity:
            if (one := cells.tidy(first[n])) != cells.tidy(row[1][n]):
                advice = f'Choose one, as in --where "{table.title(n)}={one}".'
                raise table.error(row[0], f"another unit begins here. {advice}")
        start = hours(row) if hours else None
        samples.append(Sample(start, outputs(row), heats(row), shares(row) if shares else None))
    is_gross = bool(re.search("gross|gload", table.header[output], re.IGNORECASE))
    return Operation(samples, is_gross, _warnings(table, burned, bool(hours)))


def _named(table: Table, names: tuple[str, ...]) -> list[int]:
    """EPA's files have both UNITID and UNIT_ID, and either tells units apart."""
    return [n for n, own in enumerate(table.header) if key_of(own) in map(key_of, names)]


def _column(table: Table, name: str | None, usual: tuple[str, ...], option: str) -> int:
    if (column := table.chosen(name, *usual)) is None:
        names = listed((f"`{table.title(n)}`" for n in table.holding("number")[:12]), "or")
        raise PolicylintError(f"{table.name}: name a column with {option}, such as {names}.")
    return column


def _hours(table: Table) -> Hours | None:
    """None if the rows are test points, and not a record of hours."""
    dated = table.holding("date")
    if len(dated) != 1:
        return None
    has_clock = ":" in next(table.rows())[1][dated[0]]
    if not has_clock and table.find("OP_HOUR", "hour", "hour ending", "HE") is None:
        return None
    # Only the order matters here, and EPA keeps standard time all year.
    return Hours(table, plain=True)


def _warnings(table: Table, burned: int, is_hourly: bool) -> list[str]:
    warnings = []
    said = unit_in(table.header[burned])
    if said and (said.dimension, said.factor) != units.measure("MMBtu/h")[1:]:
        warnings.append(f"`{table.title(burned)}` is read as MMBtu/h, against its heading.")
    if not is_hourly:
        warnings.append("The table has no date and hour, so starts could not be left out.")
    return warnings
