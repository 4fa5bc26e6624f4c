#!/usr/bin/env bash
# Builds the R package and checks it, which runs its tests against a command. Any error, warning or note fails.
# Usage: .ci/r-package.sh [COMMAND]. The default is the debug build, and R is ARMAR_RSCRIPT or the one on PATH.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
ARMAR_COMMAND=$(realpath "${1:-$root/artifacts/bin/Armar.Node/debug/Armar.Node}")
export ARMAR_COMMAND
r=$("${ARMAR_RSCRIPT:-Rscript}" -e 'cat(file.path(R.home("bin"), "R"))')

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

# R would ask CRAN whether the dependencies form a cycle, so it is given an empty repository.
mkdir -p repository/src/contrib
touch repository/src/contrib/PACKAGES
echo "options(repos = c(CRAN = 'file://$work/repository'))" > profile.R
export R_PROFILE_USER=$work/profile.R _R_CHECK_TESTS_NLINES_=0

"$r" CMD build "$root/clients/r"
# A shell ignores interrupts in its background jobs, and a test sends one.
env --default-signal=INT "$r" CMD check --no-manual armar_*.tar.gz
grep --text '^\[ FAIL 0 | WARN 0 | SKIP 0 | PASS' armar.Rcheck/tests/testthat.Rout
grep --text --quiet --line-regexp 'Status: OK' armar.Rcheck/00check.log
