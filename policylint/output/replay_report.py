"""A replay's HTML summary: costs and offers over time, what priced them, and what was unpriced."""

from collections.abc import Callable, Iterable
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
        tops = sorted({spell.offer.curve[-1][1] for spell in spells if spell.offer}, key=float)
        priced = len(replay.hours) - result.unpriced
        rows.append(
            (name, f"{priced:,}", f"{result.unpriced:,}", *(tops[:1] + tops[-1:] or ["", ""]))
        )
        unpriced += result.unpriced
        if len(plotted) < _PLOTTED_UNITS:
            plotted.append((name, _plots(spells, replay.hours)))
        gaps = [
            (name, period_name(*s[:2]), f"{s.hours:,}", s.problem) for s in spells if not s.offer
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
    def line(name: str, figure: Callable[[RoundedOffer], str]) -> Line:
        points: list[Point | None] = []
        for first, hours, offer, _, _ in spells:
            value = figure(offer) if offer else ""
            points += [(first, float(value)), (first + hours, float(value))] if value else [None]
        return Line(name, points)

    axis, plots = time_axis(period), []
    if sample := next((spell.offer for spell in spells if spell.offer), None):
        prices = [line(f"at {sample.curve[-1][0]} MW", lambda offer: offer.curve[-1][1])]
        if len(sample.curve) > 1:
            prices.append(line(f"at {sample.curve[0][0]} MW", lambda offer: offer.curve[0][1]))
        charts = [("Incremental offer", prices, "$/MWh")]
        if sample.fuel_cost:
            unit = "$/MMBtu" if sample.fuel else "$/MWh"
            charts.insert(0, ("Fuel cost", [line("", lambda offer: offer.fuel_cost)], unit))
        plots = [(name, chart(name, lines, "", y, PLOT_SIZE, axis)) for name, lines, y in charts]
    bands: dict[str, list[tuple[float, float]]] = {}
    for first, hours, offer, _, _ in spells:
        name = (
            "not priced"
            if not offer
            else f"{offer.fuel}, {offer.method}"
            if offer.fuel
            else "priced"
        )
        band = bands.setdefault(name, [])
        band.append((band.pop()[0] if band and band[-1][1] == first else first, first + hours))
    rows = [
        (f"{name}: {counted(int(sum(b - a for a, b in spans)), 'hour')}", spans)
        for name, spans in sorted(bands.items())
    ]
    return [*plots, ("Fuel and method in use", timeline("Fuel and method in use", rows, axis))]
