"""Tables drawn with bars and dashes, as in Markdown or the output of a database."""

import re
from collections.abc import Sequence

_RULE = re.compile(r"[-=_+|:`\s─━═┼┬┴├┤┌┐└┘]+")
_STROKE = re.compile(r"[-=_`─━═]{3}|:-|-:")
_EMPHASIS = re.compile(r"\*\*([^*]+)\*\*")


def is_rule(cells: Sequence[str]) -> bool:
    """Whether a row is only a line drawn across the table."""
    text = " ".join(cells)
    return bool(_RULE.fullmatch(text) and _STROKE.search(text))


def unruled(lines: Sequence[str]) -> list[str] | None:
    """The lines of a table between bars, with tabs for the bars and its rules left empty. None for other text."""
    filled = [line.strip() for line in lines[:200] if line.strip()]
    barred = [line for line in filled if line[0] in "|│" and line[-1] in "|│"]
    if len(barred) < max(2, len(filled) / 3):
        return None
    lines = [line.replace("│", "|") for line in lines]
    rows = [[_EMPHASIS.sub(r"\1", cell.strip()) for cell in _between_bars(line.strip())] for line in lines]
    head = next(place for place, line in enumerate(lines) if line.lstrip().startswith("|"))
    # Further down, dashes between bars stand for values.
    return [
        "" if (place == head + 1 or "|" not in line) and _RULE.fullmatch(line) else "\t".join(row)
        for place, (line, row) in enumerate(zip(lines, rows, strict=True))
    ]


def _between_bars(line: str) -> list[str]:
    return line.removeprefix("|").removesuffix("|").split("|")
