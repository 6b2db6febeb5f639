"""`python -m fieldjordan` is the command."""

import sys

from fieldjordan.cli import main

if __name__ == "__main__":
    sys.exit(main())
