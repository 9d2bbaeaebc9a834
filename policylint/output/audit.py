"""An audit as text, JSON or HTML. Each takes the units as they arrive and keeps little."""

import json
from collections.abc import Iterable, Iterator
from heapq import nlargest
from pathlib import Path
from shutil import copyfileobj
from tempfile import TemporaryFile
from typing import BinaryIO

from policylint.data.account import Account
from policylint.output.account import view
from policylint.output.hours import hour_name, period_name
from policylint.output.tables import Table, file_table
from policylint.output.templates import render
from policylint.output.terminal import safe
from policylint.quantities.clock import Hour
from policylint.studies.audit import Episode, UnitAudit
from policylint.words import counted, listed, spoken

_LISTED = 200
_PARTS = {"no_load": ("no-load", "$/h"), "incremental": ("incremental price", "$/MWh")}


def _part(key: str) -> tuple[str, str]:
    return _PARTS.get(key) or (f"{key.removeprefix('start_')} start", "$/start")


def _size(episode: Episode) -> str:
    return listed(f"{_part(k)[0]} {over:,} {_part(k)[1]}" for k, over in episode.largest.items())


class Findings:
    """The totals, and the longest episodes, of the units that pass through `watch`."""

    def __init__(self, is_folder: bool) -> None:
        self.is_folder = is_folder
        self.hours = self.overstated = self.unchecked = self.episodes = 0
        self._longest: list[tuple[int, tuple[str, ...], tuple[str, ...]]] = []
        self._unchecked: list[tuple[str, ...]] = []
        self._units: list[tuple[str, ...]] = []

    def name(self, unit: UnitAudit) -> str:
        name = unit.unit or "unnamed unit"
        return f"{name} ({unit.policy})" if self.is_folder and unit.policy else name

    def watch(self, units: Iterable[UnitAudit]) -> Iterator[UnitAudit]:
        for unit in units:
            name, episodes = self.name(unit), unit.episodes
            over, unchecked = (sum(s.hours for s in group) for group in (episodes, unit.unchecked))
            self.hours += unit.hours
            self.overstated += over
            self.unchecked += unchecked
            self.episodes += len(episodes)
            self._units.append(
                (name, spoken(unit.market), *(f"{n:,}" for n in (unit.hours, over, unchecked)))
            )
            self._keep(name, unit, episodes)
            spells = unit.unchecked[: _LISTED + 1 - len(self._unchecked)]
            self._unchecked += [(name, period_name(f, h), f"{h:,}", why) for f, h, why in spells]
            yield unit

    def _keep(self, name: str, unit: UnitAudit, episodes: list[Episode]) -> None:
        firsts = {excess.first: excess for excess in reversed(unit.excesses)}
        for episode in nlargest(_LISTED, episodes, key=lambda episode: episode.hours):
            cap = firsts[episode.first].caps[0]
            part = _part(cap.part)[0] + (f" at {cap.mw} MW" if cap.mw else "")
            when = period_name(episode.first, episode.hours)
            row = (
                name,
                when,
                f"{episode.hours:,}",
                _size(episode),
                listed(episode.causes) or "not known",
            )
            proof = (
                name,
                hour_name(episode.first),
                str(episode.row),
                part,
                f"{cap.submitted:,}",
                f"{cap.allowed:,}",
            )
            self._longest.append((episode.hours, row, proof))
        self._longest = nlargest(_LISTED, self._longest, key=lambda entry: entry[0])

    @property
    def verdict(self) -> str:
        return "fail" if self.overstated else "not_checked" if self.unchecked else "pass"

    @property
    def summary(self) -> str:
        said = f"Audited {counted(self.hours, 'hour')}: "
        if self.overstated:
            said += f"{self.overstated:,} overstated, in {counted(self.episodes, 'episode')}."
        else:
            said += "none found overstated." if self.unchecked else "none is overstated."
        return said + (
            f" {self.unchecked:,} could not be checked, which is not a pass."
            if self.unchecked
            else ""
        )

    def html(self, inputs: Iterable[Path], warnings: list[str], accounts: list[Account]) -> str:
        def cut(more: bool, which: str) -> list[str]:
            return (
                [f"Only the {which} {_LISTED} are listed. The JSON output has them all."]
                if more
                else []
            )

        return render(
            "audit.html",
            findings=self,
            warnings=warnings,
            units=Table(
                ("Unit", "Market", "Hours", "Overstated", "Not checked"), self._units, (2, 3, 4)
            ),
            episodes=Table(
                ("Unit", "When", "Hours", "Over the cap by at most", "Likely cause"),
                [row for _, row, _ in self._longest],
                (2,),
                remarks=cut(self.episodes > _LISTED, "longest"),
            ),
            proofs=Table(
                ("Unit", "First hour", "Row", "Part", "Submitted", "Allowed"),
                [proof for *_, proof in self._longest],
                (2, 4, 5),
            ),
            unchecked=Table(
                ("Unit", "When", "Hours", "Why"),
                self._unchecked[:_LISTED],
                (2,),
                remarks=cut(len(self._unchecked) > _LISTED, "first"),
            ),
            accounts=list(map(view, accounts)),
            files=file_table(inputs),
        )


