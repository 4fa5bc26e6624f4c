# Provides Python and R from conda-forge, for users' own methods and as oracles. Sourced by .ci/run.

tools=${ARMAR_CI_TOOLS:-/opt/armar-tools}

# Installs conda-forge packages into a folder of their own, unless it has them all.
conda_environment() {
  local prefix=$tools/$1 package
  shift
  for package in "$@"; do
    compgen -G "$prefix/conda-meta/${package%%=*}-[0-9]*.json" > /dev/null && continue
    rm -rf "$prefix"
    micromamba create --yes --quiet --prefix "$prefix" --override-channels --channel conda-forge "$@"
    return
  done
}

# The linters, and the packages whose figures the manual quotes, are held to a version.
provide_science_tools() {
  conda_environment science python=3.12 pandas=3.0 scikit-learn=1.9 pyarrow polars statsmodels statsforecast \
    openpyxl xlrd mypy=1.20 ruff=0.16 pandas-stubs=3.0 r-base=4.5 r-forecast r-glmnet r-ranger r-sandwich \
    r-lintr=3.3 r-jsonlite r-nanoparquet r-processx r-testthat r-pkgload r-withr r-tibble r-data.table
  export ARMAR_PYTHON=$tools/science/bin/python ARMAR_RSCRIPT=$tools/science/bin/Rscript
}
