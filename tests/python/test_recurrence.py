"""Families. The ladder's recurrence is that of MathWorld, and its trees are OEIS A001353."""

from decimal import Decimal

import pytest
import relpoly

SQUARE = [("a", "b"), ("c", "d"), ("a", "c"), ("b", "d")]


def test_a_name_and_a_cell():
    named = relpoly.recurrence("ladder:n", var="p")
    assert [f.coefficients for f in named.denominator] == [(1,), (0, 0, -4, 3), (0, 0, 0, 0, 1, -1)]
    glued = relpoly.recurrence(SQUARE, left="ab", right="cd", var="p")
    assert (glued.coefficients, glued.terms[0]) == (named.coefficients, named.terms[1])
    assert relpoly.recurrence(SQUARE, left="ab", right="cd", of="trees", terms=3).terms == (4, 15, 56)
    assert relpoly.recurrence("consecutive:2,n", of="states", terms=4).terms == (3, 5, 8, 13)
    assert "def Rel(n):" in named.format("sympy")


def test_values():
    found = relpoly.recurrence("path:n", p=0.1, at=10**9 + 1, digits=5)
    assert found.closed_form is not None
    assert found.rate[0] <= Decimal("0.1") <= found.rate[1]
    assert found.reliability[0] <= Decimal("1e-1000000000") <= found.reliability[1]


def test_claims():
    assert relpoly.verify("cycle:n", claim="p^n + n p^(n-1) q")
    assert relpoly.verify("cycle:n", claim="p^n + p^(n-1) q").claims[0].differences[0][0] == "n = 2"
    assert relpoly.verify(SQUARE, left="ab", right="cd", of="trees", claim="a(n) = 4a(n-1) - a(n-2)")
    with pytest.raises(relpoly.InputError, match="repeats no cell"):
        relpoly.recurrence("complete:n")


def test_a_claim_may_start_at_a_later_member():
    """A cycle has n spanning trees, so the claim is false wherever it starts."""
    for first in (3, 5):
        verdict = relpoly.verify("cycle:n", claim="n + 1", of="trees", first=first)
        assert verdict.claims[0].differences[0][0] == f"n = {first}"
    with pytest.raises(relpoly.InputError):
        relpoly.verify("cycle:n", claim="n", of="trees", first=-1)
