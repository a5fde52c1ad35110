"""`headwater formulas`."""

from pathlib import Path
from typing import Annotated

import typer

from dashboard.analysis.formulas.sites import estimate_sites
from dashboard.cli.common import JsonFlag, emit
from dashboard.cli.study_flags import Chosen, with_study
from dashboard.readers.source import Source
from dashboard.sections import formulas
from dashboard.sections.formulas.sites import sites_json, sites_section, study_json


@with_study
def command(
    chosen: Chosen,
    sites: Annotated[
        Path | None,
        typer.Argument(
            help="A table with rain_mm and pet_mm; if known, also seasonality, snow_fraction, slope_m_per_km, "
            "forest_fraction, area_km2, temperature_c and latitude_deg."
        ),
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Mean annual runoff without a gauge: the best estimate with its 90% range, and the annual formulas."""
    chosen.or_else(sites, "a table of sites")
    if sites:
        found = estimate_sites(Source.from_path(sites))
        emit([sites_section(found)], sites_json(found), as_json)
    else:
        case = chosen.open()
        emit(formulas.sections(case), study_json(case), as_json)
