"""Many networks at once: a random ensemble, and the census of a stream."""

import os
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Unpack

from ._calls import Call, Path, Resources
from ._display import ShownList, Tabular
from ._errors import InputError
from ._inputs import Input, existing, loaded, only
from ._polynomials import Polynomial, polynomial_from
from ._requests import Terminals, answer, held, terminal_flags
from ._structures import Failing, Network, Node, Structure, in_order


@dataclass(frozen=True)
class Ensemble(Tabular):
    """The expectation of 1 - Rel, and Yano and Wadayama's bounds on it.

    `lower_exceeds` has the intervals of q where their Theorem 2 fails. The last three are set on request:
    E[B[v]] where it is quick, half the sum of E[A[u][v]] over u, and E[A[u][v]].
    """

    exact: Polynomial
    upper: Polynomial
    lower: Polynomial
    lower_exceeds: tuple[tuple[Fraction, Fraction], ...]
    weights: tuple[Fraction, ...] | None
    half_sums: tuple[Fraction, ...] | None
    input_output: tuple[tuple[Fraction, ...], ...] | None


def ensemble(nodes: int, edges: int, *, weights: bool = False, **resources: Unpack[Resources]) -> Ensemble:
    """About a simple graph with so many labelled nodes and edges, drawn at random.

    >>> ensemble(4, 3).exact(0)  # it is disconnected
    Fraction(1, 5)
    """
    found = answer(Call(resources), "ensemble", [], nodes=nodes, edges=edges, weights=bool(weights))
    mean, upper, lower = (polynomial_from(found[key]) for key in ("exact", "upper", "lower"))
    expected = map(found.get, ("weights", "half_sums", "input_output"))
    return Ensemble(mean, upper, lower, found["lower_exceeds_fractions"], *expected)


@dataclass(frozen=True)
class Upset(Tabular):
    """At this p, the network `by` is more reliable than the best near p = 1, by `margin`."""

    p: Fraction
    by: Any
    margin: Fraction


@dataclass(frozen=True)
class CensusClass(Tabular):
    """The networks of one size. `best` are the best for every p; with none, `beaten` is the proof."""

    nodes: int
    edges: int
    graphs: int
    best: tuple[Any, ...]
    best_near_0: tuple[Any, ...]
    best_near_1: tuple[Any, ...]
    beaten: Upset | None


def common_terminals(structures: list[Structure], terminals: Terminals) -> dict[str, Any]:
    source, target, targets = terminals
    terminals = source, target, targets if isinstance(targets, str) else in_order(targets)
    named = terminal_flags(Network((), ()), terminals)
    if any(named.values()) and any(terminal_flags(each, terminals) != named for each in structures):
        raise InputError("a terminal prints like another node of its network; rename one of them")
    return named


def census(
    networks: Path | Iterable[Input],
    /,
    source: Node | None = None,
    target: Node | None = None,
    *,
    targets: Iterable[Node] = (),
    fail: Failing | None = None,
    fail_terminals: bool = False,
    **resources: Unpack[Resources],
) -> list[CensusClass]:
    """The uniformly most reliable networks, for each number of nodes and of edges.

    A file is streamed, and its networks come back as graph6. Others come back as they were given.

    >>> census([[(1, 2), (2, 3), (3, 4), (4, 1)], [(1, 2), (2, 3), (3, 1), (3, 4)]])[0].best
    ([(1, 2), (2, 3), (3, 4), (4, 1)],)
    """
    call = Call(resources)
    path, given = (
        (existing(networks), []) if isinstance(networks, str | os.PathLike) else (None, list(networks))
    )
    if not path and not given:
        return ShownList()

    def members(names: Iterable[str]) -> tuple[Any, ...]:
        return tuple(name if path else given[int(name)] for name in names)

    classes = ShownList[CensusClass]()
    structures = [only(one, loaded(one, call, {})) for one in given]
    named = common_terminals(structures, (source, target, targets))
    inputs = path or list(map(held, structures))
    found = answer(call, "census", inputs, fail=fail, fail_terminals=bool(fail_terminals), **named)
    for row in found.get("classes", ()):
        leaders = (members(row.get(key, row["best"])) for key in ("best", "best_near_0", "best_near_1"))
        best, near_0, near_1 = leaders
        upset = row.get("beaten")
        beaten = upset and Upset(upset["p"], members([upset["by"]])[0], upset["margin"])
        classes.append(CensusClass(row["nodes"], row["edges"], row["graphs"], best, near_0, near_1, beaten))
    return classes
