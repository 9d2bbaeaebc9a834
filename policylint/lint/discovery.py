"""Finding rules: through the `policylint.rules` entry point, and in folders named by the user."""

import importlib.util
import re
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache, partial
from pathlib import Path
from types import ModuleType
from typing import NamedTuple

from policylint.errors import PolicylintError
from policylint.lint import document_rules, language_rules
from policylint.lint.rule import Criterion, Rule
from policylint.words import closest

GROUP = "policylint.rules"


class RuleBook(NamedTuple):
    """`failures` are plugins that could not be loaded."""

    rules: dict[str, Rule]
    failures: tuple[str, ...]

    def advice(self, name: str) -> str:
        match = closest(name, self.rules)
        return f"Did you mean `{match}`?" if match else "`policylint rules` lists them."

    def named(self, name: str, place: str = "") -> Rule:
        if name not in self.rules:
            raise PolicylintError(f"{place}No rule is named `{name}`. {self.advice(name)}")
        return self.rules[name]


@cache
def rule_book(folders: tuple[Path, ...] = ()) -> RuleBook:
    loaders: list[tuple[str, Callable[[], object]]]
    loaders = [(GROUP, partial(importlib.import_module, GROUP)), *_plugins()]
    for folder in folders:
        paths = sorted(path for path in folder.glob("*.py") if not path.name.startswith("_"))
        if not paths:
            raise PolicylintError(f"{folder} has no rules: it holds no .py file.")
        loaders += [(str(path), partial(_import, path)) for path in paths]
    rules = {rule.name: rule for own in (language_rules, document_rules) for rule in _rules_in(own)}
    failures = []
    for origin, load in loaders:
        try:
            found = list(_rules_in(load()))
        except (Exception, SystemExit) as error:
            failures.append(f"The rules in {origin} could not be loaded: {described(error)}")
            if origin == GROUP:
                raise PolicylintError(failures[-1]) from None
            continue
        for rule in found:
            if rules.setdefault(rule.name, rule) is not rule:
                failures.append(
                    f"{origin} has a second rule named `{rule.name}`, which was not run."
                )
    order = (None, *Criterion)
    ordered = sorted(rules.values(), key=lambda rule: order.index(rule.criterion))
    return RuleBook({rule.name: rule for rule in ordered}, tuple(failures))


def _plugins() -> list[tuple[str, Callable[[], object]]]:
    """Importing the standard finder is slow, so a glance at its files comes first."""
    if all(map(_has_no_plugin, sys.path)):
        return []
    from importlib.metadata import entry_points

    points = sorted(entry_points(group=GROUP), key=lambda point: point.value)
    return [(point.value, point.load) for point in points if point.value != GROUP]


def _has_no_plugin(place: str) -> bool:
    try:
        entries = list(Path(place).iterdir())
    except OSError:
        return not Path(place).is_file()  # An archive may have one.
    for entry in entries:
        name = entry.name
        is_metadata = name.lower().endswith(("-info", ".egg"))
        if is_metadata and not re.match(r"policylint(-\d|\.egg-info)", name):
            with suppress(OSError):
                if GROUP.encode() in (entry / "entry_points.txt").read_bytes():
                    return False
    return True


def described(error: BaseException) -> str:
    return f"{type(error).__name__}: {error}"


def _import(path: Path) -> ModuleType:
    spec = importlib.util.spec_from_file_location(f"policylint_rules_{path.stem}", path)
    assert spec and spec.loader
    module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def _rules_in(loaded: object) -> Iterator[Rule]:
    """An entry point names a rule or a module. A package's modules count if it imports them."""
    if isinstance(loaded, Rule):
        yield loaded
        return
    if not isinstance(loaded, ModuleType):
        raise TypeError("the entry point is neither a rule nor a module")
    for value in list(vars(loaded).values()):
        inner = isinstance(value, ModuleType) and value.__name__.startswith(f"{loaded.__name__}.")
        if inner or isinstance(value, Rule):
            yield from _rules_in(value)
