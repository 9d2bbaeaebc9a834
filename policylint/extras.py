"""Libraries that only some commands need."""

import sys
from importlib.util import find_spec

from policylint.errors import PolicylintError

_LIBRARIES = {"editor": ("pygls", "starlette", "uvicorn"), "opportunity": ("highspy",)}


def require_extra(extra: str, *modules: str) -> None:
    """The advice names the libraries, so that it works with no copy of the source at hand."""
    if not all(map(find_spec, modules)):
        python = f'"{sys.executable}"' if " " in sys.executable else sys.executable
        raise PolicylintError(
            f"This command needs the extra `[{extra}]`. "
            f"To add it, run: {python} -m pip install {' '.join(_LIBRARIES[extra])}"
        )
