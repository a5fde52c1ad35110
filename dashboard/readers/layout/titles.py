"""The year, month and station that a title, a sheet's name or a file's name gives to the rows under it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from dashboard.readers.cells.units import unit_in
from dashboard.readers.cells.words import (
    MISSING,
    NOT_THE_YEAR,
    STATION,
    SUMMARY,
    YEAR,
    Words,
    kind_of,
    month_in,
    time_part_of,
    words_of,
)

_YEARS = re.compile(r"(?<![\d.,/-])((?:1[789]|2[01])\d\d)(?:\s*[-/–_]\s*(\d{4}|\d\d)(?![\d/-]))?(?![.,]?\d)")
_LABELLED = re.compile(r"\b([^\W\d]+)[\s:=]+(\d{4}(?:\s*[-/–]\s*\d+)?)")
_NAMED = re.compile(r"#?\s*([^:=]{3,30}?)\s*[:=]\s*(.{1,80})|(\S+) ([^a-z].{0,39})")
_COMMON = Words(
    "daily monthly hourly yearly data record records table tables sheet sheets feuil* hoja planilha tabelle лист sayfa "
    "page part continued cont contd suite copy final new old raw export* values amount* for at in of from to and the "
    "water hydro* de du en la le journali* mensuel* diari* mensual* harian bulanan суточн* месячн* за г"
)


@dataclass(frozen=True)
class TitleYear:
    """`spans` is true of 1991/92. `rival` is another year that the same table is given elsewhere."""

    year: int
    spans: bool
    source: str
    rival: int | None = None


def _years_in(text: str) -> set[tuple[int, bool]]:
    found = set()
    for start, end in _YEARS.findall(re.sub(r"(?<=[^\W\d])[-.]", " ", text)):
        spans = bool(end) and int(end) in (int(start) + 1, (int(start) + 1) % 100)
        found.add((int(start), spans))
        if len(end) == 4 and not spans:
            found.add((int(end), False))
    return found


def year_of(notes: Sequence[str], sheet: str, file: str) -> TitleYear | None:
    """The nearest title counts for most. A line that names several years names none."""
    labelled = [year for note in reversed(notes) for word, year in _LABELLED.findall(note[:400]) if word in YEAR]
    lines = [note for note in reversed(notes) if note in YEAR or note not in NOT_THE_YEAR]
    lines = [line for line in lines if not (line in NOT_THE_YEAR and len(words_of(line)) <= 4 and line in YEAR)]
    texts = [(line, "the title") for line in sorted(lines, key=lambda line: line not in YEAR)]
    texts += [(year, "the title") for year in labelled[: len(set(labelled)) == 1]]
    texts += [(sheet, "the sheet's name"), (file, "the file's name")]
    found = [(*years.pop(), source) for text, source in texts if len(years := _years_in(text)) == 1]
    if not found:
        return None
    rival = next((year for year, _, source in found if source == "the sheet's name" and year != found[0][0]), None)
    return TitleYear(*found[0], rival)


def month_of(notes: Sequence[str], sheet: str, file: str) -> int | None:
    for text in (*reversed(notes[-4:]), sheet, file):
        if month := month_in(text)[0]:
            return month
        if numbered := re.search(
            r"(?<!\d)(?:[12]\d{3}[-_./ ]?(0[1-9]|1[0-2])|(0?[1-9]|1[0-2])[-_./][12]\d{3})(?!\d)", text
        ):
            return int(numbered[1] or numbered[2])
    return None


def place_in(title: str) -> str:
    """A title without its dates, quantity, unit and common words. What is left may name a place."""
    words = re.findall(r"[^\W\d_]+(?:['’][^\W\d_]+)?", re.sub(r"[(\[][^)\]]*[)\]]", _unless_unit, title[:200]))
    return " ".join(word for word in words if not _is_common(word))


def _unless_unit(bracketed: re.Match[str]) -> str:
    return " " if unit_in(bracketed[0]) else bracketed[0]


def _is_common(word: str) -> bool:
    if len(word) == 1 and word.isupper():
        return False
    is_plain = all(_COMMON.has(part) or STATION.has(part) or part in SUMMARY.whole for part in words_of(word))
    return is_plain or bool(time_part_of(word) or kind_of(word, 3) or month_in(word)[0] or unit_in(word))


def station_of(notes: Sequence[str]) -> str:
    """The name on a line such as "Station: Erbil"."""
    for note in notes:
        match = _NAMED.fullmatch(note)
        label, name = (match[1] or match[3], match[2] or match[4]) if match else ("", "")
        if label in STATION and len(words_of(label)) < 3 and label not in SUMMARY and label not in MISSING:
            return re.split(r"(?<![\w-])(?:1[789]|20)\d\d\b|\S+\s*:", name)[0].strip(" ,;-")
    return ""
