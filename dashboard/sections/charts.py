"""A chart, described once for every outlet. All text is plain text; NaN or None leaves a gap."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from dashboard.sections import palette

Values = Sequence[Any] | np.ndarray[Any, Any]
"""Numbers, dates (`datetime64`) or category names."""


@dataclass(frozen=True)
class Axis:
    """`title` includes the unit. `ticks` places labels by value, as probability paper needs."""

    title: str
    log: bool = False
    range: tuple[float, float] | None = None
    ticks: Sequence[tuple[float, str]] = ()
    reversed: bool = False
    from_zero: bool = False


@dataclass(frozen=True)
class Series:
    """A `band` fills between `low` and `high`; on bars and points those draw a range instead.

    `hbar` has its values in `x` and its categories in `y`, and its range runs along `x`. A series with no name stays
    out of the legend. `labels` name each point on hover, and are printed beside it with `show_labels`.
    """

    name: str
    kind: Literal["line", "step", "area", "band", "points", "bar", "hbar"]
    x: Values
    y: Values = ()
    colour: str = palette.INFLOW
    low: Values | None = None
    high: Values | None = None
    dashed: bool = False
    markers: bool = False
    second_axis: bool = False
    labels: Sequence[str] | None = None
    show_labels: bool = False
    bar_width: float | None = None


@dataclass(frozen=True)
class Field:
    """A value over two axes: `z` has a row for each `y` and a column for each `x`."""

    kind: Literal["heatmap", "surface"]
    x: Values
    y: Values
    z: Values
    title: str
    colours: Sequence[str] = palette.SEQUENTIAL
    range: tuple[float, float] | None = None
    digits: int | None = None
    """Print each cell's value with this many decimals."""


@dataclass(frozen=True)
class Mark:
    """A labelled reference line at a value of one axis. Data stay above a `floor`, so its label goes below."""

    axis: Literal["x", "y"]
    value: Any
    label: str = ""
    colour: str = palette.MUTED
    floor: bool = False


@dataclass(frozen=True)
class Chart:
    """`wide` asks for the page's whole width, `tall` for more height."""

    title: str
    x: Axis
    y: Axis
    series: Sequence[Series] = ()
    field: Field | None = None
    marks: Sequence[Mark] = ()
    second_y: Axis | None = None
    bars: Literal["group", "stack", "overlay"] = "group"
    caption: str = ""
    wide: bool = False
    tall: bool = False


@dataclass(frozen=True)
class Picture:
    """A finished image, such as a map."""

    title: str
    png: bytes
    caption: str = ""
