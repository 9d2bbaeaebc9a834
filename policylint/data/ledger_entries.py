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
_SURE = "entry transaction movement activity action event"
_LIKELY = "type kind category description desc item"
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
    plain = [n for n in texts if any(map(_is_plainly_a_kind, set(table.texts(n))))]
    sure = [n for n in texts if table.headings[n].has(_SURE) and table.headings[n].role != "id"]
    likely = [
        n
        for n in texts
        if table.headings[n].has(_LIKELY)
        and any(kind_in(t) != "unknown" for t in set(table.texts(n)))
    ]
    found = [n for n in plain if n in sure] or [n for n in plain if n in likely] or plain
    found = found or sure or likely
    # `Purchase type` beside `Entry` says only that a delivery is a spot purchase.
    most = max(
        (len({kind_in(t) for t in set(table.texts(n))} - {"unknown"}) for n in found), default=0
    )
    found = [
        n for n in found if len({kind_in(t) for t in set(table.texts(n))} - {"unknown"}) == most
    ]
    return table.only(found, "entry", "the kind of entry")


class Entries:
    """`meanings` are the feed's own, for words that are not known."""

    def __init__(self, table: Table, named: str | None, meanings: Mapping[str, Kind]) -> None:
        self.table, self._meanings = table, dict(meanings)
        self.column = table.column(named) if named else entry_column(table)
        self._known = {key_of(text): kind for text, kind in meanings.items()}
        self._is_sure = bool(named) or (
            self.column is not None and table.headings[self.column].has(f"{_SURE} type kind")
        )
        self._has_warned = False
        table.use(self.column, "kind of entry")

    def text(self, row: Row) -> str:
        is_blank = self.column is None or cells.is_blank(row[1][self.column])
        return "" if is_blank else cells.tidy(row[1][self.column or 0])

    def __call__(self, row: Row) -> Kind:
        if (key := key_of(text := self.text(row))) not in self._known:
            self._known[key] = kind_in(text)
        return self._known[key]

    def doubt(self, row: Row, taken_for: Kind) -> None:
        """For an entry that is not known. One in a column of remarks is only warned of."""
        text = self.text(row)
        choices = [self._meanings | {text: kind} for kind in ("delivery", "burn", "ignore")]
        message = f"the entry `{text[:60]}` is neither a delivery nor a burn."
        if self._is_sure:
            raise self.table.ambiguity(row[0], message, "entries", *map(dict, choices))
        if not self._has_warned:
            self._has_warned = True
            setting = advice("entries", {**self._meanings, text: taken_for})
            self.table.warn(
                f"{message} It is read as a {taken_for}. Confirm it with {setting}.", row[0]
            )