def write_text(findings: Findings, units: Iterable[UnitAudit], stream: BinaryIO) -> None:
    for unit in units:
        name, lines = f"{safe(findings.name(unit))}, {spoken(unit.market)}", []
        for episode in unit.episodes:
            when = f"{period_name(episode.first, episode.hours)} ({counted(episode.hours, 'hour')})"
            lines.append(f"overstated: {name}, {when}, from row {episode.row}")
            lines.append(f"  over the cap by at most: {_size(episode)}")
            lines.append(f"  likely cause: {listed(episode.causes) or 'not known'}")
        for first, hours, reason in unit.unchecked:
            when = f"{period_name(first, hours)} ({counted(hours, 'hour')})"
            lines += [f"not checked: {name}, {when}", f"  {safe(reason)}"]
        stream.write("".join(f"{line}\n" for line in lines).encode(errors="replace"))
    stream.write(f"{findings.summary}\n".encode())


class _Array:
    def __init__(self, stream: BinaryIO) -> None:
        self.stream, self.separator = stream, b"\n"

    def add(self, item: str) -> None:
        self.stream.write(self.separator + item.encode())
        self.separator = b",\n"


def write_json(findings: Findings, units: Iterable[UnitAudit], stream: BinaryIO) -> None:
    stream.write(b'{"overstated": [')
    with TemporaryFile() as first_spool, TemporaryFile() as second_spool:
        overstated, episodes, unchecked = map(_Array, (stream, first_spool, second_spool))
        for unit in units:
            who = {"unit": unit.unit, "policy": unit.policy, "market": unit.market}
            for excess in unit.excesses:
                parts = [
                    who
                    | {"part": cap.part}
                    | ({"mw": cap.mw} if cap.mw else {})
                    | {"submitted": str(cap.submitted), "allowed": str(cap.allowed)}
                    for cap in excess.caps
                ]
                rests = [json.dumps(part)[1:] for part in parts]
                for hour in map(Hour.numbered, range(excess.first, excess.first + excess.hours)):
                    overstated.add(",\n".join(f'{{"utc": "{hour.utc}", {rest}' for rest in rests))
            for first, hours, row, largest, causes in unit.episodes:
                sizes = {part: str(over) for part, over in largest.items()}
                found = {"hours": hours, "row": row, "largest": sizes, "causes": causes}
                episodes.add(json.dumps({"utc": Hour.numbered(first).utc} | who | found))
            for first, hours, reason in unit.unchecked:
                why = {"hours": hours, "reason": reason}
                unchecked.add(json.dumps({"utc": Hour.numbered(first).utc} | who | why))
        for key, spool in (("episodes", first_spool), ("unchecked", second_spool)):
            stream.write(f'],\n"{key}": ['.encode())
            spool.seek(0)
            copyfileobj(spool, stream)
    totals = {
        "hours": findings.hours,
        "overstated_hours": findings.overstated,
        "unchecked_hours": findings.unchecked,
    }
    stream.write(f"],\n{json.dumps(totals)[1:]}\n".encode())
