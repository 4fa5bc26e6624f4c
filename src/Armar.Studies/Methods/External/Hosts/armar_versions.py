"""Works out which code a user's method runs, and a version for each part of it.

An installed package has the version of its distribution. For the user's own code, a hash stands for the version.
No version depends on where the files lie, so that two machines with the same code agree.
"""

from __future__ import annotations

import ast
import contextlib
import functools
import hashlib
import importlib.machinery
import importlib.metadata
import importlib.util
import inspect
import os
import platform
import re
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from types import CodeType
from typing import Any

# Searching every distribution for the one that provides a module takes seconds.
DISTRIBUTIONS = {"sklearn": "scikit-learn"}

BINARY_SUFFIXES = (".so", ".pyd", ".dll", ".dylib")
CODE_SUFFIXES = (".py", ".pyc", *BINARY_SUFFIXES)
PROGRAM_EVENTS = {"subprocess.Popen", "os.system", "os.posix_spawn", "os.spawn"}

# Armar writes its own files, and its copy of the user's script, into this folder.
ARMAR_FOLDER = Path(__file__).resolve().parent
ARMAR_FILES = ("armar_host.py", "armar_estimators.py", "armar_simulation.py", "armar_versions.py")
STANDARD_LIBRARY = Path(os.__file__).resolve().parent


@functools.cache
def place_of(file: str) -> str:
    """Whose a file of code is: armar, script, installed, standard or own."""
    if file.startswith("<"):
        return "standard"
    path = Path(file).resolve()
    if path.is_relative_to(ARMAR_FOLDER):
        return "armar" if path.name in ARMAR_FILES else "script"
    if {"site-packages", "dist-packages"} & set(path.parts):
        return "installed"
    is_standard = path.is_relative_to(STANDARD_LIBRARY) or path.parent == STANDARD_LIBRARY.parent / "DLLs"
    return "standard" if is_standard else "own"


def is_asked_by_user() -> bool:
    """Whether the nearest caller, apart from the standard library and Armar, is the user's code."""
    frame = inspect.currentframe()
    while frame and place_of(frame.f_code.co_filename) in ("standard", "armar"):
        frame = frame.f_back
    return frame is not None and place_of(frame.f_code.co_filename) != "installed"


def imports(node: ast.AST, name: str, certain: bool = True) -> Iterator[tuple[str, bool]]:
    """The packages that some code imports anywhere, and whether a call of the named function is certain to."""
    if isinstance(node, ast.Import):
        yield from ((alias.name.partition(".")[0], certain) for alias in node.names)
    elif isinstance(node, ast.ImportFrom) and node.module and not node.level:
        yield node.module.partition(".")[0], certain
    elif isinstance(node, ast.If) and re.search("__name__|TYPE_CHECKING", ast.unparse(node.test)):
        return
    elif isinstance(node, ast.FunctionDef | ast.ClassDef):
        certain = certain and node.name in (name, "fit", "predict")
    elif isinstance(node, ast.If | ast.Try | ast.With):
        certain = False
    for child in ast.iter_child_nodes(node):
        yield from imports(child, name, certain)


def imports_of(file: Path) -> list[str]:
    """A package's tests are left out, as what they import is seldom on every machine."""
    if file.suffix != ".py" or file.name.startswith(("test_", "conftest")):
        return []
    try:
        return [package for package, _ in imports(ast.parse(file.read_bytes()), "")]
    except (SyntaxError, ValueError):
        return []


def distribution_versions(name: str, versions: dict[str, str]) -> None:
    """Adds a distribution, and those that it needs on every platform."""
    key = re.sub(r"[-_.]+", "-", name).lower()
    if key not in versions:
        metadata = importlib.metadata.metadata(name)
        versions[key] = metadata["Version"]
        for requirement in metadata.get_all("Requires-Dist") or []:
            if ";" not in requirement:
                with contextlib.suppress(importlib.metadata.PackageNotFoundError):
                    distribution_versions(re.split(r"[^\w.-]", requirement)[0], versions)


def is_released(name: str) -> bool:
    """A distribution that was installed from a folder or a repository can change while its version stays."""
    distribution = importlib.metadata.distribution(name)
    installer = (distribution.read_text("INSTALLER") or "").strip()
    return installer == "conda" or distribution.read_text("direct_url.json") is None


@functools.cache
def released_versions(package: str) -> dict[str, str]:
    """Those of the distributions that provide an installed package; none if they do not fix its code."""
    try:
        names = [importlib.metadata.metadata(DISTRIBUTIONS.get(package, package))["Name"]]
    except importlib.metadata.PackageNotFoundError:
        names = list(importlib.metadata.packages_distributions().get(package, []))
    versions: dict[str, str] = {}
    for name in names:
        distribution_versions(name, versions)
    return versions if all(map(is_released, names)) else {}


def locations(package: str) -> list[str] | None:
    """A package's folders, or a module's file. None if there is no such module."""
    try:
        spec = importlib.util.find_spec(package)
    except ValueError:  # it was made in memory
        return []
    if spec is None:
        return None
    return list(spec.submodule_search_locations or ([str(spec.origin)] if spec.has_location else []))


