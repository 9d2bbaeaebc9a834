from fractions import Fraction
from pathlib import Path

import click

from policylint.cli import locations, market_options, messages, options
from policylint.data.operation import read_operation
from policylint.errors import PolicylintError
from policylint.output.fit import block_lines, fit_json, left_out_json, plot, remarks
from policylint.output.machine import dumps
from policylint.studies.fit import fit, left_out_in_words, usable


def _mw(_: click.Context, __: click.Parameter, value: float | None) -> Fraction | None:
    if value is not None and not 0 <= value < 1e9:
        raise click.BadParameter("it must be zero or more MW.")
    return None if value is None else Fraction(str(value))


@click.command("fit")
@click.argument("table", type=options.PATH)
@click.option("--mw", metavar="COLUMN", help="Output in MW. Found by itself in an EPA file.")
@click.option("--heat", metavar="COLUMN", help="Heat input in MMBtu/h. Likewise.")
@click.option("--min-mw", type=float, callback=_mw, metavar="N", help="Leave out lower outputs.")
@click.option("--break", "above", type=float, callback=_mw, metavar="MW", help="For duct firing.")
@click.option(
    "--station-service", type=float, callback=_mw, metavar="MW", help="Subtract this, for net MW."
)
@click.option("--rising", is_flag=True, help="The best fit with x2 >= 0, whose offer never falls.")
@market_options.where_option
@options.spelling_options
@market_options.date_format_option
@click.option("--plot", "picture", type=options.PATH, help="Also draw the fit, in an .svg file.")
@options.format_option("text", "json")
def command(
    table: Path,
    mw: str | None,
    heat: str | None,
    min_mw: Fraction | None,
    above: Fraction | None,
    station_service: Fraction | None,
    rising: bool,
    where: dict[str, str],
    sheet: str | None,
    decimal: str | None,
    date_format: str | None,
    picture: Path | None,
    format: str,
) -> None:
    """Fit a heat input curve to operating data."""
    if picture and picture.suffix.lower() not in (".svg", ".html"):
        raise click.UsageError("--plot writes an .svg or .html file, which any browser opens.")
    locations.keep_inputs(picture, table)
    with market_options.settings_are_options():
        samples, is_gross, warnings = read_operation(
            table, mw, heat, where, sheet, decimal, date_format
        )
    points, left_out = usable(samples, min_mw or Fraction(0), station_service or Fraction(0))
    try:
        found = fit(points, above, rising)
    except PolicylintError as error:
        dropped = left_out_in_words(left_out) or "none"
        raise PolicylintError(f"{table}: {error} Rows left out: {dropped}.") from None
    if is_gross and station_service is None:
        warnings.append(
            "The output is gross MW, and offers are in net MW, so the curve understates the heat "
            "for each MW offered. --station-service subtracts the difference."
        )
    best_rising = fit(points, above, rising=True) if found.falls else None
    if best_rising:
        warnings.append(
            "x2 is negative, so the offer would fall as output rises, which PJM does not accept. "
            "--rising gives the best fit with x2 >= 0."
        )
    messages.warn(warnings)
    if format == "json":
        counts = {"points": len(points), "left_out": left_out_json(left_out)}
        extra = {"rising": fit_json(best_rising) if best_rising else None, "warnings": warnings}
        click.echo(dumps(fit_json(found) | counts | extra), nl=False)
    else:
        lines = [f"# {remark}" for remark in remarks(found, points, left_out)]
        lines += block_lines(found, table.name)
        if best_rising:
            lines.append(f"# The best fit with x2 >= 0 has R squared {float(best_rising.r2):.4f}:")
            lines += [f"# {line}" for line in block_lines(best_rising, table.name)]
        messages.echo_lines(lines)
    if picture:
        messages.emit(plot(found, points), picture)
