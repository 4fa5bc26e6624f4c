# Tests the Python package as a user gets it: from the wheel, in a fresh environment with no .NET on its path.
# Sourced by .ci/run after science-tools.sh. Needs $work, and the wheel in $work/linux-x64.

# The second has the oldest Python and pandas that the package supports.
provide_python_tools() {
  conda_environment notebook python=3.12 pandas=3.0 pyarrow polars cloudpickle tqdm scikit-learn=1.9 lightgbm pytest \
    nbclient ipykernel ipywidgets mypy=1.20 pandas-stubs=3.0 types-tqdm
  conda_environment pandas2 python=3.10 pandas=2.0 numpy=1.26 pyarrow cloudpickle tqdm pytest
}

check_python_types() {
  "$tools/notebook/bin/python" -m mypy --cache-dir artifacts/mypy-clients clients/python/{armar,tests} \
    benchmarks/python-call.py
}

# install_wheel NAME makes a new environment that has the wheel, over the conda-forge packages of that name.
install_wheel() {
  "$tools/$1/bin/python" -m venv --system-site-packages --without-pip "$work/fresh-$1"
  with_wheel "$1" python -m pip install --quiet --no-index "$work"/linux-x64/armar-*.whl
}

# with_wheel NAME [VARIABLE=VALUE...] PROGRAM... runs a program there, with nothing else on its path.
with_wheel() {
  local fresh=$work/fresh-$1
  shift
  # A shell ignores interrupts in its background jobs, and a test sends one.
  env --default-signal=INT --ignore-environment --chdir "$fresh" PATH="$fresh/bin" HOME="$fresh" PYTHONDONTWRITEBYTECODE=1 "$@"
}

test_python_package() {
  local tests=$PWD/clients/python/tests
  install_wheel notebook
  install_wheel pandas2
  with_wheel notebook python -m pytest --quiet "$tests" --ignore "$tests/test_cluster.py"
  with_wheel pandas2 python -m pytest --quiet "$tests"/test_{frames,verbs}.py
  with_wheel notebook python -c 'from nbclient.cli import main; main()' --timeout 300 "$PWD/examples/tour.ipynb"

  # A node needs .NET, though its client does not. A run that no worker takes would wait for ever.
  with_wheel notebook ARMAR_NODE="$PWD/artifacts/bin/Armar.Node/debug/Armar.Node" \
    DOTNET_ROOT="$(dirname "$(realpath "$(command -v dotnet)")")" \
    "$(command -v timeout)" --signal INT 300 python -m pytest --quiet "$tests/test_cluster.py"
}
