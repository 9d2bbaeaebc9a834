"""A replay as CSV, JSON or xlsx: a row for each unit and hour, written as the units arrive."""

import csv
import json
import re
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache, partial
from io import StringIO
from itertools import chain, product
from typing import BinaryIO, NamedTuple

from policylint.errors import PolicylintError
from policylint.model.vocabulary import START_STATES
from policylint.output.offers import offer_json
from policylint.pricing.services import SERVICES
from policylint.pricing.submitted import RoundedOffer
from policylint.quantities.clock import DAY, Hour, days, hours_of
from policylint.studies.fleet import Member
from policylint.studies.replay import Replay, UnitReplay
from policylint.words import printable

_EXCEL_ROWS = 1_048_575
_TEXT_COLUMNS = ("market", "unit", "fuel", "method", "slope", "problem", "policy", "configuration")
# Excel splits at semicolons where the decimal mark is a comma.
_FORMULA = re.compile(r"(^|[;\t\n])(?=[\s\"]*[=+\-@])")


def as_text(text: str) -> str:
    """Text that a spreadsheet will not run as a formula when it opens a CSV file."""
    return _FORMULA.sub(r"\1'", printable(text))


@lru_cache(maxsize=1_024)
def _field(text: str) -> str:
    """Text as a field of a CSV file. No figure needs quotes."""
    line = StringIO()
    csv.writer(line, lineterminator="\n").writerow([as_text(text), ""])
    return line.getvalue().removesuffix(",\n")


class _Columns:
    """Those after `utc`, `day` and `hour`."""

    def __init__(self, replay: Replay) -> None:
        self.market, self.is_folder = replay.market, replay.fleet.is_folder
        self.points = max(member.points for member in replay.members)
        self.services = list(SERVICES) if any(m.has_services for m in replay.members) else []
        self.configured = any(member.has_configurations for member in replay.members)
        self.names = [
            *("market", "unit", "fuel", "method", "fuel_cost", "no_load"),
            *(f"start_{state}" for state in START_STATES),
            "slope",
            *(f"{name}{n}" for n in range(1, self.points + 1) for name in ("mw", "price")),
            "problem",
            *self.services,
            *(["policy"] if self.is_folder else []),
            *(["configuration"] if self.configured else []),
        ]
        self.texts = [n for n, name in enumerate(self.names) if name in _TEXT_COLUMNS]

    def cells(
        self, member: Member, offer: RoundedOffer | None, problem: str, text: Callable[[str], str]
    ) -> list[str]:
        """`text` is applied to each cell that holds a user's words."""
        cells = [self.market, text(member.unit)]
        if offer:
            cells += text(offer.fuel), text(offer.method), offer.fuel_cost, offer.no_load
            cells += [offer.starts.get(state, "") for state in START_STATES]
            cells.append("yes" if offer.slope else "no")
            cells += chain.from_iterable(offer.curve)
        cells += [""] * (10 + 2 * self.points - len(cells))
        cells.append(problem and text(problem))
        for key in self.services:
            cells.append(offer.services.get(key, "") if offer else "")
        if self.is_folder:
            cells.append(text(member.policy))
        if self.configured:
            cells.append(text(offer.configuration) if offer else "")
        return cells


class Text(NamedTuple):
    """A text file: each unit's `rows`, with what comes before, between and after them."""

    head: bytes
    rows: Callable[[UnitReplay], bytes]
    between: bytes = b""
    tail: bytes = b""

    def write(self, units: Iterable[bytes], stream: BinaryIO) -> None:
        stream.write(self.head)
        for position, rows in enumerate(units):
            stream.writelines((self.between, rows) if position else (rows,))
        stream.write(self.tail)


