"""A result in plain words, for the terminal and the report alike."""

from __future__ import annotations

import numpy as np

from pipeline.integers import for_people
from pipeline.network import Indices, Network, ReadReport
from pipeline.options import Options
from pipeline.result import ALWAYS, NO_SET, UNDECIDED, UNKNOWN, Result

CLASS_NAMES = {
    "always": "always dominant",
    "possibly": "possibly dominant",
    "never": "never dominant",
    "undecided": "undecided",
}
ROLE_NAMES = {"ego": "ego", "private": "private alter", "public": "public alter", "unreached": "unreached"}
TIE_NAMES = {
    "spoke": "spoke",
    "ego_bridge": "ego bridge",
    "private_bridge": "private bridge",
    "public_bridge": "public bridge",
    "mixed_bridge": "mixed bridge",
}

_STAGE_NAMES = {
    "gamma": "gamma (the fewest egos)",
    "partition": "partition (always, possibly, never)",
    "deletions": "deletions (γ(G − v))",
    "count": "count (the number of sets, and the shares)",
}
_NAMES_LISTED = 8
_NAME_LENGTH = 40


def counted(number: int, one: str, many: str | None = None) -> str:
    """`1 tie`, `2,352 ties`."""
    return f"{for_people(number)} {one if number == 1 else many or one + 's'}"


def shortened(text: str, length: int = _NAME_LENGTH) -> str:
    return text if len(text) <= length else text[: length - 1] + "…"


def size(network: Network) -> str:
    return f"{counted(network.nodes, 'vertex', 'vertices')}, {counted(network.edges, 'tie')}"


def part_analysed(report: ReadReport) -> str | None:
    """What `--largest-component` and `--drop-isolates` did; None if neither was given."""
    asked = {"the largest component": report.largest_component, "without isolates": report.drop_isolates}
    if not any(asked.values()):
        return None
    vertices, ties = (
        counted(report.vertices_left_out, "vertex", "vertices"),
        counted(report.ties_left_out, "tie"),
    )
    return f"{', '.join(filter(asked.get, asked))}: {vertices} and {ties} left out"


def reading_notes(report: ReadReport) -> list[str]:
    return [*(f"Guess: {line}" for line in report.guesses), *(f"Warning: {line}" for line in report.warnings)]


def headline(result: Result) -> str:
    """One sentence that answers the main question."""
    if result.network.nodes == 0:
        return "The network has no vertices, so it needs no egos."
    covered = "the network"
    if result.options.cover_where:
        covered = f"the vertices with {result.options.cover_where}"
    if result.gamma is None:
        lower, upper = result.gamma_bounds
        return f"It takes between {lower:,} and {upper:,} egos to cover {covered}."
    if result.gamma == 0:
        return f"It takes no egos to cover {covered}."
    if result.gamma == 1:
        return f"1 ego is enough to cover {covered}."
    return f"{result.gamma:,} egos are enough to cover {covered}, and no fewer will do."


def kind_in_words(options: Options) -> str:
    """The kind of domination, and what it asks of a set."""
    if options.distance > 1:
        along = {None: "of", "out": "along the arcs from", "in": "along the arcs to"}[options.direction]
        reach = f"is within {options.distance} steps {along}"
    else:
        reach = {None: "is tied to", "out": "has an arc from", "in": "has an arc to"}[options.direction]
    vertex = f"every vertex with {options.cover_where}" if options.cover_where else "every vertex"
    rule = (
        f"{vertex} {reach} an ego other than itself"
        if options.total
        else f"{vertex} is an ego or {reach} one"
    )
    rules = [rule]
    if options.independent:
        rules.append("no two egos are adjacent")
    if options.egos_where:
        rules.append(f"only vertices with {options.egos_where} may be egos")
    return f"{options.kind} ({'; '.join(rules)})"


def facts(result: Result) -> list[tuple[str, str]]:
    """What is known, as pairs of a label and a line."""
    lower, upper = result.gamma_bounds
    lines = [
        ("kind", kind_in_words(result.options)),
        ("γ", f"{upper:,}" if lower == upper else f"between {lower:,} and {upper:,}"),
    ]
    if part := part_analysed(result.network.report):
        lines.insert(0, ("analysed", part))
    if result.partition is not None and result.classes is not None:
        for code, (name, count) in enumerate(result.partition.items()):
            members = np.flatnonzero(result.classes == code)
            examples = (
                f" ({listed_names(result, members)})" if count and name in ("always", "possibly") else ""
            )
            if count or code != UNDECIDED:
                lines.append((CLASS_NAMES[name], f"{count:,}{examples}"))
    if result.multiplicity is not None:
        lines.append(("multiplicity", f"{result.multiplicity:.3g}"))
    if deletions := deletion_test(result):
        lines.append(("deletion test", deletions))
    if result.set_count is not None:
        lines.append(("minimum sets", for_people(result.set_count)))
    if result.ego_sets:
        lines.append(("sets kept", sets_kept(result)))
    return lines


def listed_names(result: Result, vertices: Indices) -> str:
    """The names of the vertices of highest degree, and how many more there are."""
    network = result.network
    first = vertices[np.argsort(-network.degrees[vertices], kind="stable")[:_NAMES_LISTED]]
    names = ", ".join(shortened(network.names[vertex] or network.ids[vertex]) for vertex in first.tolist())
    return names if len(first) == len(vertices) else f"{names} and {len(vertices) - len(first):,} more"


def deletion_test(result: Result) -> str | None:
    """Where "deleting v raises γ" and "v is always dominant" differ, among vertices with both known."""
    without, classes = result.gamma_without, result.classes
    if without is None or classes is None or result.gamma is None:
        return None
    known = (without != UNKNOWN) & (classes != UNDECIDED)
    if not known.any():
        return None
    raises = (without > result.gamma) | (without == NO_SET)
    findings = [
        f"on {counted(len(vertices), 'vertex', 'vertices')} ({listed_names(result, vertices)}): {finding}"
        for vertices, finding in (
            (np.flatnonzero(known & ~raises & (classes == ALWAYS)), "always dominant, yet γ(G − v) ≤ γ"),
            (
                np.flatnonzero(known & raises & (classes != ALWAYS)),
                "not always dominant, yet G − v needs more",
            ),
        )
        if len(vertices)
    ]
    verdict = "agrees with the partition"
    if findings:
        verdict = "disagrees with the partition " + "; and ".join(findings)
    return verdict if known.all() else f"{verdict}; known for {known.sum():,} of {len(known):,} vertices"


def sets_kept(result: Result) -> str:
    """How many sets the result holds, and how they were chosen."""
    kept = len(result.ego_sets)
    if result.gamma is None:
        return f"{kept:,}, the smallest found; not proved minimum"
    if result.set_count == 1:
        return "the only one"
    parts = [f"all {kept:,}" if result.sampling == "all" and kept > 1 else f"{kept:,}"]
    if result.best_proved is not None:
        proof = "the best" if result.best_proved else "not proved best"
        parts.append(f"set 1 is {proof} by {result.options.best}")
    if kept > 1 and result.sampling in ("uniform", "not uniform"):
        parts.append(f"the others are {'' if result.sampling == 'uniform' else 'not '}a uniform sample")
    return "; ".join(parts)


def caveats(result: Result) -> list[str]:
    """What is stale, unfinished or unproved, and why."""
    lines = []
    if result.stale:
        lines.append("Stale: the stored network was edited after this result was computed. Solve it again.")
    if result.unfinished:
        lines.append(f"Unfinished: {'; '.join(_STAGE_NAMES.get(name, name) for name in result.unfinished)}.")
    return lines + result.notes
