"""The ``lcs`` command."""

import sys

from . import _native


def main() -> int:
    """Run the command, which takes over this process's signals."""
    return _native.main(["lcs", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
