"""`python -m satcr`, the same program as `satcr`."""

import sys

from satcr.cli import main

if __name__ == "__main__":
    sys.exit(main())
