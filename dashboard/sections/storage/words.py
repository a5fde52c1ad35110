"""Words and numbers that the storage sections share."""

from dashboard.analysis.storage.plan import Plan
from dashboard.sections.text import number
from dashboard.study.document import Origin, derived

MCM = "million m³"
MCM_A_YEAR = "million m³ a year"


def percent(share: float) -> str:
    """Never rounds a failure up to 100%, or a chance down to 0%."""
    return "over 99%" if 0.995 <= share < 1 else "under 1%" if 0 < share <= 0.005 else f"{number(100 * share, 0)}%"


def share_pct(share: float, digits: int = 0) -> float:
    """The share in percent, kept off 0 and 100 at these digits unless it is exactly that."""
    least = 10.0**-digits
    return 100 * share if share in (0, 1) else min(max(100 * share, least), 100 - least)


def origin_of(plan: Plan) -> Origin:
    return "illustrative" if plan.illustrative else derived(plan.supply.origin)


def the_reservoir(plan: Plan) -> str:
    return f"The {'illustrative ' * plan.illustrative}reservoir"


def while_filling(supplying: bool) -> str:
    return "while it supplies the demand" if supplying else "with the demand held back"
