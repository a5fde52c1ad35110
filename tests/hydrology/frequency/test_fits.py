import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from dashboard.errors import InputError
from dashboard.hydrology import frequency
from dashboard.hydrology.frequency import CannotEstimate, RegionalSkew, fit, sample_of
from dashboard.hydrology.frequency.estimators import station_skew_error
from dashboard.hydrology.frequency.paper import plotting_positions
from dashboard.hydrology.frequency.summaries import l_moment_ratios
from tests.published import WORKED, table

GOMASPAN = table("gomaspan-annual").inflow_m3.to_numpy() / 1e6
MEDINA = table("medina-river-peaks").peak_cfs.to_numpy(float)
MEDINA_PRINTED, MOOSE_PRINTED = (WORKED["log_pearson3"][name] for name in ("medina_river", "moose_river"))
SKEWED = stats.genextreme(-0.05, 100, 25).rvs(60, random_state=np.random.default_rng(7))
PROBABILITIES = np.array([0.001, 0.01, 0.1, 0.5, 0.9, 0.99, 0.999])


def in_scipy(found):
    """The same distribution from its printed parameters; of the logarithms, where those are fitted."""
    first, second, *rest = found.parameters.values()
    shape = rest[0] if rest else None
    return {
        "gumbel": lambda: stats.gumbel_r(first, second),
        "gev": lambda: stats.genextreme(-shape, first, second),
        "normal": lambda: stats.norm(first, second),
        "lognormal": lambda: stats.norm(first, second),
        "gamma": lambda: stats.gamma(first, 0, second),
        "pearson3": lambda: stats.pearson3(shape, first, second),
        "log-pearson3": lambda: stats.pearson3(shape, first, second),
        "weibull": lambda: stats.weibull_min(shape, first, second),
        "generalized-logistic": lambda: stats.fisk(1 / shape, first - second / shape, second / shape),
    }[found.distribution]()


def fitted_scale(name, values):
    return np.log10(values) if name.startswith("log") else values


def peaks(samples, name):
    return pd.read_csv(samples / "peaks" / f"{name}.csv").iloc[:, 1].to_numpy(float)


def test_gumbel_by_moments_gives_mustafa_table_4():
    printed = table("gomaspan-return-periods")
    found = fit(GOMASPAN, "gumbel", "moments").wet(printed.return_period_years)
    assert found == pytest.approx(printed.inflow_mcm.to_numpy(), abs=0.07)


def test_gomaspan_dry_years_are_drier_than_gumbel_says():
    assert fit(GOMASPAN, "gumbel", "moments").dry(51) == pytest.approx(24.6, abs=0.07)  # The paper's T = 1.02.
    assert fit(GOMASPAN, "normal", "moments").dry(50) == pytest.approx(20.1, abs=0.05)
    assert frequency.compare(GOMASPAN).best.dry(50) < GOMASPAN.min()


def test_medina_river_moments_and_weighted_skew_match_hds_2():
    station = fit(MEDINA, "log-pearson3", "moments")
    assert list(station.parameters.values()) == pytest.approx(MEDINA_PRINTED["log10_cfs_mean_sd_skew"], abs=1e-3)
    assert station_skew_error(np.array(station.shape), 43) == pytest.approx(MEDINA_PRINTED["mse_station"], abs=1e-3)
    weighted = fit(MEDINA, "log-pearson3", regional_skew=RegionalSkew(-0.252, 0.302))
    assert weighted.shape == pytest.approx(MEDINA_PRINTED["weighted_skew"], abs=1e-3)
    assert weighted.description == "Log-Pearson III by moments with a regional skew"


@pytest.mark.parametrize("skew", [0.2, -0.3, 0.1])
def test_medina_river_log_pearson_matches_hds_2(skew):
    found, printed = fit(MEDINA, "log-pearson3", regional_skew=RegionalSkew(skew, 0)), MEDINA_PRINTED[f"skew_{skew}"]
    floods = found.wet(MEDINA_PRINTED["return_period"])
    assert found.standardised(floods) == pytest.approx(stats.pearson3(skew).isf([0.5, 0.2, 0.1, 0.04, 0.02, 0.01]))
    # The printed factors of the 2-year flood are themselves off in the fifth decimal.
    assert found.standardised(floods) == pytest.approx(printed["K"], abs=1e-4)
    mean, deviation, _ = MEDINA_PRINTED["log10_cfs_mean_sd_skew"]
    assert floods == pytest.approx(10 ** (mean + np.array(printed["K"]) * deviation), rel=0.002)
    # The manual goes on to round these to three figures, which alone moves them by up to 0.3%.
    assert floods == pytest.approx(printed["cfs"], rel=0.005)


def test_medina_river_gumbel_with_finite_sample_factors_matches_hds_2():
    printed = MEDINA_PRINTED["gumbel_finite_sample"]
    floods = fit(MEDINA, "gumbel", finite_sample=True).wet([10, 100])
    assert floods == pytest.approx([printed["q10_cfs"], printed["q100_cfs"]], rel=0.002)


