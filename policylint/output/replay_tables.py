"""A replay as CSV, JSON or xlsx: a row for each unit and hour, written as the units arrive."""

import csv
import json
import re
from collections.abc import Callable, Iterable
from functools import lru_cache
from io import StringIO
from itertools import chain, product
from typing import BinaryIO

from policylint.errors import PolicylintError
from policylint.model.vocabulary import START_STATES
from policylint.output.offers import offer_json
from policylint.pricing.services import SERVICES
from policylint.pricing.submitted import RoundedOffer
from policylint.quantities.clock import Hour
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
        self.replay = replay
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
            *(["policy"] if replay.fleet.is_folder else []),
            *(["configuration"] if self.configured else []),
        ]
        self.texts = [n for n, name in enumerate(self.names) if name in _TEXT_COLUMNS]

    def cells(
        self, member: Member, offer: RoundedOffer | None, problem: str, text: Callable[[str], str]
    ) -> list[str]:
        """`text` is applied to each cell that holds a user's words."""
        cells = [self.replay.market, text(member.unit)]
        if offer:
            cells += text(offer.fuel), text(offer.method), offer.fuel_cost, offer.no_load
            cells += [offer.starts.get(state, "") for state in START_STATES]
            cells.append("yes" if offer.slope else "no")
            cells += chain.from_iterable(offer.curve)
        cells += [""] * (10 + 2 * self.points - len(cells))
        cells.append(problem and text(problem))
        for key in self.services:
            cells.append(offer.services.get(key, "") if offer else "")
        if self.replay.fleet.is_folder:
            cells.append(text(member.policy))
        if self.configured:
            cells.append(text(offer.configuration) if offer else "")
        return cells


def write_csv(replay: Replay, results: Iterable[UnitReplay], stream: BinaryIO) -> None:
    columns, start = _Columns(replay), replay.hours.start
    stamps = [f"{h.utc},{h.day},{h.ending}," for h in map(Hour.numbered, replay.hours)]
    stream.write(f"utc,day,hour,{','.join(columns.names)}\n".encode())
    for member, spells in results:
        parts: list[str] = []
        for first, count, offer, problem, others in spells:
            hours = stamps[first - start : first - start + count]
            rest = ",".join(columns.cells(member, offer, problem, _field)) + "\n"
            if others:
                more = (",".join(columns.cells(member, o, problem, _field)) + "\n" for o in others)
                rests = [rest, *more]
                parts += [stamp + each for stamp in hours for each in rests]
            else:
                parts += rest.join(hours), rest
        stream.write("".join(parts).encode(errors="replace"))


def write_json(replay: Replay, results: Iterable[UnitReplay], stream: BinaryIO) -> None:
    start, separator = replay.hours.start, ""
    stamps = [
        f'\n{{"utc": "{h.utc}", "day": "{h.day}", "hour": {h.ending}, '
        for h in map(Hour.numbered, replay.hours)
    ]
    stream.write(b'{"hours": [')
    for member, spells in results:
        who = {"market": replay.market, "policy": member.policy, "unit": member.unit}
        for spell in spells:
            offers = (
                offer and offer_json(offer) | {"slope": offer.slope} for offer in spell.offers
            )
            rests = [
                json.dumps(who | {"offer": o, "problem": spell.problem or None})[1:] for o in offers
            ]
            hours = stamps[spell.first - start : spell.first - start + spell.hours]
            rows = (stamp + rest for stamp in hours for rest in rests)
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
        row = 0
        for member, spells in results:
            for spell in spells:
                filled = [
                    [
                        (n, c)
                        for n, c in enumerate(
                            columns.cells(member, offer, spell.problem, printable)
                        )
                        if c
                    ]
                    for offer in spell.offers
                ]
                hours = map(Hour.numbered, range(spell.first, spell.first + spell.hours))
                for hour, cells in product(hours, filled):
                    if (row := row + 1) > _EXCEL_ROWS:
                        raise PolicylintError(
                            "The rows do not fit in an Excel sheet. Write CSV instead."
                        )
                    sheet.write_string(row, 0, hour.utc)
                    sheet.write_datetime(row, 1, hour.day, day)
                    sheet.write_number(row, 2, hour.ending)
                    for n, cell in cells:
                        if n in columns.texts:
                            sheet.write_string(row, n + 3, cell)
                        else:
                            sheet.write_number(row, n + 3, float(cell), styles[n])
        sheet.autofilter(0, 0, row, len(header) - 1)


WRITERS = {"csv": write_csv, "json": write_json, "xlsx": write_xlsx}
