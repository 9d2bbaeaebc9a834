"""The units of one or many policies, with the market data that prices them."""

import pickle
from collections.abc import Mapping
from datetime import date
from pathlib import Path
from typing import NamedTuple

from policylint.binding.loader import load_file, load_tree
from policylint.data.account import Account
from policylint.data.market_data import Library, MarketData
from policylint.errors import PolicylintError
from policylint.model.policy import Policy
from policylint.parallel import ordered_map
from policylint.pricing.compiled import CompiledPricer
from policylint.pricing.pricer import Pricer
from policylint.pricing.sharing import Shared
from policylint.words import suggestion


class Member(NamedTuple):
    """A unit. `policy` is its file's name within the fleet.

    `parsed` is that file's text and tree, pickled, so that no worker need read or parse it again.
    """

    policy: str
    unit: str
    points: int
    pjm_id: str
    has_services: bool
    has_configurations: bool
    effective: date
    expires: date | None
    parsed: bytes


class Fleet:
    """It holds one policy at a time, so memory does not grow with their number."""

    def __init__(
        self, paths: Mapping[str, Path], library: Library, feeds: Path | None, is_folder: bool
    ) -> None:
        self.paths, self.library, self.feeds, self.is_folder = paths, library, feeds, is_folder
        self._loaded: tuple[str, Policy, MarketData] | None = None
        self._shared = Shared()

    def __reduce__(self) -> tuple[object, ...]:
        library = Library(self.library.feeds, *self.library.period)
        return Fleet, (self.paths, library, self.feeds, self.is_folder)

    def load(self, name: str, parsed: bytes = b"") -> tuple[Policy, MarketData]:
        if not self._loaded or self._loaded[0] != name:
            policy = load_tree(*pickle.loads(parsed)) if parsed else load_file(self.paths[name])
            self._loaded = (name, policy, MarketData(policy, self.library))
        return self._loaded[1:]

    def pricer(self, member: Member) -> Pricer:
        policy, data = self.load(member.policy, member.parsed)
        return Pricer(policy, policy.unit(member.unit), data)

    def compiled(self, member: Member, every_schedule: bool) -> CompiledPricer:
        self._shared = self._shared.trimmed()
        return CompiledPricer(self.pricer(member), self._shared, every_schedule)

    @property
    def files(self) -> list[Path]:
        data = (path for feed in self.library.feeds.values() for path in feed.files)
        return list(dict.fromkeys(filter(None, (*self.paths.values(), self.feeds, *data))))

    def accounts(self) -> list[Account]:
        """How each table was read. Any that only a worker has read is read again here."""
        for name in self.paths:
            if len(self.library.accounts) < len(self.library.feeds):
                self.load(name)
        return [account for own in self.library.accounts.values() for account in own]

    def survey(self, unit: str | None) -> tuple[list[Member], list[str]]:
        """The units to price and the warnings. Every input is read, so errors come first."""
        members: list[Member] = []
        warnings: dict[str, None] = {}
        sources: set[str] = set()
        for own, names, said in ordered_map(self._survey, list(self.paths), least=24, batch=8):
            members += own
            sources.update(names)
            warnings |= dict.fromkeys(said)
        for name in self.library.feeds:
            if name not in sources:
                advice = suggestion(name, sorted(sources))
                raise PolicylintError(f"There is data for `{name}`, but no such source. {advice}")
        chosen = [member for member in members if not unit or member.unit.lower() == unit.lower()]
        if unit and not chosen:
            advice = suggestion(unit, dict.fromkeys(member.unit for member in members))
            raise PolicylintError(f"No unit is named `{unit}`. {advice}")
        return chosen, list(warnings)

    def _survey(self, name: str) -> tuple[list[Member], list[str], list[str]]:
        policy, data = self.load(name)
        parsed = pickle.dumps((policy.text, policy.file.syntax, [])) if len(self.paths) > 1 else b""
        members = [
            Member(
                name,
                unit.name,
                max(len(variant.offer.points) for variant in unit.variants),
                unit.pjm_id,
                any(each.regulation or each.synchronized_reserve for each in unit.variants),
                unit.variants[0].configuration is not None,
                policy.terms.effective,
                policy.terms.expires,
                parsed,
            )
            for unit in policy.units
        ]
        return members, [source.name.lower() for source in policy.sources], data.warnings
