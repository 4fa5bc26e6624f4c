"""Finds the armar command, which does all the computing."""

import os
import shutil
from pathlib import Path

VARIABLE = "ARMAR_COMMAND"


def find_command() -> Path:
    """The command that ARMAR_COMMAND names, or else the one that came in the wheel, or else the one on PATH."""
    if named := os.environ.get(VARIABLE):
        found = shutil.which(named)
        if found is None:
            raise FileNotFoundError(f"{VARIABLE} is '{named}', which is not a program that can be run.")
    else:
        found = _in_wheel() or shutil.which("armar")
        if found is None:
            raise FileNotFoundError(
                "The armar command was not found. Install the wheel for this platform, "
                f"put the command on PATH, or set {VARIABLE} to its path."
            )
    return Path(found).absolute()


def _in_wheel() -> str | None:
    """The installer's record says where it put the command, even if that folder is not on PATH."""
    from importlib import metadata  # it takes longer to import than the rest of the package

    try:
        files = metadata.files("armar") or []
    except metadata.PackageNotFoundError:
        return None
    recorded = [Path(file.locate()) for file in files if file.name in ("armar", "armar.exe")]
    # 'pip install --target' moves the command after recording it.
    moved = Path(__file__).parent.parent / "bin" / ("armar.exe" if os.name == "nt" else "armar")
    return next((str(path.resolve()) for path in [moved, *recorded] if path.is_file()), None)
