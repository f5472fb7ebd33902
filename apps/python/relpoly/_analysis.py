"""Roots, crossings and plots. Every enclosure is proven."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import zip_longest
from typing import Any, Unpack

from . import _core
from ._bounds import Bounds
from ._calls import Call, Model, hexadecimal, printable, run, whole
from ._display import ShownTuple, Tabular
from ._errors import InputError
from ._inputs import Input
from ._polynomials import Polynomial, polynomial_from
from ._questions import ask

MOST_CURVES = 8  # that a reader can tell apart


@dataclass(frozen=True, repr=False)
class Root(Tabular):
    """A value of `variable` within two closed intervals. The second is (0, 0) just where the root is real.

    `complex(root)` and `float(root)` give its middle.
    """

    real: tuple[Fraction, Fraction]
    imaginary: tuple[Fraction, Fraction]
    multiplicity: int
    variable: str

    def __complex__(self) -> complex:
        return complex(sum(self.real) / 2, sum(self.imaginary) / 2)

    def __float__(self) -> float:
        if any(self.imaginary):
            raise TypeError("this root is not real")
        return complex(self).real

    def _facts(self) -> list[tuple[str, object]]:
        middle = complex(self) if any(self.imaginary) else float(self)
        return [("near", f"{self.variable} = {middle:.10g}"), ("multiplicity", self.multiplicity)]

    def __repr__(self) -> str:
        middle = complex(self) if any(self.imaginary) else float(self)
        return f"<Root near {self.variable} = {middle:.10g}, of multiplicity {self.multiplicity}>"


@dataclass(frozen=True)
class Comparison(Tabular):
    """The values of q in (0, 1) at which two polynomials meet, and which is greater in between.

    `better` has 0 for the first or 1 for the second: before the first crossing, and after each. It is empty
    where they are equal. At a root of even multiplicity they only touch.
    """

    difference: Polynomial
    crossings: tuple[Root, ...]
    better: tuple[int, ...]


def polynomial_of(given: Polynomial | Input, call: Call) -> Polynomial:
    return (
        given
        if isinstance(given, Polynomial)
        else polynomial_from(ask(call, "exact", given, (None, None, ()))[1]["polynomial"])
    )


def bits_for(digits: int) -> int:
    return whole("digits", digits, 1, 100_000) * 10 // 3 + 4


def located(rows: Sequence[Any], variable: str) -> tuple[Root, ...]:
    return ShownTuple(Root(real, imaginary, multiplicity, variable) for real, imaginary, multiplicity in rows)


def roots(polynomial: Polynomial | Input, /, *, digits: int = 18, **model: Unpack[Model]) -> tuple[Root, ...]:
    """The distinct complex roots of a polynomial, or of a network's Rel: the real ones first, ascending.

    >>> roots(graph("cycle:3"))
    (<Root near q = -0.5, of multiplicity 1>, <Root near q = 1, of multiplicity 2>)
    """
    call = Call.with_model(model)
    f = polynomial_of(polynomial, call)
    return located(call.run(_core.roots(hexadecimal(f.coefficients), bits_for(digits))), f.variable)


def compare(
    first: Polynomial | Input,
    second: Polynomial | Input,
    /,
    *,
    digits: int = 18,
    **model: Unpack[Model],
) -> Comparison:
    """Which of two polynomials or networks is more reliable, and where. It is decided in integers.

    >>> compare(graph("cycle:4"), graph("ladder:3")).better
    (0,)
    """
    call = Call.with_model(model)
    if call.checkpoint and not any(isinstance(f, Polynomial) for f in (first, second)):
        raise InputError("a checkpoint holds one job; give each network to exact() with its own")
    a, b = (polynomial_of(f, call)._in("q").coefficients for f in (first, second))
    difference = Polynomial(tuple(x - y for x, y in zip_longest(a, b, fillvalue=0)))
    crossings, signs = call.run(_core.signs(hexadecimal(difference.coefficients), bits_for(digits)))
    return Comparison(difference, located(crossings, "q"), tuple(int(sign < 0) for sign in signs if sign))


def fixed_points(
    polynomial: Polynomial | Input, /, *, digits: int = 18, **model: Unpack[Model]
) -> tuple[Root, ...]:
    """The values of q in (0, 1) at which the whole is as reliable as one component.

    >>> fixed_points(KOutOfN(2, 3))
    (<Root near q = 0.5, of multiplicity 1>,)
    """
    comparison = compare(polynomial, Polynomial((0, 1), "p"), digits=digits, **model)
    if not comparison.better:
        raise InputError("Rel = p, so every point is fixed")
    return comparison.crossings


class Svg(str):
    """The text of an SVG file, which a notebook shows as a picture."""

    def _repr_svg_(self) -> str:
        return str(self)


def plot(
    what: Polynomial | Bounds | Mapping[str, Polynomial] | Sequence[Root],
    /,
    *,
    title: str = "",
    log_log: bool = False,
) -> Svg:
    """Draws a polynomial, the first bounds, up to eight named polynomials, or roots.

    `log_log` draws 1 - Rel against q, on logarithmic axes.

    >>> "<svg" in plot(bounds(graph("wheel:5")))
    True
    """
    quantity = "Rel"
    if isinstance(what, Polynomial):
        what = {"Rel": what}
    elif isinstance(what, Bounds):
        shown = {f"bound {b.order}": b.polynomial for b in what[: MOST_CURVES - 1] if b.side != "exact"}
        last = what[-1]
        quantity, what = "bounds on Rel", ({"Rel": last.polynomial} if last.side == "exact" else {}) | shown
    elif not isinstance(what, Mapping):
        if log_log or not all(isinstance(root, Root) for root in what):
            raise TypeError(
                "plot takes a polynomial, bounds or a mapping of polynomials; or roots, with no log_log"
            )
        points = [(complex(root).real, complex(root).imag) for root in what]
        return Svg(run(_core.plot_roots(title, what[0].variable if what else "q", points)))
    if not 1 <= len(what) <= MOST_CURVES:
        raise InputError(f"a plot has 1 to {MOST_CURVES} curves")
    variable = "p" if all(f.variable == "p" for f in what.values()) else "q"
    curves = [(printable(name), hexadecimal(f._in(variable).coefficients)) for name, f in what.items()]
    return Svg(run(_core.plot_curves(title, variable, quantity, curves, log_log)))
