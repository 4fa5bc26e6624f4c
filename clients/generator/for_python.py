"""Writes the Python package's verbs: a typed keyword and a line of help for each option."""

import json
import keyword
import re
import textwrap

from generator.declarations import Option, Verb

WIDTH = 120

NOTICE = "clients/generate.py writes this file from the command's options, so do not edit it."

HEADER = f'''"""The verbs. {NOTICE}"""

# fmt: off

from __future__ import annotations

from typing import TYPE_CHECKING, Literal

from armar._call import call

if TYPE_CHECKING:
    from collections.abc import Iterable

    from armar._result import Result
    from armar._types import Data, Date, Function, Integers, Items, Location, Methods, Numbers, Pairs, Table, Tables
'''

DATA = ("*data: Data", "data", "Data frames or series, wide or long, or paths of data files. A study file comes first.")

# For each verb that takes something else: the parameter, what is passed on, and the help.
ARGUMENTS = {
    "compare": ("*forecasts: Data | Result", "forecasts", "Tables of forecasts, as frames or paths, or results."),
    "simulate": ("study: Location | None = None, *", "[study]", "A built-in study's name, or a study file."),
    "report": ("run: Location | Result, *", "[run]", "A result, or the folder of a run."),
    "fetch": ("run: str | Result, *", "[run]", "What a call with detach=True returned, or the run's id."),
}

# Where the command's help would mislead, or says too little.
OWN_METHODS = " A function, an estimator or an armar.Method is a method too, and a dictionary names its methods."
PROGRESS = "Show a progress bar (in a notebook or a terminal)."


def files(verbs: list[Verb]) -> dict[str, str]:
    return {
        "python/armar/_verbs.py": "\n\n".join([HEADER, *map(function, verbs)]),
        "python/armar/_options.py": "\n".join([f'"""{NOTICE}"""', "", "# fmt: off", "", shapes(verbs), choices(verbs)]),
    }


def keyword_of(flag: str) -> str:
    name = flag.replace("-", "_")
    return f"{name}_" if keyword.iskeyword(name) else name


def shape_of(option: Option) -> str:
    if option.takes_table:
        return "tables" if option.shape == "repeated" else "table"
    is_span = option.shape == "list" and ".." in (option.hint or "") and "=" not in (option.hint or "")
    return "spans" if is_span else option.shape


def shapes(verbs: list[Verb]) -> str:
    lines = ["# How each verb's keywords are passed to the command.", "SHAPES = {"]
    for verb in verbs:
        entries = " ".join(f'"{keyword_of(option.name)}":\0"{shape_of(option)}",' for option in verb.options)
        rows = [row.replace("\0", " ") for row in wrap(entries, indent=8)]
        lines += [f'    "{verb.name}": {{', *rows, "    },"]
    return "\n".join([*lines, "}", ""])


def choices(verbs: list[Verb]) -> str:
    words: dict[str, set[str]] = {}
    for option in (option for verb in verbs for option in verb.options if option.choices):
        words.setdefault(keyword_of(option.name), set()).update(option.choices or [])
    rows = [f'    "{name}": {json.dumps(sorted(words[name]))},' for name in sorted(words)]
    return "\n".join(
        ["# The words that a keyword takes, by which they are known in a message.", "CHOICES = {", *rows, "}", ""]
    )


def type_of(option: Option) -> str:
    shape, hint = shape_of(option), option.hint or ""
    if option.name == "methods":
        return "Methods"
    if option.name == "generate":
        return "Function"
    if hint == "RUN" and shape == "path":
        return "Location | Result"
    if hint == "RUN|FILE":
        return "Tables | Result"
    if shape in ("switch", "path", "table", "tables"):
        return {"switch": "bool", "path": "Location", "table": "Table", "tables": "Tables"}[shape]
    if option.name == "reuse":
        return "Location | Result | Iterable[Location | Result] | bool"
    if shape in ("list", "spans", "repeated"):
        return {"int": "Integers", "number": "Numbers"}.get(option.type, "Pairs" if "=" in hint else "Items")
    if option.choices:
        return "Literal[" + ", ".join(f'"{choice}"' for choice in option.choices) + "]"
    return "Date" if hint == "DATE" else {"int": "int", "number": "float", "text": "str | int"}[option.type]


def help_of(option: Option, verb: Verb) -> str:
    text = re.sub(r"--([a-z][a-z0-9-]*)", lambda flag: f"`{keyword_of(flag[1])}`", option.help).replace(
        "\N{EN DASH}", "-"
    )
    text = re.sub(r"\b(one|the latest) under armar-runs", r"\1 in the cache", text)
    return text + OWN_METHODS if option.name == "methods" and verb.name != "compare" else text


def wrap(text: str, indent: int, hanging: int = 0) -> list[str]:
    first, later = " " * indent, " " * (indent + hanging)
    return textwrap.wrap(text, WIDTH, initial_indent=first, subsequent_indent=later, break_on_hyphens=False)


def function(verb: Verb) -> str:
    parameter, passed, about = ARGUMENTS.get(verb.name, DATA)
    described = [
        f"{parameter.partition(':')[0]}: {about}",
        *(f"{keyword_of(option.name)}: {help_of(option, verb)}" for option in verb.options),
        f"progress: {PROGRESS}",
    ]
    escaped = [line.replace("\\", "\\\\") for line in described]
    return "\n".join(
        [
            f"def {verb.name}(",
            f"    {parameter},",
            *(f"    {keyword_of(option.name)}: {type_of(option)} | None = None," for option in verb.options),
            "    progress: bool | None = None,",
            ") -> Result:",
            f'    """{verb.help}',
            "",
            "    A keyword that is None keeps its default, which is given in brackets.",
            "",
            "    Args:",
            *(row for line in escaped for row in wrap(line, indent=8, hanging=4)),
            "",
            "    Raises:",
            "        InputError: The data or a keyword cannot be used.",
            "        RunError: The run failed.",
            '    """',
            f'    return call("{verb.name}", {passed}, locals())',
            "",
        ]
    )
