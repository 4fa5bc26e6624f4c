"""Writes the R package's verbs and their help pages: an argument and a line of help for each option."""

import re
import textwrap

from generator.declarations import Option, Verb

NOTICE = "clients/generate.py writes this file from the command's options, so do not edit it."

DATA = (
    "data",
    r"A data frame (wide or long), a \code{ts} or \code{mts}, the path of a data file or a study file, or a list.",
)

# The first argument of each verb that takes something else, and its help.
FIRST_ARGUMENTS = {
    "compare": ("forecasts", "A data frame of forecasts, a result, the path of a file or a run, or a list of them."),
    "simulate": ("study", "A built-in study's name, or the path of a study file."),
    "report": ("run", "A result, or the folder of a run."),
    "fetch": ("run", r"What a call with \code{detach = TRUE} returned, or the run's id."),
}

OWN_METHODS = r" A function is a method too: see \code{\link{with_keys}}."

EXAMPLES = {
    "backtest": 'backtest(Seatbelts, target = "drivers", horizons = c(1, 6), window = 60)$accuracy',
    "forecast": "armar::forecast(AirPassengers, independent = TRUE, horizons = 1:12)$forecasts",
    "nowcast": 'nowcast("us-macro.csv", "us-gdp.csv", target = "GDPC1")',
    "compare": 'compare(backtest(Seatbelts, target = "drivers", window = 60), loss = "absolute")',
    "infer": 'infer(Seatbelts, target = "drivers", horizons = 1)',
    "inspect": "inspect(Seatbelts)$series",
    "simulate": 'simulate("paper-general-arma", set = list(n = 75, snr = 10), replications = 20)$summary',
    "report": 'report(backtest(Seatbelts, target = "drivers", window = 60), leave_out = 1983)',
    "fetch": 'fetch("3f9a1c07d2b64e58", cluster = "http://127.0.0.1:8080")',
}


def files(verbs: list[Verb]) -> dict[str, str]:
    code = "\n\n".join([f"# {NOTICE}", kinds(verbs), *map(function, verbs)])
    return {"r/R/verbs.R": code + "\n"} | {f"r/man/{verb.name}.Rd": page(verb) for verb in verbs}


def argument_of(flag: str) -> str:
    return flag.replace("-", "_")


def kind_of(option: Option) -> str:
    """How flags_of, in the package, turns an argument into flags."""
    if option.name == "reuse" or (option.takes_table and option.shape == "repeated"):
        return "files"
    return "file" if option.takes_table else option.shape


def listed(items: list[str], width: int) -> str:
    """Items with commas between them, on indented lines that break only between items."""
    text = ", ".join(item.replace(" ", "\0") for item in items)
    return textwrap.fill(text, width, initial_indent="  ", subsequent_indent="  ").replace("\0", " ")


def kinds(verbs: list[Verb]) -> str:
    tables = []
    for verb in verbs:
        entries = [f'{argument_of(option.name)} = "{kind_of(option)}"' for option in verb.options]
        tables.append(textwrap.indent(f"{verb.name} = c(\n{listed(entries, 118)}\n)", "  "))
    return "option_kinds <- list(\n" + ",\n".join(tables) + "\n)"


def formals(verb: Verb, width: int) -> str:
    """The options follow the dots, so that R matches none by a part of its name."""
    first, _ = FIRST_ARGUMENTS.get(verb.name, DATA)
    return listed([first, "...", *(f"{argument_of(option.name)} = NULL" for option in verb.options)], width)


def function(verb: Verb) -> str:
    body = f'run_verb("{verb.name}", environment(), sys.call(), parent.frame())'
    return f"{verb.name} <- function(\n{formals(verb, 120)}\n) {{\n  {body}\n}}"


def escaped(text: str) -> str:
    return re.sub(r"[\\%{}]", lambda special: "\\" + special[0], text)


def help_of(option: Option, verb: Verb) -> str:
    text = re.sub(r"--([a-z][a-z0-9-]*)", lambda flag: rf"\code{{{argument_of(flag[1])}}}", escaped(option.help))
    text = re.sub(r"\b(one|the latest) under armar-runs", r"\1 in the work folder", text)
    text = text.replace(" May be repeated.", " Several may be given.")
    if option.name == "methods" and verb.name != "compare":
        return text + OWN_METHODS
    if option.choices:
        return f"{text} One of " + ", ".join(rf'\code{{"{choice}"}}' for choice in option.choices) + "."
    if option.takes_table:
        return f"{text} A path or a data frame."
    if option.hint == "RUN" and option.shape == "path":
        return f"{text} A path or a result."
    return text + r" \code{TRUE} or \code{FALSE}." if option.shape == "switch" else text


def page(verb: Verb) -> str:
    first, about = FIRST_ARGUMENTS.get(verb.name, DATA)
    arguments = [
        (first, about),
        ("...", rf"Further values like \code{{{first}}}, without names, where the verb takes several."),
        *((argument_of(option.name), help_of(option, verb)) for option in verb.options),
    ]
    return "\n".join(
        [
            f"% {NOTICE}",
            r"\encoding{UTF-8}",
            rf"\name{{{verb.name}}}",
            rf"\alias{{{verb.name}}}",
            rf"\title{{{escaped(verb.help.rstrip('.'))}}}",
            rf"\description{{Runs \command{{armar {verb.name}}}. An argument that is \code{{NULL}} keeps its default,",
            r"which is given in brackets. \link{armar-package} says what values the arguments take.}",
            f"\\usage{{\n{verb.name}(\n{formals(verb, 80)}\n)\n}}",
            r"\arguments{",
            *(rf"\item{{{name}}}{{{text}}}" for name, text in arguments),
            "}",
            r"\value{An \link{armar_result}.}",
            f"\\examples{{\n\\dontrun{{\n{EXAMPLES[verb.name]}\n}}\n}}",
            "",
        ]
    )
