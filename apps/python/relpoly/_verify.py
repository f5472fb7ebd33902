"""Checks published polynomials and values, as they were printed."""

import sys
from collections.abc import Iterable
from dataclasses import dataclass, fields
from typing import Any, Literal, Unpack

from ._bounds import Family, Method, Order
from ._calls import Call, Model, Path, Resources
from ._display import Tabular
from ._errors import InputError
from ._inputs import Input, existing
from ._questions import ask
from ._recurrence import Summand, ask_family, is_family
from ._requests import Probabilities, answer, probabilities
from ._structures import Node


@dataclass(frozen=True)
class Verdict(Tabular):
    """On one claim. `holds` is None where the truth is past `limit`, and no necessary condition is broken.

    Each of `differences` is a place, what is claimed there, and what is right. `causes` are the slips that
    would explain them. `reading` says what was compared with what.
    """

    line: int
    about: str
    holds: bool | None
    basis: str
    differences: tuple[tuple[str, str, str], ...]
    last_digit_only: bool
    causes: tuple[str, ...]
    broken: tuple[str, ...]
    passed: tuple[str, ...]
    limit: str
    section: str = ""
    reading: str = ""

    def __bool__(self) -> bool:
        return self.holds is True

    def _facts(self) -> list[tuple[str, object]]:
        verdict = {True: "true", False: "false", None: "undecided"}[self.holds]
        why = (*self.causes, *self.broken, *([self.limit] if self.limit else []))
        return [
            ("line", self.line),
            ("about", self.about),
            ("verdict", verdict),
            ("place, claimed, right", self.differences),
            ("why", why),
        ]


@dataclass(frozen=True)
class Verification(Tabular):
    """On all the claims of a text. It is true only where every one is proven."""

    claims: tuple[Verdict, ...]

    @property
    def holds(self) -> bool | None:
        """False if any claim is false; else None if any is undecided."""
        verdicts = {claim.holds for claim in self.claims}
        return False if False in verdicts else None if None in verdicts else True

    def __bool__(self) -> bool:
        return self.holds is True


def verify(
    network: Input | None,
    /,
    source: Node | None = None,
    target: Node | None = None,
    *,
    claim: object,
    targets: Iterable[Node] = (),
    about: str | None = None,
    basis: str | None = None,
    var: Literal["p", "q"] | None = None,
    method: Method | None = None,
    family: Family | None = None,
    order: Order | None = None,
    p: Probabilities | None = None,
    q: Probabilities | None = None,
    nodes: int | None = None,
    edges: int | None = None,
    cross_check: bool = False,
    of: Summand | None = None,
    left: Iterable[Node] = (),
    right: Iterable[Node] = (),
    ring: bool = False,
    directed: bool = False,
    first: int | None = None,
    **model: Unpack[Model],
) -> Verification:
    """Whether a formula, a list or a table is right, and where it differs.

    The claim is text, or a SymPy expression, relation or `Poly`. The keywords are those of `relpoly verify`.
    For a claim about an ensemble, the network is None, and `nodes` and `edges` give its size.
    For a family, as `recurrence` takes it, the claim is decided for all n.

    >>> verify(graph("wheel:5"), claim="1 − 4q³ − 6q⁴ + …").claims[0].differences
    (('q^4', '-6', '-5'),)
    """
    keywords: dict[str, Any] = dict(
        about=about, basis=basis, var=var, method=method, family=family, order=order
    )
    # The line's end keeps a claim of "-" from standing for standard input.
    keywords |= dict(claim=f"{claim_text(claim)}\n", nodes=nodes, edges=edges, cross_check=bool(cross_check))
    sides = tuple(left), tuple(right)
    if network is not None and (
        is_family(network) or any(sides) or of or ring or directed or first is not None
    ):
        keywords |= dict(of=of, ring=bool(ring), directed=bool(directed), first=first)
        return verification(
            ask_family("verify", network, (source, target, targets), sides, (p, q), model, **keywords)
        )
    if network is None:
        return verification(
            answer(Call.with_model(model), "verify", [], probabilities(None, p, q), **keywords)
        )
    return verification(
        ask(Call.with_model(model), "verify", network, (source, target, targets), (p, q), **keywords)[1]
    )


def claim_text(claim: object) -> str:
    sympy = sys.modules.get("sympy")  # whoever holds an expression has imported it
    if sympy is None or not isinstance(claim, sympy.Basic):
        return str(claim)
    if isinstance(claim, sympy.Eq | sympy.Ne):
        return f"{claim_text(claim.lhs)} {claim.rel_op} {claim_text(claim.rhs)}"
    if isinstance(claim, sympy.logic.boolalg.BooleanAtom):
        raise InputError(f"SymPy has reduced the claim to {claim}; name the quantity, as in Eq(R(q), ...)")
    if isinstance(claim, sympy.Poly):
        if getattr(claim.domain, "domain", claim.domain).is_FiniteField:  # also under GF(5)[p]
            raise InputError(f"the claim is over {claim.domain}, and can only be checked over the rationals")
        return str(claim.as_expr())
    return str(claim.replace(lambda part: isinstance(part, sympy.Sum), lambda part: part.doit()))


def verify_file(path: Path, /, *, cross_check: bool = False, **resources: Unpack[Resources]) -> Verification:
    """Checks a claims file, which brings its own inputs."""
    found = answer(Call(resources), "verify", [], claim_file=existing(path), cross_check=bool(cross_check))
    return verification(found)


def verification(found: dict[str, Any]) -> Verification:
    """The JSON leaves out what is empty."""
    empty: dict[str, Any] = dict(basis="", last_digit_only=False, causes=(), broken=(), passed=(), limit="")
    verdicts = []
    for row in found["claims"]:
        row["differences"] = tuple(
            (d["place"], d["claimed"], d["actual"]) for d in row.get("differences", ())
        )
        verdicts.append(Verdict(**empty | {f.name: row[f.name] for f in fields(Verdict) if f.name in row}))
    return Verification(tuple(verdicts))
