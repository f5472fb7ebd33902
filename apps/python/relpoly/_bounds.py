"""Bonferroni bounds, and the ordered families behind them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from typing import Any, Literal, TypeAlias, Unpack, overload

from ._calls import Call, Model
from ._display import ShownList, Tabular
from ._errors import InputError
from ._inputs import Input
from ._polynomials import (
    MOST_LINES_SHOWN,
    Formula,
    Multivariate,
    Polynomial,
    displayed,
    multivariate_from,
    polynomial_from,
)
from ._questions import ask
from ._requests import Probabilities
from ._structures import Component, Network, Node, Structure, components_at
from ._wide import Degree, Series, series_from

Method: TypeAlias = Literal["improved", "classical", "tube", "kruskal-katona", "ball-provan"]
Family: TypeAlias = Literal["cuts", "mincuts", "paths"]
Side: TypeAlias = Literal["lower", "upper", "exact"]
Order: TypeAlias = int | Literal["all"]


@dataclass(frozen=True)
class Bound(Tabular):
    """The sum over `sets` chains or faces, of up to `order` members each.

    A bound that is truncated has its leading terms in `series`, and the same in `polynomial`, which is
    then no bound. `sets` is None where they were not counted.
    """

    order: int
    side: Side
    sets: int | None
    polynomial: Polynomial
    value: Fraction | None = None
    multivariate: Multivariate | None = None
    series: Series | None = field(default=None, repr=False)


def bound_from(row: dict[str, Any], structure: Structure | None = None) -> Bound:
    if "series" in row:
        leading = series_from(row["series"])
        return Bound(row["order"], row["side"], row["sets"], Polynomial(leading.coefficients), series=leading)
    value = row["values"][0]["reliability"] if "values" in row else None
    several = multivariate_from(row["multivariate"], structure) if "multivariate" in row else None
    return Bound(
        row["order"], row["side"], row["sets"], polynomial_from(row["polynomial"], structure), value, several
    )


@dataclass(frozen=True, repr=False)
class Bounds(Sequence[Bound]):
    """A sequence of Bound, by ascending order, with the method and the family that gave them."""

    _bounds: tuple[Bound, ...]
    method: Method
    family: Family | None

    @overload
    def __getitem__(self, index: int) -> Bound: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Bound]: ...
    def __getitem__(self, index: int | slice) -> Bound | Sequence[Bound]:
        return self._bounds[index]

    def __len__(self) -> int:
        return len(self._bounds)

    def _rows(self) -> list[tuple[int, Side, str, Formula]]:
        # Decimal prints an integer of any length.
        return [
            (
                b.order,
                b.side,
                "" if b.sets is None else str(Decimal(b.sets)),
                b.series or b.multivariate or b.polynomial,
            )
            for b in self
        ]

    def __repr__(self) -> str:
        rows = [("n", "side", "sets", "bound"), *self._rows()]
        first, third = (max(len(str(row[column])) for row in rows) for column in (0, 2))
        return "\n".join(f"{n:>{first}}  {side:5}  {sets:>{third}}  {bound}" for n, side, sets, bound in rows)

    def _repr_latex_(self) -> str:
        lines = [r"n & \text{side} & \text{sets} & \text{bound}"]
        for order, side, sets, bound in self._rows():
            first, *rest = bound._latex_lines()
            most = max(MOST_LINES_SHOWN // len(self) - 1, 1)  # so that every order shows
            rest = rest if len(rest) <= most else [*rest[: most - 1], r"+ \cdots"]
            lines += [rf"{order} & \text{{{side}}} & {sets} & {first}", *(f"& & & {line}" for line in rest)]
        return displayed(lines, "rlrl")


def bounds(
    network: Input,
    /,
    source: Node | None = None,
    target: Node | None = None,
    *,
    targets: Iterable[Node] = (),
    method: Method = "improved",
    family: Family | None = None,
    order: Order | None = None,
    truncate: Degree | None = None,
    exclude: Iterable[Iterable[int]] = (),
    var: Literal["p", "q"] | None = None,
    multivariate: bool = False,
    p: Probabilities | None = None,
    q: Probabilities | None = None,
    cross_check: bool = False,
    **model: Unpack[Model],
) -> Bounds:
    """Bounds on Rel, of orders 1 to `order`; by default, as many as are quick, or else their leading terms.

    The keywords are those of `relpoly bounds`. With `p` or `q`, as for `evaluate`, each bound has a value.

    >>> bounds(graph("wheel:5"), order=2)
    n  side   sets  bound
    1  lower    15  1 - 4q^3 - 5q^4 - 4q^5 - 2q^6
    2  upper    65  1 - 4q^3 - 5q^4 + 4q^5 + 30q^6 + 8q^7 + 2q^8
    """
    if "," in method:
        raise InputError("bounds() takes one method at a time")
    keywords: dict[str, Any] = dict(
        method=method, family=family, order=order, truncate=truncate, var=var, multivariate=bool(multivariate)
    )
    keywords |= dict(exclude=[",".join(map(str, sets)) for sets in exclude], cross_check=bool(cross_check))
    structure, found = ask(
        Call.with_model(model), "bounds", network, (source, target, targets), (p, q), **keywords
    )
    rows = found["bounds"]
    return Bounds(tuple(bound_from(row, structure) for row in rows), rows[0]["method"], rows[0]["family"])


@dataclass(frozen=True)
class Element(Tabular):
    """A member of a Lattice. `covers` are the positions of those just below it.

    For a cut of a network, `nodes` is the side of the source. `lambda_` is set where the order is convex.
    """

    components: tuple[Component, ...]
    nodes: tuple[Node, ...]
    covers: tuple[int, ...]
    lambda_: Polynomial | None


@dataclass(frozen=True)
class Lattice(Tabular):
    """An ordered family, with its numbers of chains of 1, 2, ... elements.

    `valid` says whether it meets the hypothesis of Dohmen's theorem.
    """

    family: Family
    elements: tuple[Element, ...]
    chains: tuple[int, ...]
    valid: bool
    convex: bool


def lattice(
    network: Input,
    /,
    source: Node | None = None,
    target: Node | None = None,
    *,
    targets: Iterable[Node] = (),
    family: Family | None = None,
    **model: Unpack[Model],
) -> Lattice:
    """The ordered family whose chains `bounds` sums.

    >>> sum(lattice(KOutOfN(2, 5)).chains)
    67
    """
    structure, found = ask(
        Call.with_model(model), "lattice", network, (source, target, targets), family=family
    )
    nodes = structure.nodes if isinstance(structure, Network) else ()
    elements = tuple(
        Element(
            components_at(structure, row["components"]),
            tuple(nodes[v] for v in row.get("nodes", ())),
            row["covers"],
            polynomial_from(row["lambda"]) if "lambda" in row else None,
        )
        for row in found["elements"]
    )
    return Lattice(found["family"], elements, found["chains"], found["valid"], found["convex"])


def mincuts(
    network: Input,
    /,
    source: Node | None = None,
    target: Node | None = None,
    *,
    targets: Iterable[Node] = (),
    **model: Unpack[Model],
) -> list[tuple[Component, ...]]:
    """The minimal sets of components whose failure is fatal. The tube of `bounds` orders them in reverse.

    >>> mincuts([("a", "b"), ("b", "c")])
    [(('a', 'b'),), (('b', 'c'),)]
    """
    structure, found = ask(Call.with_model(model), "cuts", network, (source, target, targets), list="mincuts")
    return ShownList(components_at(structure, members) for members in found["mincuts"])


def minpaths(
    network: Input,
    /,
    source: Node | None = None,
    target: Node | None = None,
    *,
    targets: Iterable[Node] = (),
    **model: Unpack[Model],
) -> list[tuple[Component, ...]]:
    """The minimal sets of components that suffice.

    >>> len(minpaths(graph("wheel:5")))
    45
    """
    structure, found = ask(Call.with_model(model), "cuts", network, (source, target, targets), list="paths")
    return ShownList(components_at(structure, members) for members in found["minpaths"])


def dot(
    network: Input,
    /,
    source: Node | None = None,
    target: Node | None = None,
    *,
    targets: Iterable[Node] = (),
    lattice: bool = False,
    family: Family | None = None,
    **model: Unpack[Model],
) -> str:
    """The network as text for Graphviz; or with `lattice` or a `family`, the Hasse diagram of `lattice`.

    >>> dot([("a", "b")]).splitlines()
    ['graph {', '  1 [label="a"];', '  2 [label="b"];', '  1 -- 2;', '}']
    """
    command = "lattice" if lattice or family else "info"
    _, text = ask(
        Call.with_model(model), command, network, (source, target, targets), format="dot", family=family
    )
    return str(text)