def _hours(replay: Replay) -> Iterator[tuple[str, str, int]]:
    """Each hour's `utc`, day and hour ending. A date is slow to write, so each is written once."""
    clocks = [f"T{hour:02}:00Z" for hour in range(24)]
    for day in days(replay.first, replay.last):
        hours, dates = hours_of(day), (str(day), str(day + DAY))
        for position, hour in enumerate(hours, hours[0].start.hour):
            yield dates[position // 24] + clocks[position % 24], dates[0], hour.ending


def as_csv(replay: Replay) -> Text:
    columns = _Columns(replay)
    stamps = [f"{utc},{day},{ending}," for utc, day, ending in _hours(replay)]
    head = f"utc,day,hour,{','.join(columns.names)}\n".encode()
    return Text(head, partial(_csv_rows, columns, stamps))


def _csv_rows(columns: _Columns, stamps: list[str], result: UnitReplay) -> bytes:
    member, spells = result
    parts: list[str] = []
    end = 0
    for _, count, offer, problem, others in spells:
        hours = stamps[end : (end := end + count)]
        rest = ",".join(columns.cells(member, offer, problem, _field)) + "\n"
        if others:
            more = (",".join(columns.cells(member, o, problem, _field)) + "\n" for o in others)
            rests = [rest, *more]
            parts += [stamp + each for stamp in hours for each in rests]
        else:
            parts += rest.join(hours), rest
    return "".join(parts).encode(errors="replace")


def as_json(replay: Replay) -> Text:
    stamps = [
        f'\n{{"utc": "{utc}", "day": "{day}", "hour": {ending}, '
        for utc, day, ending in _hours(replay)
    ]
    return Text(b'{"hours": [', partial(_json_rows, replay.market, stamps), b",", b"\n]}\n")


def _json_rows(market: str, stamps: list[str], result: UnitReplay) -> bytes:
    member, spells = result
    who = {"market": market, "policy": member.policy, "unit": member.unit}
    rows: list[str] = []
    end = 0
    for spell in spells:
        offers = (offer and offer_json(offer) | {"slope": offer.slope} for offer in spell.offers)
        rests = [
            json.dumps(who | {"offer": o, "problem": spell.problem or None})[1:] for o in offers
        ]
        hours = stamps[end : (end := end + spell.hours)]
        rows += (stamp + rest for stamp in hours for rest in rests)
    return ",".join(rows).encode()


def write_xlsx(replay: Replay, results: Iterable[UnitReplay], stream: BinaryIO) -> None:
    from policylint.output.excel import workbook

    if (rows := len(replay.hours) * len(replay.members)) > _EXCEL_ROWS:
        raise PolicylintError(f"{rows:,} rows do not fit in an Excel sheet. Write CSV instead.")
    columns = _Columns(replay)
    with workbook(stream, streaming=True) as book:
        sheet = book.add_worksheet("Offers")
        forms = ("yyyy-mm-dd", "0.00", "0.0000")
        day, cents, cost = (book.add_format({"num_format": form}) for form in forms)
        bold = book.add_format({"bold": 1})
        styles = [
            None if name.startswith("mw") else cost if name in ("fuel_cost", *SERVICES) else cents
            for name in columns.names
        ]
        header = ["utc", "day", "hour", *columns.names]
        for number, name in enumerate(header):
            sheet.set_column(number, number, 18 if name in ("utc", "method") else len(name) + 7)
            sheet.write_string(0, number, name, bold)
        sheet.freeze_panes(1, 0)
        row = 0
        for row, (hour, cells) in enumerate(_sheet_rows(columns, results), 1):
            if row > _EXCEL_ROWS:
                raise PolicylintError("The rows do not fit in an Excel sheet. Write CSV instead.")
            sheet.write_string(row, 0, hour.utc)
            sheet.write_datetime(row, 1, hour.day, day)
            sheet.write_number(row, 2, hour.ending)
            for n, cell in enumerate(cells):
                if cell and n in columns.texts:
                    sheet.write_string(row, n + 3, cell)
                elif cell:
                    sheet.write_number(row, n + 3, float(cell), styles[n])
        sheet.autofilter(0, 0, row, len(header) - 1)


def _sheet_rows(
    columns: _Columns, results: Iterable[UnitReplay]
) -> Iterator[tuple[Hour, list[str]]]:
    for member, spells in results:
        for spell in spells:
            hours = map(Hour.numbered, range(spell.first, spell.first + spell.hours))
            cells = (columns.cells(member, own, spell.problem, printable) for own in spell.offers)
            yield from product(hours, cells)
