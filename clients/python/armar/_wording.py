"""Rewrites the command's messages for a caller who gave keywords and frames, and not flags and files."""

import re
from keyword import iskeyword

from armar._options import CHOICES, SHAPES

# A flag, and the word after it, which may be its value.
FLAG = re.compile(r"(?<![\w-])--([a-z][a-z0-9-]*)(?:([ =])([^\s;()]*[^\s;(),.:]))?")
LOOKS_LIKE_VALUE = re.compile(r"\d|=|^[A-Z]+$|^(auto|none|all|true|false)$")

# A whole command is for a shell, and keeps its flags.
COMMAND = re.compile(r"('armar [^']*')")

PHRASES = {
    "--scenario,": "scenario,",
    "the same command": "the same call",
    "The same command": "The same call",
    "or set ARMAR_PYTHON to a Python that has it. A module of your own goes on PYTHONPATH": "or add it to sys.path",
}


def reword(text: str, names: dict[str, str]) -> str:
    """`names` has what to say in place of each path that the package made."""
    for old, new in (names | PHRASES).items():
        text = text.replace(old, new)
    return "".join(part if COMMAND.match(part) else FLAG.sub(_as_keyword, part) for part in COMMAND.split(text))


def _as_keyword(match: re.Match[str]) -> str:
    keyword = match[1].replace("-", "_") + ("_" if iskeyword(match[1]) else "")
    shape = next((shapes[keyword] for shapes in SHAPES.values() if keyword in shapes), None)
    if shape is None:
        return match[0]

    word, rest = match[3] or "", (match[2] or "") + (match[3] or "")
    if shape == "switch":
        return f"{keyword}=False" if word == "false" else f"{keyword}=True{rest}"
    if word in CHOICES.get(keyword, ()) or LOOKS_LIKE_VALUE.search(word):
        value = word.strip("'\"")
        return f"{keyword}={value}" if value.isdecimal() else f'{keyword}="{value}"'
    is_heading = match.string.startswith(":", match.end()) and not rest
    return keyword if is_heading else f"`{keyword}`{rest}"
