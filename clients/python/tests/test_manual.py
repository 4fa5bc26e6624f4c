from pathlib import Path

import manual
import pytest

# test_cluster.py has the nodes that this page needs.
PAGES = [page for page in manual.pages_with_sessions() if page != "docs/cluster.md"]


@pytest.mark.parametrize("page", PAGES)
def test_a_page_shows_what_its_python_prints(page: str, tmp_path: Path) -> None:
    manual.check(page, tmp_path / "example")


def test_a_wrong_quotation_is_replaced() -> None:
    session = ">>> a = [1,\n...      2]\n>>> sum(a)\n"
    assert manual.replay(f"{session}4\n", {}, {}) == f"{session}3\n"
