"""Taking a user's file of storms into a study."""

from contextlib import suppress
from dataclasses import dataclass

from dashboard.analysis.storms.series import read_series
from dashboard.readers.account import Question, ReadOptions
from dashboard.readers.source import Source
from dashboard.readers.storms import storm_table_in
from dashboard.study.document import Study, digest_of
from dashboard.study.settings import Changes
from dashboard.study.settings.storms import SERIES_FILE, SeriesFile

_FRESH = {
    "storms.origin": "measured",
    "storms.left_out": (),
    "storms.moved": (),
    "storms.shown": "",
    "storms.check_from": "",
}
_FRESH |= {f"storms.file.{name}": value for name, value in SeriesFile()}


@dataclass(frozen=True)
class StormFile:
    """A table becomes a setting. A series is kept as it came, so that it can be read again with other options."""

    changes: Changes
    series: Source | None
    warnings: list[str]

    @classmethod
    def of(cls, source: Source, options: ReadOptions) -> "StormFile":
        table = storm_table_in(source, options)
        if table is None:
            return cls(_FRESH | {"storms.source": "series"}, source, [])
        return cls(_FRESH | {"storms.source": "table", "storms.table": table.rows}, None, table.warnings)

    def check(self) -> None:
        """Refuse a series that no option could make readable. An open question is left for the page's fields."""
        if self.series:
            with suppress(Question):
                read_series(self.series, SeriesFile())

    @property
    def content(self) -> dict[str, bytes]:
        return {digest_of(self.series.content): self.series.content} if self.series else {}

    def into(self, study: Study) -> Study:
        if self.series:
            study = study.with_file(SERIES_FILE, self.series.name, self.series.content)
        return study.edited(self.changes)
