import pytest

from policylint.editing.document import Document
from policylint.editing.names import definitions, names_in, outline, references, rename
from policylint.errors import PolicylintError
from tests.editing.support import SAMPLE, at_cursor
from tests.support import EXAMPLES, edited

TWO_FUELS = """
fuel gas {
  define loss: 1%
  method spot { price: 3 $/MMBtu * (1 + loss) }
}
fuel other_gas {
  like: gas
  cost more { amount: loss * commodity }
}
fuel oil {
  define loss: 2%
  method spot { price: 9 $/MMBtu * (1 + loss) }
}
unit CT1 { fuels: gas, oil }
example "One" {
  unit: CT1
  expect { method: spot }
  expect oil { method: spot }
}
"""


def lines(found):
    return [mention.span.line for mention in found]


def renamed(old, new, name):
    document, offset = at_cursor(old, new)
    return document.edited(rename(document, offset, name)).text


def test_references_are_found_in_a_line_that_does_not_parse():
    document, offset = at_cursor("price: hub", "price: (H|UB + ")
    assert lines(definitions(document, offset)) == [6]
    assert lines(references(document, offset)) == [6, 25, 26, 57]


@pytest.mark.parametrize(
    ("old", "new", "wanted"),
    [
        ("loss: 1%", "|loss: 1%", [3, 4, 8]),
        ("loss: 2%", "|loss: 2%", [11, 12]),
        ("spot { price: 3", "|spot { price: 3", [4, 17]),
        ("spot { price: 9", "|spot { price: 9", [12, 18]),
        ("fuel gas", "fuel |gas", [2, 7, 14]),
        ("fuel oil", "fuel |oil", [10, 14, 18]),
    ],
)
def test_a_name_belongs_to_its_block_and_those_like_it(old, new, wanted):
    assert lines(references(*at_cursor(old, new, text=TWO_FUELS))) == wanted


def test_rename_leaves_words_that_only_look_the_same():
    # `contract` is also a kind of source, and `gas` is in text and in `natural_gas`.
    wanted = edited(SAMPLE, "method contract", "method backup")
    assert renamed("method contract", "method |contract", "backup") == wanted
    wanted = edited(SAMPLE, "fuel gas", 'fuel "Zone 6"', "fuels: gas", 'fuels: "Zone 6"')
    assert renamed("fuels: gas", "fuels: g|as", "Zone 6") == wanted
    assert renamed("hub: 3", "|hub: 3", "m3") == SAMPLE.replace("hub", "m3")


@pytest.mark.parametrize("name", ["supply", "SUPPLY", "month", "or", "two words", "", "3m"])
def test_a_name_that_would_change_the_meaning_is_refused(name):
    with pytest.raises(PolicylintError):
        renamed("source hub", "source |hub", name)


def test_every_name_of_a_large_policy_can_be_renamed_at_once():
    document = Document((EXAMPLES / "heron_point_dual_fuel.fcp").read_text("utf-8"))
    mentions = names_in(document).mentions
    edits = [(*each.span[:2], f"new_{each.symbol.name}") for each in mentions]
    assert len(edits) > 50
    assert document.edited(edits).policy


def test_the_outline_of_a_broken_file():
    found = outline(Document(edited(SAMPLE, "price: supply\n  }", "price: supply")))
    assert [(each.key, each.name) for each in found[2:5]] == [
        ("source", "supply"),
        ("fuel", "gas"),
        ("unit", "CT1"),
    ]
    assert [each.name for each in found[3].inner] == ["spot", "contract"]
