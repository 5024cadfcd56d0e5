"""Seeded drawing positions, in which no two vertices are much closer than 1.

Each component is laid out alone, and the components are then put on shelves, largest first.
"""

from __future__ import annotations

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse import csgraph

from pipeline.network import Indices

Points: TypeAlias = NDArray[np.complexfloating[Any, Any]]  # x + iy
Lengths: TypeAlias = NDArray[np.float64]

_ASPECT = 1.15  # width to height of a panel
_GAP = 2.2
_MOST_FOR_STRESS = 150
_MOST_FOR_CLEARING = 20_000  # vertices × ends of ties
_PIVOTS = 30
_FORCE_STEPS = 200
_GRAVITY = 0.024


def layout(nodes: int, sources: Indices, targets: Indices, seed: int = 0) -> Points:
    if nodes == 0:
        return np.zeros(0, dtype=np.complex128)
    ties = sparse.csr_array((np.ones(len(sources)), (sources, targets)), shape=(nodes, nodes))
    ties = ties + ties.T
    _, component_of = csgraph.connected_components(ties, directed=False)
    sizes = np.bincount(component_of)
    order = np.lexsort((component_of, -sizes[component_of]))
    ties = ties[order][:, order]
    ends = np.cumsum(np.sort(sizes)[::-1]).tolist()

    random = np.random.default_rng(seed)
    drawn: dict[tuple[bytes, bytes], Points] = {}  # most small components repeat
    pieces = []
    for start, end in zip([0, *ends[:-1]], ends, strict=True):
        rows = ties.indptr[start : end + 1]
        neighbours = ties.indices[rows[0] : rows[-1]] - start
        key = (np.diff(rows).tobytes(), neighbours.tobytes())
        if key not in drawn:
            drawn[key] = _component(ties[start:end, start:end], random, is_largest=start == 0)
        pieces.append(drawn[key])
    points = np.empty(nodes, dtype=np.complex128)
    points[order] = _shelved(pieces)
    return points


def rings(radii: Lengths) -> Points:
    """Centres for discs of falling radius: the first in the middle, the rest in rings around it."""
    points = np.zeros(len(radii), dtype=np.complex128)
    filled, first = radii[:1].sum(), 1
    while first < len(radii):
        ring = filled + radii[first]
        angles = 2 * np.arcsin(radii[first:] / ring)
        turned = np.cumsum(angles)
        count = int(np.searchsorted(turned, 2 * np.pi, side="right"))
        middles = (turned - angles / 2)[:count] * 2 * np.pi / turned[count - 1]
        points[first : first + count] = ring * np.exp(1j * (middles + first))
        filled, first = ring + radii[first], first + count
    return points


