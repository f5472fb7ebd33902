"""Every result shows in a notebook, and a long one is shortened."""

import inspect
import pickle
from fractions import Fraction
from xml.etree import ElementTree

import pytest
import relpoly
from relpoly import graph

WHEEL = graph("wheel:5")
LADDER = graph("ladder:400")
CALLS = {
    "bounds": lambda: relpoly.bounds(graph("grid:6x6"), order=12),
    "broken_circuits": lambda: relpoly.broken_circuits(graph("petersen")),
    "by_type": lambda: relpoly.by_type(WHEEL, types=list("aaaabbbb")),
    "census": lambda: relpoly.census([WHEEL, graph("cycle:4")]),
    "chromatic": lambda: relpoly.chromatic(LADDER),
    "chromatic_bounds": lambda: relpoly.chromatic_bounds(WHEEL),
    "compare": lambda: relpoly.compare(graph("prism:3"), graph("cycle:4")),
    "cuts": lambda: relpoly.cuts(LADDER),
    "each_target": lambda: relpoly.each_target(graph("grid:5x5"), 1),
    "ensemble": lambda: relpoly.ensemble(6, 9, weights=True),
    "evaluate": lambda: relpoly.evaluate(LADDER, q="0.123456789"),
    "exact": lambda: relpoly.exact(LADDER),
    "fixed_points": lambda: relpoly.fixed_points(WHEEL),
    "importance": lambda: relpoly.importance(LADDER, q="0.1234567"),
    "info": lambda: relpoly.info(WHEEL),
    "input_output": lambda: relpoly.input_output(WHEEL),
    "interval": lambda: relpoly.interval(WHEEL, q=0.1, importance=True),
    "lattice": lambda: relpoly.lattice(graph("wheel:8")),
    "mincuts": lambda: relpoly.mincuts(WHEEL),
    "minpaths": lambda: relpoly.minpaths(graph("petersen")),
    "multivariate": lambda: relpoly.multivariate(WHEEL),
    "recurrence": lambda: relpoly.recurrence("grid:3xn"),
    "roots": lambda: relpoly.roots(graph("ladder:30")),
    "series": lambda: relpoly.series(WHEEL, truncate=4),
    "tube": lambda: relpoly.tube([{1, 2}, {2, 3}, {2, 4}]),
    "tutte": lambda: relpoly.tutte(WHEEL),
    "verify": lambda: relpoly.verify(WHEEL, claim="1 - 4q^3 - 6q^4 + ..."),
}
OTHERS = {"dot", "plot", "graph", "load", "load_all", "parse", "verify_file"}  # texts, inputs, and as verify


def cells(result):
    rows = ElementTree.fromstring(f"<div>{result._repr_html_()}</div>").iter("tr")
    return [["".join(cell.itertext()) for cell in row] for row in rows]


def test_every_function_is_listed():
    assert {name for name in relpoly.__all__ if inspect.isfunction(getattr(relpoly, name))} == {
        *CALLS,
        *OTHERS,
    }


@pytest.mark.parametrize("name", CALLS)
def test_it_shows_and_is_short(name):
    result = CALLS[name]()
    if hasattr(result, "_repr_latex_"):
        assert result._repr_latex_().startswith("$") and len(result._repr_latex_()) < 6000
    else:
        assert 1 <= len(cells(result)) <= 50 and len(str(cells(result))) < 8000


def test_what_is_shown():
    assert relpoly.evaluate(graph("bridge"), 1, 4, p=0.9)._repr_latex_() == r"$\frac{12231}{12500} = 0.97848$"
    assert cells(relpoly.each_target(graph("path:3"), 1, var="p")) == [
        ["target", "Rel"],
        ["2", "p"],
        ["3", "p2"],
    ]
    assert cells(CALLS["verify"]())[1][3] == "false"
    assert ["… 1980 more"] in cells(CALLS["minpaths"]())  # of the Petersen graph's 2000 trees


def test_names_stay_text():
    name = "<b>$x$</b>"
    assert cells(relpoly.importance([(name, "c")], q=0.5))[1] == [f"({name}, c)", "1"]


@pytest.mark.parametrize(("name", "kind"), [("cuts", tuple), ("mincuts", list), ("each_target", dict)])
def test_a_result_is_still_a_built_in(name, kind):
    result = CALLS[name]()
    assert isinstance(result, kind) and repr(result) == repr(kind(result))
    assert type(pickle.loads(pickle.dumps(result))) is kind and pickle.loads(pickle.dumps(result)) == result


def test_a_value_is_still_a_fraction():
    value = relpoly.evaluate(graph("path:2"), q=0.5)
    assert (repr(value), value + 1, hash(value)) == ("Fraction(1, 2)", Fraction(3, 2), hash(0.5))
