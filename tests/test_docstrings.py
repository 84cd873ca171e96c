"""help() is enough: every public name has a docstring in NumPy's style, with an example."""

import dataclasses
import inspect
import typing
from functools import cached_property

import pytest
from numpydoc.docscrape import NumpyDocString
from numpydoc.validate import validate

import hgviz
from hgviz.model.families import FAMILIES
from hgviz.model.tables import TABLES
from hgviz.reduction.methods import METHODS

# The summary may follow the quotes, and neither a longer summary nor "See Also" is required.
ALLOWED = {"GL01", "ES01", "SA01"}
INTERNAL_FIELDS = {"Reduction": {"groups", "choices"}, "Envelope": {"parts"}}
PUBLIC = {
    f"{module.__name__}.{name}": getattr(module, name)
    for module in (hgviz, hgviz.figures)
    for name in module.__all__
    if name != "figures"
}
CLASSES = {name: thing for name, thing in PUBLIC.items() if inspect.isclass(thing)}
MEMBERS = {
    f"{name}.{attribute}": member
    for name, cls in CLASSES.items()
    for attribute, member in vars(cls).items()
    if attribute == "__call__" or not attribute.startswith(("_", "set_"))  # scikit-learn adds set_…
    if inspect.isroutine(member) or isinstance(member, property | cached_property)
    if not (member.__doc__ or "").startswith("Internal: ")
}
PROPERTIES = {name for name, x in MEMBERS.items() if isinstance(x, property | cached_property)}


@pytest.mark.parametrize("name", sorted({*PUBLIC, *MEMBERS} - PROPERTIES))
def test_the_docstring_has_numpys_form(name):
    allowed = set(ALLOWED)
    if dataclasses.is_dataclass(PUBLIC.get(name)):  # Users are given these, and do not make them.
        allowed.add("PR01")
    assert [error for error in validate(name)["errors"] if error[0] not in allowed] == []


@pytest.mark.parametrize("name", CLASSES)
def test_every_field_and_property_is_explained(name):
    cls = CLASSES[name]
    own = {x.rpartition(".")[2] for x in PROPERTIES if x.startswith(f"{name}.")}
    own |= set(inspect.get_annotations(cls)) - INTERNAL_FIELDS.get(cls.__name__, set())
    entries = NumpyDocString(inspect.getdoc(cls))["Attributes"]
    explained = {x for entry in entries if entry.desc for x in entry.name.split(", ")}
    assert {x for x in own if not x.startswith("_")} <= explained


def test_the_types_that_public_functions_return_are_public():
    def classes_in(hint):
        yield hint
        for part in typing.get_args(hint):
            yield from classes_in(part)

    for name, function in (PUBLIC | MEMBERS).items():
        if inspect.isfunction(function):
            hint = function.__annotations__["return"]
            if isinstance(hint, str):
                hint = function.__globals__.get(hint)
            ours = [x for x in classes_in(hint) if inspect.isclass(x) and "hgviz" in x.__module__]
            assert all(cls in CLASSES.values() for cls in ours), name


def test_min_cut_names_every_g_and_reduce_every_method():
    names = [*(family.name for family in FAMILIES), *TABLES]
    assert [name for name in names if f'``"{name}' not in hgviz.min_cut.__doc__] == []
    assert [name for name in METHODS if f'- "{name}":' not in hgviz.reduce.__doc__] == []
