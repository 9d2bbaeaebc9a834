"""What the tests of tables share."""

import io
import re
import tomllib
import zipfile
from datetime import date
from pathlib import Path

import openpyxl
import pytest

from policylint import PolicylintError
from policylint.data.feeds import Feed
from policylint.data.observations import Wanted, observe
from policylint.data.offers import OfferStore, Scope, Spelling
from policylint.data.opening import open_table
from policylint.data.plausibility import doubts
from policylint.quantities.clock import Hour
from policylint.quantities.units import measure
from policylint.toml import validated
from tests.support import write

WANTED = Wanted("hub", measure("$/MMBtu"), "day")


def lines(text):
    """A small table on one line, with ` / ` between its rows."""
    return text.replace(" / ", "\n") + "\n"


def opened(content, sheet=None):
    return open_table(write("t.csv", content), sheet)


def uses(account):
    return [column.use for column in account.columns]


def left_out(account):
    return {reason: left.rows for reason, left in account.left_out.items()}


def feed_of(content, **settings):
    write("t.csv", content)
    return validated(Feed, {"file": "t.csv", **settings}, "feeds")


def observed(content, wanted=WANTED, **settings):
    return observe(feed_of(content, **settings), wanted)


def values(content, wanted=WANTED, **settings):
    return {
        key: rows[-1].value for key, rows in observed(content, wanted, **settings).by_period.items()
    }


def warned(content, wanted=WANTED, **settings):
    """The warnings, for a period that is just the table's own."""
    found = observed(content, wanted, **settings)
    days = [date(key.year, key.month, key.day) for key in found.by_period]
    return " ".join(doubts(found, wanted, wanted.measure, (min(days), max(days))))


def stored(content, scope=None, **spelling):
    Path("offers.db").unlink(missing_ok=True)
    store = OfferStore(Path("offers.db"))
    list(
        store.fill(write("o.csv", content), Spelling(**spelling), scope or Scope(None, None, None))
    )
    return store


def offers_in(content, scope=None, **spelling):
    store = stored(content, scope, **spelling)
    return [offer for bidder in store.bidders for offer in store.offers(bidder)]


def spans(content, scope=None, **spelling):
    """Each offer's first hour in UTC, as in `01-04 05`, and how many hours it is for."""
    offers = offers_in(content, scope, **spelling)
    return [(f"{Hour.numbered(o.first).start:%m-%d %H}", o.hours) for o in offers]


def repacked(content, *edits):
    """A zipped file, with each old text in it replaced by the new."""
    archive = zipfile.ZipFile(io.BytesIO(content))
    members = {name: archive.read(name).decode("latin-1") for name in archive.namelist()}
    for old, new in zip(edits[::2], edits[1::2], strict=True):
        assert any(re.search(old, text) for text in members.values()), old
        members = {name: re.sub(old, new, text) for name, text in members.items()}
    return zipped({name: text.encode("latin-1") for name, text in members.items()})


def refusal(read, *arguments, **settings):
    with pytest.raises(PolicylintError) as caught:
        read(*arguments, **settings)
    return str(caught.value)


def advised(message):
    """Each line of a feeds file that a message suggests."""
    return [tomllib.loads(line) for line in re.findall(r"`(\w+ = [^`]+)`", message)]


def workbook(*sheets, edit=None):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets:
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    if edit:
        edit(book)
    book.save(stream)
    return stream.getvalue()


def zipped(members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return stream.getvalue()
