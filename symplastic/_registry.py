"""Registries name their functions as text, so that only the one in use is imported."""

from importlib import import_module
from typing import Any


def function_named(package: str, name: str) -> Any:
    """`name` is that of a module in the package and of a function in it, as in "statics:statics_parts"."""
    module, function = name.split(":")
    return getattr(import_module(f"{package}.{module}"), function)
