"""Each reduction and each exact method, on general covers, against brute force."""

from itertools import islice, product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pipeline.domination.deadline import Deadline
from pipeline.domination.engines.circuit import Circuit
from pipeline.domination.engines.elimination import planning, tables
from pipeline.domination.engines.elimination.joining import eliminate
from pipeline.domination.engines.elimination.prices import UNIT, Prices
from pipeline.domination.engines.greedy import greedy_solution, row_shares
from pipeline.domination.engines.listing import list_solutions
from pipeline.domination.engines.search import search
from pipeline.domination.engines.swaps import walk
from pipeline.domination.model.arrays import marked
from pipeline.domination.reduction import all_minima as reduce
from pipeline.domination.reduction import kernel
from pipeline.domination.reduction.chains import unravel
from tests.domination.samples import cover_of, covers, minimum_solutions, optimum, seeded

NEVER_DUE = Deadline()
seeds = st.integers(0, 10**6).map(np.random.default_rng)


def labelled(cover, solutions):
    return {frozenset(cover.column_labels[list(chosen)].tolist()) for chosen in solutions}


@seeded(150)
@given(covers())
def test_nested_and_equal_sets_are_all_found(cover):
    rows = [frozenset(row) for row in cover.rows.as_lists()]
    found = cover.rows.nested_pairs(cover.columns, np.ones(len(rows), dtype=bool), NEVER_DUE)
    pairs = {pair for inner, outer in found for pair in zip(inner.tolist(), outer.tolist(), strict=True)}
    assert pairs == {(i, j) for i, a in enumerate(rows) for j, b in enumerate(rows) if a < b}
    assert cover.rows.first_equal().tolist() == [rows.index(row) for row in rows]


def test_a_hash_collision_merges_nothing(monkeypatch):
    monkeypatch.setattr(
        "pipeline.domination.model.family.scrambled", lambda size: np.zeros(size, dtype=np.uint64)
    )
    assert cover_of([[0, 1], [0, 2], [0, 1], [2]], 3).rows.first_equal().tolist() == [0, 1, 0, 3]


@seeded(150)
@given(covers())
def test_implied_rows_change_no_solution(cover):
    assert minimum_solutions(cover.keep(~reduce._implied_rows(cover, NEVER_DUE))) == minimum_solutions(cover)


@seeded(200)
@given(covers())
def test_wasteful_columns_are_in_no_minimum_solution(cover):
    distinct = reduce._first_twins(cover) == np.arange(cover.column_count)
    wasteful = reduce._wasteful_columns(cover, distinct, NEVER_DUE)
    assert not any(wasteful[list(chosen)].any() for chosen in minimum_solutions(cover))


@seeded(200)
@given(covers(conflicts=False))
def test_columns_outside_a_packing_are_in_no_minimum_solution(cover):
    kept = reduce._meets_a_packing(cover, NEVER_DUE)
    assert all(kept[list(chosen)].all() for chosen in minimum_solutions(cover))


@seeded(300)
@given(covers(), st.booleans())
def test_the_reduction_with_its_twins_keeps_every_minimum_solution(cover, sift):
    reduction = reduce.reduce_keeping_all(cover, NEVER_DUE, sift=sift)
    rebuilt = set()
    for chosen in labelled(reduction.rest, minimum_solutions(reduction.rest)):
        classes = [
            np.flatnonzero(reduction.stands_for == c) for c in (*chosen, *np.flatnonzero(reduction.taken))
        ]
        rebuilt |= set(map(frozenset, product(*classes)))
    assert rebuilt == minimum_solutions(cover)


def by_arrays(cover, firm_rows, firm_columns, costs):
    found = kernel.kernel_of(
        cover, NEVER_DUE, fragile_rows=~firm_rows, fragile_columns=~firm_columns, costs=costs
    )
    return found.rest, found.taken


def by_queues(cover, firm_rows, firm_columns, costs):
    # Beside a full cover, everything looks as if it had just shrunk.
    full = cover_of([range(cover.column_count + 1)] * (cover.row_count + 1), cover.column_count + 1)
    forced_by = np.full(cover.column_count, -1)
    return unravel(cover, full, firm_rows, firm_columns, costs, forced_by, NEVER_DUE), forced_by >= 0


@pytest.mark.parametrize("rules", [by_arrays, by_queues])
@seeded(200)
@given(cover=covers(), random=seeds)
def test_the_kernel_keeps_the_cheapest_cost(rules, cover, random):
    costs = random.integers(1, random.integers(2, 5), cover.column_count)
    rest, taken = rules(cover, np.ones(cover.row_count, bool), np.ones(cover.column_count, bool), costs)
    assert costs[taken].sum() + optimum(rest, costs[rest.column_labels]) == optimum(cover, costs)


