"""Writes the packages' signatures and help from what `armar options` declares.

Usage: python clients/generate.py [--check] [COMMAND]

COMMAND is the armar command. The default is ARMAR_COMMAND, or else `armar` on PATH.
"""

import argparse
import os
import sys
from pathlib import Path

from generator import for_python, for_r
from generator.declarations import read_verbs

CLIENTS = Path(__file__).resolve().parent

# Each takes the verbs, and returns the text of each file that it makes, by its path from this folder.
WRITERS = [for_python.files, for_r.files]


def main() -> None:
    parser = argparse.ArgumentParser(description="Writes the packages' signatures and help.")
    parser.add_argument("command", nargs="?", default=os.environ.get("ARMAR_COMMAND") or "armar")
    parser.add_argument("--check", action="store_true", help="write nothing, and fail if a file is out of date")
    arguments = parser.parse_args()

    verbs = read_verbs(arguments.command)
    made = {CLIENTS / name: text for writer in WRITERS for name, text in writer(verbs).items()}
    stale = [path for path, text in made.items() if not path.exists() or path.read_text("utf-8") != text]
    if arguments.check and stale:
        names = ", ".join(path.relative_to(CLIENTS.parent).as_posix() for path in stale)
        sys.exit(
            f"The command's options have changed, so these are out of date: {names}. Build the tool, and run:\n"
            "  python3 clients/generate.py artifacts/bin/Armar.Node/debug/Armar.Node"
        )
    for path in stale:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(made[path], "utf-8", newline="\n")
        print(f"Wrote {path.relative_to(CLIENTS.parent)}")


if __name__ == "__main__":
    main()
