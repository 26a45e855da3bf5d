"""Caching by identity, for frozen models that hold dictionaries and so have no hash."""

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast

_Function = TypeVar("_Function", bound=Callable[..., Any])
_KEPT = 512


def by_identity(function: _Function) -> _Function:
    """Texts and whole numbers count by value, and all others by identity."""
    results: dict[tuple[object, ...], tuple[object, object]] = {}

    @wraps(function)
    def cached(*arguments: object) -> object:
        key = tuple([argument if type(argument) in (str, int) else id(argument) for argument in arguments])
        if (found := results.get(key)) is None:
            if len(results) >= _KEPT:
                results.clear()
            # Holding the arguments keeps their ids from being used again.
            found = results[key] = (arguments, function(*arguments))
        return found[1]

    return cast(_Function, cached)
