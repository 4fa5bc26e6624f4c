"""Turns the keyword `methods` into the command's specs."""

from __future__ import annotations

import functools
import numbers
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

from armar._errors import InputError

BENCHMARK = "ar"
NOT_IN_NAMES = re.compile(r"""[][:+()|,='"]""")


class Method:
    """A method with keys, as in `Method(my_function, penalty=[10, 100], time_limit=120)`.

    A list or a range of values makes a grid, with a method for each. A tuple is one value.

    Args:
        use: A function, an estimator or its class, or the name of one of Armar's methods.
        **keys: Arguments for your code, or keys that Armar acts on, such as `window`, `y_lags` and `time_limit`.
    """

    __module__ = "armar"

    def __init__(self, use: Any, /, **keys: Any) -> None:
        self.use = use
        self.keys = keys

    def __repr__(self) -> str:
        arguments = [repr(self.use), *(f"{key}={value!r}" for key, value in self.keys.items())]
        return f"Method({', '.join(arguments)})"


def specs(methods: Any, refer: Callable[[Any, str], str]) -> list[str]:
    """A spec for each method. `refer` takes a function or estimator and its name, and says how a spec names it."""
    listed = list(_flatten(methods))
    typed = {_typed_name(name, method) for name, method in listed} - {None}
    names: list[str] = []
    made = []
    for name, given in listed:
        method = given if isinstance(given, Method) else Method(given)
        if not isinstance(method.use, str) and name is None:
            name = _free_name(name_of(method.use), names, typed)
        if name is not None and (not name.strip() or NOT_IN_NAMES.search(name)):
            raise InputError(f"methods: {name!r} cannot be a name. Leave out quotes, brackets and , : = + |.")
        names += [name] if name else []
        kind = method.use if isinstance(method.use, str) else refer(method.use, str(name))
        made.append((name, kind + _keys(method)))
    return [f"{name}={body}" if name else _kept_apart(body, names) for name, body in made]


def _flatten(methods: Any) -> Iterator[tuple[str | None, Any]]:
    if _is_method(methods):
        yield None, methods
    elif isinstance(methods, Mapping):
        for name, method in methods.items():
            if not _is_method(method):
                raise _no_method(method)
            yield str(name), method
    elif isinstance(methods, Iterable) and not isinstance(methods, bytes):
        for method in methods:
            yield from _flatten(method)
    else:
        raise _no_method(methods)


def _is_method(value: Any) -> bool:
    if isinstance(value, Method):
        return not isinstance(value.use, Method) and _is_method(value.use)
    return isinstance(value, str) or callable(value) or (hasattr(value, "fit") and hasattr(value, "predict"))


def _no_method(value: Any) -> InputError:
    return InputError(f"methods: {value!r} is no name, function or estimator with fit and predict.")


def _typed_name(name: str | None, method: Any) -> str | None:
    return method.partition("=")[0].strip() if name is None and isinstance(method, str) else name


def name_of(code: Any) -> str:
    while isinstance(code, functools.partial) and not hasattr(code, "__name__"):
        code = code.func
    return str(getattr(code, "__name__", type(code).__name__)).strip("<>")


def _free_name(name: str, taken: list[str], typed: set[str | None]) -> str:
    """Two lambdas, or two estimators of one class, are told apart by a number."""
    if name == BENCHMARK or name in typed:
        other = "the benchmark" if name == BENCHMARK else "another of the methods"
        raise InputError(f"methods: '{name}' also names {other}. Give yours a name, as in {{'mine': {name}}}.")
    numbered = (name if number == 1 else f"{name}-{number}" for number in range(1, len(taken) + len(typed) + 2))
    return next(free for free in numbered if free not in taken and free not in typed)


def _kept_apart(spec: str, names: list[str]) -> str:
    """The command matches names in any letter case, so it would take ridge for the user's Ridge."""
    return f"{spec}={spec}" if spec not in names and spec.lower() in map(str.lower, names) else spec


def _keys(method: Method) -> str:
    pairs = []
    for key, value in method.keys.items():
        is_armars = isinstance(method.use, str) and ":" not in method.use
        spelt = key.rstrip("_").replace("_", "-") if is_armars or key in ("time_limit", "y_lags", "x_lags") else key
        plain = value.tolist() if hasattr(value, "tolist") else value
        grid = plain if isinstance(plain, list | range) else [plain]
        pairs.append(f"{spelt}={'|'.join(_literal(key, one) for one in grid)}")
    return f"({','.join(pairs)})" if pairs else ""


def _literal(key: str, value: Any) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if value is None or isinstance(value, numbers.Real):
        return str(value)
    if isinstance(value, list | tuple):
        return f"[{','.join(_literal(key, item) for item in value)}]"
    if isinstance(value, str) and not ('"' in value and "'" in value):
        return f"'{value}'" if '"' in value else f'"{value}"'
    raise InputError(
        f"methods: the key {key} takes numbers, text, True, False, None and tuples of those, and not {value!r}. "
        "Give other values to your code with functools.partial."
    )
