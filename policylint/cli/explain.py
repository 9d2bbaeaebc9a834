from pathlib import Path
from textwrap import fill, indent

import click

from policylint.cli import options
from policylint.lint.discovery import rule_book
from policylint.output.terminal import styled
from policylint.words import listed, spoken


@click.command("explain")
@click.argument("name", metavar="RULE")
@options.rules_dir_option
def command(name: str, rules_dir: tuple[Path, ...]) -> None:
    """Say what a rule finds and why, with examples."""
    rule = rule_book(rules_dir).named(name.lower())
    facts = f"{rule.severity}; {spoken(rule.criterion or 'language')}; {listed(rule.standards)}"
    parts = [f"{styled(rule.name)} ({facts})", fill(rule.what, 88), fill(rule.why, 88)]
    for label, example in (("Bad", rule.bad), ("Good", rule.good)):
        if example:
            parts.append(f"{styled(label)}:\n{indent(example, '    ')}")
    if rule.authority:
        parts.append(fill(f"Source: {rule.authority}.", 88))
    click.echo("\n\n".join(filter(None, parts)))
