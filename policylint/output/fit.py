"""A fitted heat input curve: a block to paste, JSON, and a plot."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from policylint.model.curves import Point, Quadratic
from policylint.output.plots import Line, chart, heat_line
from policylint.output.terminal import safe
from policylint.quantities.numbers import fixed, plain
from policylint.studies.fit import REASONS, Fit, left_out_in_words


def _coefficients(quadratic: Quadratic) -> dict[str, str]:
    return {name: plain(value) for name, value in quadratic._asdict().items()}


def fit_json(fit: Fit) -> dict[str, Any]:
    first, *others = fit.curve.pieces
    return {
        **_coefficients(first.quadratic),
        "r2": fixed(fit.r2, 6),
        "rms_error": f"{fit.error:.2f}",
        "above": [{"mw": plain(p.above), **_coefficients(p.quadratic)} for p in others],
    }


def left_out_json(left_out: Counter[str]) -> dict[str, int]:
    return {
        reason: left_out[reason]
        for reason in REASONS
        if left_out[reason] or reason != "not_a_number"
    }


def remarks(fit: Fit, points: Sequence[Point], left_out: Counter[str]) -> list[str]:
    low, high = min(points)[0], max(points)[0]
    rates = (
        f"{fixed(fit.curve.at(mw) / mw)} at {plain(mw, 1)} MW"
        for mw in (low, (low + high) / 2, high)
    )
    return [
        f"Fitted to {len(points):,} points from {plain(low)} to {plain(high)} MW.",
        f"Left out: {left_out_in_words(left_out) or 'none'}.",
        f"R squared is {fixed(fit.r2, 4)}. The typical (RMS) error is {fit.error:,.1f} MMBtu/h.",
        f"Average heat rate, MMBtu/MWh: {', '.join(rates)}.",
    ]


def block_lines(fit: Fit, file: str) -> Iterator[str]:
    first, *others = fit.curve.pieces
    name = safe(file).translate(dict.fromkeys(map(ord, '"“”„')))
    yield "heat_input {"
    yield from (f"  {key}: {value}" for key, value in _coefficients(first.quadratic).items())
    yield f'  evidence: "Least squares fit to {name}"'
    for piece in others:
        yield f"  above {plain(piece.above)} MW {{"
        yield from (f"    {key}: {value}" for key, value in _coefficients(piece.quadratic).items())
        yield "  }"
    yield "}"


def plot(fit: Fit, points: Sequence[Point]) -> str:
    dots = Line("operating data", [(float(mw), float(heat)) for mw, heat in points], "dots")
    curve = heat_line("fitted curve", fit.curve, min(points)[0], max(points)[0])
    names = ("Output, MW", "Heat input, MMBtu/h")
    return str(chart("Heat input", [dots, curve], *names, (760, 440), from_zero=False))
