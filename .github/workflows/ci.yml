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
  test:
    # The runner has Rust. The scripts install everything else that they need.
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      # For Julia, actionlint and the other releases of Rust.
      - uses: mamba-org/setup-micromamba@v2
        with:
          init-shell: none
      # Newer releases of clippy find more, and its warnings are errors here.
      - run: rustup toolchain install 1.95.0 --profile default && rustup default 1.95.0
      - run: .ci/run
