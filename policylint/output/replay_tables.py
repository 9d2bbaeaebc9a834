"""A replay as CSV, JSON or xlsx: a row for each unit and hour, written as the units arrive."""

import csv
import json
import re
from collections.abc import Iterable
from io import StringIO
from typing import BinaryIO

from policylint.errors import PolicylintError
from policylint.model.vocabulary import START_STATES
from policylint.output.offers import offer_json
from policylint.pricing.services import SERVICES
from policylint.quantities.clock import Hour
from policylint.studies.fleet import Member
from policylint.studies.replay import Replay, Spell, UnitReplay
from policylint.words import printable

_EXCEL_ROWS = 1_048_575
_TEXT_COLUMNS = ("market", "unit", "fuel", "method", "slope", "problem", "policy")
# Excel splits at semicolons where the decimal mark is a comma.
_FORMULA = re.compile(r"(^|[;\t\n])(?=[\s\"]*[=+\-@])")


def as_text(text: str) -> str:
    """Text that a spreadsheet will not run as a formula when it opens a CSV file."""
    return _FORMULA.sub(r"\1'", printable(text))


class _Columns:
    """Those after `utc`, `day` and `hour`."""

    def __init__(self, replay: Replay) -> None:
        self.replay = replay
        self.points = max(member.points for member in replay.members)
        self.services = list(SERVICES) * any(member.has_services for member in replay.members)
        self.names = [
            *("market", "unit", "fuel", "method", "fuel_cost", "no_load"),
            *(f"start_{state}" for state in START_STATES),
            "slope",
            *(f"{name}{n}" for n in range(1, self.points + 1) for name in ("mw", "price")),
            "problem",
            *self.services,
            *(["policy"] if replay.fleet.is_folder else []),
        ]
        self.texts = [n for n, name in enumerate(self.names) if name in _TEXT_COLUMNS]

    def cells(self, member: Member, spell: Spell) -> list[str]:
        cells = [self.replay.market, member.unit]
        if offer := spell.offer:
            cells += [offer.fuel, offer.method, offer.fuel_cost, offer.no_load]
            cells += [offer.starts.get(state, "") for state in START_STATES]
            cells.append("yes" if member.use_offer_slope else "no")
            cells += [figure for point in offer.curve for figure in point]
        cells += [""] * (10 + 2 * self.points - len(cells))
        cells.append(spell.problem)
        cells += [offer.services.get(key, "") if offer else "" for key in self.services]
        return cells + ([member.policy] if self.replay.fleet.is_folder else [])


def write_csv(replay: Replay, results: Iterable[UnitReplay], stream: BinaryIO) -> None:
    columns, start = _Columns(replay), replay.hours.start
    stamps = [f"{h.utc},{h.day},{h.ending}," for h in map(Hour.numbered, replay.hours)]
    stream.write(f"utc,day,hour,{','.join(columns.names)}\n".encode())
    line = StringIO()
    writer = csv.writer(line, lineterminator="\n")
    for member, spells in results:
        parts: list[str] = []
        for spell in spells:
            cells = columns.cells(member, spell)
            for n in columns.texts:
                cells[n] = cells[n] and as_text(cells[n])
            line.truncate(line.seek(0))
            writer.writerow(cells)
            rest, first = line.getvalue(), spell.first - start
            parts += rest.join(stamps[first : first + spell.hours]), rest
        stream.write("".join(parts).encode(errors="replace"))


def write_json(replay: Replay, results: Iterable[UnitReplay], stream: BinaryIO) -> None:
    start, separator = replay.hours.start, ""
    stamps = [
        f'\n{{"utc": "{h.utc}", "day": "{h.day}", "hour": {h.ending}, '
        for h in map(Hour.numbered, replay.hours)
    ]
    stream.write(b'{"hours": [')
    for member, spells in results:
        for first, hours, offer, problem in spells:
            row = {
                "market": replay.market,
                "policy": member.policy,
                "unit": member.unit,
                "offer": offer_json(offer) | {"slope": member.use_offer_slope} if offer else None,
                "problem": problem or None,
            }
            rest = json.dumps(row)[1:]
            rows = (stamp + rest for stamp in stamps[first - start : first - start + hours])
            stream.write((separator + ",".join(rows)).encode())
            separator = ","
    stream.write(b"\n]}\n")


def write_xlsx(replay: Replay, results: Iterable[UnitReplay], stream: BinaryIO) -> None:
    from policylint.output.excel import workbook

    if (rows := len(replay.hours) * len(replay.members)) > _EXCEL_ROWS:
        raise PolicylintError(f"{rows:,} rows do not fit in an Excel sheet. Write CSV instead.")
    columns = _Columns(replay)
    with workbook(stream, streaming=True) as book:
        sheet = book.add_worksheet("Offers")
        day, cents, cost, bold = (
            book.add_format(style)
            for style in (
                *({"num_format": f} for f in ("yyyy-mm-dd", "0.00", "0.0000")),
                {"bold": 1},
            )
        )
        styles = [
            None if name.startswith("mw") else cost if name in ("fuel_cost", *SERVICES) else cents
            for name in columns.names
        ]
        header = ["utc", "day", "hour", *columns.names]
        for number, name in enumerate(header):
            sheet.set_column(number, number, 18 if name in ("utc", "method") else len(name) + 7)
            sheet.write_string(0, number, name, bold)
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, rows, len(header) - 1)
        row = 0
        for member, spells in results:
            for spell in spells:
                cells = [(n, c) for n, c in enumerate(columns.cells(member, spell)) if c]
                for hour in map(Hour.numbered, range(spell.first, spell.first + spell.hours)):
                    row += 1
                    sheet.write_string(row, 0, hour.utc)
                    sheet.write_datetime(row, 1, hour.day, day)
                    sheet.write_number(row, 2, hour.ending)
                    for n, cell in cells:
                        if n in columns.texts:
                            sheet.write_string(row, n + 3, printable(cell))
                        else:
                            sheet.write_number(row, n + 3, float(cell), styles[n])


WRITERS = {"csv": write_csv, "json": write_json, "xlsx": write_xlsx}
