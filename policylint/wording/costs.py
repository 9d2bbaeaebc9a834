"""Words for costs that an offer may not include."""

import re

from policylint.wording.reading import Hit, Topic, find, plain, sentence_around

_MANUAL, _GUIDE = "PJM Manual 15, section", "MMU Cost-Based Offer Technical Guide, section"
_CHARGE = r"(?:charges?|fees?|costs?|rates?|payments?|premiums?|adders?|invoices?|expenses?|bills?)"
_PERIOD = r"(?:monthly|annual|yearly|quarterly)"
_BARRED = (
    Topic(
        "a fixed cost",
        f"{_GUIDE} 1.1",
        (
            r"reservations?",
            rf"demand {_CHARGE}",
            rf"capacity {_CHARGE}",
            r"(?:reserved|firm|contracted) (?:\w+ )?capacity",
            r"(?:contract|ft|firm|storage) demand",
            r"capacity release",
            r"standby service",
            r"deficiency (?:payments?|charges?)",
            r"(?:allocated|corporate|administrative|admin) (?:\w+ )?(?:costs?|allocations?|"
            r"expenses?)",
            r"capital expenditures?|capex",
            r"fixed (?:storage|transport\w*|service|handling) (?:fees?|charges?)(?! (?:per|"
            r"on each) )",
            r"(?:staff|plant|operator) labou?r",
            rf"(?:customer|standby|stand-by|standing|facilities|meter|availability) {_CHARGE}"
            r"(?<!invoices)(?<!invoice)",
            rf"(?:fixed|flat) (?:{_PERIOD} (?:\w+ ){{0,2}})?(?:costs?|charges?|leases?|"
            r"payments?|o&m)"
            r"(?! (?:per|on each|for each|a) (?:mmbtu|dth|ton|gallon|barrel|mwh|start))",
            rf"fixed {_PERIOD}",
            rf"{_PERIOD} (?:\w+ ){{0,2}}(?:lease|rent|rental|retainer|subscription|minimum)s?",
            rf"{_PERIOD} (?:\w+ )?fees?(?! (?:per|on each|for each) )(?! invoice| statement)",
            r"(?:tank|land|site|office|terminal|trailer) leases?",
            r"rent(?:al|als|s)?(?! (?:\w+ ){0,3}(?:per|each|by the) (?:ton|gallon|barrel|load))",
            r"(?:owed|due|payable|charge of [^ ]+|fee of [^ ]+) (?:each|every|per|a) (?:day|"
            r"month|year)",
            r"minimum (?:bill|take|volume charge)s?",
            r"take.or.pay",
            r"(?:avoidable cost rate|acr|capacity offer|rpm offer)s?",
            r"retainers?",
            r"subscriptions?",
            r"lump.sum",
            r"(?:carrying|holding|financing) (?:costs?|charges?)",
            r"working capital",
            r"interest(?! in)",
            r"depreciation",
            r"debt service",
            r"capital (?:recovery|costs?|charges?)",
            r"return on (?:equity|capital|investment)",
            r"(?:property|real estate|income|franchise) tax(?:es)?",
            r"(?:county|property|land|tax) assessments?",
            r"insurance(?! carrier| restriction| limit)",
            r"overheads?",
            r"general and administrative",
            r"g&a",
            r"back.office",
            r"salar(?:y|ies|ied)",
            r"payroll|time.?sheets?",
            r"wages",
            r"straight.time",
            r"letters? of credit",
            r"(?:security guards?|site security|legal fees|decommissioning)",
        ),
    ),
    Topic(
        "a pipeline penalty",
        f"{_MANUAL} 2.2.2",
        (
            r"penalt(?:y|ies)(?! factor)",
            r"unauthori[sz]ed",
            r"(?:without|beyond|in excess of) (?:[\w']+ ){0,2}(?:authori[sz]ation|permission|"
            r"consent)",
            r"(?<!authorized )(?<!authorised )overruns?",
            r"(?:ofo|flow order) (?:charges?|fees?|violations?|exposure)",
            r"fines",
            r"in violation of",
        ),
    ),
    Topic(
        "a balancing charge for ratable take or a change of ownership",
        f"{_MANUAL} 2.2.2",
        (
            r"ratabl[ey]",
            r"(?:uniform|even|equal) hourly (?:takes?|flows?)",
            r"cash.?outs?",
            r"imbalance (?:charges?|fees?|costs?)",
            r"(?:take|taken|flow)s? (?:\w+ ){0,3}(?:evenly|uniformly)",
            r"(?:selling|sold|sell).back",
            r"balancing (?:\w+ ){0,6}(?:ownership|owner|acquisition)",
        ),
    ),
    Topic(
        "a true-up of earlier estimates",
        f"{_MANUAL} 2.2.2",
        (
            r"true.?ups?",
            r"trued up",
            r"catch.?up",
            r"under.?(?:recover|collect|estimat)\w*",
            r"unrecovered",
            r"adjust\w* for (?:last|prior|previous|earlier|past) (?:[\w']+ ){0,2}estimates?",
            r"recover\w* (?:\w+ ){0,3}losses(?! (?:in|on) the (?:pipe|line))",
            r"f[ae]ll(?:en)? short",
            r"shortfalls?",
            r"make.whole",
            r"prior.period",
            r"(?:recover|recoup|compensat|correct|reconcil|mak\w+ up)\w* (?:[\w']+ ){0,5}"
            r"(?:last|prior|previous|earlier|past) (?:[\w']+ ){0,3}"
            r"(?:shortfalls?|loss(?:es)?|estimates?|errors?|variances?|deficits?|differences?)",
            r"(?:last|prior|previous|earlier|past) (?:[\w']+ ){1,3}(?:shortfalls?|variances?)",
        ),
    ),
    Topic(
        "a risk premium or margin",
        f"{_GUIDE} 2.1",
        (
            r"risks?(?! of (?:damage|failure))",
            r"volatility",
            r"uncertainty",
            r"contingenc(?:y|ies)",
            r"cushion",
            r"buffer(?! tank)",
            r"hedg(?:e|es|ing)",
            r"option premiums?",
            r"scarcity",
            r"(?:weather|cold|winter|illiquidity) premiums?",
            r"^margin$",
            r"price (?:swings?|spikes?|movements?|protection)",
            r"(?:safety|profit|trading|marketing|our|seller's|desk) margins?",
            r"profits?",
            r"mark.?ups?",
        ),
    ),
)
_UNALLOWABLE = (
    Topic(
        "work on systems that do not wear with output",
        f"{_MANUAL} 2.6.1.3",
        (
            r"buildings?",
            r"roof(?:s|ing)?(?! tubes)",
            r"hvac",
            r"air.condition\w+",
            r"compressed.air",
            r"(?:instrument|service|plant) air",
            r"closed.cooling",
            r"heat.trac\w+",
            r"freeze.protection",
            r"winteri[sz]\w+",
            r"control.room",
            r"software",
            r"reactor safety",
            r"(?:fish|wildlife|recreation\w*|boat ramp|visitors?)",
            r"(?:fire protection|landscaping|grounds|janitorial|paving|painting|fencing|snow)",
        ),
    ),
    Topic(
        "preventive work that the calendar causes",
        f"{_MANUAL} 2.6.1.3",
        (
            r"(?:vibration|infrared|thermographic) (?:surveys?|analysis|monitoring)",
            r"oil (?:sampling|samples|analysis)",
            r"condition(?:ing)? monitoring",
            r"(?:time|calendar).based",
        ),
    ),
    Topic(
        "weather damage",
        f"{_MANUAL} 2.6.1.3",
        (
            r"lightning",
            r"(?:levee|floodwaters?|earthquake|blizzard|icing|polar vortex|high winds?)",
            r"(?:\w*storms?|hurricane|tornado|derecho|hail|hailstorm|flood|flooding|frozen|froze)",
            r"(?:weather|freeze|ice|wind) (?:damage|events?|corrosion)",
        ),
    ),
    Topic(
        "an upgrade",
        f"{_MANUAL} 2.6.1.3",
        (
            r"upgrad(?:e|es|ed|ing)",
            r"uprat(?:e|es|ed|ing)",
            r"enhancements?",
            r"add(?:s|ed|ing)? [\d.]+ mw",
            r"(?:increase|raise|improve|boost)s? (?:[\w']+ ){0,3}(?:output|capacity|efficiency)",
        ),
    ),
    Topic(
        "irregular work or life extension",
        f"{_GUIDE} 2.3.1",
        (
            r"life.extension",
            r"exten\w+ (?:[\w']+ ){0,3}life",
            r"(?:operator|human) (?:error|mistake)",
            r"mis.?operation",
            r"improper\w*",
            r"forced.outages?",
        ),
    ),
    Topic(
        "the labor of regular staff",
        f"{_MANUAL} 2.6.2",
        (
            r"(?:regular|base|normal) (?:pay|hours|shifts?|time|staff|labou?r)",
            r"(?:operators?'?|operations|operating) (?:overtime|staff|crew|labou?r)",
            r"(?:to|who) (?:run|operate) the (?:unit|plant)",
        ),
    ),
)
_CALENDAR = Topic(
    "work that the calendar causes",
    f"{_MANUAL} 2.6.1.3",
    (
        r"(?:semi|bi)?-?annual(?:ly)?",
        r"(?:bi|tri)ennial(?:ly)?",
        r"(?:yearly|quarterly|monthly|weekly|daily)",
        r"(?:every|each|once a|twice a|once per) (?:[\w-]+ )?"
        r"(?:year|quarter|month|week|spring|fall|autumn|summer|winter)s?",
        r"every \d+ days",
        r"by the calendar",
        r"(?:calendar|fixed|periodic) (?:schedule|interval)s?",
    ),
)
_REGARDLESS = Topic(
    _CALENDAR.what,
    _CALENDAR.authority,
    (
        r"whether or not (?:\w+ ){0,4}(?:runs?|operat\w+|ran|moves?|flows?|used|burn\w*|taken)",
        r"even (?:if|when) (?:\w+ ){0,3}(?:idle|off.?line|not run\w*|no \w+)",
        r"regardless of (?:run|hours|op|us|volume|burn|through)\w*",
    ),
    can_be_denied=False,
)
_OWED_REGARDLESS = _REGARDLESS._replace(what=_BARRED[0].what, authority=_BARRED[0].authority)
# Paperwork keeps a calendar too, and wear may be repaired in a yearly outage (M15 2.6.1.2).
_PAPERWORK = (
    r"(?:invoic|report|statement|review|updat|approv|bill|submi|fil(?:e[ds]?|ing)\b|ledger|escalat"
    r"|averag|total|cost|spend|spent|expense|record|log|reading|post|index|summar|calculat|comput"
    r"|adder|generat|output|purchas|deliver|usage|consum|fee|emission|data|outage|reconcil|paid|clos[ei])"
)


