# Builds the native command, its archive and its wheel on each platform's own runner, and keeps them as artifacts.
# It publishes nothing.
name: release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { platform: linux-x64, runner: ubuntu-22.04 }
          - { platform: linux-arm64, runner: ubuntu-22.04-arm }
          - { platform: osx-arm64, runner: macos-14 }
          - { platform: win-x64, runner: windows-2022 }
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-dotnet@v5
        with:
          global-json-file: global.json
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - uses: mamba-org/setup-micromamba@v2
        with:
          init-shell: none
      - if: runner.os == 'Linux'
        run: sudo apt-get update && sudo apt-get install --yes libsqlite3-dev
      - run: packaging/build dist ${{ matrix.platform }}
      - name: Run the example from the wheel
        run: |
          python -m pip install --no-index --no-deps dist/*.whl
          armar init example
          armar backtest example/us-inflation.toml --out run
      - uses: actions/upload-artifact@v5
        with:
          name: armar-${{ matrix.platform }}
          path: dist/armar-*.*
          if-no-files-found: error
      - uses: actions/upload-artifact@v5
        with:
          name: tables-${{ matrix.platform }}
          path: run/*.csv
          if-no-files-found: error

  same-bytes:
    needs: build
    runs-on: ubuntu-22.04
    steps:
      - uses: actions/download-artifact@v6
        with:
          pattern: tables-*
      - run: for tables in tables-*; do diff --recursive tables-linux-x64 "$tables"; done
