"""A cover in the flat arrays that compiled loops take."""

from __future__ import annotations

from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from pipeline.domination.model.cover import Cover
from pipeline.network import Indices

Positions: TypeAlias = NDArray[np.uint32]  # unsigned, so that numba checks no index for a minus sign
States: TypeAlias = NDArray[np.int8]

# The states of a row or column. A row is TAKEN when it forced its last column.
GONE, OPEN, TAKEN = 0, 1, 2


class Matrix(NamedTuple):
    """Compressed sparse rows, the same by columns, and each column's rivals."""

    row_starts: Positions
    row_columns: Positions
    column_starts: Positions
    column_rows: Positions
    rival_starts: Positions  # not to be read if there are no rivals
    rivals: Positions
    costs: Indices


def matrix_of(cover: Cover) -> Matrix:
    families = cover.rows, cover.columns, cover.rivals
    arrays = [part.astype(np.uint32) for family in families for part in (family.starts, family.members)]
    return Matrix._make([*arrays, cover.costs.astype(np.int64)])
