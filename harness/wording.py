"""Numbers in sentences."""


def counted(count: int, noun: str) -> str:
    """`1 program`, `2 programs`"""
    return f"{count} {noun}{'' if count == 1 else 's'}"
