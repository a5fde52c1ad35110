"""Units, as headers and notes spell them, and their factors to mm, m³/s, million m³ and °C."""

import re
from dataclasses import dataclass, replace

from dashboard.errors import InputError
from dashboard.readers.cells.words import fold
from dashboard.readers.record import Kind

CUBIC_FOOT_M3 = 0.3048**3
PERIOD_SECONDS = {"second": 1, "minute": 60, "hour": 3600, "day": 86_400}


@dataclass(frozen=True)
class Unit:
    """A value times `factor`, plus `offset`, is in `base`. `per` is the period of a rate such as mm/day."""

    name: str
    base: str
    factor: float = 1.0
    offset: float = 0.0
    per: str = ""


_SECOND = r"(?:s|sec|seg|sn|san|sek|second|segundo|seconde|det|detik|dt|dtk|с|сек|წმ|ث|ثا|ثانيه)"
_PER_SECOND = rf"(?: ?(?:/|per|por|par|p|_) ?{_SECOND}|[ ._·*]?s(?:\^?-1)?)"
_M3 = r"(?:[mмმم]\^?(?:\*\*)?3|cubic met(?:er|re)s?|metros cubicos|metres cubes|куб\.? ?м|متر مكعب|cu\.? ?m)"
_MM = r"(?:mm|мм|მმ|مم|ملم|χιλ\w*|χλσ|mill?imet\w+|миллиметр\w*|مل+يمتر\w*|kg ?/ ?m\^?2|kg m\^?-2|l/m2)"
_LITRE = r"(?:l|lt|л|lit(?:er|re|ro)s?)"
_INCH = r"(?:inch|inches|pouces?|pulgadas?|polegadas?)"
_MILLION = r"(?:millions?|millones|milhoes|milyon|mln|mio|млн|მლნ|juta|مليون|εκατ\w*|10\^?6|1e\+?0?6)\.?(?: of| de)?"
_DEGREES = r"(?:°|deg(?:rees?)?[ ._]?|o)"
# The first that matches is taken, so a longer spelling stands before one that it contains.
_SPELLINGS = [
    (rf"{_M3}{_PER_SECOND}|cumecs?|cms", Unit("m3/s", "m3/s")),
    (rf"cfs|cusecs?|(?:ft\^?3|cubic f[eo]+t|cu\.? ?ft){_PER_SECOND}", Unit("cfs", "m3/s", CUBIC_FOOT_M3)),
    (r"kcfs", Unit("kcfs", "m3/s", 1000 * CUBIC_FOOT_M3)),
    (r"ml ?(?:/|per|_) ?(?:d|day)|megalit\w+ per day", Unit("ML/day", "m3/s", 1000 / 86400)),
    (rf"{_LITRE}{_PER_SECOND}", Unit("l/s", "m3/s", 0.001)),
    (rf"{_MILLION}[ _]?{_M3}|mcm|hm\^?3|mm\^?3|gl", Unit("mcm", "mcm")),
    (r"bcm|km\^?3|км3|billion (?:m3|cubic met\w+)", Unit("km3", "mcm", 1000)),
    (r"ac(?:re)?[- _]?f(?:ee|oo)?t", Unit("acre-ft", "mcm", 43560 * CUBIC_FOOT_M3 / 1e6)),
    (r"ml|megalit\w+|dam3", Unit("ML", "mcm", 0.001)),
    (_M3, Unit("m3", "mcm", 1e-6)),
    (rf"{_LITRE}(?= ?/ ?(?:min|h|d))", Unit("l", "mcm", 1e-9)),
    (_MM, Unit("mm", "mm")),
    (rf"{_INCH}|(?<=[(\[_])in(?=\.?[)\]/]|$)|(?<=0\.01 )in(?=[)\]])|(?:^|(?<= ))in(?=\.?$|/)", Unit("in", "mm", 25.4)),
    (r"cm|см|centimet\w+", Unit("cm", "mm", 10)),
    (rf"{_DEGREES} ?[cс]|celsius|(?:^|(?<=[(\[_]))c(?=[)\]]|$)", Unit("°C", "°C")),
    (rf"{_DEGREES} ?f|fahrenheit|(?:^|(?<=[(\[_]))f(?=[)\]]|$)", Unit("°F", "°C", 5 / 9, -160 / 9)),
    (r"kelvin|(?:^|(?<=[(\[_]))k(?=[)\]]|$)", Unit("K", "°C", 1, -273.15)),
    (r"(?:^|(?<=[(\[]))m(?=[)\]]|$|/(?:y|yr|year|a)\b)", Unit("m", "mm", 1000)),
]
_UNITS = [(re.compile(rf"(?<![^\W\d_])(?:{spelling})(?![^\W_])"), unit) for spelling, unit in _SPELLINGS]
_OF = r"(?: of an?| of| de| d'un| долях| доли)?[ _*x×]*(?:degrees? )?$"
_SCALES_BEFORE = [
    (re.compile(rf"(?<![\d.,])(?:0[.,]1|1/10|tenths?|dixiemes?|decim[ao]s?|десят\w+|zehntel){_OF}"), 0.1),
    (re.compile(rf"(?<![\d.,])(?:0[.,]01|1/100|hundredths?){_OF}"), 0.01),
    (re.compile(rf"(?<![\d.,])(?:1[ ,]?000|'000|thousands?|тыс\.?|milliers|miles){_OF}"), 1000.0),
    (re.compile(rf"{_MILLION}{_OF}"), 1e6),
]
_POWER_BEFORE = re.compile(r"(?<![\d.])(?:1e\+?|10\^|10\*\*|10(?=[3-9]))(-?\d)[ _*x×]*$")
_TENTHS_AFTER = re.compile(r"\)? ?(?:[*x×] ?10|/ ?10|[*x×] ?0[.,]1|,? \(?(?:in )?tenths)(?![\d^])")
_HUNDREDTHS_AFTER = re.compile(r"\)? ?(?:[*x×/] ?100|[*x×] ?0[.,]01|,? \(?(?:in )?hundredths)(?![\d^])")
_PERIODS = {
    "second": "s|sec",
    "minute": "(?<!_)min|minute|mn|мин",
    "hour": "h|hr|hour|heure|hora|ч|час|saat|jam",
    "day": "d|day|j|jour|dia|сут|сутки|день|gun|hari|يوم|24 ?h",
    "month": "month|mon|mo|mois|mes|мес|месяц|ay|bulan",
    "year": "y|yr|year|annum|a|an|ano|год|yil|tahun",
}
_RATES = {
    period: re.compile(rf"(?: ?(?:/|per|_| a ) ?(?:{names})|[ .·](?:{names})\^?-1)(?![^\W_])")
    for period, names in _PERIODS.items()
}
_DATE_FORMAT = re.compile(r"(?:yy|dd|hh|jj|aa|дд|гг|чч)[-/.: ]?(?:mm|мм)|(?:mm|мм)[-/.:](?:yy|dd|aa|ss|гг)")
_BASES: dict[Kind, tuple[str, ...]] = {
    "rain": ("mm",),
    "evaporation": ("mm",),
    "flow": ("m3/s", "mcm", "mm"),
    "temperature": ("°C",),
    "other": ("mm", "m3/s", "mcm", "°C"),
}
_DEPTHS = ("mm", "0.1mm", "cm", "in", "0.01in", "m", "mm/day", "mm/hour")
_FLOWS = ("m3/s", "cfs", "l/s", "ML/day", "mcm", "m3", "acre-ft", "mm", "in")
CHOICES: dict[Kind, tuple[str, ...]] = {
    "rain": _DEPTHS,
    "evaporation": _DEPTHS,
    "flow": _FLOWS,
    "temperature": ("°C", "0.1°C", "°F", "K"),
    "other": _FLOWS,
}


