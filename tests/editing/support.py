"""What the tests of editing and its faces share."""

import sys

from policylint import files
from policylint.editing.document import Document
from tests.support import edited, write

SAMPLE = (files.packaged("lint") / "sample.fcp").read_text("utf-8")
POLICYLINT = [sys.executable, "-m", "policylint"]
GAP = ("when: otherwise", "when: hub > 99 $/MMBtu")

_ENDLESS_RULE = '''
import pathlib, time
from policylint.plugin import Criterion, rule

@rule("endless", Criterion.OFFER)
def endless(policy):
    """Stands for a proof that takes very long."""
    print("A rule's own output must not reach the editor.", flush=True)
    if "Endless" in policy.title:
        pathlib.Path("started").touch()
        time.sleep(600)
    return ()
'''


def endless_rule():
    """The options for a rule that hangs on a policy titled Endless, once it has made `started`."""
    return ["--rules-dir", str(write("own/endless.py", _ENDLESS_RULE).parent)]


def at_cursor(*pairs, text=SAMPLE):
    """The sample with changes, and the offset of the `|` in them."""
    text = edited(text, *pairs)
    return Document(text.replace("|", "")), text.index("|")