def test_moose_river_log_pearson(samples):
    values, printed = peaks(samples, "moose-river"), MOOSE_PRINTED["computed_quantiles_cfs_weighted_skew"]
    station = fit(values, "log-pearson3", "moments")
    assert list(station.parameters.values()) == pytest.approx(MOOSE_PRINTED["log10_mean_sd_skew"], rel=1e-9)
    weighted = fit(values, "log-pearson3", regional_skew=RegionalSkew(*MOOSE_PRINTED["regional_skew_and_mse"]))
    assert weighted.shape == pytest.approx(MOOSE_PRINTED["weighted_skew"], abs=1e-3)
    assert weighted.wet([float(years) for years in printed]) == pytest.approx(list(printed.values()), rel=0.002)


def test_moose_river_gev_by_likelihood_does_not_run_away(samples):
    assert fit(peaks(samples, "moose-river"), "gev", "likelihood").wet(100) == pytest.approx(5149, rel=0.002)


R_NAMES = {
    "gum": "gumbel",
    "gev": "gev",
    "pe3": "pearson3",
    "gno": "lognormal3",
    "glo": "generalized-logistic",
    "gpa": "generalized-pareto",
    "gam": "gamma",
    "nor": "normal",
}


def test_l_moment_fits_match_r_lmom(samples):
    moose = peaks(samples, "moose-river")
    series = {
        "moose": moose,
        "moose_reflected_6000_minus_x": 6000 - moose,
        "nile": peaks(samples, "nile"),
        "orestimba_with_zeros": peaks(samples, "orestimba-creek"),
    }
    cases = pd.read_csv(samples / "peaks" / "expected-lmom.csv").groupby("case")
    assert len(cases) == 36
    for case, rows in cases:
        name, kind = case.split(":")
        sample = sample_of(series[name], zeros_apart=False)
        if kind == "sample":
            found = l_moment_ratios(sample.values)
        else:
            plain = fit(sample, R_NAMES[kind])
            found = [-value if key == "shape ξ" else value for key, value in plain.parameters.items()]
            found += list(plain.quantile([0.1, 0.5, 0.9, 0.99]))
        assert found == pytest.approx(list(rows.value), rel=0.002), case


@pytest.mark.parametrize("method", frequency.METHODS)
@pytest.mark.parametrize("name", frequency.STANDARD)
def test_quantiles_probabilities_and_density_match_scipy(name, method):
    found = fit(SKEWED, name, method)
    peer, values = in_scipy(found), found.quantile(PROBABILITIES)
    assert fitted_scale(name, values) == pytest.approx(peer.ppf(PROBABILITIES), rel=1e-6)
    assert found.probability(values) == pytest.approx(PROBABILITIES, rel=1e-5)
    stretch = np.log(np.log(10) * values) if name.startswith("log") else 0
    assert found.log_density(values) == pytest.approx(peer.logpdf(fitted_scale(name, values)) - stretch, abs=1e-6)


@pytest.mark.parametrize("name", frequency.STANDARD)
def test_a_fit_by_moments_has_the_moments_of_the_record(name):
    found, values = fit(SKEWED, name, "moments"), fitted_scale(name, SKEWED)
    mean, variance, skew = in_scipy(found).stats("mvs")
    assert (mean, variance) == pytest.approx((values.mean(), values.var(ddof=1)), rel=1e-4)
    if len(found.parameters) == 3:
        assert skew == pytest.approx(stats.skew(values, bias=False), rel=1e-3)


@pytest.mark.parametrize("name", frequency.STANDARD)
def test_a_fit_by_l_moments_has_the_l_moments_of_the_record(name):
    found = fit(SKEWED, name)
    population = in_scipy(found).ppf((np.arange(20_000) + 0.5) / 20_000)
    orders = range(1, len(found.parameters) + 1)
    assert stats.lmoment(population, orders) == pytest.approx(stats.lmoment(fitted_scale(name, SKEWED), orders), 5e-3)


@pytest.mark.parametrize("name", frequency.STANDARD)
def test_scipy_cannot_better_a_fit_by_likelihood(name):
    ours, values = in_scipy(fit(SKEWED, name, "likelihood")), fitted_scale(name, SKEWED)
    *shapes, location, scale = in_scipy(fit(SKEWED, name)).args
    held = {"floc": 0} if name == "gamma" else {"loc": location}
    theirs = ours.dist.fit(values, *shapes, scale=scale, **held)
    assert ours.logpdf(values).sum() >= ours.dist.logpdf(values, *theirs).sum() - 1e-5


@pytest.mark.parametrize("method", frequency.METHODS)
def test_quantiles_rise_with_the_return_period_under_negative_skew(method):
    values, periods = 400 - SKEWED, [1.01, 2, 10, 100, 1000, 10_000]
    fits = frequency.compare(values, method=method).fits
    assert {"gev", "pearson3", "log-pearson3"} <= {found.distribution for found in fits}
    for found in fits:
        assert (np.diff(found.wet(periods)) > 0).all(), found.description
        assert (np.diff(found.dry(periods[:4])) < 0).all(), found.description