def fits(unit: Unit, kind: Kind) -> bool:
    return unit.base in _BASES[kind]


def unit_in(text: str, *, exact: bool = False) -> Unit | None:
    """The unit that a header or a note states, with any scale before it and period after it.

    With `exact`, the text may hold nothing else but brackets.
    """
    folded = _DATE_FORMAT.sub(" ", fold(text.replace("º", "°"))).strip()
    for spelling, unit in _UNITS:
        if match := spelling.search(folded):
            before, after = folded[: match.start()].rstrip("(["), folded[match.end() :]
            is_scaled_after = bool(_TENTHS_AFTER.match(after) or _HUNDREDTHS_AFTER.match(after))
            per = next((period for period, rate in _RATES.items() if rate.match(after)), "")
            scale, rest = _scale(before, after), _RATES[per].sub("", after, 1) if per else after
            if re.match(r" ?[/. ] ?(?:km|км|ha|mi(?!n))", rest):
                return None
            if scale == 1 and re.search(r"[(\[]10+ ?$", before):
                return None
            if exact and ((before.strip() and scale == 1) or (rest.strip(")] .") and not is_scaled_after)):
                return None
            if re.match(r"\)? ?[*x×/] ?\d", rest) and not is_scaled_after:
                return unit if re.match(r" ?/ ?\d+ ?(?:h|min)", rest) else None
            if scale != 1:
                unit = replace(unit, name=_scaled_name(scale, unit), factor=unit.factor * scale)
            return _over(unit, per)
    return None


def _over(unit: Unit, per: str) -> Unit:
    """A depth over a period is a rate, and a volume over a day or less is a flow."""
    if unit.base == "mcm" and per in PERIOD_SECONDS:
        return Unit(f"{unit.name}/{per}", "m3/s", unit.factor * 1e6 / PERIOD_SECONDS[per])
    return replace(unit, name=f"{unit.name}/{per}", per=per) if per and unit.base == "mm" else unit


def _scaled_name(scale: float, unit: Unit) -> str:
    return f"{scale:g}{unit.name}" if scale < 1 else f"{scale:g} {unit.name}".replace("e+0", "e")


def _scale(before: str, after: str) -> float:
    if power := _POWER_BEFORE.search(before):
        return float(10.0 ** int(power[1]))
    if _TENTHS_AFTER.match(after):
        return 0.1
    if _HUNDREDTHS_AFTER.match(after):
        return 0.01
    return next((scale for spelling, scale in _SCALES_BEFORE if spelling.search(before)), 1.0)


def unit_named(name: str, kind: Kind) -> Unit:
    """The unit that the user names."""
    unit = unit_in(re.sub(r"^(0\.0?1) ?in$", r"\1 inch", re.sub(r"^0\.1 ?C$", "0.1°C", name.strip())))
    if unit is None or not fits(unit, kind):
        raise InputError(f"“{name}” is not a unit of {kind}. Use one of {', '.join(CHOICES[kind])}.")
    return unit
