"""Words that leave a figure to someone's choice or opinion."""

import re

from policylint.wording.reading import Hit, Topic, find, plain, sentence_around

_GUIDE = "MMU Cost-Based Offer Technical Guide, section 1.3.1"
_MAY = (
    r"(?:may|can|might|could|(?:is|are) (?:free|allowed|permitted|authori[sz]ed|entitled) to"
    r"|ha(?:s|ve) (?:the )?(?:\w+ )?(?:right|option|authority|freedom) to)"
)
_ASIDE = r"(?:,[^,.;]{1,60},)?(?: (?:also|then|instead|still|always|\w+ly|at any time))*"
_CHANGE = (
    r"(?:adjust|overr[iu]\w+|overwrit\w+|chang|alter|modif|revis|rais|increas|lower|substitut"
    r"|replac|depart|deviat|disregard|ignor|discard|drop|reject|omit|select|cho[os]+|pick|elect"
    r"|switch|add|appl|us|mark|round|estimat|set|var|declar|exclud|tweak|bump|uplift|amend|enter"
    r"|decid|determin|offer|pric|suspend|waiv|skip|hold|tun|shad|nudg|swap|treat|leav|keep"
    r"|lift|mov|go|includ|carr|reflect|tak|defer|delay|forgo)"
    r"(?:e|y|s|es|ed|ied|en|n|ped)?"
)
_PERSON = (
    r"(?:traders?|desk|managers?|management|schedulers?|supervisors?|staff|analysts?|operators?"
    r"|directors?|buyers?|dispatchers?|seller|engineers?|team|president|superintendent|we|our)"
)
_CHOICE = Topic(
    "a choice that no rule settles",
    _GUIDE,
    (
        rf"{_MAY}{_ASIDE} (?:be (?:\w+ly )?)?{_CHANGE}",
        r"discretion(?:ary)?",
        r"reserves? the right",
        r"overrid(?:e|es|den|ing)",
        r"overrul(?:e|es|ed)",
        r"at (?:its|their|his|her|our|the [\w' ]{1,25}) (?:own |sole )?(?:option|election)",
        r"of (?:its|their|his|her|our|the [\w' ]{1,25}) choosing",
        r"of (?:its|their|his|her|our|the \w+'s) choice",
        r"(?:sees?|thinks?) (?:fit|best)",
        r"deem(?:s|ed)? (?:\w+ ){0,3}(?:appropriate|necessary|reasonable|representative|prudent"
        r"|fit|suitable|best|reliable|unrepresentative|unreliable|advisable|relevant|warranted)",
        rf"{_PERSON} (?:\w+ )?(?:considers?|believes?|feels?|thinks?|judges?|deems?|prefers?"
        r"|decides?|picks?|chooses?|selects?|regards?|expects?|trusts?|likes?|wishes)",
        r"(?:chosen|selected|picked|decided|adjusted|judged|"
        rf"estimated) by (?:\w+ ){{0,3}}{_PERSON}",
        rf"(?:left|up) to (?:\w+ ){{0,3}}{_PERSON}",
        r"(?:as|when|where|if|whenever) (?:\w+ ){0,3}warrant(?:s|ed)?",
        r"(?:as|when|where|if) appropriate",
        r"(?:as|when|where|if) (?:\w+ ){0,2}(?:conditions|circumstances) (?:dictate|require|"
        r"justify)",
        r"(?:adjust|revis|updat|chang|rais|increas|modifi|add)\w* (?:\w+ ){0,3}(?:as|when|"
        r"if|where) "
        r"(?:needed|necessary|required|desired)(?! by)",
        r"(?:finds?|considered|thought|judged) (?:to be )?(?:reasonable|appropriate|fair|suitable)",
        r"subject to (?:\w+ ){0,3}(?:adjustment|override|change without)",
        rf"{_PERSON} (?:sets|determines|adjusts|revises|changes) (?:\w+ ){{0,2}}(?:price|"
        r"cost|number)",
        r"(?:removed|dropped|discarded|excluded|set|determined) by (?:\w+ ){0,2}(?:traders?|desk)",
        rf"{_PERSON}'s (?:own )?(?:number|figure|price|mark)s? (?:prevails?|governs?|is used)",
        r"adjust\w* (?:\w+ ){0,2}(?:for|to|with) (?:\w+ )?(?:market )?conditions",
        r"(?:a|any|an) (?:reasonable|appropriate|suitable) (?:\w+ )?(?:adder|premium|price|margin)",
        r"(?:generally|usually|normally|typically) (?:based|priced|uses?|follows?)",
        r"agreed internally",
        r"case.by.case",
        r"ad.hoc",
        r"from time to time",
        r"as (?:\w+ ){1,2}(?:sees?|views?) (?:it|them)",
        r"without (?:\w+ ){0,2}(?:approval|refiling|notice to pjm)",
        r"manual(?:ly)? (?:adjust|chang|overr|increas|set|select|revis)\w*",
        r"(?:adjusted|changed|set|raised) (?:manually|by hand)",
        r"hand.?picked",
        r"whichever (?:\w+ ){0,6}(?:suits|seems|best|prefers|favou?rable|advantageous|convenient)",
        r"(?:most|more) (?:representative|appropriate|suitable|realistic)",
    ),
    can_be_left_out=False,
)
_OPINION = Topic(
    "an opinion",
    _GUIDE,
    (
        r"judge?ments?",
        r"opinions?",
        r"(?:best|good.faith|rough|internal|own|reasonable|conservative|educated|informal) "
        r"(?:estimates?|guess|view|assessment)",
        rf"{_PERSON}(?:'s|')? (?:\w+ )?(?:estimates?|view|assessment|outlook|expectations?|sense"
        r"|experience|feel|read|call|knowledge|recollection|memory)",
        r"market (?:colou?r|intelligence|feel|knowledge|sentiment|view)",
        r"view of (?:the market|where|what)",
        r"guess\w*",
        r"gut",
        r"ballpark",
        r"^(?:estimated?|assumed|assumption|approximate)(?: by [\w ]+)?\W*$",
        r"rule of thumb",
        r"from memory",
    ),
)
_ESCAPE = Topic(
    "a way out of the policy",
    _GUIDE,
    (
        r"not (?:be )?(?:bound|binding|obliged to follow|required to follow)",
        r"non.?binding",
        r"need not (?:follow|use|apply|be followed|be used|lower|reduce|pass)",
        r"(?:is|are|as) (?:only|merely|just) (?:a |an )?(?:guide\w*|indicative|starting point)",
        r"(?:guid\w+|indicative|illustrative) only",
    ),
    can_be_denied=False,
)
# What PJM, a pipeline or a publisher may change is no choice of the seller's.
_OTHER_PARTY = (
    r"(?:pjm|mmu|imm|monitor|ferc|epa|commission|regulator|agency|state|pipeline|distributor|ldc"
    r"|utility|tariff|publisher|exchange|supplier|railroad|carrier|vendor|laboratory|host|broker"
    r"|platts|argus|ice|opis|eia|oem|maker|manufacturer|insurer|reviewer|auditor|anyone|index)s?"
)


