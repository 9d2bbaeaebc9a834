"""What was known of a policy's sources at each moment, from feeds."""

from bisect import bisect_right
from collections.abc import Hashable
from datetime import date, datetime, time
from fractions import Fraction

from policylint import market
from policylint.data.feeds import Feed, Layout
from policylint.data.ledgers import read_ledger
from policylint.data.observations import Wanted, observe
from policylint.data.plausibility import doubts
from policylint.data.series import Series, day_of
from policylint.errors import PolicylintError, settings_are
from policylint.model.policy import Policy
from policylint.model.reads import HourlyAverage, OverHours, Read, Stock, Summary
from policylint.model.sources import Source
from policylint.pricing.evaluator import Known, Reading, UnpricedError, summarized
from policylint.pricing.inventory import Inventory
from policylint.pricing.windows import of_hours
from policylint.quantities.clock import DAY, HOUR, Moment, instant
from policylint.words import listed, spoken

_SERIES_KEYS = {"through", "traded", "time", "hour"}
_LEDGER_KEYS = set(Feed.model_fields) - set(Layout.model_fields) - _SERIES_KEYS


class Library:
    """The feeds of one run. Each is read once, however many policies use it."""

    def __init__(self, feeds: dict[str, Feed], first: date, last: date) -> None:
        self.feeds = feeds
        self.period = (first, last)
        self._read: dict[Hashable, tuple[Series | Inventory, list[str]]] = {}

    def read(self, policy: Policy, source: Source) -> tuple[Series | Inventory, list[str]]:
        """A source's data, and the warnings about it."""
        key = (source.name.lower(), source.kind, source.measure, source.posting)
        if key not in self._read:
            feed = self.feeds[source.name.lower()]
            foreign = _LEDGER_KEYS if source.posting else _SERIES_KEYS
            if wrong := sorted(feed.model_fields_set & foreign):
                keys = listed(f"`{key}`" for key in wrong)
                raise PolicylintError(
                    f"{source.name} is of kind {source.kind}, which takes no {keys}."
                )
            with settings_are(f"That goes in a --feeds file, under [{source.name}]."):
                data = (
                    self._series(policy, source, feed)
                    if source.posting
                    else _inventory(source, feed)
                )
            self._read[key] = data
        return self._read[key]

    def _series(self, policy: Policy, source: Source, feed: Feed) -> tuple[Series, list[str]]:
        assert source.posting
        wanted = Wanted(source.name, source.measure, source.posting.covers, source.kind)
        found = observe(feed, wanted)
        given = [g for e in policy.examples for g in e.values if g.source is source]
        examples = [Fraction(value) for g in given for value in g.values]
        unit = feed.measure(source.name, source.measure)
        warnings = list(doubts(found, wanted, unit, self.period, examples))
        rows = ((day_of(key), o.traded) for key, own in found.by_period.items() for o in own)
        if source.posting.when != "day_before" and any(t and t < day for day, t in rows):
            warnings.append(
                f"`traded` makes {source.name} known before its day, but the policy says that it "
                f"is posted on the {spoken(source.posting.when)}. Check for hindsight."
            )
        return Series(found, source.posting), warnings


def _inventory(source: Source, feed: Feed) -> tuple[Inventory, list[str]]:
    entries, warnings = read_ledger(feed, source.name, source.measure)
    if all(entry.price is not None for entry in entries):
        warnings.append(
            f"The ledger of {source.name} has no burns, so no lot is ever used up. Write them as "
            "negative quantities, or name them with the feed key `burned` or `burns`."
        )
    return Inventory(source.name, entries), warnings


class MarketData(Known):
    def __init__(self, policy: Policy, library: Library) -> None:
        self.warnings: list[str] = []
        self._data: dict[Source, Series | Inventory] = {}
        self._windows: dict[Hashable, Reading] = {}
        for source in policy.sources:
            if source.name.lower() not in library.feeds:
                if not source.value and source not in policy.unused_sources:
                    self.warnings.append(f"{source.name} has no data, so it is always missing.")
            elif source.value:
                message = (
                    f"{source.name} has a fixed value in {policy.text.path}, so it takes no data."
                )
                raise PolicylintError(message)
            else:
                self._data[source], warnings = library.read(policy, source)
                self.warnings += warnings

    def read(self, read: Read, moment: Moment) -> Reading | None:
        if isinstance(read, OverHours):
            return self._window(read, moment)
        data = self._data.get(read.source)
        if isinstance(data, Inventory):
            assert isinstance(read, Stock)
            return data.read(read, moment.priced_on)
        if data:
            return data.read(read, moment)
        return summarized(read, [], "") if isinstance(read, Summary) else None

    def _window(self, read: OverHours, moment: Moment) -> Reading | None:
        """The window ends with the last hour for which all of its sources are posted."""
        sources = read.sources
        series = [data for s in sources if isinstance(data := self._data.get(s), Series)]
        if len(series) < len(sources):
            return None
        end = moment.hour.start
        while any(s.posting.posted_at(day_of(end)) > moment.priced_at for s in series):
            end = instant(day_of(end), time()) - HOUR
        # A late row changes what is known of a window that has already ended.
        key = (read, end, *(s.late_rows_known(moment.priced_at) for s in series))
        if key not in self._windows:
            self._windows[key] = _average(read, series, end, moment.priced_at)
        return self._windows[key]


def _average(read: OverHours, series: list[Series], end: datetime, at: datetime) -> Reading:
    """An hour without a weight counts for nothing. One with a weight needs its other values."""
    weights = series[-1]
    window = read.window if isinstance(read, HourlyAverage) else None
    first = end - (HOUR * (window.length - 1) if window else DAY * 36_500)
    hours: list[list[Fraction]] = []
    for position in range(bisect_right(weights.periods, end) - 1, -1, -1):
        start = weights.periods[position]
        if start < first or (not window and len(hours) == market.STORAGE_LOSS_HOURS):
            break
        known = [own.known(start, at) for own in series]
        if known[-1] and known[-1][-1].value:
            for source, readings in zip(read.sources, known, strict=True):
                if not readings:
                    raise UnpricedError(f"{read} needs {source.name} for {start:%Y-%m-%dT%H:%MZ}.")
            hours.append([Fraction(readings[-1].value) for readings in known])
    files = dict.fromkeys(o.file for own in series for p in own.periods[:1] for o in own.values[p])
    return of_hours(read, hours[::-1], f"up to {end:%Y-%m-%dT%H:%MZ}, in {listed(files)}")
