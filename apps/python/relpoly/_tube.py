"""Inclusion-exclusion over an abstract tube, for finite sets."""

import os
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Unpack

from . import _core
from ._bounds import Order, Side
from ._calls import Call, Number, Path, Resources, exactly, hexadecimal, printable
from ._display import Tabular
from ._errors import InputError
from ._inputs import existing
from ._requests import answer
from ._structures import in_order


@dataclass(frozen=True)
class UnionBound(Tabular):
    """A bound on the measure of a union, which sums `sets` intersections."""

    order: int
    side: Side
    sets: int
    value: Fraction


@dataclass(frozen=True)
class Tube(Tabular):
    """The complex, with the measure of each face's intersection, and the bounds that it gives.

    `excluded` has the minimal subsets that are no faces. `lambda_` has the value of each set in Corollary 3.5
    of "Abstract tubes", where that applies.
    """

    excluded: tuple[tuple[Hashable, ...], ...]
    faces: dict[tuple[Hashable, ...], Fraction]
    measure: Fraction
    euler_characteristic: int | None
    bounds: tuple[UnionBound, ...]
    classical: tuple[UnionBound, ...]
    lambda_: tuple[Fraction, ...] | None
    irrelevant: tuple[tuple[Hashable, ...], ...] | None


def tube(
    sets: Path | Mapping[Any, Iterable[Hashable]] | Iterable[Iterable[Hashable]],
    /,
    *,
    weights: Mapping[Any, Number] | None = None,
    partial_order: Iterable[tuple[Hashable, Hashable]] | None = None,
    exclude: Iterable[Iterable[Hashable]] | None = None,
    order: Order | None = None,
    irrelevant: bool = False,
    **resources: Unpack[Resources],
) -> Tube:
    """The abstract tube of finite sets: those of a file, of a mapping from names, or of a list.

    In a list, a set's name is its position. The sets ascend as they are given, unless `partial_order` has
    pairs of names, lower first. `exclude` has the subsets to leave out, and `weights` the measure of each
    element, by default 1. `irrelevant` also lists every irrelevant subset.

    >>> tube({"A": "ab", "B": "bc", "C": "bd"}).excluded
    (('A', 'B'),)
    """
    call = Call(resources)
    inputs: str | list[_core.Given]
    names: list[Hashable] | None = None  # those of a file come back as they are
    if isinstance(sets, str | os.PathLike):
        if any(given is not None for given in (weights, partial_order, exclude)):
            raise InputError("a file brings its own weights, partial order and excluded subsets")
        inputs = existing(sets)
    else:
        named = sets if isinstance(sets, Mapping) else dict(enumerate(sets))
        names, contents = list(named), [in_order(elements) for elements in named.values()]
        ground = in_order(element for elements in contents for element in elements)
        if weights is not None and (lacking := [element for element in ground if element not in weights]):
            raise InputError(f"{lacking[0]!r} has no weight")
        measures = [1 if weights is None else exactly(weights[element]) for element in ground]
        members = positions(contents, ground)
        pairs = None if partial_order is None else [(a, b) for a, b in positions(partial_order, names)]
        left_out = None if exclude is None else positions(exclude, names)
        inputs = [
            _core.finite_sets(list(map(printable, names)), members, hexadecimal(measures), pairs, left_out)
        ]
    found = answer(call, "tube", inputs, order=order, irrelevant=bool(irrelevant))

    def by_name(face: Iterable[Any]) -> tuple[Hashable, ...]:
        return tuple(v if names is None else names[v] for v in face)

    def by_method(method: str) -> tuple[UnionBound, ...]:
        rows = (row for row in found["bounds"] if row["method"] == method)
        return tuple(UnionBound(row["order"], row["side"], row["sets"], row["value"]) for row in rows)

    return Tube(
        tuple(map(by_name, found["excluded"])),
        {by_name(face["sets"]): face["measure"] for face in found["faces"]},
        found["measure"],
        found["euler_characteristic"],
        by_method("tube"),
        by_method("classical"),
        found.get("lambda"),
        tuple(map(by_name, found["irrelevant"])) if irrelevant else None,
    )


def positions(groups: Iterable[Iterable[Hashable]], names: Sequence[Hashable]) -> list[list[int]]:
    place = {name: i for i, name in enumerate(names)}
    try:
        return [[place[name] for name in group] for group in groups]
    except KeyError as unknown:
        raise InputError(f"no set is named {unknown}") from None