@pytest.mark.parametrize("rules", [by_arrays, by_queues])
@seeded(200)
@given(cover=covers(), random=seeds)
def test_the_kernel_survives_the_deletion_of_any_fragile_row_and_column(rules, cover, random):
    firm_rows, firm_columns = random.random(cover.row_count) < 0.6, random.random(cover.column_count) < 0.6
    rest, taken = rules(cover, firm_rows, firm_columns, np.ones(cover.column_count, dtype=np.int64))
    for row, column in product([-1, *np.flatnonzero(~firm_rows)], [-1, *np.flatnonzero(~firm_columns)]):
        whole, reduced = (
            each.keep(each.row_labels != row, each.column_labels != column) for each in (cover, rest)
        )
        assert taken.sum() + optimum(reduced) == optimum(whole)


@seeded(150)
@given(covers(), seeds)
def test_the_bit_set_search_is_exact(cover, random):
    costs = random.integers(1, 4, cover.column_count)
    outcome = search(cover, costs)
    assert outcome.bound == optimum(cover, costs)
    assert outcome.chosen is None or (
        cover.is_solved_by(outcome.chosen) and costs[outcome.chosen].sum() == outcome.bound
    )


@seeded(100)
@given(covers())
def test_the_array_search_lists_every_minimum_solution_once(cover):
    if expected := minimum_solutions(cover):
        listed = list_solutions(cover, optimum(cover), NEVER_DUE)
        assert sorted(np.flatnonzero(line).tolist() for line in listed) == sorted(map(sorted, expected))


@pytest.mark.parametrize("large", [False, True], ids=["lists", "arrays, prices and annealing"])
@seeded(120)
@given(cover=covers(), random=seeds)
def test_elimination_counts_and_numbers_every_minimum_solution(large, cover, random):
    expected, weights = minimum_solutions(cover), random.integers(1, 3, cover.column_count).tolist()
    prices = Prices.of(cover, NEVER_DUE) if large else Prices.free(cover)
    with pytest.MonkeyPatch.context() as patch:
        if large:
            patch.setattr(tables, "_PAIRS_FOR_ARRAYS", 6)
            patch.setattr(planning, "_SETTLED_SCOPE", 0)
            patch.setattr(planning, "_PAIRS_PER_MOVE", 0.5)
        plan = planning.plan_for(cover, NEVER_DUE)
        record = eliminate(plan, prices, NEVER_DUE, prices.waste(optimum(cover)) if expected else 99 * UNIT)
    if not expected:
        assert record is None
        return
    assert frozenset(record.first_solution()) in expected
    circuit = Circuit(record, weights, NEVER_DUE)
    with_twins = [
        each
        for chosen in expected
        for each in product(*([(c, k) for k in range(weights[c])] for c in sorted(chosen)))
    ]
    assert sorted(tuple(sorted(circuit.solution(n))) for n in range(circuit.count)) == sorted(with_twins)
    assert circuit.column_counts(NEVER_DUE) == [
        sum((c, 0) in each for each in with_twins) for c in range(len(weights))
    ]


@seeded(100)
@given(covers())
def test_prices_never_exclude_a_column_of_a_minimum_solution(cover):
    prices = Prices.of(cover, NEVER_DUE)
    assert (prices.surplus >= 0).all()
    for chosen in minimum_solutions(cover):
        assert prices.surplus[list(chosen)].sum() <= prices.waste(len(chosen))


@seeded(150)
@given(covers(), seeds)
def test_exchanges_lead_to_minimum_solutions_only(cover, random):
    if expected := minimum_solutions(cover):
        start = marked(cover.column_count, np.array(min(map(sorted, expected))))
        for step in islice(walk(cover, start, random), 8):
            chosen = frozenset(np.flatnonzero(step.chosen).tolist())
            assert chosen in expected
            exchanged = {
                chosen - {out} | {into} for out, into in zip(step.leaving, step.entering, strict=True)
            }
            assert exchanged == {other for other in expected if len(other - chosen) == 1}


@seeded(100)
@given(covers())
def test_the_quick_solution_and_the_quick_bound_enclose_the_optimum(cover):
    chosen = greedy_solution(cover)
    assert cover.is_solved_by(chosen) if chosen is not None else len(cover.conflicts)
    assert row_shares(cover).sum() <= optimum(cover) + 1e-9
