"""Hours in words and on a time axis."""

from policylint.quantities.clock import Hour, days, hours_of

PLOT_SIZE = (900, 250)


def hour_name(number: int) -> str:
    hour = Hour.numbered(number)
    return f"{hour.day} hour {hour.ending}"


def period_name(first: int, hours: int) -> str:
    start, end = Hour.numbered(first), Hour.numbered(first + hours - 1)
    if hours == 1:
        return hour_name(first)
    if start.day == end.day:
        return f"{start.day} hours {start.ending}-{end.ending}"
    return f"{hour_name(first)} to {hour_name(first + hours - 1)}"


def time_axis(period: range) -> list[tuple[float, str]]:
    """The period's ends, and about eight named days or months between them."""
    every = days(Hour.numbered(period.start).day, Hour.numbered(period[-1]).day)
    marks = [day for day in every if day.day == 1] if len(every) > 100 else every
    form = "%b %Y" if len(every) > 100 else "%d %b %Y"
    named = [(hours_of(day)[0].number, f"{day:{form}}") for day in marks[:: len(marks) // 9 + 1]]
    room = period.stop - len(period) / 25
    inside = [(float(hour), name) for hour, name in named if period.start <= hour < room]
    return [(period.start, ""), *inside, (period.stop, "")]
