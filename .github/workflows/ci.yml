name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  everything:
    # This image has Chromium, and the conda with which the tests install editors and Spot.
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
        with:
          node-version: 24
      - name: Install the independent readers that the export tests use
        run: sudo apt-get update && sudo apt-get install --yes graphviz mona
      - run: .ci/run

  oldest-rust:
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v7
      - name: Build with the version of Rust that Cargo.toml promises
        run: |
          version=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)
          rustup toolchain install "$version" --profile minimal
          cargo "+$version" check --workspace --locked

  other-platforms:
    strategy:
      fail-fast: false
      matrix:
        runner: [macos-26, windows-2025]
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 60
    steps:
      # The tests compare text and positions, so the files must keep their line ends.
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v7
      - run: cargo test --workspace --locked
        env:
          # Under CI, a test fails if its tool is missing. Graphviz, MONA and Spot judge files that
          # are the same on every platform, so the Linux job has them and here those tests skip.
          CI: "false"
