name: Test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
          cache: npm
      - run: npm ci
      - run: npm run types
      - run: npm run test:unit
      - run: npm run test:processes
        if: ${{ !cancelled() }}
      - run: xvfb-run -a npm run test:desktop
        if: ${{ !cancelled() && runner.os == 'Linux' }}
      - run: npm run test:desktop
        if: ${{ !cancelled() && runner.os != 'Linux' }}
