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

provide_science_tools() {
  conda_environment science python=3.12 pandas scikit-learn pyarrow polars statsmodels statsforecast openpyxl xlrd \
    mypy ruff pandas-stubs r-base r-forecast r-glmnet r-ranger r-sandwich r-lintr
  export ARMAR_PYTHON=$tools/science/bin/python ARMAR_RSCRIPT=$tools/science/bin/Rscript
}
