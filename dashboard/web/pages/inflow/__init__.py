"""How much water reaches the dam."""

from collections.abc import Iterator

from dashboard.errors import MissingInput
from dashboard.sections import inflow
from dashboard.sections.model import Section
from dashboard.study.case import Case
from dashboard.web.page import Page, Tab
from dashboard.web.pages.inflow import controls, formulas_tab, gauge_tab
from dashboard.web.view import View


def _assessment(case: Case, _view: View) -> Iterator[Section]:
    catchment = case.settings.catchment
    if not case.study.records or catchment.area_km2 is None:
        needs = {
            "a record of daily or monthly rain": case.study.records,
            "the catchment's area": catchment.area_km2,
            "its curve number": catchment.curve_number or catchment.land_cover,
        }
        raise MissingInput(f"The inflow still needs: {'; '.join(n for n, has in needs.items() if not has)}.")
    yield inflow.answer(case)
    yield inflow.patterns(case)
    yield inflow.return_periods(case)


PAGE = Page(
    "/inflow",
    "Inflow",
    20,
    [
        Tab("assessment", "Assessment", _assessment, controls.assessment),
        Tab("catchment", "Catchment", lambda case, _: [inflow.catchment(case)], above=controls.catchment),
        formulas_tab.TAB,
        gauge_tab.TAB,
        Tab("tables", "Tables", lambda case, _: [inflow.tables(case)], controls.years),
    ],
)
