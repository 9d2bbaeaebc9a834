"""`python -m policylint`."""

import os
import sys

if __name__ == "__main__":
    # The working folder is on the path, where a file beside a policy could pose as a module.
    if not sys.flags.safe_path and sys.path[0] == os.getcwd():  # noqa: PTH109
        del sys.path[0]

    from policylint.cli import main

    main()