def _component(ties: sparse.csr_array, random: np.random.Generator, *, is_largest: bool) -> Points:
    nodes = ties.shape[0]
    if nodes <= 2:
        return np.arange(nodes) * 1.2 + 0j
    if nodes <= _MOST_FOR_STRESS:
        points = _by_stress(ties, random, tries=max(1, min(6, 160 // nodes)) if is_largest else 1)
    else:
        points = _by_forces(ties, random)
    points = _squared_up(points)
    # The same room for each vertex in every component, with more where there are names to show.
    room = (0.95 if nodes <= _MOST_FOR_STRESS and is_largest else 0.8) * np.sqrt(nodes)
    points *= room / np.sqrt(2 * points.real.std() * max(points.imag.std(), 0.05 * points.real.std()))
    if not is_largest:
        points /= max(1.0, float(np.median(np.abs(np.subtract(*points[np.array(ties.nonzero())])))) / 1.5)
    spacing = 1.3 if nodes <= _MOST_FOR_STRESS and is_largest else 1.0
    if is_largest and nodes * ties.nnz <= _MOST_FOR_CLEARING:
        points = _clear_of_ties(_separated(points / spacing) * spacing, *sparse.triu(ties).nonzero())
    return _separated(points / spacing) * spacing


def _squared_up(points: Points) -> Points:
    """Centre the points, draw in the stragglers, and turn and stretch the whole to fill a panel."""
    points = points - points.mean()
    distance = np.abs(points)
    usual = 1.1 * np.quantile(distance, 0.9)
    points /= np.maximum(1, distance / usual) ** 0.55
    turned = points * np.exp(1j * np.linspace(0, np.pi, 60, endpoint=False))[:, None]
    widths, heights = np.ptp(turned.real, axis=1), np.ptp(turned.imag, axis=1)
    best = np.argmin(heights * np.sqrt(widths) + 1e-9 * widths)
    stretch = np.clip(widths[best] / (_ASPECT * heights[best] + 1e-9), 1, 1.35)
    fitted: Points = turned[best].real + 1j * stretch * turned[best].imag
    return fitted


def _by_stress(ties: sparse.csr_array, random: np.random.Generator, tries: int) -> Points:
    """Stress majorisation (Gansner, Koren and North 2004): distances on paper follow those in the graph."""
    adjacent = ties.toarray()
    degrees = adjacent.sum(axis=1)
    # Longer ties between vertices with unlike neighbours give hubs room and pull groups apart.
    unlike = degrees[:, None] + degrees - 2 * (ties @ adjacent)
    wanted = csgraph.shortest_path(adjacent * unlike**0.3, method="FW", directed=False)
    nodes = len(wanted)
    identity = np.eye(nodes)
    pull = (1 - identity) / (wanted + identity)
    weights = pull**2
    total = weights.sum(axis=1)[:, None]

    best: Points = np.zeros(0, dtype=np.complex128)
    least = np.inf
    for attempt in range(tries):
        points = _noise(random, nodes)
        if attempt == 0:
            points = _scaled_down(wanted, random) + 0.05 * points
        # Each vertex moves by itself, with momentum: solving for all at once would wake the threads of BLAS.
        plane, velocity = points.view(np.float64).reshape(nodes, 2), np.zeros((nodes, 2))
        for _ in range(min(70, 8 * nodes)):
            tension = weights - pull / (np.abs(points[:, None] - points) + 1e-9)
            velocity = 0.8 * velocity + (tension @ plane - tension.sum(axis=1)[:, None] * plane) / total
            plane += velocity  # moves `points`, whose memory it shares
        stress = (weights * (np.abs(points[:, None] - points) - wanted) ** 2).sum()
        if stress < least:
            best, least = points, stress
    return best


def _scaled_down(distances: Lengths, random: np.random.Generator) -> Points:
    """A rough plane picture from the distances to some pivots, one a row (Brandes and Pich 2006)."""
    centred = distances**2
    centred -= centred.mean(axis=0)
    centred -= centred.mean(axis=1)[:, None]
    axes = random.normal(size=(len(centred), 2))
    for _ in range(12):
        axes = np.linalg.qr(centred @ (centred.T @ axes))[0]
    points: Points = (centred.T @ axes) @ np.array([1, 1j])
    return points * float(distances.mean() / np.abs(points).mean() / 1.5)


def _by_forces(ties: sparse.csr_array, random: np.random.Generator) -> Points:
    """Springs along ties against repulsion by degree, as in ForceAtlas2, with repulsion summed on a grid."""
    from scipy import fft

    nodes = ties.shape[0]
    degrees = ties.sum(axis=1)
    charge = degrees + 1
    pivots = random.choice(nodes, _PIVOTS, replace=False)
    points: Points = _scaled_down(csgraph.shortest_path(ties, "D", unweighted=True, indices=pivots), random)
    points = (points / np.abs(points).mean() + 0.05 * _noise(random, nodes)) * np.sqrt(charge.sum()) * 3

    cells = fft.next_fast_len(int(min(128, 3 * np.sqrt(nodes))))
    steps = np.fft.fftfreq(2 * cells, 1 / (2 * cells))
    offsets = steps[:, None] + 1j * steps
    kernel = fft.fft2((offsets / (np.abs(offsets) ** 2 + 0.2)).astype(np.complex64))
    corners = np.array([0, 1, 2 * cells, 2 * cells + 1])[:, None]
    velocity = np.zeros_like(points)
    for cooling in np.linspace(1, 0.02, _FORCE_STEPS):
        cell = max(np.ptp(points.real), np.ptp(points.imag)) / (cells - 1.01)
        across, x = np.modf((points.real - points.real.min()) / cell)
        up, y = np.modf((points.imag - points.imag.min()) / cell)
        places = (x * 2 * cells + y).astype(np.int64) + corners
        parts = np.array([(1 - across) * (1 - up), (1 - across) * up, across * (1 - up), across * up])
        density = np.bincount(places.ravel(), (parts * charge).ravel(), 4 * cells**2).astype(np.float32)
        field = fft.ifft2(fft.fft2(density.reshape(kernel.shape)) * kernel).ravel() / cell
        springs = (ties @ points - degrees * points) / charge
        force = (field[places] * parts).sum(axis=0) + springs - _GRAVITY * (points - points.mean())
        velocity = 0.85 * velocity + 0.7 * cooling * force
        velocity /= np.maximum(1, np.abs(velocity) / (0.05 * cells * cell * cooling))
        points = points + velocity
    return points


def _clear_of_ties(points: Points, first: Indices, second: Indices) -> Points:
    """Move vertices off ties that are not theirs, where they would seem to be an end."""
    for _ in range(25):
        along = points[second] - points[first]
        length = np.abs(along)
        relative = (points[:, None] - points[first]) / along
        aside = relative.imag * length
        is_between = np.abs(relative.real - 0.5) < 0.49
        push = is_between * np.maximum(0, 0.7 - np.abs(aside)) * np.where(aside < 0, -1j, 1j) * along / length
        moves = 0.3 * push.sum(axis=1)
        for end, part in ((first, 1 - relative.real), (second, relative.real)):
            np.subtract.at(moves, end, 0.15 * (push * part).sum(axis=0))
        points += moves / np.maximum(1, np.abs(moves) / 0.2)
    return points


def _separated(points: Points) -> Points:
    """Push apart vertices that would overlap."""
    for _ in range(60):
        first, second = _close_pairs(points)
        apart = points[first] - points[second] + 1e-6 * np.exp(1j * (first + 2 * second))
        distance = np.abs(apart)
        if not len(distance) or distance.min() > 0.9:
            break
        push = apart / distance * (1.02 - distance) * 0.5
        np.add.at(points, first, push)
        np.subtract.at(points, second, push)
    return points


def _close_pairs(points: Points) -> tuple[Indices, ...]:
    if len(points) <= _MOST_FOR_STRESS:  # quicker than importing the tree
        return np.nonzero(np.triu(np.abs(points[:, None] - points) < 1, 1))
    from scipy.spatial import KDTree

    return tuple(KDTree(np.column_stack([points.real, points.imag])).query_pairs(1, output_type="ndarray").T)


def _shelved(pieces: list[Points]) -> Points:
    """Put the pieces in rows, of the length that fills a panel best."""
    boxes = [(float(np.ptp(piece.real)) + _GAP, float(np.ptp(piece.imag)) + _GAP) for piece in pieces]
    widest = max(width for width, _ in boxes)
    even = np.sqrt(_ASPECT * sum(width * height for width, height in boxes))
    lengths = {max(widest, even * factor) for factor in (0.8, 0.9, 1, 1.1, 1.2, 1.4)}
    _, corners = min((_rows(boxes, length) for length in sorted(lengths)), key=lambda rows: rows[0])
    return np.concatenate(
        [
            piece - complex(piece.real.min(), piece.imag.min()) + corner
            for piece, corner in zip(pieces, corners, strict=True)
        ]
    )


def _rows(boxes: list[tuple[float, float]], length: float) -> tuple[float, list[complex]]:
    """The width of panel that the rows need, and each box's corner."""
    corners = [0j] * len(boxes)
    x = y = bottom = right = 0.0
    for number in sorted(range(len(boxes)), key=lambda number: (number > 0, -boxes[number][1])):
        width, height = boxes[number]
        if x + width > length:
            x, y = 0.0, bottom
        corners[number] = complex(x, y)
        x += width
        bottom, right = max(bottom, y + height), max(right, x)
    return max(right, _ASPECT * bottom), corners


def _noise(random: np.random.Generator, count: int) -> Points:
    return random.normal(size=count) + 1j * random.normal(size=count)
