"""Passes a function or an estimator to the command, as a script that holds it by value.

The command stores a script with the study, covers it by the fingerprint and sends it to a cluster's workers. So the
script must change whenever the object or anything that it refers to does, and should otherwise stay the same.
"""

from __future__ import annotations

import base64
import hashlib
import os
import sys
import tempfile
import zlib
from pathlib import Path
from typing import Any

from armar import _cache
from armar._errors import InputError

# The command takes a script of up to 1 MiB, and Base64 adds a third.
MOST_PACKED_BYTES = 750_000

# Compressing more than this would be slow, and would seldom bring it within the limit.
MOST_BYTES_TO_PACK = 20 * MOST_PACKED_BYTES

SCRIPT = '''"""A function or estimator that the armar package serialised with cloudpickle."""

import base64
import hashlib
import io
import pathlib
import pickle
import zlib

import cloudpickle


def packages():
    """This is never called. It names what the code imports, so that Armar records the versions."""
{imports}

class Unpickler(pickle.Unpickler):
    sets = {{}}

    def persistent_load(self, saved):
        if isinstance(saved, str):
            return saved
        number, kind, members = saved
        return self.sets.setdefault(number, kind(members))


{source}
code = Unpickler(io.BytesIO(pickled)).load()
'''

WITHIN = 'pickled = zlib.decompress(base64.b64decode("{packed}"))'

BESIDE = """pickled = pathlib.Path({path!r}).read_bytes()
if hashlib.sha256(pickled).hexdigest() != "{digest}":
    raise OSError("its file in the cache has been changed")"""


def reference(code: Any, place: str, *, travels: bool) -> str:
    """How the command's options name the object, as in python:FILE:NAME.

    Args:
        code: The function, class or estimator.
        place: What to call it in a message.
        travels: Whether it goes to a cluster, whose workers cannot read this machine's files.
    """
    from armar._pickling import serialise

    try:
        pickled, packages, environment = serialise(code)
    except Exception as error:
        raise InputError(
            f"{place} cannot be sent to another process: {error}. Make what it needs, such as a file, a lock or a "
            "connection, inside the function."
        ) from error

    digest = hashlib.sha256(pickled).hexdigest()
    packed = zlib.compress(pickled) if len(pickled) <= MOST_BYTES_TO_PACK else pickled
    fits = len(packed) <= MOST_PACKED_BYTES
    if travels and not fits:
        raise InputError(
            f"{place} takes {len(pickled) / 1e6:.1f} MB with the values that it refers to, and a cluster takes "
            f"{MOST_PACKED_BYTES / 1e6} MB after compression. Have it read large values from a file that every worker "
            "has, or leave out cluster."
        )

    # A variable may hold a secret, so the script has only a hash that changes with it.
    state = hashlib.sha256(ascii((digest, sorted(environment.items()))).encode()).hexdigest() if environment else digest
    folder = _cache.folder("code") / state[:24]
    folder.mkdir(exist_ok=True)
    if fits:
        source = WITHIN.format(packed=base64.b64encode(packed).decode())
    else:
        source = BESIDE.format(path=str(_save(folder / "code.pickle", pickled)), digest=digest)
    if environment:
        source += f'\nenvironment_hash = "{state}"'
    imports = "".join(f"    import {package}\n" for package in sorted(packages))
    script = _save(folder / "code.py", SCRIPT.format(imports=imports, source=source).encode())
    quote = "'" if '"' in str(script) else '"'
    return f"python:{quote}{script}{quote}:code"


def variables(*, has_code: bool) -> dict[str, str]:
    """Has the command run Python as this process was run. Only code in files may go to another interpreter."""
    if os.environ.get("ARMAR_PYTHON") and not has_code:
        return {}
    folders = [os.path.abspath(folder) for folder in sys.path if isinstance(folder, str)]
    return {"ARMAR_PYTHON": sys.executable, "PYTHONPATH": os.pathsep.join(folders)}


def _save(path: Path, content: bytes) -> Path:
    """Another call may be reading the same file, so it is replaced whole."""
    with tempfile.NamedTemporaryFile(dir=path.parent, delete=False) as partial:
        partial.write(content)
    os.replace(partial.name, path)
    return path
