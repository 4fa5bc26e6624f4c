#!/usr/bin/env bash
# Checks all the repository's Python and R. It needs ruff, mypy and pandas-stubs in ARMAR_PYTHON, and in ARMAR_RSCRIPT
# lintr, pkgload and what the R package imports; the defaults are on PATH.
set -euo pipefail
cd "$(dirname "$0")/.."
python=${ARMAR_PYTHON:-python3}
rscript=${ARMAR_RSCRIPT:-Rscript}

mapfile -t python_files < <(git ls-files --cached --others --exclude-standard '*.py')
mapfile -t r_files < <(git ls-files --cached --others --exclude-standard '*.R')

status=0
"$python" -m ruff check --no-cache "${python_files[@]}" || status=1
"$python" -m ruff format --no-cache --diff "${python_files[@]}" || status=1
# The Python package needs libraries of its own, so .ci/python.sh checks its types.
mapfile -t scripts < <(printf '%s\n' "${python_files[@]}" | grep -v -e ^clients/python/ -e /python-call.py)
"$python" -m mypy "${scripts[@]}" || status=1
"$rscript" -e '
  # lintr looks in the loaded package for what one of its files uses from another.
  pkgload::load_all("clients/r", attach = FALSE, attach_testthat = FALSE, helpers = FALSE, quiet = TRUE)
  lints <- lapply(commandArgs(trailingOnly = TRUE), lintr::lint)
  for (found in Filter(length, lints)) print(found)
  quit(status = as.integer(sum(lengths(lints)) > 0))
' "${r_files[@]}" || status=1
exit "$status"
