from pathlib import Path

import click

from policylint.cli import messages, options
from policylint.lint.discovery import rule_book
from policylint.output.machine import dumps, rule_json
from policylint.output.tables import Table
from policylint.output.templates import render
from policylint.output.text import table_lines
from policylint.words import spoken


@click.command("rules")
@options.format_option("text", "json", "markdown")
@options.rules_dir_option
def command(format: str, rules_dir: tuple[Path, ...]) -> int:
    """List the rules."""
    book = rule_book(rules_dir)
    rules = list(book.rules.values())
    if format == "json":
        click.echo(dumps({"rules": [rule_json(rule) for rule in rules]}), nl=False)
    elif format == "markdown":
        click.echo(render("rules.md", rules=rules), nl=False)
    else:
        rows = [
            (
                rule.name,
                spoken(rule.criterion or "language"),
                rule.severity,
                ", ".join(rule.standards),
            )
            for rule in rules
        ]
        table = Table(("Rule", "Criterion", "Severity", "Standards"), rows)
        messages.echo_lines([*table_lines(table), "`policylint explain RULE` says more."])
    for failure in book.failures:
        messages.tell(failure, "error")
    return 2 if book.failures else 0