def files_in(location: Path) -> list[Path]:
    """The files of code in a folder, or else the file that is the location or, as an archive, holds it."""
    if location.is_dir():
        found = sorted(path for path in location.rglob("*") if path.suffix in (".py", *BINARY_SUFFIXES))
        return [path for path in found if path.is_file()]
    return [path for path in (location, *location.parents) if path.is_file()]


def source_hash(files: Iterable[Path]) -> str:
    return "sha256:" + hashlib.sha256(b"".join(path.read_bytes() for path in files)).hexdigest()[:16]


def name_of(file: Path) -> str:
    """A file's path from above its package, or its bare name."""
    packages = 0
    while packages + 1 < len(file.parents) and (file.parents[packages] / "__init__.py").exists():
        packages += 1
    return "/".join(file.parts[-1 - packages :])


class Tracker:
    """Follows what this interpreter loads. It serves one script, module or simulation, so all of it is that code's."""

    def __init__(self) -> None:
        self.recorded: dict[str, str] = {}
        self.late: dict[str, str] = {}
        self.packages: set[str] = set()
        self.files_of: dict[str, list[Path]] = {}
        self.name_of: dict[Path, str] = {}
        self.new_files: set[Path] = set()
        self.new_packages: set[str] = set()
        self.is_hashing = False

    def watch(self) -> None:
        """Starts to note each file of the user's that is opened as code, however that is done."""
        loader = importlib.machinery.SourceFileLoader
        usual = loader.get_code

        def get_code(this: Any, name: str) -> CodeType | None:
            # A cached .pyc would pass for a file that was edited within the same second.
            if place_of(this.path) == "own":
                return compile(this.get_data(this.path), this.path, "exec", dont_inherit=True)
            if "." not in name and place_of(this.path) == "installed" and is_asked_by_user():
                self.new_packages.add(name)
            return usual(this, name)

        setattr(loader, usual.__name__, get_code)
        sys.addaudithook(self.hear)

    def hear(self, event: str, arguments: tuple[Any, ...]) -> None:
        if event in ("open", "import", "ctypes.dlopen") and not self.is_hashing:
            file = arguments[1 if event == "import" else 0]
            name = os.fsdecode(file) if isinstance(file, str | bytes | os.PathLike) else ""
            if name.endswith(CODE_SUFFIXES) and place_of(name) == "own" and os.path.isfile(name):
                self.new_files.add(Path(name).resolve())
        elif event in PROGRAM_EVENTS and is_asked_by_user():
            self.late["another program"] = "unknown"

    def record(self, script: str | None, module: str | None, function: str, adds: bool) -> None:
        """Records the versions of what the code has loaded by being run once, and of all else that it names.

        A simulation's functions may come from several scripts, so each adds to the record.
        """
        named = list(imports(ast.parse(Path(script).read_text("utf-8")), function)) if script else []
        for package, certain in named:
            if certain and package not in sys.stdlib_module_names and locations(package) is None:
                raise ModuleNotFoundError(f"No module named {package!r}")
        if adds or not self.recorded:
            roots = [module.partition(".")[0]] if module else [package for package, _ in named]
            self.recorded |= {"python": platform.python_version()} | self.take_new(["numpy", "pandas", *roots])

    def loaded_late(self) -> dict[str, str]:
        """The versions of what it has loaded since then, where the record lacks them or has others."""
        if self.new_files or self.new_packages:
            self.late |= self.take_new([]).items() - self.recorded.items()
        return self.late

    def take_new(self, packages: list[str]) -> dict[str, str]:
        versions: dict[str, str] = {}
        self.is_hashing = True
        try:
            for package in [*packages, *sorted(self.new_packages)]:
                self.add_package(package, versions)
            for file in sorted(self.new_files, key=lambda file: file.parts[::-1]):
                self.add_file(file, versions)
        finally:
            self.is_hashing = False
            self.new_files.clear()
            self.new_packages.clear()
        return versions

    def add_package(self, package: str, versions: dict[str, str]) -> None:
        if package in self.packages or package == "__main__":
            return
        self.packages.add(package)
        found = locations(package) or []
        places = set(map(place_of, found)) - {"standard", "armar", "script"}
        if places == {"installed"} and released_versions(package):
            versions |= released_versions(package)
        elif places:
            self.add_own(package, [file for location in found for file in files_in(Path(location))], versions)

    def add_file(self, file: Path, versions: dict[str, str]) -> None:
        """A file that is known is hashed again, as it may have been edited before it was loaded."""
        if name := self.name_of.get(file):
            if name not in versions:
                versions[name] = source_hash(self.files_of[name])
        elif file.is_file():
            name = name_of(file)
            while name in self.files_of:
                name += "'"
            self.add_own(name, [file], versions)

    def add_own(self, name: str, files: list[Path], versions: dict[str, str]) -> None:
        self.files_of[name] = files
        self.name_of |= {file.resolve(): name for file in files}
        versions[name] = source_hash(files)
        for file in files:
            for package in imports_of(file):
                self.add_package(package, versions)
