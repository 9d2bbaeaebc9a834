"""Quick, seeded fuzzing. HYPOTHESIS_PROFILE=long searches further."""

import re
from contextlib import suppress

from hypothesis import given as for_all
from hypothesis import strategies as st
from hypothesis.extra.lark import from_lark
from lark import Lark

import policylint
from policylint.output.word.filing import document
from policylint.output.workbook.writer import examples_workbook
from tests import fuzz
from tests.support import ROOT, changed, source

GRAMMAR = Lark((ROOT / "grammar/policy.lark").read_text("utf-8"), start="value")
TERMINALS = {
    "NAME": (
        "hub supply desk stock cut hour month day market rebid "
        "yes commodity latest mean count available fifo max"
    ),
    "QUANTITY": "0|1|-2.5|3 $/MMBtu|7 days|50%|1e9 $/MMBtu|2 MW",
    "DATE": "2027-05-01 1900-01-01 2199-12-31",
    "TEXT": '"prose"',
    "TIME": "14:00",
    "MEASURE": "$/MMBtu",
    "OR": "or",
    "AND": "and",
    "NOT": "not",
}
expressions = from_lark(
    GRAMMAR,
    explicit={
        name: st.sampled_from([f" {word} " for word in words.split("|" if "|" in words else None)])
        for name, words in TERMINALS.items()
    },
)
SOURCES = source("desk", "quotes", "$/MMBtu") + source("cut", "notice", "yes_no")
SOURCES += 'source stock { kind: inventory; measured_in: $/MMBtu; record: "R" }\n'


@for_all(expressions, st.sampled_from(["when: X; price: supply", "when: yes; price: X"]))
def test_expressions_from_the_grammar(expression, fields):
    method = f"method a {{ {fields} }}; method b {{ when: otherwise; price: supply }}"
    fuzz.policy(changed(f"{SOURCES}fuel gas {{ {method} }}").replace("X", expression).encode())


def damaged(seeds, pattern):
    """A seed with a few of its pieces dropped, repeated, or swapped for those of any seed."""
    pieces = [re.findall(pattern, seed) for seed in seeds]
    spare = st.sampled_from(sorted({piece for own in pieces for piece in own})) | st.binary(
        max_size=3
    )

    @st.composite
    def build(draw):
        own = list(draw(st.sampled_from(pieces)))
        for _ in range(draw(st.integers(1, 3))):
            at = draw(st.integers(0, len(own) - 1))
            own[at] = draw(st.sampled_from([b"", own[at] * 2]) | spare)
        return b"".join(own)

    return build()


@for_all(damaged(fuzz.seeds("policy"), rb"(?s)\w+|."))
def test_policies_with_damaged_words(data):
    fuzz.policy(data)


@for_all(damaged(fuzz.seeds("policy"), rb".*\n"))
def test_whatever_loads_can_be_reported_and_exported(data):
    fuzz.policy(data)
    with suppress(policylint.PolicylintError):
        policy = policylint.loads(data.decode(errors="replace"))
        assert policy.text.sha256 in policylint.report(policy)
        assert document(policy).startswith(b"PK")
        assert examples_workbook(policy).startswith(b"PK")


@for_all(damaged(fuzz.seeds("table"), rb"(?s)\w+|."))
def test_damaged_tables(data):
    fuzz.table(data)