def discretion(text: str) -> list[Hit]:
    lowered = plain(text)
    return [h for h in find(text, (_CHOICE, _OPINION, _ESCAPE)) if not _is_allowed(lowered, h)]


def _is_allowed(text: str, hit: Hit) -> bool:
    before, after = sentence_around(text, hit.start, hit.end)
    phrase = text[hit.start : hit.end]
    if phrase.startswith("judg"):
        # Manual 15 allows it for test data (2.1.3, 2.2.7, 2.4.2), and a price is none.
        return before.endswith("engineering ") and not re.search(r"\bprice", before + after)
    actors = re.findall(rf"\b(?:({_OTHER_PARTY})|{_PERSON})\b", before.rpartition(", ")[2])
    is_subject = re.search(rf"\b{_OTHER_PARTY}(?:'s)?(?: \w+){{0,3}}(?: |, )?$", before)
    if " be " not in phrase and actors and actors[-1] and is_subject:
        return not re.search(rf"\b(?:if|when|where|should)\b[^,]*\b{_OTHER_PARTY}\b[^,]*$", before)
    if re.match(r"(?: to offer| offer)? (?:less|below|lower)\b", after):
        return True  # An offer may always be below its cost.
    leads = rf"^(?:\w+ (?:or|and) )?(?:the |a )?(?:\w+ )?{_OTHER_PARTY} (?:{_MAY}|will|shall)\b"
    if re.search(leads, before) and all(actors) and not re.search(rf"\b{_PERSON}\b", phrase):
        return True
    by_another = rf"^(?: \w+){{0,4}} (?:by|of|under) (?:the |a |its )?(?:\w+ )?{_OTHER_PARTY}\b"
    approval = (
        r"\bonly (?:\w+ ){0,6}(?:approv|fil(?:ing|ed)|revised policy)|\b(?:pjm's|"
        r"pjm) (?:\w+ )?approv"
    )
    if re.search(by_another, after) or re.search(approval, before + phrase + after):
        return True
    # A price that "can vary" does so by itself.
    moves = rf"^{_MAY} (?:chang|var|increas|drop)\w*$"
    return bool(re.match(moves, phrase) and not re.search(rf"\b{_PERSON}\b", before))
