"""The unit that a table's header states, against the one that its column is wanted in.

A column's name ends in the unit wanted, as in `area_km2`.
"""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace

from dashboard.errors import InputError
from dashboard.readers.cells.units import PERIOD_SECONDS, Unit, unit_in
from dashboard.readers.cells.words import LONGEST_TEXT, Words, fold, in_brackets, key_of, without_brackets, words_of

# What brackets may hold besides a unit.
_DESCRIPTIONS = Words(
    "annual* yearly monthly daily mean average avg total observed obs measured gauged estimated est direct excess "
    "gross net long term normal approx* potential reference penman monteith hargreaves thornthwaite oudin turc fao pm"
)
_PADDING = re.compile(r"^(?:in|en) (?=\w)|(?: ?/ ?| per )(?:storm|event|step)$|^(?:annual|mean|total) ")
_TAIL = re.compile(r"[\s_,;/-]+|(?=[°%])")
_SEA = r"(?:[ .]*(?:a\.?m?\.?s\.?l|msl|aod|above (?:mean )?sea level|s\.?n\.?m)\.?)?"
_KM2 = r"km\^?2|км2|sq\.? ?km|square kilomet\w+"


@dataclass(frozen=True)
class Measure:
    """Units that convert to `name`: those of records that have this `base`, or else `spellings` with their factors.

    `periods` has a factor for each period that a depth may be given over.
    """

    name: str
    examples: str
    base: str = ""
    spellings: Mapping[str, float] = field(default_factory=dict)
    periods: Mapping[str, float] = field(default_factory=lambda: {"": 1.0})

    def unit(self, text: str) -> Unit | None:
        """The unit that `text` is, with nothing else in it."""
        folded = _PADDING.sub("", fold(text.replace("º", "°")).replace("_per_", "/").strip())
        if self.base:
            return self.fitted(unit_in(f"({folded})", exact=True))
        factors = (factor for spelling, factor in self.spellings.items() if re.fullmatch(spelling, folded))
        return next((Unit(text, self.name, factor) for factor in factors), None)

    def fitted(self, unit: Unit | None) -> Unit | None:
        if unit is None or unit.base != self.base or unit.per not in self.periods:
            return None
        return replace(unit, factor=unit.factor * self.periods[unit.per])


YEARLY_DEPTH = Measure(
    "mm a year",
    "mm, cm, in, mm/day or mm/month",
    "mm",
    periods={"": 1, "year": 1, "month": 12} | {per: 365.25 * 86_400 / length for per, length in PERIOD_SECONDS.items()},
)
HOURS = Measure(
    "hours",
    "h, min, s or days",
    spellings={
        r"h|hrs?|hours?|heures?|horas?|ч|час\w*|saat|jam": 1,
        r"mins?|mn|minut\w+|мин\w*": 1 / 60,
        r"s|secs?|seconds?": 1 / 3600,
        r"d|days?|jours?|dias?|сут\w*": 24,
    },
)
DEGREES = Measure("degrees", "degrees north", spellings={r"(?:°|(?:decimal )?deg(?:rees?)?|dd)?[ _]?(?:n|north)?": 1})
# The first ending that fits is taken.
_BY_ENDING = {
    "_m_per_km": Measure(
        "m/km", "m/km, m/m or %", spellings={"m/km|‰": 1, "%|pct|percent": 10, "m/m|ft/ft": 1000, "ft/mi": 1 / 5.28}
    ),
    "_cm_h": Measure("cm/h", "cm/h, mm/h or in/h", "mm", periods={"minute": 6, "hour": 0.1, "day": 0.1 / 24}),
    "_mm": Measure("mm", "mm, cm or in", "mm"),
    "_m3s": Measure("m³/s", "m³/s, l/s, cfs or ML/day", "m3/s"),
    "_mcm": Measure("million m³", "million m³, m³, 1000 m³, ML or acre-ft", "mcm"),
    "_c": Measure("°C", "°C, °F or K", "°C"),
    "_h": HOURS,
    "_m": Measure(
        "m",
        "m, cm, km or ft",
        spellings={rf"(?:m|м|met(?:er|re|ro)s?){_SEA}": 1, rf"(?:ft|feet|foot){_SEA}": 0.3048, "cm": 0.01, "km": 1000},
    ),
    "_km2": Measure(
        "km²",
        "km², ha, m², acres or mi²",
        spellings={
            _KM2: 1,
            r"ha|га|hectares?|hm\^?2": 0.01,
            r"m\^?2|м2|sq\.? ?m": 1e-6,
            r"(?:1[ ,]?000|10\^?3) ?m\^?2": 1e-3,
            r"(?:million|10\^?6) ?m\^?2": 1,
            r"ac|acres?": 43_560 * 0.3048**2 / 1e6,
            r"mi\^?2|sq\.? ?mi(?:les?)?|square miles?": 1.609344**2,
        },
    ),
    "_fraction": Measure("a share", "0-1 or %", spellings={r"-|0 ?(?:-|–|to) ?1|fraction|share": 1, "%|pct": 0.01}),
    "_pct": Measure("%", "% or 0-1", spellings={"%|pct|percent": 1, r"0 ?(?:-|–|to) ?1|fraction": 100}),
    "_deg": DEGREES,
}


def measure_of(name: str, *, is_yearly: bool = False) -> Measure | None:
    if is_yearly and name.endswith("_mm"):
        return YEARLY_DEPTH
    return next((measure for ending, measure in _BY_ENDING.items() if name.endswith(ending)), None)


def is_unit(text: str) -> bool:
    return bool(text) and any(measure.unit(text.strip("()[]")) for measure in (YEARLY_DEPTH, *_BY_ENDING.values()))


def split_tail(header: str, measure: Measure) -> tuple[str, Unit | None]:
    """A header such as `peak_cfs` or `Area, ha` as its name and its unit."""
    bare = without_brackets(header)[:80]
    for mark in _TAIL.finditer(bare):
        if mark.start() and bare[mark.end() :] and (unit := measure.unit(bare[mark.end() :])):
            return bare[: mark.start()], unit
    return bare, None


def header_unit(header: str, measure: Measure, names: Collection[str] = ()) -> tuple[Unit | None, list[str]]:
    """The unit of a header, and what else it has in brackets that is not a description or one of its `names`."""
    pieces = [piece.strip() for text in in_brackets(header[:LONGEST_TEXT]) for piece in re.split(r"[,;] ", text)]
    units = {piece: measure.unit(piece) for piece in pieces if piece}
    own = set(map(key_of, names))
    strange = [
        piece for piece, unit in units.items() if not unit and key_of(piece) not in own and not is_description(piece)
    ]
    return next(filter(None, units.values()), None) or split_tail(header, measure)[1], strange


def is_description(text: str) -> bool:
    words = words_of(re.sub(r"(?:1[89]|20)\d\d(?: ?[-–/] ?\d{2,4})?|(?<=FAO)[- ]?56", "", text))
    return all(map(_DESCRIPTIONS.has, words)) and not re.search("[%°‰\"']", text)


def unknown_unit(header: str, text: str, measure: Measure) -> InputError:
    return InputError(
        f"“{text[:40]}” in the header “{header[:80]}” is not a unit that can be converted to {measure.name}. Give the "
        f"values in {measure.examples}, and put that unit in brackets in the header."
    )
