"""Whole families that repeat one cell."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import partial
from typing import Any, Literal, TypeAlias, Unpack, cast

from ._bounds import Family, Method
from ._calls import Call, Model, Number
from ._display import Tabular
from ._errors import InputError
from ._inputs import Input, loaded, only
from ._polynomials import Polynomial, polynomial_from
from ._requests import Terminals, answer, held, node_ids, probabilities, terminal_flags
from ._structures import Network, Node
from ._wide import Ends, ends

Summand: TypeAlias = Literal["rel", "bound", "chromatic", "states", "trees"]
SYSTEMS = "consecutive", "consecutive-ring", "k-of-n"


@dataclass(frozen=True)
class Recurrence(Tabular):
    """The sum over n >= first of R(n) z^(n - first) is numerator / denominator, by ascending power of z.

    `terms` start at `first`, and from `start` on R(n) is the sum of coefficients[i - 1] R(n - i).
    `closed_form` is text. With p or q there are proven ends round the `rate` per cell, and with `at`
    round Rel and 1 - Rel of that member.
    """

    first: int
    start: int
    numerator: tuple[Polynomial, ...] = field(repr=False)
    denominator: tuple[Polynomial, ...] = field(repr=False)
    coefficients: tuple[Polynomial, ...]
    terms: tuple[Polynomial, ...] | tuple[int, ...] = field(repr=False)
    closed_form: str | None = field(repr=False)
    rate: Ends | None = field(default=None, repr=False)
    reliability: Ends | None = field(default=None, repr=False)
    unreliability: Ends | None = field(default=None, repr=False)
    _ask: Callable[..., Any] = field(default=dict, repr=False, compare=False)

    def format(self, format: str) -> str:
        """A whole file in a format of the program. For computer algebra, it defines a function of n."""
        return str(self._ask(format=format))


def is_family(network: object) -> bool:
    return (
        isinstance(network, str) and re.fullmatch(r"[\w-]+:[\d,xX× nN]*[nN][\d,xX× nN]*", network) is not None
    )


def ask_family(
    command: str,
    network: Input,
    terminals: Terminals,
    sides: tuple[Iterable[Node], Iterable[Node]],
    at: tuple[Any, Any],
    model: Model,
    /,
    **keywords: Any,
) -> Any:
    call = Call.with_model(model)
    keywords |= call.model
    q = probabilities(None, *at)
    if is_family(network):
        word, _, sizes = cast(str, network).partition(":")
        keywords |= {word: sizes} if word in SYSTEMS else {"graph": network}
        source, target, targets = terminals
        keywords |= {
            "source": source,
            "target": [target, *targets],
            "left": [*sides[0]],
            "right": [*sides[1]],
        }
        return answer(call, command, [], q, **keywords)
    cell = only(network, loaded(network, call, {}))
    if not isinstance(cell, Network):
        raise InputError('a family of systems is given by its name, such as "consecutive:3,n"')
    ids = node_ids(cell)
    for name, side in zip(("left", "right"), sides, strict=True):
        if nodes := [ids.get(node, str(node)) for node in side]:
            keywords[name] = "\0".join(nodes) + "\0"  # a name may hold a comma
    return answer(call, command, [held(cell)], q, **terminal_flags(cell, terminals), **keywords)


def recurrence(
    network: Input,
    /,
    source: Node | None = None,
    target: Node | None = None,
    *,
    targets: Iterable[Node] = (),
    left: Iterable[Node] = (),
    right: Iterable[Node] = (),
    ring: bool = False,
    directed: bool = False,
    first: int | None = None,
    of: Summand | None = None,
    var: Literal["p", "q"] | None = None,
    order: int | None = None,
    method: Method | None = None,
    family: Family | None = None,
    terms: int | None = None,
    p: Number | None = None,
    q: Number | None = None,
    at: int | None = None,
    digits: int | None = None,
    **model: Unpack[Model],
) -> Recurrence:
    """The least recurrence and the generating function of a family, proven for all n.

    The family is a name with the letter n, such as "grid:3xn" or "consecutive:3,n"; or a network whose
    nodes `right` are the nodes `left` of its next copy.
    The keywords are the flags of `relpoly recurrence`.

    >>> recurrence("ladder:n", var="p").coefficients
    (4p^2 - 3p^3, -p^4 + p^5)
    >>> recurrence("ladder:n", of="trees", terms=6).terms
    (1, 4, 15, 56, 209, 780)
    """
    keywords: dict[str, Any] = dict(
        ring=bool(ring), directed=bool(directed), first=first, of=of, var=var, order=order
    )
    keywords |= dict(method=method, family=family, terms=terms, at=at, digits=digits)
    terminals, sides = (source, target, tuple(targets)), (tuple(left), tuple(right))
    ask = partial(ask_family, "recurrence", network, terminals, sides, (p, q), model, **keywords)
    found = ask()
    numerator, denominator = (tuple(map(polynomial_from, found[key])) for key in ("numerator", "denominator"))
    listed = found.get("sequence", found["terms"])
    value = found.get("values", [{}])[0]
    names = "rate", "reliability", "unreliability"
    rate, rel, complement = (ends(value, name) if f"{name}_lower" in value else None for name in names)
    return Recurrence(
        found["first"],
        found["start"],
        numerator,
        denominator,
        tuple(Polynomial(tuple(-c for c in f.coefficients), f.variable) for f in denominator[1:]),
        listed if of in ("states", "trees") else tuple(map(polynomial_from, listed)),
        found["closed_form"] and found["closed_form"]["text"],
        rate,
        rel,
        complement,
        ask,
    )
