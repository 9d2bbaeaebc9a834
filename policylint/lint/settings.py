"""Settings: from the command line, over those found from the working folder."""

from datetime import date
from pathlib import Path
from typing import Any, Literal, NamedTuple

from policylint import files, limits, market
from policylint.errors import PolicylintError

STANDARDS = {"mmu": "the market monitor's standard", "pjm": "PJM's standard"}
SEVERITIES = ("error", "warning", "note")


class Settings(NamedTuple):
    """`rules_dirs` runs code, so no settings file can set it."""

    standard: str = "mmu"
    select: tuple[str, ...] = ()
    ignore: tuple[str, ...] = ()
    fail_on: str = "error"
    waivers: bool = True
    max_points: int = market.OFFER_POINTS
    as_of: date | None = None
    rules_dirs: tuple[Path, ...] = ()
    file: str = ""


def find_settings(folder: Path) -> Settings:
    """The nearest `policylint.toml`, or `pyproject.toml` with `[tool.policylint]`."""
    for parent in (folder, *folder.parents):
        for name in ("policylint.toml", "pyproject.toml"):
            if (path := parent / name).is_file() and (table := _table(path)) is not None:
                shown = Path(*[".."] * len(folder.relative_to(parent).parts), name).as_posix()
                return _validated(table, shown)
    return Settings()


def _table(path: Path) -> Any:
    if path.name == "pyproject.toml":
        text = files.decode(files.read_bytes(path, limits.SETTINGS_BYTES), path)
        if "tool.policylint" not in text and "[tool]" not in text:
            return None
    from policylint.toml import read_toml

    table = read_toml(path)
    tool = table.get("tool")
    if isinstance(tool, dict) and (path.name == "pyproject.toml" or len(table) == 1):
        return tool.get("policylint")
    return None if path.name == "pyproject.toml" else table


def _validated(table: Any, name: str) -> Settings:
    from pydantic import Field

    from policylint.toml import Section, validated

    class SettingsFile(Section):
        standard: Literal["mmu", "pjm"] = "mmu"
        select: list[str] = Field(default_factory=list)
        ignore: list[str] = Field(default_factory=list)
        fail_on: Literal["error", "warning", "note"] = "error"
        waivers: bool = True
        max_points: int = Field(market.OFFER_POINTS, ge=1, strict=True)

    if isinstance(table, dict) and {"rules-dir", "rules_dir"} & set(table):
        raise PolicylintError(f"{name}: settings cannot load code. Pass --rules-dir instead.")
    read = validated(SettingsFile, table, name)
    return Settings(
        read.standard,
        tuple(read.select),
        tuple(read.ignore),
        read.fail_on,
        read.waivers,
        read.max_points,
        file=name,
    )
