"""Equal and nested sets."""

import numpy as np
from hypothesis import given

from pipeline.domination.deadline import Deadline
from tests.domination.samples import cover_of, covers, seeded


@seeded(150)
@given(covers())
def test_nested_and_equal_sets_are_all_found(cover):
    rows = [frozenset(row) for row in cover.rows.as_lists()]
    found = cover.rows.nested_pairs(cover.columns, np.ones(len(rows), dtype=bool), Deadline())
    pairs = {pair for inner, outer in found for pair in zip(inner.tolist(), outer.tolist(), strict=True)}
    assert pairs == {(i, j) for i, a in enumerate(rows) for j, b in enumerate(rows) if a < b}
    assert cover.rows.first_equal().tolist() == [rows.index(row) for row in rows]


def test_a_hash_collision_merges_nothing(monkeypatch):
    monkeypatch.setattr(
        "pipeline.domination.model.family.scrambled", lambda size: np.zeros(size, dtype=np.uint64)
    )
    assert cover_of([[0, 1], [0, 2], [0, 1], [2]], 3).rows.first_equal().tolist() == [0, 1, 0, 3]
