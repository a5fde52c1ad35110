"""Which station's rows are read, where a file stacks several or its titles name several places."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile
from pathlib import PurePath

from dashboard.errors import InputError
from dashboard.readers.account import Account, Decision, Question
from dashboard.readers.cells.words import key_of
from dashboard.readers.layout.blocks import Block, Run
from dashboard.readers.layout.titles import place_in, station_of
from dashboard.readers.steps.choice import Pick, matching, stations_in

JOINED = "all"
_FOOTNOTE = re.compile(
    r"\W*(?:source|note|remark|observer|signed|checked|prepared|fuente|fonte|источник)", re.IGNORECASE
)
_LONGEST_TITLE = 80


def of_station(picks: list[Pick], wanted: str | None, account: Account) -> list[Pick]:
    stations = stations_in([pick.table for pick in picks])
    if len(set(map(key_of, stations))) < 2 and (placed := _by_place(picks)):
        picks, stations = placed, {name: name for pick in placed for name in pick.stations}
        listed = ", ".join(f"“{name}”" for name in list(stations)[:6]) + ", …" * (len(stations) > 6)
        stations[JOINED] = "All, as one record"
        if wanted in (None, JOINED):
            doubt = f"Tables that seem to be of different places are joined as one record: {listed}."
            reason = "as you chose" if wanted else "assumed"
            account.decide(Decision("station", "Station", JOINED, reason, stations, "" if wanted else doubt))
            return picks
    elif len(set(map(key_of, stations))) < 2 and wanted in (None, JOINED):
        return picks
    if not stations:
        raise InputError(f"The file does not stack stations, so “{wanted}” is not among them. Choose it by --column.")
    found = matching([name for name, label in stations.items() if name == label], wanted) if wanted else []
    if len(found) != 1:
        text = f"No one station is named “{wanted}”." if wanted else f"There are {len(stations)} stations."
        raise Question(f"{text} Which is meant?", "station", {name: name for name in found} or stations)
    account.decide(Decision("station", "Station", found[0], "as you chose", stations))
    return [replace(pick, station=found[0]) for pick in picks if found[0] in pick.stations]


def _by_place(picks: Sequence[Pick]) -> list[Pick]:
    """The picks with a place for each row, if titles, or the names of sheets or files, differ by more than time."""
    runs = [(pick.table.block, run) for pick in picks for run in pick.table.block.runs]
    if len(runs) < 2 or any(pick.table.station_column is not None for pick in picks):
        return []
    for titles in (
        [_titles(block, run) for block, run in runs],
        [[block.sheet.name] for block, _ in runs],
        [[re.sub(r" \(\d+\)$", "", PurePath(block.sheet.file).stem)] for block, _ in runs],
    ):
        if places := _places(runs, [[place for text in own if (place := place_in(text))] for own in titles]):
            rest = iter(places)
            return [
                replace(pick, places=[name for run in pick.table.block.runs for name in [next(rest)] * len(run.rows)])
                for pick in picks
            ]
        if any(station_of(block.notes(run)) for block, run in runs):
            break
    return []


def _titles(block: Block, run: Run) -> list[str]:
    """The short lines over a run, apart from footnotes of the run before it and remarks among the rows."""
    if name := station_of(block.notes(run)):
        return [name]
    sheet, top = block.sheet, block.runs[0].above
    hanging = list(takewhile(lambda row: row and sheet.text(row - 1), run.above))
    # Words with rows on both sides are a title only if the first rows, too, have theirs under the header.
    is_title = bool(top) and top[-1] not in block.header_rows and hanging[-1:] == [run.rows[0] - 1]
    if is_title or block.header_rows.intersection(hanging):
        hanging = []
    texts = (sheet.text(row) for row in run.above[len(hanging) :][-6:] if row not in block.header_rows)
    return [text for text in texts if len(text) <= _LONGEST_TITLE and not _FOOTNOTE.match(text)]


def _places(runs: Sequence[tuple[Block, Run]], titles: Sequence[Sequence[str]]) -> list[str]:
    """Each run's nearest title that not all have. One with no title continues the run above it."""
    counts = Counter(key for own in titles for key in set(map(key_of, own)))
    titled = sum(map(bool, titles))
    spelt: dict[str, str] = {}
    places, last = [""] * len(runs), "" if titles[0] else "Untitled"
    sheets = list(dict.fromkeys(block.sheet for block, _ in runs))
    for _, _, number in sorted((sheets.index(block.sheet), run.rows[0], n) for n, (block, run) in enumerate(runs)):
        if own := [text for text in titles[number] if counts[key_of(text)] < titled or titled == 1]:
            last = spelt.setdefault(key_of(own[-1]), own[-1])
        places[number] = last
    named = list(dict.fromkeys(filter(None, places)))
    return [place or named[0] for place in places] if len(named) > 1 else []
