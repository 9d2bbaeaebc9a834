"""What the tests share."""

import csv
import io
import json
import os
import shutil
from pathlib import Path

import pytest
from click.testing import CliRunner

import policylint
from policylint.cli import cli
from policylint.pricing.examples import run_example
from policylint.pricing.submitted import rounded_offer
from policylint.testing import sample

ROOT = Path(__file__).parent.parent
EXAMPLES = ROOT / "examples"
SOUND = sorted(path for path in EXAMPLES.glob("*.fcp") if path.stem != "flawed")
DUAL_FUEL, HENRY_HUB, FLAWED = (
    EXAMPLES / f"{name}.fcp" for name in ("dual_fuel_ct", "henry_hub", "flawed")
)


def shared(name):
    path = ROOT.parent / "shared" / name
    if not path.exists():
        pytest.skip(f"../shared/{name} is not on this machine")
    return path


def program(*names):
    found = next(filter(None, map(shutil.which, names)), None)
    if not found:
        stop = pytest.fail if os.environ.get("POLICYLINT_REQUIRE_PROGRAMS") else pytest.skip
        stop(f"{names[0]} is not installed")
    return found


def run(*arguments, status=0):
    result = CliRunner().invoke(cli, [str(a) for a in arguments], catch_exceptions=False)
    assert "fault of its own" not in result.stderr, result.stderr
    assert status is None or result.exit_code == status, result.output
    return result


def run_json(*arguments, status=0):
    return json.loads(run(*arguments, "--format", "json", status=status).stdout)


def write(name, content):
    """A file in the test's own folder, which is the working folder."""
    path = Path(name)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def edited(path, *pairs):
    text = path.read_text("utf-8") if isinstance(path, Path) else path
    for old, new in zip(pairs[::2], pairs[1::2], strict=True):
        assert old in text, old
        text = text.replace(old, new)
    return text


def changed(changes):
    """The sample policy with changes, in which `; ` stands for a new line."""
    return sample(changes.replace("; ", "\n"))


def example_run(changes):
    policy = policylint.loads(changed(changes))
    return run_example(policy, policy.examples[0])


def offer_of(changes):
    outcome = example_run(changes)
    assert outcome.choice, outcome.error
    return rounded_offer(outcome.choice.offer)


def rows_of(text):
    return list(csv.DictReader(io.StringIO(text)))


def write_rows(name, rows):
    text = io.StringIO()
    writer = csv.DictWriter(text, list(dict.fromkeys(key for row in rows for key in row)))
    writer.writeheader()
    writer.writerows(rows)
    return write(name, text.getvalue())


def source(name, kind, unit, covers="gas_day", posted="day_before: 09:00"):
    return (
        f'source {name} {{ kind: {kind}; measured_in: {unit}; publisher: "P"; covers: {covers}; '
        f'posted {posted}; record: "R" }}\n'
    )


def priced_by(price):
    return f"fuel gas {{ method only {{ price: {price} }} }}\n"


def offer(shape, *points):
    written = ", ".join(f"{mw} MW" for mw in points)
    slope = "yes" if shape == "sloped" else "no"
    return f"offer {{ shape: {shape}; points: {written}; use_offer_slope: {slope} }}"


def unit(*fields):
    return "unit CT1 {\n" + "\n".join(fields) + "\n}\n"


def heat(x2, x1, x0, more=""):
    return f'heat_input {{ x2: {x2}; x1: {x1}; x0: {x0}; evidence: "Test"\n{more} }}'


def adder(amount, *more, name="extra", block="operating", kind="water"):
    return f"{block} {name} {{ kind: {kind}; amount: {amount}\n" + "\n".join(more) + " }"


def given(*lines):
    return "example { given {\n" + "\n".join(lines) + "\n} }\n"
