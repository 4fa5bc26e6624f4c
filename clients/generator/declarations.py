"""The verbs that the packages offer, and their options, as the command declares them."""

import json
import subprocess
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

VERBS = ("backtest", "forecast", "nowcast", "compare", "infer", "inspect", "simulate", "report", "fetch")

# A package takes the data as its first argument, and always asks for JSON.
WITHHELD = ("data", "json", "full")

CREDENTIALS = ("token-file", "tls-ca")


@dataclass(frozen=True)
class Option:
    name: str
    help: str
    hint: str | None
    group: str
    shape: str  # switch, value, list, repeated or path
    type: str  # that of one item: bool, int, number or text
    choices: list[str] | None

    @property
    def takes_table(self) -> bool:
        """Whether it names a file of data, for which a data frame may stand."""
        return self.hint in ("FILE", "RUN|FILE", "DATA") and self.name not in CREDENTIALS


@dataclass(frozen=True)
class Verb:
    name: str
    help: str
    options: list[Option]


def read_verbs(command: str) -> list[Verb]:
    printed = subprocess.run([command, "options"], check=True, stdout=subprocess.PIPE).stdout
    declared = {verb["name"]: verb for verb in json.loads(printed)["commands"]}
    return [Verb(name, declared[name]["help"], list(offered(declared[name]["options"]))) for name in VERBS]


def offered(declared: list[dict[str, Any]]) -> Iterator[Option]:
    for option in (Option(**one) for one in declared if one["name"] not in WITHHELD):
        yield option
        # A call that has no study file gives its whole grid by --set, under the name that the file would use.
        if option.name == "set":
            yield replace(option, name="grid", help="The values of each variable, which make the scenarios. As --set.")
