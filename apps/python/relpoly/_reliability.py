"""Rel: as a polynomial, as a number, and what it would cost."""

from collections.abc import Iterable
from dataclasses import dataclass, fields
from fractions import Fraction
from typing import Any, Literal, TypeAlias, Unpack

from ._calls import Call, Model
from ._display import ShownFraction, Tabular, shown_dict
from ._errors import InputError
from ._inputs import Input
from ._polynomials import Multivariate, Polynomial, multivariate_from, polynomial_from
from ._questions import ask
from ._requests import Probabilities
from ._structures import Component, Node, Structure

Measure: TypeAlias = Literal["birnbaum", "criticality", "fussell-vesely", "raw", "rrw"]
MEASURE_KEYS = {
    "birnbaum": "importance",
    "criticality": "criticality",
    "fussell-vesely": "fussell_vesely",
    "raw": "risk_achievement",
    "rrw": "risk_reduction",
}


def exact(
    network: Input,
    /,
    source: Node | None = None,
    target: Node | None = None,
    *,
    targets: Iterable[Node] = (),
    var: Literal["p", "q"] = "q",
    cross_check: bool = False,
    **model: Unpack[Model],
) -> Polynomial:
    """The reliability polynomial: the probability that the source reaches every target.

    With no target, every node is one. An undirected network needs no source then.
    `cross_check` computes it with two engines, and a Note says which agreed.

    >>> exact(graph("bridge"), 1, 4, var="p")
    2p^2 + 2p^3 - 5p^4 + 2p^5
    """
    terminals = source, target, targets
    structure, found = ask(
        Call.with_model(model), "exact", network, terminals, var=var, cross_check=bool(cross_check)
    )
    return polynomial_from(found["polynomial"], structure)


def multivariate(
    network: Input,
    /,
    source: Node | None = None,
    target: Node | None = None,
    *,
    targets: Iterable[Node] = (),
    var: Literal["p", "q"] = "q",
    **model: Unpack[Model],
) -> Multivariate:
    """Rel with one variable for each component.

    >>> multivariate([("a", "b"), ("a", "b")])
    1 - q1 q2
    """
    terminals = source, target, targets
    structure, found = ask(Call.with_model(model), "exact", network, terminals, var=var, multivariate=True)
    return multivariate_from(found["multivariate"], structure)


def evaluate(
    network: Input,
    /,
    source: Node | None = None,
    target: Node | None = None,
    *,
    targets: Iterable[Node] = (),
    p: Probabilities | None = None,
    q: Probabilities | None = None,
    cross_check: bool = False,
    **model: Unpack[Model],
) -> Fraction:
    """Rel as an exact number, which is much quicker to find than the polynomial.

    `p` or `q` is one probability for all components, a mapping from each component, or a list in their order.
    With neither, the edges' attribute named p or q is taken, or the one that `load` has read.

    >>> evaluate(graph("bridge"), 1, 4, p=0.9)
    Fraction(12231, 12500)
    """
    terminals = source, target, targets
    _, found = ask(Call.with_model(model), "eval", network, terminals, (p, q), cross_check=bool(cross_check))
    return ShownFraction(found["values"][0]["reliability"])


def importance(
    network: Input,
    /,
    source: Node | None = None,
    target: Node | None = None,
    *,
    targets: Iterable[Node] = (),
    p: Probabilities | None = None,
    q: Probabilities | None = None,
    measure: Measure = "birnbaum",
    **model: Unpack[Model],
) -> dict[Component, Fraction]:
    """The Birnbaum importance of each component, the greatest first. Probabilities are as for `evaluate`.

    Another `measure` leaves out the components for which it would divide by 0.

    >>> importance(graph("bridge"), 1, 4, p=0.9)[2, 3]
    Fraction(81, 5000)
    """
    terminals, measures = (source, target, targets), None if measure == "birnbaum" else measure
    structure, found = ask(
        Call.with_model(model), "importance", network, terminals, (p, q), measures=measures
    )
    key = MEASURE_KEYS[measure]
    values = {component: row[key] for component, row in ranked(structure, found, key)}
    return shown_dict(values, "component", measure)


def ranked(structure: Structure, found: Any, *keys: str) -> list[tuple[Component, Any]]:
    """The rows of the edges and of the nodes that have these keys, by descending sum of them."""
    rows = [*found.get("importance", ()), *found.get("node_importance", ())]
    known = [row for row in rows if row[keys[0]] is not None]
    known.sort(key=lambda row: sum(Fraction(row[key]) for key in keys), reverse=True)
    components = structure.components
    return [(components[row["position"]], row) for row in known]


@dataclass(frozen=True)
class Estimate(Tabular):
    """A forecast, and not a promise. `engines` are those that `engine=` may name."""

    engine: str
    method: str
    seconds: float
    bytes: float
    fits: bool
    engines: tuple[str, ...]


def info(
    network: Input,
    /,
    source: Node | None = None,
    target: Node | None = None,
    *,
    targets: Iterable[Node] = (),
    truncate: int | None = None,
    p: Probabilities | None = None,
    q: Probabilities | None = None,
    digits: int | None = None,
    **model: Unpack[Model],
) -> Estimate:
    """What `exact` would do, and its cost; or `series` with `truncate`, or `interval` with `digits`.

    >>> info(graph("hypercube:7")).fits
    False
    """
    _, found = ask(
        Call.with_model(model),
        "info",
        network,
        (source, target, targets),
        None if (p, q, digits) == (None, None, None) else (p, q),
        truncate=truncate,
        digits=digits,
        interval=digits is not None,
    )
    if "engine" not in found:
        raise InputError("a directed network needs a source for an estimate")
    return Estimate(*(found[field.name] for field in fields(Estimate)))
