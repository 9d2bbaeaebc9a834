"""What was known of a policy's sources at each moment, from feeds."""

from collections.abc import Hashable
from datetime import date
from fractions import Fraction

from policylint.data.account import Account
from policylint.data.feeds import Feed, Layout
from policylint.data.observations import Observation, Observations, Wanted, observe
from policylint.data.plausibility import doubts, usual_price
from policylint.data.series import FeedHistory
from policylint.data.value_columns import lmp_meant
from policylint.errors import PolicylintError, settings_are
from policylint.model.policy import Policy
from policylint.model.sources import Source
from policylint.pricing.history import History, period_name
from policylint.pricing.inventory import Inventory
from policylint.pricing.records import Records
from policylint.quantities.posting import Period, day_of
from policylint.words import listed, spoken

_SERIES_KEYS = {"through", "traded", "time", "hour", "zone", "stamped"}
_TRADE_KEYS = {"volume", "volume_unit", "affiliated"}
_LISTED = 50
_LEDGER_KEYS = set(Feed.model_fields) - set(Layout.model_fields) - _SERIES_KEYS - _TRADE_KEYS


class Library:
    """The feeds of one run. Each is read once, however many policies use it."""

    def __init__(self, feeds: dict[str, Feed], first: date, last: date) -> None:
        self.feeds = feeds
        self.period = (first, last)
        self._read: dict[Hashable, tuple[History | Inventory, list[str]]] = {}
        self.accounts: dict[str, list[Account]] = {}

    def read(self, policy: Policy, source: Source) -> tuple[History | Inventory, list[str]]:
        """A source's data, and the warnings about it."""
        key = (
            source.name.lower(),
            source.kind,
            source.measure,
            source.posting,
            source.absent_value,
            lmp_meant(f"{source.name} {source.publisher}"),
            *(figure.value for figure in source.valid),
        )
        if key not in self._read:
            feed = self.feeds[source.name.lower()]
            foreign = _LEDGER_KEYS if source.posting else _SERIES_KEYS
            foreign = foreign if source.kind == "trades" else foreign | _TRADE_KEYS
            if wrong := sorted(feed.model_fields_set & foreign):
                keys = listed(f"`{key}`" for key in wrong)
                raise PolicylintError(
                    f"{source.name} is of kind {source.kind}, which takes no {keys}."
                )
            with settings_are(f"That goes in a --feeds file, under [{source.name}]."):
                data = (
                    self._series(policy, source, feed)
                    if source.posting
                    else self._inventory(policy, source, feed)
                )
            self._read[key] = data
        return self._read[key]

    def _series(self, policy: Policy, source: Source, feed: Feed) -> tuple[History, list[str]]:
        assert source.posting
        volume = source.volume_measure if source.kind == "trades" else None
        is_timed = len(source.posting.readings) > 1 or source.counts_for is not None
        wanted = Wanted(
            source.name,
            source.measure,
            source.posting.covers,
            source.kind,
            is_timed,
            volume,
            source.when_absent is not None,
            source.publisher,
        )
        found = observe(feed, wanted)
        self.accounts[source.name.lower()] = found.accounts
        refused = _refused(source, found, *self.period)
        given = [g for e in policy.examples for g in e.values if g.source is source]
        examples = [Fraction(value) for g in given for value in g.values if source.accepts(value)]
        unit = feed.measure(source.name, source.measure)
        warnings = [*refused, *doubts(found, wanted, unit, self.period, examples)]
        rows = ((key, row.traded) for key, own in found.by_period.items() for row in own)
        when = source.posting.readings[0][0]
        if when != "day_before" and any(traded and traded < day_of(key) for key, traded in rows):
            warnings.append(
                f"`traded` makes {source.name} known before its day, but the policy says that it "
                f"is posted on the {spoken(when)}. Check for hindsight."
            )
        every = (row for own in found.by_period.values() for row in own)
        if source.counts_for and (untimed := next((r for r in every if r.clock is None), None)):
            warnings.append(
                f"{source.name} counts for {source.counts_for}, but a row with no time of day, "
                f"such as {untimed.origin}, counts all day. Name the column of times with `time`."
            )
        return FeedHistory(source, found), warnings

    def _inventory(self, policy: Policy, source: Source, feed: Feed) -> tuple[Inventory, list[str]]:
        from policylint.data.ledgers import read_ledger

        given = [g for e in policy.examples for g in e.values if g.source is source]
        examples = [entry.price for g in given for entry in g.ledger if entry.price]
        methods = (method for fuel in policy.fuels for method in fuel.methods)
        is_fuel = any(source in method.price.sources for method in methods)
        usual = usual_price(source.measure, examples, is_fuel, is_stock=True)
        entries, warnings, accounts = read_ledger(feed, source.name, source.measure, usual)
        self.accounts[source.name.lower()] = accounts
        if all(entry.price is not None for entry in entries):
            warnings.append(
                f"The ledger of {source.name} has no burns, so no lot is ever used up. Write them "
                "as negative quantities, or name them with the feed key `burned` or `burns`."
            )
        return Inventory(source.name, entries), warnings


def _refused(source: Source, found: Observations, first: date, last: date) -> list[str]:
    """Take out the values that are not `valid`, and list them."""
    rows: dict[Observation, Period] = {}
    for period, own in list(found.by_period.items()) if source.valid else ():
        rows |= {row: period for row in own if not source.accepts(row.value) and row not in rows}
        found.by_period[period] = [row for row in own if source.accepts(row.value)]
        if not found.by_period[period]:
            del found.by_period[period]
    said = [
        f"{source.name} for {period_name(source, period)} is {source.show(row.value)} "
        f"({row.origin}), "
        f"outside {source.valid[0]} to {source.valid[1]}, so it counts as never posted."
        for row, period in sorted(rows.items(), key=lambda pair: (day_of(pair[1]) < first, pair[1]))
        if day_of(period) <= last
    ]
    more = f"{source.name} has {len(said) - _LISTED:,} more values that are not valid."
    return [*said[:_LISTED], more] if len(said) > _LISTED else said


class MarketData(Records):
    def __init__(self, policy: Policy, library: Library) -> None:
        super().__init__()
        self.warnings: list[str] = []
        self._data: dict[Source, History | Inventory] = {}
        for source in policy.sources:
            if source.name.lower() not in library.feeds:
                if not source.value and source not in policy.unused_sources:
                    always = source.show(source.absent_value)
                    self.warnings.append(f"{source.name} has no data, so it is always {always}.")
            elif source.value:
                message = (
                    f"{source.name} has a fixed value in {policy.text.path}, so it takes no data."
                )
                raise PolicylintError(message)
            else:
                self._data[source], warnings = library.read(policy, source)
                self.warnings += warnings

    def posted(self, source: Source) -> History:
        if not isinstance(data := self._data.get(source), History):
            data = self._data[source] = History(source, {})
        return data

    def inventory(self, source: Source) -> Inventory | None:
        return data if isinstance(data := self._data.get(source), Inventory) else None
