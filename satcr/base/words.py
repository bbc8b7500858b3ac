"""Numbers in sentences."""


def counted(count: int, singular: str, plural: str = "") -> str:
    """As in "1 edge" and "2 edges". The plural need be given only if it is not the singular with an s."""
    if count == 1:
        return f"1 {singular}"
    return f"{count} {plural or singular + 's'}"
