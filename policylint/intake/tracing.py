"""A policy file beside the prose that it states: each figure, and each clause."""

from collections.abc import Iterator
from pathlib import PurePath
from textwrap import dedent
from typing import NamedTuple

from policylint import market
from policylint.documents import facts
from policylint.documents.clauses import Clause, is_example, without_number
from policylint.documents.figures import Mention, mentions
from policylint.documents.passages import Passage
from policylint.documents.reading import Document
from policylint.intake.agreement import agree
from policylint.intake.stated_figures import StatedFigure, claims_in, figures_in
from policylint.lint.review import ClauseReview, Finding
from policylint.lint.rule import Problem
from policylint.model.policy import Policy
from policylint.syntax.source_text import TOP
from policylint.syntax.tree import Node
from policylint.words import listed

# What the market or arithmetic fixes, so that a policy file need not state it.
_UNDERSTOOD = (
    f"{market.ADDER_SHARE * 100}%, ${market.ADDER_CAP}/MWh, ${market.ADDER_CEILING}/MWh, "
    f"{market.STORAGE_LOSS_HOURS} hours, 65 minutes, 2,000 pounds, 2,000 lb/ton, 42 gallons, "
    "42 gal/bbl, 100%, 1,000,000 Btu, 1,000,000 Btu/MMBtu, $0.01, 24 hours"
)
_HELP = "Correct whichever is wrong, or add the figure to the other."


class ProseFigure(NamedTuple):
    figure: Mention
    clause: Clause
    passage: Passage
    is_example: bool


class Tracing:
    def __init__(self, policy: Policy, document: Document) -> None:
        self.text, self.units, self.document = policy.text, policy.units, document
        self.name = PurePath(document.path).name
        self.claims = list(claims_in(policy.file.syntax, policy.text))
        self.stated = list(figures_in(policy.file.syntax, policy.text))
        self.written = list(_written(document))

    def only_in_prose(self) -> Iterator[ProseFigure]:
        understood = [
            StatedFigure(each, TOP, Node(TOP, "", None)) for each in mentions(_UNDERSTOOD)
        ]
        # One of each set that `agree` cannot tell apart.
        known = {(s.figure.quantity, s.is_taken_off, s.block.key): s for s in self.stated}.values()
        seen = set()
        for each in self.written:
            figure, key = each.figure, (each.clause.label, each.figure.quantity)
            if each.is_example or not figure.is_stated or not figure.number or key in seen:
                continue
            seen.add(key)
            is_understood = any(agree(figure, own) and _is_alike(figure, own) for own in understood)
            if not is_understood and not any(agree(figure, own) for own in known):
                yield each

    def only_in_policy(self) -> Iterator[Problem]:
        distinct = {
            (each.clause.label, each.is_example, each.figure.quantity, each.figure.text): each
            for each in self.written
        }
        for own in (each for each in self.stated if each.figure.is_stated):
            # A tariff that is looked up may have its figure only where an example uses it.
            homes = [
                each.clause
                for each in distinct.values()
                if (not each.is_example or (own.block.key == "source" and each.figure.measure))
                and agree(each.figure, own)
            ]
            claimed = [claim.label for claim in self.claims if claim.block is own.block]
            if not homes:
                yield Problem(own.span, f"{own.figure.text} is nowhere in {self.name}.", _HELP)
            elif claimed and not any(c.is_example or any(map(c.is_under, claimed)) for c in homes):
                message = (
                    f"{own.figure.text} is not in clause {listed(claimed, 'or')} of {self.name}, "
                    f"which this block states. It is in {homes[0].name}."
                )
                yield Problem(own.span, message, "Correct the figure, or the block's `clause`.")
        ids = [fact.value for fact in facts.unit_ids(self.document)]
        for unit in self.units:
            if ids and unit.pjm_id and str(unit.pjm_id) not in ids:
                message = (
                    f"PJM unit ID {unit.pjm_id} is not in {self.name}, which has {listed(ids)}."
                )
                yield Problem(unit.place("pjm_id"), message, "Correct whichever is wrong.")
        for claim in self.claims:
            if not any(clause.is_under(claim.label) for clause in self.document.clauses):
                message = f"{self.name} has no clause {claim.label}."
                yield Problem(claim.span, message, "Use its number, or its heading in quotes.")

    def blocks_of(self, clause: Clause) -> list[Node]:
        return list(dict.fromkeys(c.block for c in self.claims if clause.is_under(c.label)))

    @property
    def unclaimed(self) -> list[Clause]:
        return [c for c in self.document.clauses if c.states_a_rule and not self.blocks_of(c)]

    def clause_reviews(self, findings: list[Finding]) -> Iterator[ClauseReview]:
        """A finding in the policy file goes with the innermost block that claims a clause."""

        def innermost(finding: Finding) -> Node | None:
            blocks = (
                c.block for c in self.claims if finding.line in self.text.lines_of(c.block.extent)
            )
            return max(blocks, key=lambda block: block.extent.start, default=None)

        homes = [(finding, None if finding.place else innermost(finding)) for finding in findings]
        for clause in self.document.clauses:
            blocks, place = self.blocks_of(clause), self.place(clause)
            own = [finding for finding, home in homes if home in blocks or finding.place == place]
            if clause.states_a_rule or blocks or own:
                rules = [(block.span.line, self._own_text(block)) for block in blocks]
                yield ClauseReview(clause.name, clause.text.split("\n"), rules, own)

    def place(self, clause: Clause) -> str:
        return f"{clause.name} of {self.name}"

    def _own_text(self, block: Node) -> str:
        """Without the inner blocks that claim clauses of their own."""
        inner = [c.block for c in self.claims if c.block in block.items]
        lines = []
        for number in self.text.lines_of(block.extent):
            line = self.text.lines[number - 1]
            holder = next(
                (each for each in inner if number in self.text.lines_of(each.extent)), None
            )
            if holder is None:
                lines.append(line)
            elif number == holder.extent.line:
                lines.append(line.partition("{")[0] + "{ … }")
        return dedent("\n".join(line for line in lines if line.strip()))


def _is_alike(figure: Mention, understood: StatedFigure) -> bool:
    """Only the constant itself is understood, and not what is left of it or made from it."""
    return not figure.measure or figure.number == understood.figure.number


def _written(document: Document) -> Iterator[ProseFigure]:
    for clause in document.clauses:
        is_aside = clause.is_example
        for passage in clause.passages:
            is_aside = is_aside or is_example(passage)
            text = without_number(passage.flat).rjust(len(passage.text))
            for figure in mentions(text, passage.kind == "row"):
                lead = text[: figure.start].rpartition(". ")[2].lower()
                is_instance = "for example" in lead or "for instance" in lead
                yield ProseFigure(figure, clause, passage, is_aside or is_instance)
