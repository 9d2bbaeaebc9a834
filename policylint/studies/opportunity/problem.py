"""What a dispatch must keep to: each hour's choices, the limits, and the commitment test."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from policylint.studies.opportunity.modes import Mode

_ZERO = Fraction(0)


class Slot(NamedTuple):
    """An hour's ways to run and to start, and the minimum times of a start in it.

    An outage has none.
    """

    runs: list[Mode]
    starts: list[Mode]
    min_run: int = 1
    min_down: int = 1


class Cap(NamedTuple):
    """At most `most` of a resource in these hours."""

    resource: int
    hours: range
    most: Fraction


class Problem(NamedTuple):
    """The unit is off, and free to start, before the first hour.

    `start_caps` limit the starts in a day or week. It must start once in the hours `forced`, and
    then run for its minimum time only.
    """

    slots: Sequence[Slot]
    caps: Sequence[Cap]
    start_caps: Sequence[tuple[range, int]] = ()
    commitment_test: bool = True
    forced: range = range(0)


def permitted_hours(problem: Problem) -> tuple[list[bool], list[bool]]:
    """In which hours the unit may start, and may stay on beyond its minimum run (12.7.9)."""
    margins = [max((mode.best for mode in slot.runs), default=None) for slot in problem.slots]

    def earned(first: int, hours: int) -> Fraction | None:
        values = [margin for margin in margins[first : first + hours] if margin is not None]
        return sum(values, _ZERO) if len(values) == hours else None

    def pays(first: int, lengths: tuple[int, ...], start: Fraction) -> bool:
        totals = [earned(first, hours) for hours in lengths]
        if totals[0] is None:
            return False
        return not problem.commitment_test or any(t is not None and t + start > 0 for t in totals)

    starts, stays = [], []
    for hour, slot in enumerate(problem.slots):
        least = slot.min_run
        if not slot.starts:
            starts.append(False)
        elif hour in problem.forced:
            fits = hour == 0 or hour + least <= problem.forced.stop
            starts.append(fits and earned(hour, least) is not None)
        else:
            lengths = (least,) if least > 1 else (1, 2)
            starts.append(pays(hour, lengths, max(mode.best for mode in slot.starts)))
        stays.append(hour not in problem.forced and pays(hour, (1, 2), _ZERO))
    return starts, stays
