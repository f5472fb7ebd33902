"""Each command, with values from the papers or from NetworkX; and the ways out of a result."""

import json
import pickle
import shutil
import subprocess
from fractions import Fraction
from math import comb
from xml.etree import ElementTree

import flint
import networkx as nx
import pytest
import relpoly
import sympy
from enumeration import ROOT, WHEEL
from relpoly import InputError, Polynomial, bounds, exact, graph

WHEEL_5 = graph("wheel:5")


def test_bounds_of_the_papers():
    improved = bounds(WHEEL_5, q=0.25)
    assert [(b.order, b.side, b.sets) for b in improved] == [
        (1, "lower", 15),
        (2, "upper", 65),
        (3, "lower", 125),
        (4, "exact", 149),
    ]
    assert improved[0].polynomial.coefficients == (1, 0, 0, -4, -5, -4, -2)
    assert improved[-1].polynomial.coefficients == WHEEL
    classical = bounds(WHEEL_5, method="classical", order=1, q=0.25)
    assert (classical.method, classical.family) == ("classical", "mincuts")
    assert [round(float(b[0].value), 5) for b in (classical, improved)] == [0.91406, 0.91357]
    paths = bounds(WHEEL_5, 1, 3, family="paths", order="all", multivariate=True)[-1]
    assert paths.polynomial.variable == "p" and paths.polynomial.reflected() == exact(WHEEL_5, 1, 3)
    assert paths.multivariate == relpoly.multivariate(WHEEL_5, 1, 3, var="p")


def test_bases():
    for rel in (exact(WHEEL_5), exact(WHEEL_5, var="p")):
        assert rel.basis("N") == (0, 0, 0, 0, 45, 52, 28, 8, 1)
        assert rel.basis("H") == (1, 4, 10, 16, 14)
        assert rel.basis("signature") == (0, 0, Fraction(1, 14), Fraction(2, 7), Fraction(9, 14), 0, 0, 0)
        assert rel(p=0.5) == rel(q=0.5) == Fraction(134, 256)
    with pytest.raises(InputError):
        relpoly.chromatic(WHEEL_5).basis("N")


def test_lattice():
    family = relpoly.lattice(WHEEL_5)
    assert family.chains == (15, 50, 60, 24)
    for element in family.elements:
        crossing = {edge for edge in WHEEL_5.edges if len(set(edge) & set(element.nodes)) == 1}
        assert set(element.components) == crossing
        assert all(set(family.elements[i].nodes) < set(element.nodes) for i in element.covers)


def test_chromatic_and_tutte_against_networkx():
    network = nx.MultiGraph(nx.house_x_graph())
    network.add_edge(0, 1)
    assert sympy.expand(relpoly.tutte(network).to_sympy() - nx.tutte_polynomial(network)) == 0
    assert sympy.expand(relpoly.chromatic(network).to_sympy() - nx.chromatic_polynomial(network)) == 0


def test_cut_weights_and_the_ensemble():
    assert relpoly.cuts(graph("complete:4")) == (1, 0, 0, 4, 3, 0, 0)
    trees = relpoly.ensemble(4, 3, weights=True)  # 16 of its 20 graphs are trees
    assert trees.exact(q=0.5) == 1 - Fraction(16, 20) / 8
    assert sum(trees.weights) == Fraction(16 * 8 + 4 * 4, 20)


def test_tube_of_a_mapping_and_of_a_file():
    path = ROOT / "examples" / "papers" / "multiples.json"
    given = json.loads(path.read_text())
    tube = relpoly.tube(given["sets"], partial_order=given["order"])
    assert tube == relpoly.tube(path)
    assert tube.measure == tube.bounds[-1].value == 12 and tube.euler_characteristic == 1
    weighted = relpoly.tube(["ab", "bc"], weights={"a": 0.5, "b": 2, "c": "1/3"})
    assert weighted.faces == {(0,): Fraction(5, 2), (1,): Fraction(7, 3), (0, 1): 2}


