"""Leading coefficients and proven intervals, for networks that are too wide for `exact` and `evaluate`."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Any, Literal, TypeAlias, Unpack

from . import _core
from ._calls import Call, Model, hexadecimal
from ._display import Tabular
from ._inputs import Input
from ._polynomials import Formula, Polynomial
from ._questions import ask
from ._reliability import MEASURE_KEYS, Measure, ranked
from ._requests import Probabilities
from ._structures import Component, Node

Degree: TypeAlias = int | Literal["max"]
Ends: TypeAlias = tuple[Decimal, Decimal]


@dataclass(frozen=True, repr=False)
class Series(Formula):
    """The coefficients of q^0 to q^degree, zeros included. Those of higher powers are unknown."""

    coefficients: tuple[int, ...]

    @property
    def degree(self) -> int:
        return len(self.coefficients) - 1

    def to_sympy(self) -> Any:
        """An expression of SymPy, with its O term."""
        import sympy

        return Polynomial(self.coefficients).to_sympy() + sympy.O(sympy.Symbol("q") ** (self.degree + 1))

    def to_flint(self) -> Any:
        """An fmpz_series of python-flint."""
        import flint

        return flint.fmpz_series(list(self.coefficients), prec=self.degree + 1)

    def to_sage(self) -> Any:
        """A power series of Sage over ZZ."""
        return Polynomial(self.coefficients).to_sage().add_bigoh(self.degree + 1)

    def _written(self, format: str | None, name: str | None) -> _core.Task:
        return _core.write_series(hexadecimal(self.coefficients), format, name)


def series_from(parts: Any) -> Series:
    return Series(tuple(map(int, parts[0])))


def series(
    network: Input,
    /,
    source: Node | None = None,
    target: Node | None = None,
    *,
    targets: Iterable[Node] = (),
    truncate: Degree = "max",
    cross_check: bool = False,
    **model: Unpack[Model],
) -> Series:
    """Rel up to and including q^truncate, exactly. "max" goes as far as `time_limit` allows, or about 10 s.

    >>> series(graph("grid:30x30"), truncate=4)
    1 - 4q^2 - 120q^3 - 886q^4 + O(q^5)
    """
    terminals = source, target, targets
    _, found = ask(
        Call.with_model(model), "exact", network, terminals, truncate=truncate, cross_check=bool(cross_check)
    )
    return series_from(found["series"])


@dataclass(frozen=True)
class Enclosure(Tabular):
    """Proven ends, lower and upper. For both Rel and 1 - Rel, upper - lower <= upper / 10^digits.

    `importance` has the greatest first, where it was asked for. `stopped` names the limit that came before
    the digits that were asked for.
    """

    reliability: Ends
    unreliability: Ends
    digits: int
    importance: Mapping[Component, Ends] = field(default_factory=dict, hash=False, repr=False)
    stopped: str | None = field(default=None, repr=False)


def interval(
    network: Input,
    /,
    source: Node | None = None,
    target: Node | None = None,
    *,
    targets: Iterable[Node] = (),
    p: Probabilities | None = None,
    q: Probabilities | None = None,
    digits: int | None = None,
    importance: bool | Measure = False,
    **model: Unpack[Model],
) -> Enclosure:
    """Proven intervals round Rel and 1 - Rel, with probabilities as for `evaluate`.

    With no `digits`, it gives the best of about 5 s. At a limit it gives the best so far, with a Note; after
    Ctrl-C, the Note alone has it. `importance` is True for Birnbaum's, or names a measure.

    >>> interval(graph("bridge"), 1, 4, p=0.9).reliability
    (Decimal('0.97848'), Decimal('0.97848'))
    """
    command = "importance" if importance else "eval"
    terminals = source, target, targets
    measure = importance if isinstance(importance, str) else "birnbaum"
    keywords = dict(interval=True, digits=digits, measures=None if measure == "birnbaum" else measure)
    structure, found = ask(Call.with_model(model), command, network, terminals, (p, q), **keywords)
    key = MEASURE_KEYS[measure]
    rows = ranked(structure, found, f"{key}_lower", f"{key}_upper")
    return replace(enclosure_from(found), importance={component: ends(row, key) for component, row in rows})


def ends(row: Mapping[str, Any], name: str) -> Ends:
    return Decimal(row[f"{name}_lower"]), Decimal(row[f"{name}_upper"])


def enclosure_from(found: Any) -> Enclosure:
    value = found["values"][0]
    both = ends(value, "reliability"), ends(value, "unreliability")
    return Enclosure(*both, value["digits"], stopped=found.get("stopped"))
