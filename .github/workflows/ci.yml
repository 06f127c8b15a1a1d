# The checks that need only rustup. `.ci/run` with no arguments runs these and all the others.
name: CI

on: [push, pull_request]

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - run: cargo test --workspace

  check:
    strategy:
      fail-fast: false
      matrix:
        step: [format, clippy, msrv, cortex-m0]
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - run: .ci/run ${{ matrix.step }}
