"""cloudpickle, made to give the same bytes for the same code when a cell is run again or the kernel is restarted."""

from __future__ import annotations

import dis
import functools
import io
import os
import re
import sys
import threading
from importlib import metadata
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

import cloudpickle

STANDARD_LIBRARY = Path(os.__file__).resolve().parent

# cloudpickle's list of the modules that go by value is global.
REGISTRY = threading.Lock()


def serialise(code: Any) -> tuple[bytes, set[str], dict[str, str]]:
    """The object's bytes, the packages that it uses, and the environment variables that it names."""
    with REGISTRY:
        try:
            return Pickler(own_modules_by_value=True).run(code)
        except Exception:
            # A module may hold something that cannot be pickled. Imported by name, it is tracked by its file's hash.
            return Pickler(own_modules_by_value=False).run(code)


class Pickler(cloudpickle.Pickler):  # type: ignore[misc]
    def __init__(self, *, own_modules_by_value: bool) -> None:
        self.stream = io.BytesIO()
        super().__init__(self.stream)
        self.own_modules_by_value = own_modules_by_value
        self.registered: list[ModuleType] = []
        self.packages: set[str] = set()
        self.texts: dict[str, str] = {}
        self.sets: dict[int, tuple[int, Any]] = {}

    def run(self, code: Any) -> tuple[bytes, set[str], dict[str, str]]:
        try:
            self.dump(code)
        finally:
            for module in self.registered:
                cloudpickle.unregister_pickle_by_value(module)
        by_value = {module.__name__ for module in self.registered}
        packages = self.packages - by_value - sys.stdlib_module_names - {"__main__"}
        return self.stream.getvalue(), set(filter(str.isidentifier, packages)), self.named_variables()

    def named_variables(self) -> dict[str, str]:
        """If the code reads the environment, any text in it may name a variable."""
        if "environ" not in self.texts and "getenv" not in self.texts:
            return {}
        return {text: os.environ[text] for text in self.texts if text.isprintable() and text in os.environ}

    def persistent_id(self, value: Any) -> Any:
        """Pickle records which equal texts are one object, and a set's order. Both change between processes."""
        kind = type(value)
        if kind is str:
            return self.texts.setdefault(value, value)
        if kind in (set, frozenset) and all(type(member) in (str, bytes, int, float, tuple) for member in value):
            number, _ = self.sets.setdefault(id(value), (len(self.sets), value))
            return number, kind, sorted(value, key=repr)
        return None

    def reducer_override(self, value: Any) -> Any:
        if isinstance(value, CodeType):
            self.packages |= imported_by(value)
            # A cell's file is named after the kernel's process, and an edit above a function moves its first line.
            return self.dispatch_table[CodeType](value.replace(co_filename="notebook", co_firstlineno=1))
        if isinstance(value, functools._lru_cache_wrapper) and value.__module__ == "__main__":
            return functools.lru_cache, (value.__wrapped__,)  # pickle would look for it by name
        if isinstance(value, ModuleType):
            self.note(value.__name__)
        elif isinstance(value, type | FunctionType):
            self.note(value.__module__ or "")

        reduced = super().reducer_override(value)
        if isinstance(value, type) and reduced is not NotImplemented:
            maker, arguments, *rest = reduced
            return maker, tuple(None if is_random_id(argument) else argument for argument in arguments), *rest
        return reduced

    def note(self, module_name: str) -> None:
        """The user's own module goes by value too, as what is in memory may differ from its file."""
        package = module_name.partition(".")[0]
        self.packages.add(package)
        module = sys.modules.get(package)
        is_registered = package in cloudpickle.list_registry_pickle_by_value()
        if self.own_modules_by_value and module is not None and not is_registered and is_own(module):
            cloudpickle.register_pickle_by_value(module)
            self.registered.append(module)


def is_random_id(argument: Any) -> bool:
    """cloudpickle gives each class one, so that a process that is sent it twice makes it once."""
    return isinstance(argument, str) and re.fullmatch("[0-9a-f]{32}", argument) is not None


def imported_by(code: CodeType) -> set[str]:
    steps = dis.get_instructions(code)
    return {step.argval.partition(".")[0] for step in steps if step.opname == "IMPORT_NAME"}


@functools.cache
def is_own(package: ModuleType) -> bool:
    """Whether it is Python source that belongs to no installed distribution, not even an editable one."""
    file = getattr(package, "__file__", None) or next(iter(getattr(package, "__path__", [])), None)
    if file is None or package.__name__ in ("__main__", "armar"):
        return False
    path = Path(file).resolve()
    is_installed = bool({"site-packages", "dist-packages"} & set(path.parts)) or path.is_relative_to(STANDARD_LIBRARY)
    if is_installed or not (path.suffix == ".py" or path.is_dir()):
        return False
    return not any(metadata.distributions(name=package.__name__))
