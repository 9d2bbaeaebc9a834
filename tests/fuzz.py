"""What must hold for any input. `python -m tests.fuzz policy|table` searches with atheris."""

import sys
import tempfile
from contextlib import suppress
from datetime import date
from pathlib import Path


def policy(data):
    """Any text is checked without a crash, and formatting it is safe."""
    from policylint import LanguageError
    from policylint.lint.runner import Inspection
    from policylint.lint.settings import Settings
    from policylint.output.terminal import findings_text
    from policylint.syntax.formatter import formatted
    from policylint.syntax.source_text import SourceText

    text = SourceText(data.decode(errors="replace"), "p.fcp")
    review = Inspection(text, Settings()).review()
    assert not review.failures
    assert review.findings or review.passed
    findings_text(review)
    with suppress(LanguageError):
        tidy = SourceText(formatted(text), "p.fcp")
        assert formatted(tidy) == tidy.text
        assert Inspection(tidy, Settings()).review().verdict == review.verdict


def table(data, folder=Path()):
    """Any bytes are read, as any kind of table, or refused with a message."""
    from policylint import PolicylintError
    from policylint.data.feeds import Feed
    from policylint.data.ledgers import read_ledger
    from policylint.data.observations import Wanted, observe
    from policylint.data.offers import OfferStore, Scope, Spelling
    from policylint.data.operation import read_operation
    from policylint.data.plausibility import doubts
    from policylint.quantities.units import measure

    path, store, price = folder / "t.csv", OfferStore(folder / "t.db"), measure("$/ton")
    path.write_bytes(data)
    store.database.unlink(missing_ok=True)
    feed, period = Feed(file=str(path)), (date(2027, 1, 1), date(2027, 1, 9))
    for covers, kind in (("day", "index"), ("hour", "index"), ("month", "quotes")):
        with suppress(PolicylintError):
            wanted = Wanted("x", price, covers, kind)
            list(doubts(observe(feed, wanted), wanted, price, period))
    with suppress(PolicylintError):
        read_ledger(feed, "x", price)
    with suppress(PolicylintError):
        read_operation(path, None, None, {})
    with suppress(PolicylintError):
        list(store.fill(path, Spelling(), Scope(None, None, None)))
        list(store.offers(store.bidders[0]))


def seeds(target):
    examples = Path(__file__).parent.parent / "examples"
    if target == "policy":
        return [path.read_bytes() for path in sorted(examples.glob("*.fcp"))]
    return [path.read_bytes()[:300] for path in sorted(examples.glob("data/*.csv"))] + [
        b"Date;Entry;Tons;Price;Heat (Btu/lb)\n13.01.2027;delivery;1.000,5;(60,00);12000\n",
        b"utc,unit,slope,no_load,mw1,price1\n2027-01-04T05:00Z,CT1,no,930.00,50,21.82\n",
        b'OP_DATE,OP_HOUR,OP_TIME,MW,heat\n"Jan 2, 2018",0,1,50,$600\n',
    ]


def main():
    import atheris

    target, *options = sys.argv[1:]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        test = policy if target == "policy" else lambda data: table(data, folder)
        (corpus := folder / "corpus").mkdir()
        with atheris.instrument_imports(include=["policylint"]):
            for number, seed in enumerate(seeds(target)):
                test(seed)
                (corpus / str(number)).write_bytes(seed)
        atheris.Setup([sys.argv[0], str(corpus), *options], test)
        atheris.Fuzz()


if __name__ == "__main__":
    main()
