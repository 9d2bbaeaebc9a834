"""The starter policies of `policylint init`. A line `#include NAME` stands for `_NAME.fcp`."""

import re

from policylint import files
from policylint.errors import PolicylintError
from policylint.words import suggestion

KINDS = (
    "gas-turbine", "combined-cycle", "dual-fuel", "coal", "oil", "nuclear",
    "landfill-gas", "hydro", "pumped-storage", "wind", "solar", "battery",
)  # fmt: skip


def starter(kind: str) -> str:
    name = re.sub("[ _]", "-", kind.lower())
    if name not in KINDS:
        raise PolicylintError(f"There is no starter named `{kind}`. {suggestion(name, KINDS)}")
    return re.sub(r"(?m)^#include (\w+)\n", lambda match: _text(f"_{match[1]}"), _text(name))


def _text(name: str) -> str:
    return (files.packaged("starters") / f"{name}.fcp").read_text(encoding="utf-8")
