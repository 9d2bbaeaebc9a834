"""Hours in which a unit can run, but cannot start for want of its start-up fuel."""

from tests.support import changed, rows_of, run, source, unit, write, write_rows

OIL = (
    "fuel oil { type: oil; basis: replacement; "
    "unavailable_when: cut; method a { price: 9 $/MMBtu } }"
)
START = unit("start cold { heat: 10 MMBtu; startup_fuel oil: 5 MMBtu }")


def test_replay_prices_the_energy_and_audit_does_not_pass_a_start():
    path = write("p.fcp", changed(f"{source('cut', 'notice', 'yes_no', 'day')}{OIL}\n{START}"))
    data = (
        "--data",
        "cut=" + str(write("cut.csv", "Date,Notice\n2027-01-12,no\n2027-01-13,yes\n")),
    )
    rows = rows_of(run("replay", path, "--from", "2027-01-12", "--to", "2027-01-13", *data).stdout)
    assert [(row["no_load"], row["start_cold"]) for row in (rows[0], rows[-1])] == [
        ("1860.00", "105.00"),
        ("1860.00", ""),
    ]
    run("audit", path, write_rows("own.csv", rows), *data)
    rows[-1]["start_cold"] = "105.00"
    said = run("audit", path, write_rows("own.csv", rows), *data, status=1).stdout
    assert "a start whose fuel is unavailable" in said