def test_verify():
    assert relpoly.verify(WHEEL_5, claim="(1-q)^{4}(1+4q+10q^2+16q^3+14q^4)")
    assert relpoly.verify(WHEEL_5, claim="0.91357", about="bound", order=1, q=0.25)
    assert relpoly.verify(None, claim="1/5", about="disconnected", nodes=4, edges=3)
    assert relpoly.verify([(1, 2), (2, 3)], claim="0.45", p=[0.5, 0.9])
    swapped = relpoly.verify(graph("cycle:3"), claim="1 - 3p^2 + 2p^3")
    assert swapped.holds is False and not swapped and swapped.claims[0].causes
    undecided = relpoly.verify(graph("grid:30x30"), claim="1 - 4q^2 + ... + q^1740", max_memory="200M")
    assert undecided.holds is None and not undecided


def test_verify_takes_sympy():
    p, q, x, i = sympy.symbols("p q x i")
    rel = sympy.Function("R")
    triangle = graph("cycle:3")

    def forms(cubic):
        formula = 1 - 3 * q**2 + cubic * q**3
        return [
            formula,
            sympy.factor(formula),
            sympy.Poly(formula, q),
            sympy.Poly(formula.subs(q, 1 - p), p, domain="QQ"),
            sympy.Poly((cubic + 1) * p**2 * q + p**3, p),
            formula + sympy.O(q**4),
            sympy.Sum(sympy.binomial(3, i) * p**i * q ** (3 - i), (i, cubic, 3)),
            sympy.Eq(1 - rel(q), 1 - formula),
            sympy.Eq(rel(q).diff(q), formula.diff(q)),
            sympy.Eq(rel(sympy.Rational(1, 2)), formula.subs(q, sympy.Rational(1, 2))),
        ]

    assert [relpoly.verify(triangle, claim=form).holds for form in forms(2)] == [True] * 10
    assert [relpoly.verify(triangle, claim=form).holds for form in forms(3)] == [False] * 10
    (verdict,) = relpoly.verify(triangle, claim=sympy.Poly(3 * x**2 - 2 * x**3), var="p").claims
    assert verdict and verdict.reading == "Rel against 3 p^2 - 2 p^3"
    for unclear in [sympy.Poly(1 - 3 * q**2 + 2 * q**3, modulus=7), 3 * x**2, sympy.sin(q), sympy.Eq(q, q)]:
        with pytest.raises(relpoly.InputError):
            relpoly.verify(triangle, claim=unclear)


def test_claims_files():
    (giac,) = relpoly.verify_file(ROOT / "examples" / "claims" / "giac.txt").claims
    assert giac.line == 8 and giac.section.startswith("Giac")
    assert [actual for _, _, actual in giac.differences] == ["276", "703", "1118", "976"]
    path = ROOT / "examples" / "claims" / "papers.txt"
    program = [ROOT / "build" / "relpoly", "verify", "--claim-file", path, "--format", "json"]
    expected = json.loads(subprocess.run(program, capture_output=True).stdout)["claims"]
    found = relpoly.verify_file(path).claims
    assert [(c.section, c.line, c.holds) for c in found] == [
        (c["section"], c["line"], c["holds"]) for c in expected
    ]


def test_roots_and_crossings():
    rel = exact(graph("petersen"))
    expected = sympy.Poly(sympy.sqf_part(rel.to_sympy())).nroots(n=20)
    found = relpoly.roots(rel)
    assert len(found) == len(expected) and sum(root.multiplicity for root in found) == 15
    assert all(min(abs(complex(root) - complex(z)) for z in expected) < 1e-14 for root in found)
    # Two of three against one alone: 3p² − 2p³ = p at p = 1/2.
    comparison = relpoly.compare(relpoly.KOutOfN(2, 3), [(1, 2)])
    ((low, high),) = (root.real for root in comparison.crossings)
    assert low <= Fraction(1, 2) <= high and comparison.better == (0, 1)


