"""Speed of frequency analysis beside its peers: `python -m tests.benchmarks.bench_frequency`.

Needs the `benchmark` extra. Headwater is timed on a whole confidence interval, which fits each resample six times;
the peers fit each resample once. Times are CPU times. `--peer-resamples` shortens the two slow peers and scales up.
"""

import argparse
import subprocess
import sys
import time
import warnings

import numpy as np
import pandas as pd
from lmoments3 import distr
from pyextremes import EVA
from scipy import stats

from dashboard.hydrology import frequency

RESAMPLES = 1000
RECORD = stats.genextreme(-0.1, 100, 30).rvs(50, random_state=np.random.default_rng(4))
NINE = """
import time, numpy as np
from dashboard.hydrology import frequency
record = np.random.default_rng(4).gumbel(100, 30, 50)
periods = [2, 5, 10, 20, 50, 100, 200, 500, 1000]
both_tails = [*frequency.not_exceeded(periods), *frequency.not_exceeded(periods, dry=True)]
start = time.process_time()
fits = frequency.compare(record).fits
assert len(fits) == 9
for fit in fits:
    frequency.interval(fit, both_tails, resamples=10_000)
seconds = time.process_time() - start
print(seconds, next(int(line.split()[1]) for line in open("/proc/self/status") if line.startswith("VmHWM")) / 1000)
"""


def timed(work, repeats=1):
    """The median CPU time, and the result."""
    times = []
    for _ in range(repeats):
        start = time.process_time()
        result = work()
        times.append(time.process_time() - start)
    return np.median(times), result


def headwater_interval(method):
    return frequency.interval(frequency.fit(RECORD, "gev", method), 0.99, resamples=RESAMPLES)


def lmoments3_interval():
    records = np.random.default_rng(1).choice(RECORD, (RESAMPLES, len(RECORD)))
    return np.quantile([distr.gev.ppf(0.99, **distr.gev.lmom_fit(record)) for record in records], [0.05, 0.95])


def pyextremes_interval(resamples):
    model = EVA.from_extremes(pd.Series(RECORD, pd.date_range("1970-01-01", periods=len(RECORD), freq="YS")))
    model.fit_model("MLE", distribution="genextreme")
    # In batches that pyextremes keeps in this process, where their CPU time is counted.
    for done in range(50, resamples + 1, 50):
        model.model.return_value_cache.clear()
        model.get_return_value(100, alpha=0.9, n_samples=done)
    return model.model.fit_parameters


def scipy_fits(records):
    starts = [distr.gev.lmom_fit(record) for record in records]
    pairs = zip(records, starts, strict=True)
    return [stats.genextreme.fit(x, start["c"], loc=start["loc"], scale=start["scale"]) for x, start in pairs]


def report(name, figure, target, holds):
    print(f"{name}: {figure} (target: {target}) {'ok' if holds else 'MISSED'}")
    return holds


def faster(name, ours, theirs, times):
    figure = f"{ours * 1e3:.1f} ms against {theirs * 1e3:,.0f} ms, {theirs / ours:.0f} times as fast"
    return report(name, figure, f"{times} times", theirs / ours >= times)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--peer-resamples", type=int, default=RESAMPLES, choices=range(50, RESAMPLES + 1, 50))
    count = parser.parse_args().peer_resamples
    warnings.simplefilter("ignore")

    # In turns and for about as long as each other, so that a slow spell of the machine falls on both.
    turns = [(timed(lambda: headwater_interval("l-moments"), 101)[0], timed(lmoments3_interval)[0]) for _ in range(21)]
    ours, theirs = np.median(turns, axis=0)
    held = [faster("GEV by L-moments, lmoments3", ours, theirs, 100)]

    ours = timed(lambda: headwater_interval("likelihood"), 3)[0]
    theirs, found = timed(lambda: pyextremes_interval(count))
    held.append(faster("GEV by likelihood, pyextremes", ours, theirs * RESAMPLES / count, 20))
    records = np.sort(stats.genextreme(-0.1, 100, 30).rvs((count, 50), random_state=np.random.default_rng(5)))
    theirs, fits = timed(lambda: scipy_fits(records))
    held.append(faster("GEV by likelihood, SciPy from an L-moment start", ours, theirs * RESAMPLES / count, 20))

    fit = frequency.fit(RECORD, "gev", "likelihood")
    location, scale, shape = (part[:, None] for part in fit.estimator.parameters(records))
    heights = stats.genextreme.logpdf(records, -shape, location, scale).sum(axis=1)
    gains = heights - [stats.genextreme.logpdf(x, *peer).sum() for x, peer in zip(records, fits, strict=True)]
    worst = min(gains.min(), fit.log_likelihood - stats.genextreme.logpdf(RECORD, **found).sum())
    held.append(report("Least gain in log-likelihood over a peer", f"{worst:.1e}", "no worse", worst > -1e-9))

    seconds, megabytes = map(float, subprocess.check_output([sys.executable, "-c", NINE], text=True).split())
    name = "Nine distributions with 10,000 resamples, in a fresh process"
    held.append(report(name, f"{seconds:.2f} s, {megabytes:.0f} MB", "1 s, 200 MB", seconds < 1 and megabytes < 200))
    raise SystemExit(not all(held))


if __name__ == "__main__":
    main()
