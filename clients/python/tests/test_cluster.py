"""A function on a cluster. The wheel's command cannot be a node, so ARMAR_NODE must name the .NET tool."""

import contextlib
import os
import secrets
import socket
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import armar
import manual
import pandas as pd
import pytest

pytestmark = pytest.mark.skipif("ARMAR_NODE" not in os.environ, reason="ARMAR_NODE does not name the .NET tool")


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as server:
        return int(server.getsockname()[1])


def is_listening(port: int) -> bool:
    with socket.socket() as client:
        return client.connect_ex(("127.0.0.1", port)) == 0


@contextlib.contextmanager
def node(flags: str, folder: Path) -> Iterator[subprocess.Popen[bytes]]:
    command = [os.environ["ARMAR_NODE"], "node", "--allow-code", *flags.split()]
    variables = os.environ | {"ARMAR_PYTHON": sys.executable, "PYTHONPATH": "", "IS_ON_NODE": "1"}
    with subprocess.Popen(command, cwd=folder, env=variables) as process:
        try:
            yield process
        finally:
            process.kill()


@pytest.fixture
def cluster(tmp_path: Path) -> Iterator[dict[str, Any]]:
    """Its worker cannot import this file, so a function must reach it by value."""
    (tmp_path / "token").write_text(secrets.token_hex(32))
    port, http = free_port(), free_port()
    coordinator = f"--role coordinator --data journal --token-file token --workers 0 --port {port} --http-port {http}"
    with (
        node(coordinator, tmp_path) as first,
        node(f"--role worker --workers 1 --join 127.0.0.1:{port}", tmp_path),
    ):
        while first.poll() is None and not is_listening(http):
            time.sleep(0.1)
        yield {"cluster": f"http://127.0.0.1:{http}", "token_file": tmp_path / "token"}


def doubled(value: float) -> float:
    return 2 * value


def test_a_closure_runs_on_a_cluster(wide: pd.DataFrame, cluster: dict[str, Any]) -> None:
    level = 3.0

    def mine(X: Any, y: Any, x_new: Any) -> float:
        return doubled(level) + int(os.environ.get("IS_ON_NODE", 0))

    sent = armar.backtest(wide, target="a", horizons=1, window=115, methods=mine, detach=True, **cluster)
    forecasts = armar.fetch(sent, **cluster).forecasts
    assert set(forecasts.loc[forecasts["method"] == "mine", "forecast"]) == {7}


def test_the_manual_shows_what_its_python_prints(cluster: dict[str, Any], tmp_path: Path) -> None:
    ours = f"{cluster['cluster']!r}, token_file={str(cluster['token_file'])!r}"
    manual.check("docs/cluster.md", tmp_path / "example", {'"http://127.0.0.1:8080"': ours, "example/": ""})
