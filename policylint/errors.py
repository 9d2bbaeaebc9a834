"""The errors that policylint raises on purpose."""

from collections.abc import Iterator
from contextlib import contextmanager


class PolicylintError(Exception):
    """The job could not be done. The message names the place and the cause."""


class NeedsSettingError(PolicylintError):
    """A table can be read once the user sets the feed key that the message names."""


@contextmanager
def settings_are(where: str) -> Iterator[None]:
    """Say where that setting goes, when there is no feeds file to put it in."""
    try:
        yield
    except NeedsSettingError as error:
        raise PolicylintError(f"{error} {where}") from None


def own_fault(error: BaseException) -> str:
    """What to say of an error that was not raised on purpose."""
    return f"policylint has a fault of its own ({type(error).__name__}: {error})."


def reason(error: OSError) -> str:
    """The operating system's words for a failure, without its number."""
    if isinstance(error, PermissionError):
        return "permission denied (if it is open in Word or Excel, close it)"
    words = error.strerror or str(error)
    return words[:1].lower() + words[1:]
