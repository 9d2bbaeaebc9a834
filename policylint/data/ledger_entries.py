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

# In this order, since `Burn reversal` and `Total burned` each have two of the words.
_KINDS: tuple[tuple[Kind, str], ...] = (
    (
        "unknown",
        r"revers\w+|correct\w+|cancel\w*|void\w*|return\w*|reject\w*|credit|planned|forecast",
    ),
    ("ignore", r"(sub ?)?totals?"),
    (
        "opening",
        r"opening|(beginning|begin|beg|starting|initial) (bal\w*|inv\w*|stock)|b f|brought f\w+",
    ),
    ("balance", r"closing|(ending|end) (inv\w*|stock)|balance|on hand|c f|carried f\w+"),
    ("burn", r"burn(s|ed|t|ing)?|consum\w+|used?|usage|surrender\w*|retire\w*|withdraw\w+"),
    ("burn", r"transfer\w* (out|to)|out|sales?|sold|sell|loss(es)?|shrink\w*|write (off|down)"),
    (
        "delivery",
        r"deliver\w*|recei\w+|purchase\w*|buy|bought|transfer\w* (in|from)|^in$|inject\w+",
    ),
)
_FILLERS = (
    r"\b(coal|oil|fuel|gas|ulsd|daily|weekly|monthly|spot|contract|of|balance|inventory|stock)\b"
)
_DOUBTFUL = re.compile(f"adjust|transfer|survey|write|{_KINDS[0][1]}", re.IGNORECASE)
_HEADINGS = "entry transaction movement activity action event type kind category description item"
_WARNINGS = 3
_NEVER = "supplier vendor seller mine name carrier counterparty plant source origin"


def kind_in(text: str) -> Kind:
    words = " ".join(words_in(text[:200]))
    found = (kind for kind, pattern in _KINDS if re.search(rf"\b({pattern})\b", words))
    return next(found, "unknown") if words else ""


def _is_plainly_a_kind(text: str) -> bool:
    """`Coal burn` is, and `Burnt Hollow Coal` is not."""
    words = " ".join(words_in(text[:200]))
    bare = " ".join(re.sub(_FILLERS, "", words).split())
    return any(re.fullmatch(pattern, form) for _, pattern in _KINDS[1:] for form in (words, bare))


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
    return table.only(found, "entry", "the kind of entry")


class Entries:
    """`meanings` are the feed's own, for words that are not known."""

    def __init__(self, table: Table, named: str | None, meanings: Mapping[str, Kind]) -> None:
        self.table, self._meanings = table, dict(meanings)
        self.column = table.column(named) if named else entry_column(table)
        self._known = {key_of(text): kind for text, kind in meanings.items()}
        self._doubts = 0
        table.use(self.column, "kind of entry")

    def text(self, row: Row) -> str:
        cell = "" if self.column is None else row[1][self.column]
        return "" if cells.is_blank(cell) else cells.tidy(cell)

    def __call__(self, row: Row) -> Kind:
        if (key := key_of(text := self.text(row))) not in self._known:
            self._known[key] = kind_in(text)
        return self._known[key]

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
