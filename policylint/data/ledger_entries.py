"""What a row of a ledger says that it is: a delivery, a burn, or only a balance."""

import re
from collections.abc import Mapping
from typing import Literal

from policylint.data import cells
from policylint.data.headings import words_in
from policylint.data.sheets import Row
from policylint.data.tables import Table, advice, key_of

# `opening` is a delivery if the stock begins with it, and else a balance.
Kind = Literal["", "delivery", "burn", "opening", "balance", "ignore", "unknown"]

_REVERSAL = r"revers\w+|correct\w+|cancel\w*|void\w*|return\w*|reject\w*|credit|planned|forecast"
_BURN = r"burn(s|ed)?|consum\w+|used?|usage|surrender\w*|retire\w*|withdraw\w+"
_DELIVERY = r"deliver\w*|recei\w+|purchase\w*|buy|bought|transfer\w* (in|from)|in$|inject\w+"
_STOCK = r"(bal\w*|inv\w*|stock)"
# An entry begins with one of these.
_KINDS: tuple[tuple[Kind, str], ...] = (
    ("ignore", rf"(sub ?)?totals?( ({_BURN}|{_DELIVERY}|for .*))?$"),
    ("opening", rf"opening|(beginning|begin|beg|starting|initial) {_STOCK}|(balance )?b f"),
    ("opening", r"(balance )?brought f\w+"),
    ("balance", rf"closing|(ending|end|physical|book) {_STOCK}|balance|on hand|c f|carried f\w+"),
    ("burn", rf"{_BURN}|burnt$|transfer\w* (out|to)|out$|sales?|sold|sell|loss(es)?|shrink\w*"),
    ("burn", r"write (off|down)"),
    ("delivery", _DELIVERY),
)
_FILLERS = (
    r"\b(coal|oil|fuel|gas|ulsd|daily|weekly|monthly|spot|contract|of|balance|inventory|stock)\b"
)
_DOUBTFUL = re.compile(f"adjust|transfer|survey|write|{_REVERSAL}", re.IGNORECASE)
_HEADINGS = "entry transaction movement activity action event type kind category description item"
_WARNINGS = 3
_NEVER = "supplier vendor seller mine name carrier counterparty plant source origin"


def _forms(text: str) -> tuple[str, str]:
    words = " ".join(words_in(text[:200]))
    return words, " ".join(re.sub(_FILLERS, "", words).split())


def kind_in(text: str) -> Kind:
    """By its first words: `Purchase for use in March` is a delivery."""
    forms = _forms(text)
    if not forms[0] or re.search(rf"\b({_REVERSAL})\b", forms[0]):
        return "unknown" if text else ""
    found = (kind for form in forms for kind, words in _KINDS if re.match(rf"({words})\b", form))
    return next(found, "unknown")


def _is_plainly_a_kind(text: str) -> bool:
    """`Coal burn` is, and `Burnt Hollow Coal` is not."""
    return any(re.fullmatch(words, form) for _, words in _KINDS for form in _forms(text))


def entry_column(table: Table) -> int | None:
    texts = [n for n in table.holding("text") if not table.headings[n].has(_NEVER)]
    written = {n: set(table.texts(n)) for n in texts}
    plain = [n for n in texts if any(map(_is_plainly_a_kind, written[n]))]
    headed = [
        n
        for n in texts
        if table.headings[n].has(_HEADINGS)
        and any(kind_in(text) != "unknown" or _DOUBTFUL.search(text) for text in written[n])
    ]
    found = [n for n in plain if n in headed] or plain or headed
    # `Purchase type` beside `Entry` says only that a delivery is a spot purchase.
    counts = {n: len(set(map(kind_in, written[n])) - {"unknown"}) for n in found}
    found = [n for n in found if counts[n] == max(counts.values())]
    return table.only(found, "entry", "the kind of entry") if found else None


class Entries:
    """`meanings` are the feed's own, for words that are not known."""

    def __init__(self, table: Table, named: str | None, meanings: Mapping[str, Kind]) -> None:
        self.table, self._meanings = table, dict(meanings)
        self.column = table.column(named) if named else entry_column(table)
        self._known = {key_of(text): kind for text, kind in meanings.items()}
        self._is_headed = bool(named) or (
            self.column is not None and table.headings[self.column].has(_HEADINGS)
        )
        self._doubts = 0
        table.use(self.column, "kind of entry")

    def text(self, row: Row) -> str:
        cell = "" if self.column is None else row[1][self.column]
        return "" if cells.is_blank(cell) else cells.tidy(cell)

    def __call__(self, row: Row) -> Kind:
        if (key := key_of(text := self.text(row))) not in self._known:
            # Among remarks, only a word that stands alone says what the row is.
            is_said = self._is_headed or _is_plainly_a_kind(text) or _DOUBTFUL.match(text)
            self._known[key] = kind_in(text) if is_said else ""
        return self._known[key]

    def tells_of_a_burn(self, row: Row) -> bool:
        """Anywhere in its words, as in `Unit 1 burn`."""
        text = self.text(row)
        return bool(re.search(rf"\b({_BURN})\b", text.lower())) and not _DOUBTFUL.search(text)

    def doubt(self, row: Row) -> None:
        """For what looks like a delivery, under an entry that is not known."""
        text = self.text(row)
        choices = [{**self._meanings, text: kind} for kind in ("delivery", "burn", "ignore")]
        message = f"the entry `{text[:60]}` is neither a delivery nor a burn."
        if _DOUBTFUL.search(text) or cells.fault_in(text):
            raise self.table.ambiguity(row[0], message, "entries", *choices)
        self._known[key_of(text)] = "delivery"
        self._doubts += 1
        if self._doubts <= _WARNINGS:
            confirm = f"Confirm it with {advice('entries', choices[0])}."
            self.table.warn(f"{message} It is read as a delivery. {confirm}", row[0])
