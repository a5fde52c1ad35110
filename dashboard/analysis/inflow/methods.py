"""The table of inflow methods."""

from collections.abc import Callable

from dashboard.analysis.inflow.by_formula import formula_runoff
from dashboard.analysis.inflow.by_gr2m import gr2m_runoff
from dashboard.analysis.inflow.from_rain import daily_runoff, monthly_runoff
from dashboard.analysis.inflow.given import given_runoff
from dashboard.analysis.inflow.runoff import Runoff
from dashboard.analysis.records import daily_or_longer
from dashboard.study.case import Case
from dashboard.study.document import Role
from dashboard.study.settings.inflow import Method

METHODS: dict[Method, Callable[[Case], Runoff]] = {
    "daily": daily_runoff,
    "monthly": monthly_runoff,
    "given": given_runoff,
    "formula": formula_runoff,
    "gr2m": gr2m_runoff,
}
# A given series carries its own origin.
RESTS_ON: dict[Method, tuple[Role, ...]] = {
    "daily": ("rain",),
    "monthly": ("rain",),
    "given": (),
    "formula": ("rain", "temperature", "evaporation"),
    "gr2m": ("rain", "temperature", "evaporation", "flow"),
}


def method_of(case: Case) -> Method:
    """The chosen method, or the one that suits the records."""
    chosen = case.settings.inflow.method
    if chosen != "automatic":
        return chosen
    if case.refs("runoff") or (case.refs("flow") and not case.refs("rain")):
        return "given"
    rain = daily_or_longer(case, "rain")
    return "daily" if rain is None or rain.step == "day" else "monthly" if rain.step == "month" else "formula"
