"""Polynomials and distributions of a network, besides Rel."""

from typing import Unpack

from ._bounds import Bounds, Order, bound_from
from ._calls import Call, Resources
from ._display import ShownList, ShownTuple
from ._inputs import Input
from ._polynomials import Multivariate, Polynomial, multivariate_from, polynomial_from
from ._questions import ask
from ._structures import Component, components_at


def chromatic(network: Input, /, **resources: Unpack[Resources]) -> Polynomial:
    """The number of proper colourings with x colours.

    >>> chromatic(graph("cycle:3"))
    2x - 3x^2 + x^3
    """
    return polynomial_from(ask(Call(resources), "chromatic", network)[1]["polynomial"])


def chromatic_bounds(network: Input, /, *, order: Order = "all", **resources: Unpack[Resources]) -> Bounds:
    """Whitney's partial sums of the chromatic polynomial. Each is a bound at every positive integer.

    >>> chromatic_bounds(graph("cycle:3"))
    n  side   sets  bound
    1  lower     3  -3x^2 + x^3
    2  exact     5  2x - 3x^2 + x^3
    """
    _, found = ask(Call(resources), "chromatic", network, bounds=True, order=order)
    return Bounds(tuple(map(bound_from, found["bounds"])), "tube", None)


def broken_circuits(network: Input, /, **resources: Unpack[Resources]) -> list[tuple[Component, ...]]:
    """The edges of each cycle, less its last.

    >>> broken_circuits([(1, 2), (2, 3), (3, 1)])
    [((1, 2), (2, 3))]
    """
    structure, found = ask(Call(resources), "chromatic", network, only_circuits=True)
    return ShownList(components_at(structure, circuit) for circuit in found["broken_circuits"])


def tutte(network: Input, /, **resources: Unpack[Resources]) -> Multivariate:
    """The Tutte polynomial, in x and y.

    >>> tutte(graph("cycle:3"))
    x + y + x^2
    """
    return multivariate_from(ask(Call(resources), "tutte", network)[1]["multivariate"])


def cuts(network: Input, /, **resources: Unpack[Resources]) -> tuple[int, ...]:
    """The cut-set weight distribution of Yano and Wadayama: B[v] distinct cut-sets have v edges.

    >>> cuts(graph("cycle:3"))
    (1, 0, 3, 0)
    """
    return ShownTuple(ask(Call(resources), "cuts", network)[1]["weights"])


def input_output(network: Input, /, **resources: Unpack[Resources]) -> tuple[tuple[int, ...], ...]:
    """A[u][v] of Yano and Wadayama: the number of sets of u nodes whose cut-set has v edges.

    >>> input_output(graph("cycle:3"))[1]
    (0, 0, 3, 0)
    """
    return ShownTuple(ask(Call(resources), "cuts", network, input_output=True)[1]["input_output"])
