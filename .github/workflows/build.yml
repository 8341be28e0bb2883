name: Build

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

defaults:
  run:
    shell: pwsh

jobs:
  test:
    name: Build, test and pack on ${{ matrix.system }}
    strategy:
      fail-fast: false
      matrix:
        system: [ubuntu-24.04, windows-2022, macos-14]
    runs-on: ${{ matrix.system }}
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      # The tests would skip the DNNE build if it could not be restored. Here that is a failure.
      - name: Build with DNNE
        run: ./build.ps1 hosted
      - name: Lint, pack, and test both builds
        run: ./build.ps1 test
      - uses: actions/upload-artifact@v4
        with:
          name: packages-${{ matrix.system }}
          path: artifacts/packages
          if-no-files-found: error
      - uses: actions/upload-artifact@v4
        with:
          name: fingerprint-${{ matrix.system }}
          path: artifacts/fingerprint.txt
          if-no-files-found: error

  same-bytes:
    name: All systems give the same bytes
    needs: test
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/download-artifact@v4
        with:
          pattern: fingerprint-*
      - name: Compare the fingerprints
        shell: bash
        run: diff --from-file fingerprint-*/fingerprint.txt

  web:
    name: Build the npm package and the playground, and test them in Node and Chrome
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    env:
      STRAIGHT_CHROMIUM: /usr/bin/google-chrome
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - uses: mamba-org/setup-micromamba@v2
      - run: ./build.ps1 test-wasm
      - uses: actions/upload-artifact@v4
        with:
          name: packages-npm
          path: artifacts/packages
          if-no-files-found: error
      # This is the form that GitHub Pages deploys.
      - uses: actions/upload-pages-artifact@v3
        with:
          path: artifacts/playground

  platforms:
    name: Cross-build, and run under qemu-user, Wine and glibc 2.28
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - uses: mamba-org/setup-micromamba@v2
      - run: ./build.ps1 platforms
      - uses: actions/upload-artifact@v4
        with:
          name: packages-cross-built
          path: artifacts/packages
          if-no-files-found: error
