"""Where the tests find the repository, and the samples of each format that a release has written."""

from pathlib import Path

ROOT = Path(__file__).parents[1]
RELEASED = ROOT / "tests" / "released"
