"""The parser of a number that a user types."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hgviz import InputError
from hgviz.formats.typed import typed_number

either_way = pytest.mark.parametrize("thousands", [False, True])


@either_way
@given(st.floats(allow_nan=False))
def test_what_python_prints_is_read_back(thousands, x):
    assert typed_number(repr(x), "x", thousands=thousands) == x


@either_way
@pytest.mark.parametrize(
    ("text", "value"),
    [("2,5", 2.5), ("0,125", 0.125), ("1234,5", 1234.5), (" 1e3 ", 1000), ("1,5 / 2", 0.75)],
)
def test_decimal_commas_and_fractions(thousands, text, value):
    assert typed_number(text, "x", thousands=thousands) == value


@given(st.integers(-(10**15), 10**15))
def test_a_count_is_read_as_it_is_printed(n):
    assert typed_number(f"{n:,}", "x", thousands=True) == n


@pytest.mark.parametrize("text", ["1,500", " 12,345 ", "1,500/2"])
def test_a_comma_that_could_mean_two_things_is_refused(text):
    with pytest.raises(InputError, match="Type a number"):
        typed_number(text, "x")


@either_way
@pytest.mark.parametrize("text", ["", "two", "1,2,3", "1/0", "1/", "1/2/3", "5 %"])
def test_anything_else_is_refused_by_name(thousands, text):
    with pytest.raises(InputError, match=r"^The weight is .*Type a number, such as 1\.5\.$"):
        typed_number(text, "The weight", thousands=thousands)
