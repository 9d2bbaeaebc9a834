"""Finding rules: through the `policylint.rules` entry point, and in folders named by the user."""

import importlib.util
import sys
from collections.abc import Callable, Iterator
from functools import cache, partial
from importlib.metadata import entry_points
from pathlib import Path
from types import ModuleType
from typing import NamedTuple

from policylint.errors import PolicylintError
from policylint.lint import language_rules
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
    points = sorted(
        entry_points(group=GROUP), key=lambda point: (point.value != GROUP, point.value)
    )
    if not points or points[0].value != GROUP:
        raise PolicylintError("The built-in rules were not found. Install policylint with pip.")
    loaders: list[tuple[str, Callable[[], object]]] = [(p.value, p.load) for p in points]
    for folder in folders:
        paths = sorted(path for path in folder.glob("*.py") if not path.name.startswith("_"))
        if not paths:
            raise PolicylintError(f"{folder} has no rules: it holds no .py file.")
        loaders += [(str(path), partial(_import, path)) for path in paths]
    rules = {rule.name: rule for rule in _rules_in(language_rules)}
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
