"""Rel for every target at once, and with components of several types."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Literal, TypeAlias, Unpack, cast

from ._calls import Call, Model
from ._display import Tabular, shown_dict
from ._inputs import Input
from ._polynomials import Multivariate, Polynomial, multivariate_from, polynomial_from
from ._questions import Types, ask
from ._requests import Probabilities
from ._structures import Network, Node
from ._wide import Degree, Enclosure, Series, enclosure_from, series_from

Result: TypeAlias = Polynomial | Series | Fraction | Enclosure


def each_target(
    network: Input,
    /,
    source: Node,
    *,
    var: Literal["p", "q"] | None = None,
    truncate: Degree | None = None,
    value: bool = False,
    p: Probabilities | None = None,
    q: Probabilities | None = None,
    interval: bool = False,
    digits: int | None = None,
    cross_check: bool = False,
    **model: Unpack[Model],
) -> dict[Node, Result]:
    """For every other node as the one target, what `exact` gives; or with `truncate`, what `series` does.

    With `p` or `q`, or with `value` for those of the attributes, it is what `evaluate` gives; and with
    `interval` or `digits`, what `interval` does.

    >>> each_target(graph("path:3"), 1, var="p")
    {2: p, 3: p^2}
    """
    interval = interval or digits is not None
    given = p, q, model.get("node_p"), model.get("node_q")
    value = value or interval or any(x is not None for x in given)
    keywords: dict[str, Any] = dict(var=var, truncate=truncate, interval=bool(interval), digits=digits)
    structure, found = ask(
        Call.with_model(model),
        "eval" if value else "exact",
        network,
        (source, None, ()),
        (p, q) if value else None,
        each_target=True,
        cross_check=bool(cross_check),
        **keywords,
    )
    # Each target is perfect in its own result, unless the terminals fail.
    perfect = cast(Network, structure).fail != "edges" and not model.get("fail_terminals")

    def result(row: Any) -> Result:
        if value:
            return enclosure_from(row) if interval else cast(Fraction, row["values"][0]["reliability"])
        if "series" in row:
            return series_from(row["series"])
        f = polynomial_from(row["polynomial"])
        return Polynomial(f.coefficients, f.variable, len(structure.components) - perfect)

    results = {cast(Network, structure).nodes[row["target"]]: result(row) for row in found["each_target"]}
    return shown_dict(results, "target", "Rel")


@dataclass(frozen=True)
class TypedReliability(Tabular):
    """The sorted types, the components of each, and Rel with a variable for each.

    `signature` is the survival signature: the chance that it works, given how many of each type do.
    """

    types: tuple[str, ...]
    sizes: tuple[int, ...]
    polynomial: Multivariate
    signature: Mapping[tuple[int, ...], Fraction] = field(hash=False, repr=False)


def by_type(
    network: Input,
    /,
    source: Node | None = None,
    target: Node | None = None,
    *,
    types: Types = "type",
    targets: Iterable[Node] = (),
    var: Literal["p", "q"] = "q",
    **model: Unpack[Model],
) -> TypedReliability:
    """Rel with one variable for each type of component, and the survival signature.

    `types` names an attribute, or is a mapping from each component, or a list in their order. With
    fail="both", the attribute "kind" is "edge" or "node". What `load` has made has those of its `by_type`.

    >>> by_type(KOutOfN(2, 3), types=["a", "a", "b"]).signature[1, 1]
    Fraction(1, 1)
    """
    _, found = ask(Call.with_model(model), "exact", network, (source, target, targets), None, types, var=var)
    signature = {row["working"]: row["probability"] for row in found["survival_signature"]}
    return TypedReliability(
        found["types"], found["sizes"], multivariate_from(found["multivariate"]), signature
    )
