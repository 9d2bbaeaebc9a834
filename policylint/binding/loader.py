"""From a file or text to a Policy, or to the faults that prevent one."""

import re
from collections.abc import Mapping
from contextlib import suppress
from hashlib import sha256
from pathlib import Path
from typing import Annotated

from policylint import files, limits
from policylint.binding.binder import B, bind
from policylint.binding.scope import Scope
from policylint.errors import PolicylintError
from policylint.model.base import Block
from policylint.model.examples import Given, GivenValue, Previous
from policylint.model.figures import Figure
from policylint.model.policy import File, Policy
from policylint.model.schema import FigureIn, One
from policylint.syntax.nesting import parse
from policylint.syntax.source_text import TOP, Fault, InvalidError, LanguageError, SourceText
from policylint.syntax.tree import Node

# The heading of a `policy` block, even one that lacks its title or its brace.
_POLICY_BLOCK = (
    r"""(?im)(?:^|\r)[^\w\n#]{0,80}policy\b"""
    r"""(?:[^\n{]{0,300}\{|[ \t]*["“][^\n]{0,300}\n\s{0,80}(?:\{|\w+:))"""
)


class ProseError(PolicylintError):
    """A file is a document in prose, which can be read but not run."""

    def __str__(self) -> str:
        return (
            f"{self.args[0]} is a document in prose, with no policy file in it. `policylint check` "
            "reads it, and `policylint transcribe` starts a policy file from it."
        )


def read_text(path: Path) -> SourceText:
    """A policy file, or the one that a filing encloses."""
    suffix = path.suffix.lower()
    if suffix in files.WORD_SUFFIXES:
        return _enclosed(path)
    with files.opened(path, limits.OFFERS_BYTES) as stream:
        data = stream.read(limits.POLICY_BYTES + 1)
    if suffix == ".pdf" or (suffix in files.TEXT_SUFFIXES and _is_prose(data)):
        raise ProseError(path)
    return _text_of(data, path)


def _is_prose(data: bytes) -> bool:
    if files.document_kind(data):
        return False
    return not re.search(_POLICY_BLOCK, data.decode(files.encoding_of(data), "replace"))


def _enclosed(path: Path) -> SourceText:
    from policylint.documents.enclosure import enclosure_of
    from policylint.documents.package import Package

    filing = files.read_bytes(path, limits.DOCUMENT_BYTES)
    if not (enclosure := enclosure_of(Package(filing, str(path)))):
        raise ProseError(path)
    text = _text_of(enclosure.source, path)
    text.filing = filing
    return text


def _text_of(data: bytes, path: Path) -> SourceText:
    if kind := files.document_kind(data):
        raise PolicylintError(
            f"{path} is {kind}, not a policy. A policy is a plain text file in the policy "
            "language: `policylint init` writes one to start from."
        )
    if len(data) > limits.POLICY_BYTES:
        text = SourceText("", str(path))
        message = f"The file is larger than the limit of {limits.POLICY_BYTES:,} bytes."
        text.faults.append(Fault("limit-exceeded", TOP, message, "Split it, one plant a file."))
        return text
    text = SourceText(files.decode(data, path), str(path), sha256(data).hexdigest())
    text.data = data
    return text


def load_text(text: SourceText) -> Policy:
    return load_tree(text, *parse(text))


def load_tree(text: SourceText, root: Node, faults: list[Fault]) -> Policy:
    scope = Scope(text, root, faults)
    return Policy(_bound(File, root, scope), text, scope.used)


def _bound(model: type[B], root: Node, scope: Scope) -> B:
    with suppress(InvalidError):
        block = bind(model, root, scope)
        if not scope.faults:
            return block
    raise LanguageError(scope.text, scope.faults)


def load_file(path: Path) -> Policy:
    return load_text(read_text(path))


def load_given(policy: Policy, values: Mapping[str, str]) -> tuple[GivenValue | Previous, ...]:
    """Values written as in an example's `given`, from outside the policy."""
    lines = [
        f"{key}{' ' if value.lstrip().startswith('{') else ': '}{value}"
        for key, value in values.items()
    ]
    text = SourceText("\n".join(lines), "given")
    root, faults = parse(text)
    scope = Scope(text, policy.file.syntax, faults)
    scope.bound = {("source", source.name.lower()): source for source in policy.sources}
    scope.bound |= {("fuel", fuel.name.lower()): fuel for fuel in policy.fuels}
    return _bound(Given, root, scope).lines


def load_figure(written: str) -> Figure:
    """A fixed figure such as `20 ton`, from outside any policy."""
    text = SourceText(f"figure: {written}", "figure")
    root, faults = parse(text)
    return _bound(_Figure, root, Scope(text, root, faults)).figure


class _Figure(Block):
    labelled = None

    figure: Annotated[Figure, One(FigureIn(), "Any figure")]
