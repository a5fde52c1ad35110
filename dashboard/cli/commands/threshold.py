"""`headwater threshold`."""

from typing import Annotated

import typer

from dashboard.analysis.zones.target import required_rain
from dashboard.cli.common import JsonFlag, emit, with_flags
from dashboard.cli.study_flags import Chosen, with_study
from dashboard.errors import InputError
from dashboard.sections.zones.target import target_section


@with_study
def command(
    chosen: Chosen,
    runoff: Annotated[float | None, typer.Option(help="Runoff wanted, in mm; 0 gives the rain that starts it.")] = None,
    cn: Annotated[float | None, typer.Option(help="Curve number.")] = None,
    retention: Annotated[float | None, typer.Option(help="Retention S in mm, instead of a curve number.")] = None,
    ratio: Annotated[float | None, typer.Option(help="Abstraction ratio (0.2).")] = None,
    as_json: JsonFlag = False,
) -> None:
    """The storm that it takes to give a depth of runoff."""
    if cn is not None and retention is not None:
        raise InputError("--cn and --retention each describe the ground. Give only one.")
    ground = "curve-number" if cn is not None else "retention" if retention is not None else None
    if not chosen.is_given and (ground is None or runoff is None):
        raise InputError("Give the ground and the runoff, such as --cn 75 --runoff 20, or else --example or --study.")
    case = chosen.open()
    if ground is None and ratio is not None:
        case = case.edited({"zones.target.curve_number": max(required_rain(case).curve_number, 1.0)})
        ground = "curve-number"
    flags = {"runoff_mm": runoff, "ground": ground, "curve_number": cn, "retention_mm": retention, "ratio": ratio}
    case = with_flags(case, {f"zones.target.{name}": value for name, value in flags.items()})
    result = required_rain(case)
    names = ("rain_mm", "runoff_mm", "retention_mm", "curve_number", "ratio", "abstraction_mm", "lower_bound_mm")
    emit([target_section(case)], {name: getattr(result, name) for name in names}, as_json)
