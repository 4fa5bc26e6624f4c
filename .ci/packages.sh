# Builds the archives and wheels, and tries them as a user would.
# Sourced by .ci/run after cluster-tools.sh, as root on Debian. Needs $work.

provide_packaging_tools() {
  local needed=(libsqlite3-dev qemu-user libstdc++6-arm64-cross)
  dpkg --status "${needed[@]}" > /dev/null 2>&1 || install_packages "${needed[@]}"
  conda_environment workflows actionlint shellcheck
  PATH=$tools/workflows/bin:$PATH
  export ARMAR_BUILD_CACHE=$tools/packaging ARMAR_NATIVE=$work/linux-x64/armar ARMAR_ARM64=$work/linux-arm64/armar
}

lint_packaging() {
  actionlint .github/workflows/*.yml
  shellcheck packaging/build
}

# The builds take the processor time that the steps before the tests leave. They have a process group to be ended by.
start_building_packages() {
  # A build that this processor cannot run would take minutes, and show nothing.
  grep --quiet --word-regexp avx512f /proc/cpuinfo || export ARMAR_BUILD_EXTRAS=sse4
  set -m
  (
    nice packaging/build "$work/linux-x64"
    nice packaging/build "$work/linux-arm64" linux-arm64
  ) < /dev/null > "$work/packages.log" 2>&1 &
  builder=$!
  set +m
}

wait_for_packages() {
  local status=0
  wait "$builder" || status=$?
  builder=''
  cat "$work/packages.log"
  return "$status"
}

stop_building_packages() {
  [[ -z ${builder:-} ]] || kill -- "-$builder" 2> /dev/null || true
}

# The packages' own tests, and then those of the commands once more, with the native command for the tool.
test_native_command() {
  local classes='CommandTests|NothingInSilence|StoredRun|ReuseTests|Cluster.IndependentTests'
  dotnet test tests/Armar.Node.Tests --no-build --filter 'FullyQualifiedName~Packaged' &&
    ARMAR_TEST_COMMAND=$ARMAR_NATIVE dotnet test tests/Armar.Node.Tests --no-build \
      --filter "($classes)&FullyQualifiedName!~Packaged"
}

# Runs a program with $bare as its root folder, and with no network and no variables.
in_bare_system() {
  env --ignore-environment "$(command -v unshare)" --net --pid --fork --mount-proc --root "$bare" "$@"
}

# The archive is unpacked into a system that holds glibc 2.28 and nothing else: no .NET, OpenSSL or shell.
try_archive() {
  local bare=$work/bare glibc=$ARMAR_BUILD_CACHE/linker/x86_64-conda-linux-gnu/sysroot/lib64 build refusal
  mkdir -p "$bare"/{lib64,proc,tmp}
  cp --dereference "$glibc"/{ld-linux-x86-64.so.2,lib{c,m}.so.6,libdl.so.2,libpthread.so.0,librt.so.1} "$bare/lib64"
  tar --extract --file "$work"/linux-x64/armar-*.tar.gz --directory "$bare" --strip-components 1
  for build in "$bare"/armar*; do
    [[ $(readelf --file-header "$build") == *Position-Independent* ]]
  done

  in_bare_system /armar init example
  in_bare_system /armar backtest example/us-inflation.toml --out run
  grep -q '^CPIAUCSL,12,armar-lasso,143,' "$bare/run/accuracy.csv"
  refusal=$(in_bare_system /armar status --cluster https://127.0.0.1:1 2>&1) || true
  [[ $refusal == *'OpenSSL library'* ]]
}

try_wheel() {
  local programs=$work/environment/bin
  "$ARMAR_PYTHON" -m venv "$work/environment"
  "$programs/pip" install --quiet --no-index --no-deps "$work"/linux-x64/armar-*-manylinux_2_28_x86_64.whl
  cmp "$programs/armar" "$ARMAR_NATIVE"
  env --ignore-environment PATH="$programs" armar --version

  # The package's dependencies are not installed here, so this one module is run by itself.
  local find='import runpy, sys; print(runpy.run_path(sys.argv[1])["find_command"]())'
  local module=("$work"/environment/lib/python*/site-packages/armar/_command.py)
  [[ $(env --ignore-environment "$programs/python" -c "$find" "${module[0]}") -ef $programs/armar ]]
}