def test_census(tmp_path):
    six = [g for g in nx.graph_atlas_g() if len(g) == 6 and nx.is_connected(g)]
    classes = {found.edges: found for found in relpoly.census(six)}
    assert [edges for edges, found in classes.items() if not found.best] == [11]
    assert nx.is_isomorphic(classes[9].best[0], nx.complete_bipartite_graph(3, 3))
    beaten = classes[11].beaten
    assert exact(beaten.by)(p=beaten.p) - exact(classes[11].best_near_1[0])(p=beaten.p) == beaten.margin > 0
    path = tmp_path / "six.g6"
    path.write_bytes(b"".join(nx.to_graph6_bytes(g, header=False) for g in six))
    (name,) = next(found.best for found in relpoly.census(path) if found.edges == 9)
    assert nx.is_isomorphic(nx.from_graph6_bytes(name.encode()), classes[9].best[0])


def test_census_with_terminals(tmp_path):
    """Of two paths, the better is that in which the terminals are nearer."""
    paths = [nx.path_graph(3), nx.path_graph([0, 2, 1])]
    path = tmp_path / "paths.g6"
    path.write_bytes(b"Bg\nBW\n")
    assert relpoly.census(paths)[0].best == tuple(paths)
    assert relpoly.census(paths, 0, 1)[0].best == (paths[0],)
    assert relpoly.census(paths, 0, targets=iter([2]), fail="nodes", fail_terminals=True)[0].best == (
        paths[1],
    )
    assert relpoly.census(path, 0, 2)[0].best == ("BW",)
    with pytest.raises(relpoly.InputError, match="prints like another node"):
        relpoly.census([relpoly.Network(("1", 1, 2), (("1", 1), (1, 2)))], 1, 2)


def test_plots():
    rel = exact(WHEEL_5)
    for what in (rel, bounds(WHEEL_5), {"a < b": rel, "c": rel.reflected()}, relpoly.roots(rel)):
        assert ElementTree.fromstring(relpoly.plot(what)._repr_svg_()).tag.endswith("svg")
    assert relpoly.plot(rel, log_log=True) != relpoly.plot(rel)


def test_series_and_intervals():  # the wheel of Dohmen 1998, Table 1
    wheel, rel = graph("wheel:5"), relpoly.Polynomial((1, 0, 0, -4, -5, 4, 30, -40, 14))
    leading = relpoly.series(wheel, truncate=2)
    assert leading.coefficients == (1, 0, 0) and repr(leading) == "1 + O(q^3)"
    assert str(leading.to_sympy()) == "1 + O(q**3)" and "O(q^3)" in leading.format("gp")
    assert relpoly.bounds(wheel, order=1, truncate=4)[0].series.coefficients == (1, 0, 0, -4, -5)
    lower, upper = relpoly.bounds(wheel, method="ball-provan", order=2, q=0.3)
    assert lower.value <= rel(0.3) <= upper.value and lower.sets is None

    found = relpoly.interval(wheel, q="1e-200", digits=9, importance=True)
    low, high = map(Fraction, found.unreliability)
    assert low <= 1 - rel("1e-200") <= high and found.digits >= 9 and found.stopped is None
    assert list(found.importance)[:4] == [(1, 2), (2, 3), (3, 4), (4, 1)]
    with pytest.warns(relpoly.Note, match="stopped at"):
        assert relpoly.interval(graph("grid:30x30"), q=0.05, digits=90, time_limit=0.3).stopped
    assert relpoly.info(graph("grid:30x30"), truncate=4).engine == "truncation"


def test_cross_check():
    for compute in (exact, bounds, lambda network, **more: relpoly.evaluate(network, p=0.5, **more)):
        with pytest.warns(relpoly.Note, match="engines .* agree"):
            assert compute(graph("petersen"), cross_check=True) == compute(graph("petersen"))


