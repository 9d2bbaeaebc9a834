"""The errors that policylint raises on purpose."""


class PolicylintError(Exception):
    """The job could not be done. The message names the place and the cause."""


def reason(error: OSError) -> str:
    """The operating system's words for a failure, without its number."""
    if isinstance(error, PermissionError):
        return "permission denied (if it is open in Word or Excel, close it)"
    words = error.strerror or str(error)
    return words[:1].lower() + words[1:]
