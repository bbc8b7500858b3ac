"""`python -m satcr.checker FILE`: the checker with nothing else loaded."""

import sys

from satcr.checker.verify import check


def main(arguments: list[str]) -> int:
    """The exit code is 0 for a valid certificate, 1 for any other, and 2 if there is no verdict."""
    if len(arguments) != 1:
        print("usage: python -m satcr.checker FILE", file=sys.stderr)
        return 2
    try:
        verdict = check(arguments[0])
    except OSError as error:
        print(error, file=sys.stderr)
        return 2
    print(verdict.statement if verdict else f"rejected: {verdict.error}")
    return 0 if verdict else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
