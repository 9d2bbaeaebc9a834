"""A replay's HTML summary: costs and offers over time, what priced them, and what was unpriced."""

from collections.abc import Callable, Iterable, Iterator
from typing import BinaryIO

from markupsafe import Markup

from policylint.output.account import view
from policylint.output.hours import PLOT_SIZE, period_name, time_axis
from policylint.output.plots import Line, Point, chart, timeline
from policylint.output.tables import Table, file_table
from policylint.output.templates import render
from policylint.pricing.submitted import RoundedOffer
from policylint.studies.replay import Replay, Spell, UnitReplay
from policylint.words import counted

_PLOTTED_UNITS = 12
_PROBLEMS = 200


def write_html(replay: Replay, results: Iterable[UnitReplay], stream: BinaryIO) -> None:
    rows, unpriced = [], 0
    plotted: list[tuple[str, list[tuple[str, Markup]]]] = []
    problems: list[tuple[str, ...]] = []
    for result in results:
        member, spells = result
        name = f"{member.unit} ({member.policy})" if replay.fleet.is_folder else member.unit
        tops = [spell.offer.curve[-1][1] for spell in spells if spell.offer]
        lowest, highest = min(tops, key=float, default=""), max(tops, key=float, default="")
        priced = len(replay.hours) - result.unpriced
        rows.append((name, f"{priced:,}", f"{result.unpriced:,}", lowest, highest))
        unpriced += result.unpriced
        if len(plotted) < _PLOTTED_UNITS:
            plotted.append((name, _plots(spells, replay.hours)))
        gaps = [
            (name, period_name(s.first, s.hours), f"{s.hours:,}", s.problem)
            for s in spells
            if not s.offer
        ]
        problems += gaps[: _PROBLEMS + 1 - len(problems)]
    header = ("Unit", "Hours priced", "Not priced", "Lowest at full load, $/MWh", "Highest")
    more = [f"Only the first {_PROBLEMS} are listed."] if len(problems) > _PROBLEMS else []
    page = render(
        "replay.html",
        replay=replay,
        total=len(replay.hours) * len(replay.members),
        unpriced=unpriced,
        units=Table(header, rows, (1, 2, 3, 4)),
        plotted=plotted,
        problems=Table(("Unit", "When", "Hours", "Why"), problems[:_PROBLEMS], (2,), remarks=more),
        accounts=list(map(view, replay.fleet.accounts())),
        files=file_table(replay.fleet.files),
    )
    stream.write(page.encode(errors="replace"))


def _plots(spells: list[Spell], period: range) -> list[tuple[str, Markup]]:
    axis = time_axis(period)
    plots = [
        (name, chart(name, lines, "", y, PLOT_SIZE, axis)) for name, lines, y in _charts(spells)
    ]
    title = "Fuel and method in use"
    return [*plots, (title, timeline(title, _bands(spells), axis))]


def _charts(spells: list[Spell]) -> Iterator[tuple[str, list[Line], str]]:
    """Each one's title, lines and unit."""

    def line(name: str, figure: Callable[[RoundedOffer], str]) -> Line:
        points: list[Point | None] = []
        for first, hours, offer, _, _ in spells:
            if offer and (value := figure(offer)):
                points += [(first, float(value)), (first + hours, float(value))]
            else:
                points.append(None)
        return Line(name, points)

    if not (sample := next((spell.offer for spell in spells if spell.offer), None)):
        return
    if sample.fuel_cost:
        unit = "$/MMBtu" if sample.fuel else "$/MWh"
        yield "Fuel cost", [line("", lambda offer: offer.fuel_cost)], unit
    prices = [line(f"at {sample.curve[-1][0]} MW", lambda offer: offer.curve[-1][1])]
    if len(sample.curve) > 1:
        prices.append(line(f"at {sample.curve[0][0]} MW", lambda offer: offer.curve[0][1]))
    yield "Incremental offer", prices, "$/MWh"


def _bands(spells: list[Spell]) -> list[tuple[str, list[tuple[int, int]]]]:
    """The runs of hours that each fuel and method priced."""
    bands: dict[str, list[tuple[int, int]]] = {}
    for first, hours, offer, _, _ in spells:
        band = bands.setdefault(_priced_by(offer), [])
        if band and band[-1][1] == first:
            band[-1] = (band[-1][0], first + hours)
        else:
            band.append((first, first + hours))
    return [
        (f"{name}: {counted(sum(end - start for start, end in band), 'hour')}", band)
        for name, band in sorted(bands.items())
    ]


def _priced_by(offer: RoundedOffer | None) -> str:
    if not offer:
        return "not priced"
    return f"{offer.fuel}, {offer.method}" if offer.fuel else "priced"