def test_integers_past_pythons_limit_on_digits():
    n = 16000
    rel = exact(graph(f"path:{n + 1}"))
    assert rel.coefficients[n // 2] == comb(n, n // 2) > 10**4300
    huge = Polynomial((10**5000, -1))
    assert str(huge) == "1" + "0" * 5000 + " - q" and huge(10**5000) == 0


def test_python_flint_in_the_same_process():
    # Its own FLINT and ours each hold large integers while the other works.
    before = flint.fmpz_poly([1, -1]) ** 59
    rel = exact(graph("complete:60")).to_flint()
    assert (rel // before)(1) == 60**58 and rel % before == 0  # Cayley's count of trees
    assert relpoly.ensemble(4, 3).exact.to_flint()(0) == flint.fmpq(1, 5)
    assert relpoly.tutte(graph("complete:5")).to_flint()(1, 1) == 125


def test_sympy():
    q = sympy.Symbol("q")
    product = (1 - q) ** 4 * (1 + 4 * q + 10 * q**2 + 16 * q**3 + 14 * q**4)
    rel = exact(WHEEL_5)
    assert rel.to_sympy() == sympy.sympify(rel) == sympy.expand(product)
    assert rel.factor().to_sympy() == product
    assert relpoly.ensemble(4, 3).exact.to_sympy().subs(q, 0) == sympy.Rational(1, 5)
    loaded = {}
    exec(rel.format("sympy", "Wheel"), loaded)
    assert loaded["Wheel"].as_expr() == rel.to_sympy()
    with pytest.raises(InputError, match="letters and digits"):
        rel.format("gp", 'x; system("true")')


def test_sage():
    graphs = pytest.importorskip("sage.all__sagemath_graphs")
    petersen = graphs.graphs.PetersenGraph()
    assert relpoly.chromatic(petersen).to_sage()(3) == 120
    assert relpoly.tutte(petersen).to_sage()(1, 1) == 2000
    assert relpoly.ensemble(4, 3).exact.to_sage()(0) == graphs.QQ(1) / 5
    arcs = graphs.DiGraph([("s", (0, 1), graphs.QQ(1) / 3)] * 2, multiedges=True)
    assert relpoly.evaluate(relpoly.load(arcs, q_attribute="label"), "s") == Fraction(8, 9)
    assert exact(relpoly.KOutOfN(graphs.ZZ(1), graphs.ZZ(2)), threads=graphs.ZZ(1))(
        graphs.RR(0.1)
    ) == Fraction(99, 100)


def test_latex_for_a_notebook(tmp_path):
    assert exact(graph("cycle:3"))._repr_latex_() == r"$\displaystyle 1 - 3q^{2} + 2q^{3}$"
    large = exact(graph("complete:30"))
    shown = [
        large,
        exact(WHEEL_5).factor(),
        bounds(WHEEL_5),
        relpoly.multivariate(graph("bridge")),
        Polynomial(()),
    ]
    assert r"\vdots" in large._repr_latex_()
    if not shutil.which("pdflatex"):
        pytest.skip("pdflatex is not installed")
    body = "\n\n".join(result._repr_latex_() for result in shown)
    document = rf"\documentclass{{article}}\usepackage{{amsmath}}\begin{{document}}{body}\end{{document}}"
    (tmp_path / "shown.tex").write_text(document)
    subprocess.run(["pdflatex", "-halt-on-error", "shown.tex"], cwd=tmp_path, check=True, capture_output=True)


def test_results_survive_pickling():
    for result in (
        WHEEL_5,
        exact(WHEEL_5),
        bounds(WHEEL_5),
        relpoly.tutte(WHEEL_5),
        relpoly.System(mincuts=["ab"]),
    ):
        assert pickle.loads(pickle.dumps(result)) == result


def test_diagrams_are_the_programs():
    for command, keywords in (("info", {}), ("lattice", {"lattice": True})):
        program = [ROOT / "build" / "relpoly", command, "--graph", "bridge", "-s1", "-t4", "--format", "dot"]
        assert relpoly.dot(graph("bridge"), 1, 4, **keywords) == subprocess.check_output(program, text=True)
