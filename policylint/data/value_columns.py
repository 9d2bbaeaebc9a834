"""Which column of a table holds a source's values."""

import re
from collections.abc import Iterable

from policylint.data import cells
from policylint.data.headings import parse
from policylint.data.tables import Table
from policylint.errors import PolicylintError

_MARKETS = {"total_lmp_da": r"day.?ahead|\bda\b", "total_lmp_rt": r"real.?time|\brt\b"}
_LIKELIEST = "wtd avg average settle close index lmp value"
_VOLUME = "volume vol quantity qty"


def value_column(
    table: Table,
    named: str | None,
    name: str,
    taken: Iterable[int | None],
    is_money: bool = False,
    about: str = "",
) -> int:
    """The named column, or else the only one that can be meant.

    `about` has the policy's words for the source, which may say which market its LMP is of.
    """
    if named:
        return table.column(named)
    taken = set(taken)
    for found in (table.matching(name), _lmp_columns(table, f"{name} {about}")):
        table.look_further(found)
        if found := [n for n in found if table.has_figures(n) and n not in taken]:
            return _only(table, found, name)
    free = [n for n, text in enumerate(table.header) if n not in taken and (text or table.kinds[n])]
    free = [n for n in free if table.header[n]] or free
    table.look_further(free)

    def role(column: int) -> str:
        """`North Hub` and `Next day` head prices as well as names and dates."""
        own = table.headings[column].role
        return "" if own in ("id", "date", "hour") and not table.has_whole_numbers(column) else own

    figures = [n for n in free if table.has_figures(n)]
    # A column of prices that is empty or unreadable is never passed over for its neighbor.
    if not any(role(n) == "money" for n in figures):
        figures += [n for n in free if role(n) == "money" and _may_be_figures(table, n)]
    figures = [n for n in figures if role(n) not in ("id", "date", "hour")] or figures
    if is_money and any(role(n) == "money" for n in figures):
        figures = [n for n in figures if role(n) != "quantity"]
    if not (candidates := figures or [n for n in free if not table.kinds[n]] or free):
        raise PolicylintError(f"{table.name} has no column of values beside its dates.")
    column = _only(table, candidates, name)
    heading = table.headings[column]
    # A bare unit may be what a price is per, as in `MMBtu index`.
    is_volume = not heading.unit or (heading.has(_VOLUME) and not heading.unit_is_sure)
    is_other = (role(column) == "quantity" and is_volume) or heading.has("id code number")
    if heading.has("congestion loss losses") and not parse(name).has("congestion loss losses"):
        table.warn(f"{name} is read from `{table.title(column)}`, which is only part of a price.")
    elif is_money and is_other:
        table.warn(
            f"{name} is read from `{table.title(column)}`, which does not look like a price."
        )
    return column


def _may_be_figures(table: Table, column: int) -> bool:
    return all(re.search("[0-9]", text) for text in table.texts(column)[:1])


def _only(table: Table, columns: list[int], name: str) -> int:
    columns = sorted(columns, key=lambda n: not table.headings[n].has(_LIKELIEST))
    return table.only(columns, "column", name)


def lmp_meant(about: str) -> str | None:
    """PJM's heading for the market that some words name, if they name just one."""
    words = about.lower().replace("_", " ")
    meant = [heading for heading, pattern in _MARKETS.items() if re.search(pattern, words)]
    return meant[0] if len(meant) == 1 else None


def _lmp_columns(table: Table, about: str) -> list[int]:
    """PJM's totals. Of both markets, the one that the source names."""
    found = {heading: n for heading in _MARKETS for n in table.matching(heading)}
    if not found and table.matching("congestion"):
        return table.matching("lmp")  # The other columns are its parts.
    if (meant := lmp_meant(about)) in found:
        return [found[meant]]
    if meant and found:
        table.warn(f"the source calls for `{meant}`, but the table has only `{min(found)}`.")
    return list(found.values())


def flag_column(table: Table, name: str, taken: Iterable[int | None]) -> int | None:
    """The only column of yes and no, for a source that needs one."""
    if (named := table.find(name)) is not None:
        return named
    taken = set(taken)
    found = [
        n
        for n in range(len(table.header))
        if n not in taken and any(text.lower() in cells.YES_OR_NO for text in table.texts(n)[:1])
    ]
    return found[0] if len(found) == 1 else None
