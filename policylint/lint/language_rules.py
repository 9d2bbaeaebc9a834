"""The rules that the engine itself reports. Only their documentation lives here."""

from policylint.lint.rule import Severity, documented

_WAIVED = """
    unit CT1 {
      performance_factor: 1.3
      waive "implausible-performance-factor": "%s"
    }"""

syntax = documented(
    "syntax",
    None,
    """A line is not a field, the start of a block or the end of one.

    A policy must read in only one way. The same goes for a decimal comma, a date with slashes,
    and characters that are invisible or look like others.""",
    bad="unit CT1 { performance_factor: 1,02 }",
    good="unit CT1 { performance_factor: 1.02 }",
)
unknown_name = documented(
    "unknown-name",
    None,
    """A source, fuel, unit, function, unit of measure or waived rule does not exist.

    A misspelled name would otherwise be a price that is never there.""",
    bad="unit CT1 { fuels: gass }",
    good="unit CT1 { fuels: gas }",
)
invalid_field = documented(
    "invalid-field",
    None,
    """A field is unknown, missing or out of range, or a word is not in its closed list.

    A field that was silently ignored, or an unknown `kind`, could hide a cost from the rules.""",
    bad="unit CT1 { eco_min: 120 MW }",
    good="unit CT1 { eco_min: 60 MW }",
)
duplicate_name = documented(
    "duplicate-name",
    None,
    """Two blocks of one kind have one name, or a field is given twice.

    A reader could not tell which of the two counts. Letter case makes no difference.""",
    bad="""
        unit CT1 {
          performance_factor: 1.02
          performance_factor: 1.03
        }""",
    good="unit CT1 { performance_factor: 1.03 }",
)
unit_mismatch = documented(
    "unit-mismatch",
    None,
    """A figure's unit does not fit where it stands.

    Units are types. Adding $/MMBtu to $/MWh, or using $/gal without a heat content, gives a
    plausible number that is wrong.""",
    bad="unit CT1 { station_service_rate: 30 $/MMBtu }",
    good="unit CT1 { station_service_rate: 30 $/MWh }",
)
limit_exceeded = documented(
    "limit-exceeded",
    None,
    """A file, line, number or expression is larger than the stated limits.

    The limits lie far above real use. They keep a damaged file from stalling a review.""",
    bad="unit CT1 { performance_factor: 1.0200000000000000000000000000000001 }",
    good="unit CT1 { performance_factor: 1.02 }",
)
unused_waiver = documented(
    "unused-waiver",
    None,
    """A waiver covers no finding.

    A waiver that outlives its cause would hide the next mistake in its block.""",
    Severity.WARNING,
    bad='unit CT1 { waive "implausible-performance-factor": "Tested after the fire" }',
    good=_WAIVED % "Tested after the fire",
)


hollow_waiver = documented(
    "hollow-waiver",
    None,
    """A waiver's reason cites no approval, document or test.

    A reviewer must be able to ask for what the waiver rests on. A reason that says nothing at all,
    such as "n/a", waives nothing.""",
    Severity.WARNING,
    bad=_WAIVED % "We have always done so",
    good=_WAIVED % "Tested after the fire",
)
