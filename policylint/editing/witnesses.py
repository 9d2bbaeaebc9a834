"""A proof's witness, as a case to try."""

import re
from collections.abc import Iterator
from datetime import datetime
from fractions import Fraction

from policylint.editing.trial import Trial, entries, first_trial, without_unit
from policylint.model.policy import Policy
from policylint.model.reads import Current, Latest, OverHours, Read, Stock
from policylint.model.series import Series
from policylint.model.sources import Source, shown_in
from policylint.pricing.stated import Stated
from policylint.proof.witness import Witness
from policylint.quantities.clock import DAY, Hour
from policylint.syntax.source_text import Span

_MOST_LINES = 400
# A line or block of `given`, and the source that it gives.
_GIVEN = re.compile(r"(?m)^(?:latest )?(\w+)(?:.*\{\n(?:  .*\n)*\}|.*)$")


def trial_of_witness(policy: Policy, witness: Witness, place: Span) -> Trial | None:
    """Sources that the proof says nothing of keep the values of an example.

    None, if it rests on something that an example cannot give, such as a series.
    """
    reads = witness.situation.reads
    sources = {source: read for read in reads for source in read.sources}
    if not policy.units or any(isinstance(s, Series) for s in sources):
        return None
    if any(isinstance(read, OverHours) for read in reads):
        return None
    base, boxes = first_trial(policy, _unit_at(policy, place)), entries(policy)
    names = {source.name.lower() for source in sources} | {"previous"}
    values = {e.key: base.values.get(e.key, "") for e in boxes if e.source not in sources}
    more = [line[0] for line in _GIVEN.finditer(base.more) if line[1].lower() not in names]
    for source, read in sources.items():
        for key, written in _given(policy, witness, source, read):
            if any(box.key == key for box in boxes):
                values[key] = without_unit(written, source)
            else:
                more.append(f"{key} {written}" if written.startswith("{") else f"{key}: {written}")
    if previous := witness.facts.get("previous"):
        more.append(f"previous: {previous}")
    if len(more) > _MOST_LINES:
        return None
    hour, market = witness.moment.hour, witness.moment.market
    return Trial(base.unit, str(hour.day), str(hour.ending), market, values, "\n".join(more))


def _unit_at(policy: Policy, place: Span) -> str:
    """The unit that a finding is in, or else the first that burns the fuel that it is in."""
    for unit in policy.units:
        if any(block.syntax.extent.holds(place) for block in (unit, *unit.fuels)):
            return unit.name
    return policy.units[0].name


def _given(
    policy: Policy, witness: Witness, source: Source, read: Read
) -> Iterator[tuple[str, str]]:
    """The key and value of each line that gives a source as the witness has it."""
    moment, name = witness.moment, source.name
    if isinstance(read, Stock):
        if reading := witness.situation.read(read, moment):
            lot = f"1000 {source.volume_measure.text}, {source.show(reading.value)}"
            yield name, f"{{\n  delivery {moment.priced_on - DAY}: {lot}\n}}"
        return
    current = Stated((), policy.timetable, moment).current_period(source)
    hours: dict[str, list[str]] = {}
    history = witness.situation.history(source, moment).posts
    reads = [each for each in witness.situation.reads if each.source is source]
    is_undated = len(set(history) - {current}) == 1 and all(map(_ignores_age, reads))
    for period, posts in sorted(history.items()):
        shown = [source.show(post.value) for post in posts]
        if not posts or (period != current and all(isinstance(r, Current) for r in reads)):
            continue
        if source.kind == "trades":
            volumes = (shown_in(source.volume_measure, Fraction(p.volume or 1)) for p in posts)
            trades = (f"  trade: {v}, {price}\n" for v, price in zip(volumes, shown, strict=True))
            yield name, f"{{\n{''.join(trades)}}}"
        elif period == current:
            yield name, ", ".join(shown)
        elif is_undated:
            yield f"latest {name}", shown[0]
        elif isinstance(period, datetime):
            hour = Hour.starting(period)
            hours.setdefault(f"{name} {hour.day}", []).append(f"{hour.ending}, {shown[0]}")
        else:
            yield f"{name} {period}", ", ".join(shown)
    yield from ((key, ", ".join(values)) for key, values in hours.items())


def _ignores_age(read: Read) -> bool:
    return isinstance(read, Current) or (isinstance(read, Latest) and not read.window)
