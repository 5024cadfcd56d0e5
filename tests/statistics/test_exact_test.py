"""The exact test against scipy, statsmodels and enumeration, and its calibration."""

from collections import Counter
from itertools import product
from math import comb, prod

import numpy as np
import pytest
from scipy.stats import fisher_exact, nchypergeom_fisher
from scipy.stats.contingency import odds_ratio
from statsmodels.stats.contingency_tables import StratifiedTable

from pipeline.statistics.exact_test import exact_test


def verdict_on(tables):
    tables = np.array(tables)
    margins = tables.sum(axis=(1, 2)), tables[:, 0].sum(axis=1), tables[:, :, 0].sum(axis=1)
    return exact_test(int(tables[:, 0, 0].sum()), *margins)


def test_one_stratum_is_fishers_test():
    random = np.random.default_rng(0)
    tables = [
        random.integers(most, size=(2, 2)) + np.eye(2, dtype=int)[::-1] for most in (2, 5, 40, 900) * 25
    ]
    for table in [*tables, [[5, 5], [5, 5]], [[9000, 100], [100, 9000]], [[3, 0], [2, 0]]]:
        assert verdict_on([table]).p == pytest.approx(fisher_exact(table).pvalue, rel=1e-7, abs=1e-300)


@pytest.mark.parametrize("table", [[[7, 3], [12, 40]], [[1, 30], [25, 60]], [[900, 50], [60, 2000]]])
def test_the_interval_is_that_of_the_conditional_odds_ratio(table):
    (a, b), (c, d) = table
    limits = odds_ratio(table).confidence_interval()
    means = [nchypergeom_fisher.mean(a + b + c + d, a + b, a + c, limit) for limit in limits]
    assert verdict_on([table])[2:] == pytest.approx(means, rel=1e-5)


def test_strata_equal_enumeration():
    random = np.random.default_rng(1)
    for _ in range(30):
        tables = random.integers(4, size=(3, 2, 2)) + np.array([[0, 0], [0, 1]])
        ways = [
            [comb(a + b, k) * comb(c + d, a + c - k) for k in range(a + c + 1)]
            for (a, b), (c, d) in tables.tolist()
        ]
        totals = Counter()
        for choice in product(*map(enumerate, ways)):
            totals[sum(k for k, _ in choice)] += prod(count for _, count in choice)
        seen, verdict = tables[:, 0, 0].sum(), verdict_on(tables)
        assert verdict.p == pytest.approx(
            sum(n for n in totals.values() if n <= totals[seen]) / totals.total()
        )
        assert verdict.expected == pytest.approx(sum(k * n for k, n in totals.items()) / totals.total())
        assert verdict.low <= seen <= verdict.high


def test_large_strata_agree_with_cochran_mantel_haenszel():
    random = np.random.default_rng(2)
    for _ in range(5):
        tables = [random.multinomial(4000, np.outer(*random.dirichlet([9, 9], 2)).ravel()) for _ in range(8)]
        tables = [table.reshape(2, 2) for table in tables]
        assert verdict_on(tables).p == pytest.approx(
            StratifiedTable(tables).test_null_odds().pvalue, abs=0.015
        )
