"""What the clock alone says of a read at a moment: whether it is posted, and how old it may be."""

from collections.abc import Hashable
from typing import NamedTuple

from policylint.model.lists import Recent
from policylint.model.reads import Current, Earlier, Latest, Read, Summary
from policylint.quantities.clock import Moment, hours_of
from policylint.quantities.posting import MONTHS_IN, Posting, Window


class Age(NamedTuple):
    """Under an age limit: whether the value for the period priced is `fresh` enough, and by how
    many periods an earlier one may be staler than need be. -1 if none is young enough.
    """

    fresh: bool
    spare: int


def window_of(read: Read) -> Window | None:
    """Its age limit. A week's value serves for a week, so that is one too."""
    if isinstance(read, Latest):
        return read.window
    if isinstance(read, Summary) and isinstance(read.selection, Recent):
        return read.selection.window
    if isinstance(read, Current) and read.source.covers == "week":
        return read.source.timing.life
    return None


def is_due(posting: Posting, moment: Moment) -> bool:
    """Whether the value with the newest date that this hour can take is posted."""
    return posting.posted_at(posting.dated(moment.hour)) <= moment.priced_at


def is_earlier_posted(read: Earlier, moment: Moment) -> bool:
    """A day stands for all of its kind, so an hour that the earlier day lacks must not count."""
    if read.source.covers == "hour":
        moment = moment._replace(hour=hours_of(moment.hour.day)[-1])
    return read.is_posted(moment)


def age_of(posting: Posting, window: Window, moment: Moment) -> Age:
    earliest = window.earliest(posting.day_priced(moment.hour))
    newest = posting.newest_earlier(moment)
    spare = (newest - earliest).days
    if length := MONTHS_IN.get(posting.covers):
        months = (newest.year - earliest.year) * 12 + newest.month - earliest.month
        if earliest.day > 1:  # The value of that month is dated too early.
            months -= 1
        spare = months // length
    return Age(posting.dated(moment.hour) >= earliest, max(-1, spare))


def timing_of(read: Read, moment: Moment) -> Hashable:
    """All that a proof can learn of a read from the moment."""
    posting, window = read.source.timing, window_of(read)
    if isinstance(read, Earlier):
        return is_earlier_posted(read, moment)
    age = age_of(posting, window, moment) if window else None
    return is_due(posting, moment), read.is_too_early(moment), age
