"""Line charts as inline SVG. Floats are used for drawing only."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import pairwise
from math import ceil, floor, log10
from typing import Literal, NamedTuple

from markupsafe import Markup

from policylint.model.curves import HeatCurve
from policylint.output.hours import PLOT_SIZE
from policylint.words import printable

Point = tuple[float, float]
COLORS = ("#1f5fa8", "#c2570c", "#2f7d4f", "#7a4fa3", "#a3334f", "#55606e")
_DASHES = ("", "7 4", "2 3")
_LEFT, _RIGHT, _TOP, _BOTTOM = 62, 18, 32, 42


class Line(NamedTuple):
    """A `marked` line shows its points too. None is a gap."""

    name: str
    points: Sequence[Point | None]
    style: Literal["line", "marked", "dots"] = "line"


def heat_line(name: str, curve: HeatCurve, low: Fraction, high: Fraction) -> Line:
    edges = [low, *(piece.above for piece in curve.pieces[1:]), high]
    points: list[Point | None] = []
    for piece, (start, end) in zip(curve.pieces, pairwise(edges), strict=True):
        outputs = [start + (end - start) * Fraction(n, 24) for n in range(25)]
        points += [*((float(mw), float(piece.quadratic.at(mw))) for mw in outputs), None]
    return Line(name, points)


def ticks(low: float, high: float, most: int = 6) -> list[float]:
    if high - low < 1e-9 * max(1.0, abs(high)):
        high = low + max(1.0, abs(low) / 10)
    rough = (high - low) / most
    power = 10.0 ** floor(log10(rough))
    step = next(power * factor for factor in (1, 2, 5, 10, 20) if power * factor >= rough)
    return [step * n for n in range(floor(low / step + 1e-9), ceil(high / step - 1e-9) + 1)]


def _label(value: float) -> str:
    return f"{value:,.4f}".rstrip("0").rstrip(".") if abs(value) < 1e8 else f"{value:.3g}"


def _text(x: float, y: float, words: str, anchor: str = "middle", extra: str = "") -> Markup:
    template = Markup('<text x="{:.1f}" y="{:.1f}" text-anchor="{}"{}>{}</text>')
    return template.format(x, y, anchor, Markup(extra), printable(words))


def chart(
    title: str,
    lines: Sequence[Line],
    x_name: str,
    y_name: str,
    size: tuple[int, int] = (440, 270),
    x_ticks: Sequence[tuple[float, str]] = (),
    from_zero: bool = True,
) -> Markup:
    """`x_ticks` name places on the horizontal axis, and its first and last are the axis's ends."""
    width, height = size
    points = [point for line in lines for point in line.points if point] or [(0.0, 0.0)]
    xs, ys = [x for x, _ in points], [y for _, y in points] + ([0.0] if from_zero else [])
    across = list(x_ticks) or [(tick, _label(tick)) for tick in ticks(min(xs), max(xs))]
    up = ticks(min(ys), max(ys), 5)

    def x(value: float) -> float:
        share = (value - across[0][0]) / (across[-1][0] - across[0][0])
        return _LEFT + share * (width - _LEFT - _RIGHT)

    def y(value: float) -> float:
        return height - _BOTTOM - (value - up[0]) / (up[-1] - up[0]) * (height - _TOP - _BOTTOM)

    parts: list[Markup] = []
    for tick in up:
        grid = f'<path d="M{_LEFT} {y(tick):.1f}H{width - _RIGHT}" stroke="#dde2e8"/>'
        parts += [Markup(grid), _text(_LEFT - 6, y(tick) + 4, _label(tick), "end")]
    for place, name in across:
        if name:
            mark = f'<path d="M{x(place):.1f} {height - _BOTTOM}v4" stroke="#55606e"/>'
            parts += [Markup(mark), _text(x(place), height - _BOTTOM + 17, name)]
    parts.append(_text((_LEFT + width - _RIGHT) / 2, height - 6, x_name))
    parts.append(
        _text(-(_TOP + height - _BOTTOM) / 2, 12, y_name, extra=' transform="rotate(-90)"')
    )
    left = float(_LEFT)
    for number, line in enumerate(lines):
        color = COLORS[number % len(COLORS)]
        dashes = "" if x_ticks else _DASHES[number % len(_DASHES)]
        parts.append(_drawn(line, x, y, color, dashes, 1.2 if x_ticks else 2))
        if line.name:
            key = Line(
                "", [(left, 12), (left + 20, 12)], "dots" if line.style == "dots" else "line"
            )
            parts += [
                _drawn(key, float, float, color, dashes, 2.5),
                _text(left + 26, 16, line.name, "start"),
            ]
            left += 44 + 6.2 * len(line.name)
    return _svg(title, width, height, parts)


def _svg(title: str, width: int, height: int, parts: list[Markup]) -> Markup:
    opening = Markup(
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {} {}" role="img" aria-label="{}" '
        'font-size="11.5" fill="#39424e" font-family="Segoe UI, Helvetica, Arial, sans-serif">'
    )
    name = printable(title)
    heading = [opening.format(width, height, name), Markup("<title>{}</title>").format(name)]
    return Markup("").join([*heading, *parts, Markup("</svg>")])


def _drawn(
    line: Line,
    x: Callable[[float], float],
    y: Callable[[float], float],
    color: str,
    dashes: str,
    weight: float,
) -> Markup:
    places = [point and f"{x(point[0]):.1f} {y(point[1]):.1f}" for point in line.points]
    pen = f'fill="none" stroke="{color}" stroke-linejoin="round"'
    svg = ""
    if line.style != "dots":
        pairs = zip([None, *places], places, strict=False)
        path = "".join(
            f"{'L' if last else 'M'}{here}" for last, here in pairs if here and here != last
        )
        stroke = f'stroke-width="{weight}" stroke-dasharray="{dashes or "none"}"'
        svg += f'<path d="{path}" {pen} {stroke}/>'
    if line.style in ("dots", "marked"):
        dots = "".join(f"M{place}h0" for place in dict.fromkeys(places) if place)
        radius = 3 if len(places) > 40 else 6
        svg += f'<path d="{dots}" {pen} stroke-width="{radius}" stroke-linecap="round"/>'
    return Markup(svg)


def timeline(
    title: str,
    rows: Sequence[tuple[str, Sequence[tuple[float, float]]]],
    x_ticks: Sequence[tuple[float, str]],
) -> Markup:
    """A band for each row, filled over its intervals."""
    first, last, width = x_ticks[0][0], x_ticks[-1][0], PLOT_SIZE[0]

    def x(value: float) -> float:
        return _LEFT + (value - first) / (last - first) * (width - _LEFT - _RIGHT)

    parts: list[Markup] = []
    for number, (name, intervals) in enumerate(rows):
        top = 18 + number * 36
        path = "".join(
            f"M{x(a):.1f} {top}h{max(0.6, x(b) - x(a)):.1f}v14H{x(a):.1f}z" for a, b in intervals
        )
        parts += [
            _text(_LEFT, top - 5, name, "start"),
            Markup(f'<path d="M{_LEFT} {top}H{width - _RIGHT}v14H{_LEFT}z" fill="#eef1f5"/>'),
            Markup(f'<path d="{path}" fill="{COLORS[number % len(COLORS)]}"/>'),
        ]
    height = 36 * len(rows) + 22
    parts += [_text(x(place), height - 6, name) for place, name in x_ticks if name]
    return _svg(title, width, height, parts)