def test_zero_years_get_their_own_probability():
    flowing, with_zeros = fit(SKEWED), fit([*SKEWED, *[0] * 20])
    assert with_zeros.probability(0) == pytest.approx(0.25)
    assert list(with_zeros.dry([4, 10, 100])) == [0, 0, 0]
    assert with_zeros.wet(100) == pytest.approx(flowing.wet(75))


@pytest.mark.parametrize("method", frequency.METHODS)
def test_orestimba_creek_has_no_negative_flow_or_limit(samples, method):
    fits = frequency.compare(peaks(samples, "orestimba-creek"), method=method).fits
    assert len(fits) >= 6
    for found in fits:
        assert found.sample.zero_share == 12 / 82
        assert found.dry(10) == 0
        at = np.linspace(0.001, 0.99, 40)
        assert (np.array([found.quantile(at), *frequency.interval(found, at, resamples=100)]) >= 0).all()


def test_a_fit_that_fails_gives_its_reason_and_the_others_stand():
    comparison = frequency.compare(SKEWED - 110)
    assert set(comparison.failures) == {"lognormal", "gamma", "log-pearson3"}
    assert "needs values above zero" in comparison.failures["gamma"]
    assert len(comparison.fits) == 6
    assert comparison.best.dry(10) < 0


def test_a_likelihood_without_a_maximum_is_refused():
    with pytest.raises(CannotEstimate, match="no maximum"):
        fit([1, 1.1, 1.2, 1.5, 2, 4, 9, 30], "pearson3", "likelihood")


@pytest.mark.parametrize("method", frequency.METHODS)
@pytest.mark.parametrize(
    ("values", "reason"),
    [
        ([], "from 0 years"),
        ([3, 1, 4, 1.5], "from 4 years"),
        ([3, 1, 4, 2, np.nan, np.nan], "from 4 years"),
        ([7] * 20, "same value"),
        ([0] * 20, "20 of the 20 years are zero"),
        ([0] * 8 + [12, 40], "8 of the 10 years are zero"),
    ],
)
def test_too_little_to_go_on_cannot_be_estimated(values, reason, method):
    with pytest.raises(CannotEstimate, match=f"cannot be estimated.*{reason}"):
        frequency.compare(values, method=method)


@given(
    st.lists(st.sampled_from([0.0, 1.0, 2.0]) | st.floats(1e-3, 1e6), min_size=5, max_size=25),
    st.sampled_from(frequency.STANDARD),
    st.sampled_from(list(frequency.METHODS)),
)
def test_any_series_gives_ordered_believable_values_or_a_reason(values, name, method):
    try:
        found = fit(values, name, method)
    except CannotEstimate:
        return
    low, high = frequency.interval(found, PROBABILITIES, resamples=100)
    middle = found.quantile(PROBABILITIES)
    assert not ((low > middle) | (middle > high) | (low < 0) | (high > 1000 * max(values))).any()
    assert not (np.diff(middle) < 0).any()


@pytest.mark.parametrize("method", frequency.METHODS)
@pytest.mark.parametrize("factor", [1e-6, 1e9])
def test_the_unit_does_not_change_a_fit(factor, method):
    for name in frequency.STANDARD:
        assert fit(SKEWED * factor, name, method).wet(100) == pytest.approx(
            fit(SKEWED, name, method).wet(100) * factor, 1e-4
        )


@pytest.mark.parametrize("period", [1, 0.5, -2, np.nan, np.inf, 2e6])
def test_an_impossible_return_period_is_refused(period):
    with pytest.raises(InputError, match="return period must be above 1"):
        fit(SKEWED).wet(period)


def test_unknown_names_are_refused_with_the_choices():
    with pytest.raises(InputError, match="Choose from gumbel, gev"):
        fit(SKEWED, "cauchy")
    with pytest.raises(InputError, match="Choose from l-moments"):
        fit(SKEWED, "gev", "eye")


def test_the_one_in_ten_dry_year_is_reached_in_nine_years_of_ten():
    assert fit(GOMASPAN, "normal", "moments").dry(10) == pytest.approx(
        GOMASPAN.mean() - 1.281552 * GOMASPAN.std(ddof=1)
    )


def test_risk_over_a_design_life():
    assert frequency.design_life_risk([100, 100, 2], [1, 100, 2]) == pytest.approx([0.01, 0.634, 0.75], abs=1e-4)


def test_plotting_positions():
    assert plotting_positions(4, "weibull") == pytest.approx([0.2, 0.4, 0.6, 0.8])
    assert plotting_positions(4, "hazen") == pytest.approx([0.125, 0.375, 0.625, 0.875])
    assert plotting_positions(10, "gringorten")[0] == pytest.approx(0.56 / 10.12)
