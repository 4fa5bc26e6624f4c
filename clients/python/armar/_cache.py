"""The private folder that holds runs, so that a call can resume or reuse an earlier one.

runs/ has the command's folders, and code/ the functions that were passed as methods. Both are pruned, oldest first.
work/ has a folder for each living Python process, with its calls' input files and its results' tables.
"""

import atexit
import contextlib
import functools
import os
import shutil
import sys
import tempfile
import time
from pathlib import Path

from armar._errors import InputError

MOST_FOLDERS = 200
USUAL_MEGABYTES = 2000

# The command locks a file of this name in a run's folder, and so does this package in its working folder.
LOCK = ".lock"

# A folder is made a moment before it is locked.
SECONDS_TO_LOCK = 60


def folder(name: str) -> Path:
    path = _root() / name
    path.mkdir(exist_ok=True)
    return path


def new_work_folder() -> Path:
    """An empty folder that lasts no longer than this process."""
    own = _process_folder(folder("work"), os.getpid())
    own.mkdir(exist_ok=True)  # the user may have emptied the cache
    return Path(tempfile.mkdtemp(dir=own))


def remove(path: Path, owner: int) -> None:
    """A forked child inherits its parent's clean-ups, and must not act on them."""
    if os.getpid() == owner:
        shutil.rmtree(path, ignore_errors=True)


def most_bytes() -> float:
    typed = os.environ.get("ARMAR_CACHE_MB") or USUAL_MEGABYTES
    try:
        return float(typed) * 1e6
    except ValueError:
        raise InputError(f"ARMAR_CACHE_MB is '{typed}', which is not a number of megabytes.") from None


def prune(room: float) -> None:
    """Keeps the latest run whatever its size, and any that is going on."""
    runs = _newest_first(folder("runs"))
    for count, path in enumerate(_newest_first(folder("runs"), folder("code")), start=1):
        room -= _size(path)
        if (room < 0 or count > MOST_FOLDERS) and path not in runs[:1] and not _is_locked(path):
            shutil.rmtree(path, ignore_errors=True)


def _root() -> Path:
    if named := os.environ.get("ARMAR_CACHE"):
        return _private(Path(named).expanduser().absolute() / "python")
    try:
        return _private(_users_caches() / "armar" / "python")
    except (OSError, RuntimeError):  # a container may have no home that can be written to
        return _temporary_root()


def _users_caches() -> Path:
    if named := os.environ.get("LOCALAPPDATA" if sys.platform == "win32" else "XDG_CACHE_HOME"):
        return Path(named).absolute()
    return Path.home() / ("Library/Caches" if sys.platform == "darwin" else ".cache")


def _private(path: Path) -> Path:
    """It holds the user's data, and code that will be run, so nobody else may read it or write to it."""
    path.mkdir(mode=0o700, parents=True, exist_ok=True)
    if sys.platform != "win32":
        status = path.stat()
        if status.st_uid != os.geteuid():
            raise PermissionError(f"{path} belongs to another user. Set ARMAR_CACHE to a folder of your own.")
        if status.st_mode & 0o077:
            path.chmod(0o700)
    return path


@functools.cache
def _temporary_root() -> Path:
    path = Path(tempfile.mkdtemp(prefix="armar-"))
    atexit.register(remove, path, os.getpid())
    return path


@functools.cache
def _process_folder(work: Path, process: int) -> Path:
    """Makes this process's folder, and removes those of processes that were killed."""
    for other in _newest_first(work):
        if time.time() - _changed(other) > SECONDS_TO_LOCK and not _is_locked(other):
            shutil.rmtree(other, ignore_errors=True)

    path = Path(tempfile.mkdtemp(dir=work))
    lock = os.open(path / LOCK, os.O_CREAT | os.O_RDWR)
    if sys.platform != "win32":
        import fcntl

        with contextlib.suppress(OSError):  # some network file systems have no locks
            fcntl.flock(lock, fcntl.LOCK_EX)
    # These run in reverse order, and Windows removes no file that is open.
    atexit.register(remove, path, process)
    atexit.register(os.close, lock)
    return path


def _is_locked(path: Path) -> bool:
    try:
        if sys.platform == "win32":
            (path / LOCK).unlink()
        else:
            import fcntl

            with (path / LOCK).open("rb") as lock:
                fcntl.flock(lock, fcntl.LOCK_SH | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        return True
    except OSError:
        return False
    return False


def _newest_first(*parents: Path) -> list[Path]:
    return sorted((path for parent in parents for path in parent.iterdir()), key=_changed, reverse=True)


def _changed(path: Path) -> float:
    try:
        return path.stat().st_mtime
    except FileNotFoundError:  # another process has just pruned it
        return 0


def _size(path: Path | str) -> int:
    try:
        with os.scandir(path) as entries:
            return sum(_size(entry.path) if entry.is_dir() else entry.stat().st_size for entry in entries)
    except OSError:
        return 0
