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

# with_wheel NAME ARGUMENT... runs Python in a new environment that has the wheel, over the packages of that name.
with_wheel() {
  local fresh=$work/fresh-$1
  if [[ ! -d $fresh ]]; then
    "$tools/$1/bin/python" -m venv --system-site-packages --without-pip "$fresh"
    "$fresh/bin/python" -m pip install --quiet --no-index "$work"/linux-x64/armar-*.whl
  fi
  shift
  env --ignore-environment --chdir "$fresh" PATH="$fresh/bin" HOME="$fresh" PYTHONDONTWRITEBYTECODE=1 \
    "$fresh/bin/python" "$@"
}

test_python_package() {
  local tests=$PWD/clients/python/tests
  with_wheel notebook -m pytest --quiet "$tests"
  with_wheel pandas2 -m pytest --quiet "$tests/test_frames.py" "$tests/test_verbs.py"
  with_wheel notebook -m jupyter_core execute --timeout 300 "$PWD/examples/tour.ipynb"
}
