"""Commands whose libraries are in the `editor` extra."""

from importlib.util import find_spec

from policylint.errors import PolicylintError


def require_editor(*modules: str) -> None:
    if not all(map(find_spec, modules)):
        raise PolicylintError(
            "This command needs the `editor` extra. In policylint's folder, install it with: "
            'python -m pip install ".[editor]"'
        )
