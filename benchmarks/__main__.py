"""Times whole processes, taking turns with yamllint, and prints a Markdown table. Linux only."""

import argparse
import compileall
import os
import statistics
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks import inputs, plants

BIN = Path(sys.executable).parent
DATA = Path(__file__).parents[2] / "shared" / "data"
FLEET = 1_400
COPY = """import csv, sys
with open(sys.argv[1], newline="") as old, open(sys.argv[2], "w", newline="") as new:
    csv.writer(new).writerows(csv.reader(old))"""
Command = tuple[object, ...]
Row = tuple[str, Command, Command | None, int]


def measure(command: Command) -> tuple[float, float, float]:
    """Seconds, the megabytes of the largest process, and the CPU seconds of them all."""
    arguments = [str(BIN / str(command[0])), *map(str, command[1:])]
    start = time.perf_counter()
    process = subprocess.Popen(arguments, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"This failed: {' '.join(arguments)}")
    return time.perf_counter() - start, usage.ru_maxrss / 1024, usage.ru_utime + usage.ru_stime


def replay(path: Path, feeds: Path, years: int, output: Path) -> Command:
    days = ("--from", "2025-01-01", "--to", f"{2024 + years}-12-31")
    return ("policylint", "replay", path, *days, "--feeds", feeds, "-o", output)


def rows(folder: Path, units: int) -> Iterator[Row]:
    """Each has a name, a command, what it is compared with, and a number of runs."""
    one, out = inputs.EXAMPLES / "dual_fuel_ct.fcp", folder / "out.csv"
    fleet, yaml = inputs.policies(folder / "fleet", units), inputs.yaml_files(folder / "y", units)
    feeds, check = inputs.feeds(folder, 1), ("policylint", "check")
    yaml_one = ("yamllint", yaml / "0000.yaml")
    yield "check, one policy / yamllint, one file", (*check, one), yaml_one, 21
    yield (
        f"check, {units:,} policies / yamllint, {units:,} files",
        (*check, fleet),
        ("yamllint", yaml),
        3,
    )
    year = replay(one, feeds, 1, out)
    yield "replay, one unit for a year / yamllint, one file", year, yaml_one, 11
    for part in ("methods", "units", "examples"):
        large, small = ((*check, inputs.grown(folder, part, times)) for times in (60, 6))
        yield f"check, 60 times the {part} / 6 times", large, small, 5
    coal = ("policylint", "replay", inputs.EXAMPLES / "coal_inventory.fcp", *year[3:7], "--data")
    large, small = ((*coal, f"stockpile={inputs.ledger(folder, n)}") for n in (20_000, 2_000))
    yield "replay, 20,000 ledger rows / 2,000", large, small, 5
    yield "replay, ten years / one", replay(one, inputs.feeds(folder, 10), 10, out), year, 3
    if DATA.exists():
        study = inputs.year_study(folder, DATA)
        yield (
            "opportunity-cost, a dual-fuel year",
            ("policylint", "opportunity-cost", study),
            None,
            1,
        )
    copy = ("python", "-c", COPY, out, folder / "copy.csv")
    audit = ("policylint", "audit", fleet, out, "--feeds", feeds)
    yield f"replay, fleet of {units:,} for a year / csv copy", replay(fleet, feeds, 1, out), copy, 1
    yield f"audit, fleet of {units:,} for a year / csv copy", audit, copy, 1
    prose, feeds = plants.plants(folder, units)
    hours = (*plants.YEAR, "--market", "real_time", "--all-schedules", "--feeds", feeds)
    name = f"fleet of {units:,} prose units for a year / csv copy"
    yield f"replay, {name}", ("policylint", "replay", prose, *hours, "-o", out), copy, 1
    yield f"audit, {name}", ("policylint", "audit", prose, out, "--feeds", feeds), copy, 1


def main(only: list[str], units: int) -> None:
    print("| Work | Seconds | Against | Ratio | MB | Against | CPU ratio |")
    print("|---" + "|--:" * 6 + "|")
    with TemporaryDirectory() as folder:
        # As after an ordinary install and one run: bytecode and the grammar's table exist.
        for package in ("policylint", "rules"):
            compileall.compile_dir(inputs.EXAMPLES.parent / package, quiet=1)
        measure(("policylint", "check", inputs.EXAMPLES / "dual_fuel_ct.fcp"))
        for name, command, other, count in rows(Path(folder), units):
            if only and not any(word in name for word in only):
                continue
            runs = [[measure(c) for c in (command, other) if c] for _ in range(count)]
            seconds = [statistics.median(s for s, _, _ in side) for side in zip(*runs, strict=True)]
            memory = [f"{max(mb for _, mb, _ in side):.0f}" for side in zip(*runs, strict=True)]
            against = [f"{seconds[1]:.2f}", f"{seconds[0] / seconds[1]:.2f}"] if other else ["", ""]
            cells = [name, f"{seconds[0]:.2f}", *against, *[*memory, ""][:2]]
            cpu = [statistics.median(s for _, _, s in side) for side in zip(*runs, strict=True)]
            cells.append(f"{cpu[0] / cpu[1]:.2f}" if other else "")
            print(f"| {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    # An audit reads the output of the replay before it, so ask for both: `fleet` or `prose`.
    parser.add_argument("words", nargs="*", help="Only the rows that have one of these.")
    parser.add_argument("--units", type=int, default=FLEET, help="The size of each fleet.")
    options = parser.parse_args()
    main(options.words, options.units)
