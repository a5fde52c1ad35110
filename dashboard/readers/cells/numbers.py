"""Numbers as people write them, and the marks that stand in their place."""

import math
import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from dashboard.hydrology.arrays import FloatArray
from dashboard.readers.account import Decision, Question
from dashboard.readers.cells.words import fold

DASHES = frozenset({"-", "--", "---", "–", "—", "_", "ـ", "‐", "‑", ".", "·"})
_TRACES = frozenset(map(fold, ("t", "tr", "trace", "traces", "traza", "ip", "inap", "ttu", "сл", "следы", "iz", "أثر")))
_NOUGHTS = frozenset(map(fold, ("nil", "dry", "zfl", "sec", "seco", "nt", "néant", "прсх", "kuru")))
_MISSING = frozenset(
    {"na", "n/a", "n.a", "nan", "null", "none", "m", "missing", "nd", "n/d", "n.d", "s/d", "sd", "nr", "no data"}
    | {"nodata", "x", "xx", "xxx", "?", "mq", "н/д", "нет", "yok", "#n/a", "#value!", "#div/0!", "#ref!", "<na>"}
)
_PLAIN = re.compile(r"-?\d{1,30}(?:\.\d*)?")
_GROUP_MARKS = " '’\u00a0\u202f\u2009"
_UNIT_WORDS = r"mm|MM|мм|ملم|cm|in|inch|inches|millimet(?:re|er)s|cfs|m[³39]/s|l/s|°[CF]"
_NUMBER = re.compile(
    rf"[(\[~>]?\s*(?P<sign>[-+−–]?)(?P<digits>\d{{1,3}}(?:[{_GROUP_MARKS}]\d{{3}})+(?:[.,]\d+)?|[.,]?\d[\d.,]*)"
    rf"(?P<power>[eE][-+]?\d{{1,3}})?\s*(?P<flag>[)\]]|[*#^]{{1,2}}|[A-Za-z]|%|°|(?P<unit>{_UNIT_WORDS}))?"
)
_GROUPED = {
    ",": re.compile(r"[1-9]\d{0,2}(?:,\d{2,3})*,\d{3}(?:\.\d*)?"),
    ".": re.compile(r"[1-9]\d{0,2}(?:\.\d{3})+(?:,\d*)?"),
}
_EITHER = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
DECIMAL_CHOICES = {"point": "Point: 1,234.5", "comma": "Comma: 1.234,5"}


def is_trace(cell: str) -> bool:
    """Rain too slight to measure."""
    return fold(cell).rstrip(".") in _TRACES or re.fullmatch(r"<\s*0?[.,]\d+", cell) is not None


def is_nought(cell: str) -> bool:
    return fold(cell) in _NOUGHTS


def is_missing(cell: str) -> bool:
    return not cell.strip("*./ ") or fold(cell).rstrip(".") in _MISSING


def is_mark(cell: str) -> bool:
    return cell in DASHES or is_missing(cell) or is_trace(cell.replace("<9", "<0")) or is_nought(cell)


def is_number(cell: str) -> bool:
    return not math.isnan(to_number(cell))


def has_flag(cell: str) -> bool:
    """Whether a number carries a letter, star or bracket, as estimates do."""
    match = _NUMBER.fullmatch(cell)
    return bool(match and ((match["flag"] and not match["unit"]) or cell[0] in "(~>["))


def units_written(cells: Iterable[str]) -> set[str]:
    """The units that stand in the cells themselves, as in "12 mm"."""
    matches = (_NUMBER.fullmatch(cell) for cell in cells if cell[-1:].isalpha() and len(cell) < 60)
    return {match["unit"] for match in matches if match and match["unit"]}


def _decimal_mark(digits: str) -> str | None:
    """The decimal mark that the digits prove: None if they have no mark, or could be read both ways."""
    if _EITHER.fullmatch(digits):
        return None
    if _GROUPED[","].fullmatch(digits):
        return "."
    if _GROUPED["."].fullmatch(digits):
        return ","
    return next((mark for mark in ".," if mark in digits), None)


def to_number(cell: str, decimals: str = ".") -> float:
    """The number in a cell, or NaN. In one such as 1,234 the mark is decimal only if it is among `decimals`."""
    if "." in decimals and _PLAIN.fullmatch(cell):
        return float(cell)
    match = _NUMBER.fullmatch(cell) if len(cell) < 60 else None
    if not match:
        return math.nan
    digits = match["digits"]
    mark = _decimal_mark(digits) or next((mark for mark in decimals if mark in digits), decimals[0])
    grouping = "," if mark == "." else "."
    if grouping in digits and not _GROUPED[grouping].fullmatch(digits):
        return math.nan
    digits = digits.translate({ord(sign): None for sign in _GROUP_MARKS + grouping}).replace(",", ".")
    try:
        value = float(digits + (match["power"] or ""))
    except ValueError:
        return math.nan
    return math.nan if math.isinf(value) else -value if match["sign"] not in ("", "+") else value


def to_numbers(cells: Sequence[str], decimals: str = ".") -> FloatArray:
    known = {cell: to_number(cell, decimals) for cell in set(cells)}
    return np.fromiter(map(known.__getitem__, cells), float, len(cells))


@dataclass(frozen=True)
class DecimalMarks:
    """The marks that are decimal in a column, with the decision if there was one to make."""

    marks: str
    decision: Decision | None = None


def _digits_of(cells: Iterable[str]) -> list[str]:
    return [match["digits"] for cell in cells if len(cell) < 60 and (match := _NUMBER.fullmatch(cell))]


def find_decimal_marks(
    cells: Collection[str], beside: Iterable[str], separator: str, given: str | None
) -> DecimalMarks:
    """Judge by the column, then by the cells `beside` it, then by the separator, which is empty in a workbook."""

    def decided(value: str, reason: str, doubt: str = "", marks: str = "") -> DecimalMarks:
        # A workbook's own numbers always come with a point.
        marks = marks or ("." if value == "point" else "," if separator else ",.")
        return DecimalMarks(marks, Decision("decimal", "Decimal mark", value, reason, DECIMAL_CHOICES, doubt))

    if given:
        return decided(given, "as you chose")
    if "," not in "".join(cells) and (not separator or any(_decimal_mark(cell) for cell in cells if is_number(cell))):
        return DecimalMarks(".")
    digits = _digits_of(cells)
    unclear = sorted(text for text in digits if _EITHER.fullmatch(text) and (separator or "," in text))
    proven = {mark for text in digits if (mark := _decimal_mark(text))}
    if unclear and not proven:
        proven = {mark for text in _digits_of(beside) if (mark := _decimal_mark(text))}
    if len(proven) == 2:
        doubt = "The file has both decimal points and decimal commas, and each is read as a decimal mark."
        return decided("comma", "both marks occur", doubt, ".,")
    if proven:
        return decided("point" if "." in proven else "comma", "from the numbers")
    if not unclear:
        return DecimalMarks(".")
    example = unclear[0]
    among_hundreds = any(text.isdigit() and len(text) in (2, 3) for text in digits)
    if "." in example and not (among_hundreds and separator != ","):
        doubt = f"The point in {example} is read as a decimal mark, not as a thousands mark."
        return decided("point", "from the numbers", doubt) if separator in (";", "\t") else DecimalMarks(".")
    if "," in example and (separator == "," or (separator == ";" and not among_hundreds)):
        value, marks = ("point", ".") if separator == "," else ("comma", ",")
        return decided(value, "from the separator", f"{example} is read as {to_number(example, marks):g}.")
    raise Question(f"Is the mark in {example} a decimal mark or a thousands mark?", "decimal", DECIMAL_CHOICES)
