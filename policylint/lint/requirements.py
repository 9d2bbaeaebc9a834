"""Manual 15, requirement by requirement, and the questions that it leaves to a reviewer."""

import tomllib
from functools import cache
from typing import NamedTuple

from policylint import files
from policylint.model.policy import Policy


class Requirement(NamedTuple):
    """It has `rules`, a `question` for the policies that have `when`, or is `out_of_scope`."""

    section: str
    says: str
    rules: tuple[str, ...] = ()
    question: str = ""
    ask_for: str = ""
    when: str = ""
    out_of_scope: str = ""


@cache
def requirements() -> list[Requirement]:
    text = (files.packaged("lint") / "manual15.toml").read_text("utf-8")
    return [
        Requirement(**row | {"rules": tuple(row.get("rules", ()))})
        for row in tomllib.loads(text)["requirement"]
    ]


def features(policy: Policy) -> dict[str, bool]:
    """What a question's `when` can name, besides a type of unit."""
    units, kinds = policy.variants, {source.kind for source in policy.sources}
    fuels = {fuel.type for fuel in policy.fuels}
    maintenance = [item for unit in units for item in unit.maintenance]
    return {
        "several": len(policy.units) > 1,
        "fuel": bool(fuels),
        "gas": "natural_gas" in fuels,
        "solid": bool(fuels & {"coal", "biomass", "waste"}),
        "inventory": any(source.is_stock_cost for source in policy.sources),
        **{kind: kind in kinds for kind in ("contract", "quotes")},
        "intraday": "real_time" in policy.terms.markets,
        "emissions": any(unit.emissions for unit in units),
        "operating": any(unit.operating for unit in units),
        "maintenance": bool(maintenance),
        **{kind: any(m.kind == kind for m in maintenance) for kind in ("ltsa", "default")},
        "cyclic": any(item.cyclic_factors for item in maintenance),
        "start": any(unit.starts for unit in units),
        "soak": any(s.soak_time or s.net_generation for unit in units for s in unit.starts),
        "opportunity": any(unit.opportunity_costs for unit in units),
        "regulation": any(unit.regulation for unit in units),
        "reserve": any(unit.synchronized_reserve for unit in units),
    }


def questions_for(policy: Policy) -> list[Requirement]:
    has = features(policy) | {unit.type: True for unit in policy.units}
    return [own for own in requirements() if own.question and has.get(own.when)]
