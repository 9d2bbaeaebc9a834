import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from policylint.editing.completion import complete
from policylint.editing.diagnostics import diagnose
from policylint.editing.document import Document, Edit
from policylint.editing.help import help_at
from policylint.editing.names import outline, references
from policylint.lint.settings import Settings
from tests.editing.support import SAMPLE, at_cursor


def test_an_edit_keeps_line_ends_and_invisible_characters_that_it_does_not_touch():
    document = Document("\ufeffa: 1  # soft\u00adhyphen\r\nb:\u00a02\r\n")
    at = document.text.index("2")
    edits = [Edit(at, at + 1, "3\nc: 4"), Edit(0, 1, "z")]
    assert document.edited(edits).raw == "\ufeffz: 1  # soft\u00adhyphen\r\nb:\u00a03\r\nc: 4\r\n"


@given(st.text("ab\r\n\u200b\u00a0\ufeff😀", max_size=12))
def test_offsets_go_to_the_editor_and_back(raw):
    document = Document(raw)
    for offset in range(len(document.text) + 1):
        assert document.from_raw(document.to_raw(offset)) == offset


@given(st.text("ab\n", max_size=12), st.text("ab\n", max_size=12))
def test_edits_turn_one_text_into_another(old, new):
    assert Document(old).edited(Document(old).edits_to(new)).text == new


@pytest.mark.parametrize(
    ("pairs", "path"),
    [
        (("price: hub", "price: hub\n|"), ["fuel", "method"]),
        (("  method spot", "  |method spot"), ["fuel"]),
        (("unit CT1 {", "|\nunit CT1 {"), []),
        (("930.00 $/h\n  }\n}\n", "930.00 $/h\n  }\n  |"), ["example"]),
        (("price: hub", "price: (hub +\n    when = |"), ["fuel", "method"]),
    ],
)
def test_the_block_at_a_place_is_known_in_a_broken_file(pairs, path):
    document, offset = at_cursor(*pairs)
    assert [node.key for node in document.frame_at(offset).path] == path


@settings(max_examples=40)
@given(
    st.integers(0, len(SAMPLE)),
    st.sampled_from([0, 1, 30, 5000]),
    st.sampled_from(
        ["", "{", "}", '"', "=", ";", "'", "\n", "(", "\r", "\u202e", "3,5", ":", "5 "]
    ),
)
def test_every_function_answers_in_the_middle_of_any_edit(at, cut, typed):
    document = Document(SAMPLE[:at] + typed + SAMPLE[at + cut :])
    offset, size = min(at + len(typed), len(document.text)), len(document.text)
    assert complete(document, offset).start <= offset
    found = diagnose(document, Settings(select=("unused-waiver",))).diagnostics
    assert bool(found) == (document.policy is None)
    places = [*found, *references(document, offset), *outline(document), help_at(document, offset)]
    assert all(0 <= each.span.start <= each.span.end <= size for each in places if each)
