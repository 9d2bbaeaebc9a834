"""Text that fills a field and says nothing."""

import re

from policylint.wording.reading import plain, said

_NOTHING = """
    n a na none nil null no not applicable available avail tbd tba tbc todo to do be is will
    determined decided provided supplied confirmed advised added completed filled follow come later
    pending unknown missing blank empty placeholder xx xxx xxxx yet in needed required evidence
    record records kept
"""
_POINTERS = """
    see per as above below previous previously prior earlier same ditto attached attachment
    attachments elsewhere on file files request upon various misc miscellaneous other etc internal
    standard usual normal typical customary general documents documentation document docs support
    supporting backup data information info sources source notes note it its this that these the an
    our we us me have has can ask trust yes ok okay fine approved known discussed agreed stated and
    or of if for with by at from all some practice industry company historical history experience
    reasons reason business management necessary just because applies apply exempt waived waiver
    paperwork refer made consistent long based years common knowledge
    always done so market later date self explanatory last year plant manager lorem ipsum documented
"""
_CITED = (
    r"(?:(?:approv|test|measur|meter|permit|contract|tariff|invoic|stud|report|certif|exempt|audit"
    r"|inspect|bulletin|schedul)\w*|letters?|agreements?|orders?|sections?|clauses?|manual|ferc|oem"
    r"|ltsa|e-?mails?|logs?|records?|attachment|docket|pjm|mmu|monitor|\d{4})"
)


def _words(text: str) -> set[str]:
    return set(re.findall(r"[^\W_]+", plain(text)))


def is_empty(text: str) -> bool:
    """Whether it is certain to say nothing, as `n/a`, `TBD` and a dash do."""
    words = {word for word in _words(text) if len(word) > 1}
    if words & {"record", "records", "evidence", "available"} and len(words) == 1:
        return False
    return words <= set(_NOTHING.split())


def is_vague(text: str) -> bool:
    """Whether it points at nothing in particular, as `see above` and `on file` do."""
    words = _words(text)
    return is_empty(text) or words <= set((_NOTHING + _POINTERS).split())


def cites_something(reason: str) -> bool:
    """Whether a reason points at an approval, a document, a test or a date."""
    return not is_vague(reason) and bool(said(reason, _CITED))
