"""What a whole process costs, for the scripts that run Armar beside its peers."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parent.parent
ONE_THREAD = {**os.environ, "OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
RSCRIPT = os.environ.get("ARMAR_RSCRIPT", "Rscript")
PYTHON = os.environ.get("ARMAR_PYTHON", "python3")


class Cost(NamedTuple):
    cpu: float
    wall: float
    megabytes: float


def cost(*command: object, **variables: str) -> Cost:
    with tempfile.TemporaryFile() as errors:
        start = time.monotonic()
        process = subprocess.Popen(
            [str(part) for part in command], cwd=ROOT, env={**ONE_THREAD, **variables}, stdout=errors, stderr=errors
        )
        _, status, usage = os.wait4(process.pid, 0)
        if status != 0:
            errors.seek(0)
            sys.exit(f"{command} failed:\n{errors.read().decode()}")
        return Cost(usage.ru_utime + usage.ru_stime, time.monotonic() - start, usage.ru_maxrss / 1024)


def scaled(part: Cost, start_up: float, factor: float) -> float:
    """A peer's CPU time for the whole work, from a share of it. Its start-up is counted once."""
    return start_up + (part.cpu - start_up) * factor