def barred_costs(text: str) -> list[Hit]:
    """Those that no part of an offer may include."""
    return find(text, (*_BARRED, _OWED_REGARDLESS))


def unallowable_maintenance(text: str) -> list[Hit]:
    """Replacing what can no longer be bought is no upgrade."""
    is_obsolete = bool(re.search(r"obsole|no longer", plain(text)))
    return [
        hit
        for hit in find(text, _UNALLOWABLE)
        if not (is_obsolete and hit.what == "an upgrade") and not _is_a_name(text, hit)
    ]


def _is_a_name(text: str, hit: Hit) -> bool:
    """Part of the name of a firm."""
    return bool(re.match(r"(?: [A-Z]\w+){0,3},? (?:Co|Inc|LLC|Corp|Company)\b", text[hit.end :]))


def calendar_work(text: str) -> list[Hit]:
    def is_paperwork(hit: Hit) -> bool:
        before, after = sentence_around(plain(text), hit.start, hit.end)
        if re.search(r"(?:inspect|chang|clean|replac|overhaul|survey|flush)\w*$", before.strip()):
            return False
        if hit.phrase.lower().endswith(("al", "ly")) and not re.match(r" *(?:$|[,)]| by )", after):
            head = re.split(r"\b(?:of|for|and|at|in|on|from|under|by|with)\b|,", after)[0]
            if re.search(r"\b(?:inspect|chang|clean|replac|overhaul|survey|flush|borescop)", head):
                return bool(re.match(r" outage", head))
            if head.strip():
                return bool(re.search(rf"\b{_PAPERWORK}", head))
        return bool(re.search(rf"\b{_PAPERWORK}\w*(?: \w+){{0,2}},? *$", before))

    return [hit for hit in find(text, (_CALENDAR, _REGARDLESS)) if not is_paperwork(hit)]
