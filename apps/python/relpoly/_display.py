"""How a notebook shows the results that are no formula: as tables, shortened where they are long."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import fields, is_dataclass
from decimal import Context, Decimal
from fractions import Fraction
from html import escape
from typing import Any, TypeVar

MOST_ROWS = 20
MOST_ITEMS = 8  # within one cell
MOST_TERMS = 12
MOST_DIGITS = 40
MOST_CHARACTERS = 400
LEFT_OUT = "…"

Item = TypeVar("Item")
Key = TypeVar("Key")


def first_and_last(items: Sequence[Item], most: int) -> tuple[Sequence[Item], int, Sequence[Item]]:
    """With the number that lie between them."""
    return (items, 0, ()) if len(items) <= most else (items[: most - 1], len(items) - most, items[-1:])


def clipped(text: str) -> str:
    return text if len(text) <= MOST_CHARACTERS else text[:MOST_CHARACTERS] + LEFT_OUT


def short_numbers(text: str) -> str:
    return re.sub(rf"\d{{{MOST_DIGITS + 1},}}", lambda run: f"{run[0][:8]}…[{len(run[0])}-digit]", text)


def rounded(value: Fraction) -> str:
    # Decimal takes an integer of any length.
    return str(Context(prec=12, Emin=-(10**17), Emax=10**17).divide(value.numerator, value.denominator))


def is_short(value: Fraction) -> bool:
    return bool(max(abs(value.numerator), value.denominator) < 10**MOST_DIGITS)


def formula_cell(text: str) -> str:
    first, between, last = first_and_last(re.split(r" (?=[+-] )", text), MOST_TERMS)
    shown = short_numbers(" ".join([*first, *([LEFT_OUT] if between else []), *last]))
    return re.sub(r"\^(\d+)", r"<sup>\1</sup>", escape(shown))


def cell(value: object) -> str:
    if hasattr(value, "_latex_lines"):
        return formula_cell(repr(value))
    if value is None or isinstance(value, bool):
        return {None: "", True: "yes", False: "no"}[value]
    if isinstance(value, int | Fraction) and value.denominator == 1:
        return short_numbers(str(Decimal(value.numerator)))
    if isinstance(value, Fraction):
        return str(value) if is_short(value) else f"≈ {rounded(value)}"
    if isinstance(value, Mapping):
        return listed([(key, item) for key, item in value.items()], "{}")
    if isinstance(value, tuple | list):
        return listed(value, "()")
    if isinstance(value, Tabular):
        return listed([shown for _, shown in value._facts() if shown not in (None, "", (), {})], "()")
    return escape(clipped(str(value)))


def listed(items: Sequence[object], brackets: str) -> str:
    first, between, last = first_and_last(items, MOST_ITEMS)
    cells = [*map(cell, first), *([LEFT_OUT] if between else []), *map(cell, last)]
    return brackets[0] + ", ".join(cells) + brackets[1] if items else ""


def table(headings: Sequence[str], rows: Sequence[Sequence[object]]) -> str:
    """Its classes keep MathJax from taking a user's names for mathematics."""

    def row(cells: Iterable[str], tag: str = "td") -> str:
        return "<tr>" + "".join(f'<{tag} style="text-align:left">{text}</{tag}>' for text in cells) + "</tr>"

    first, between, last = first_and_last(rows, MOST_ROWS)
    lines = [row(map(escape, headings), "th")] if headings else []
    lines += [row(map(cell, each)) for each in first]
    lines += [row([f"{LEFT_OUT} {between} more"])] if between else []
    lines += [row(map(cell, each)) for each in last]
    return f'<table class="tex2jax_ignore mathjax_ignore">{"".join(lines) or row(["none"])}</table>'


def table_of(keys: Sequence[object], key_heading: str, items: Sequence[object], heading: str) -> str:
    """A row for each item. Records of one kind have a column for each fact."""
    if items and isinstance(items[0], Tabular):
        facts = [item._facts() if isinstance(item, Tabular) else [] for item in items]
        rows = [[key, *(value for _, value in each)] for key, each in zip(keys, facts, strict=True)]
        return table([key_heading, *(name for name, _ in facts[0])], rows)
    return table([key_heading, heading], list(zip(keys, items, strict=True)))


class Shown:
    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        """The plain text that a notebook keeps beside the table, and that IPython prints."""
        try:
            printer.text(repr(self))
        except ValueError:  # Python refuses to print an integer of over 4300 digits
            printer.text(f"<{type(self).__name__} with very long integers>")


class Tabular(Shown):
    """For a dataclass."""

    def _facts(self) -> list[tuple[str, object]]:
        assert is_dataclass(self)
        names = [field.name for field in fields(self) if not field.name.startswith("_")]
        return [(name.replace("_", " ").strip(), getattr(self, name)) for name in names]

    def _repr_html_(self) -> str:
        facts = [(name, value) for name, value in self._facts() if value not in (None, "", (), {})]
        long = {
            name: value
            for name, value in facts
            if isinstance(value, Mapping) or (isinstance(value, tuple) and isinstance(value[0], Tabular))
        }
        tables = (
            [table([], [fact for fact in facts if fact[0] not in long])] if len(long) < len(facts) else []
        )
        for name, value in long.items():
            keys, items = zip(
                *(value.items() if isinstance(value, Mapping) else enumerate(value)), strict=True
            )
            tables.append(table_of(keys, name, items, ""))
        return "".join(tables)


# These behave, print and pickle as the built-in types do.


class ShownDict(Shown, dict[Key, Item]):
    headings = ("", "")

    def _repr_html_(self) -> str:
        return table_of(list(self), self.headings[0], list(self.values()), self.headings[1])

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (list(self.items()),)


def shown_dict(items: Mapping[Key, Item], *headings: str) -> dict[Key, Item]:
    result = ShownDict(items)
    result.headings = (headings[0], headings[1])
    return result


class ShownList(Shown, list[Item]):
    def _repr_html_(self) -> str:
        return table_of(range(len(self)), "", self, "")

    def __reduce__(self) -> tuple[Any, ...]:
        return list, (list(self),)


class ShownTuple(Shown, tuple[Item, ...]):
    def _repr_html_(self) -> str:
        return table_of(range(len(self)), "", self, "")

    def __reduce__(self) -> tuple[Any, ...]:
        return tuple, (tuple(self),)


class ShownFraction(Shown, Fraction):
    def _repr_latex_(self) -> str:
        near = re.sub(r"E\+?(-?\d+)", r" \\times 10^{\1}", rounded(self))
        if not is_short(self):
            return rf"$\approx {near}$"
        sign = "=" if Fraction(rounded(self)) == self else r"\approx"
        return (
            f"${near}$"
            if self.denominator == 1
            else rf"$\frac{{{self.numerator}}}{{{self.denominator}}} {sign} {near}$"
        )

    def __repr__(self) -> str:
        return repr(Fraction(self))

    def __reduce__(self) -> tuple[Any, ...]:
        return Fraction, (self.numerator, self.denominator)
