name: Tests and bundles

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  tests:
    strategy:
      fail-fast: false
      matrix:
        system: [ubuntu-latest, windows-latest, macos-latest]
    runs-on: ${{ matrix.system }}
    timeout-minutes: 45
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      # The corpus is not in the repository. Without CI, the tests that need it skip and say so.
      - run: env -u CI python scripts/test.py

  bundles:
    if: github.event_name != 'pull_request'
    runs-on: ubuntu-latest
    timeout-minutes: 60
    container:
      image: debian:12 # the archive runs on systems as new as this one
      options: --privileged # for the chroot's mounts
    steps:
      - run: apt-get update && apt-get install -y bzip2 ca-certificates git libpython3.11 python3-pip python3-venv
      - uses: actions/checkout@v4
      - uses: mamba-org/setup-micromamba@v2
        with:
          init-shell: none
      - run: python3 scripts/bundle.py
      - uses: actions/upload-artifact@v4
        with:
          name: bundles
          path: dist/

  installer:
    needs: bundles
    runs-on: windows-latest
    timeout-minutes: 15
    steps:
      - uses: actions/download-artifact@v4
        with:
          name: bundles
      - name: Install, export and inspect on Windows
        shell: pwsh
        run: |
          $PSNativeCommandUseErrorActionPreference = $true
          Start-Process -Wait (Get-Item *-setup.exe).FullName /S
          $program = "$env:LOCALAPPDATA\Programs\RCT2 Designer\rct2-designer.exe"
          & $program export ticket --count 600 --jobs 2 -o batch.pdf
          & $program export ticket -o ticket.pdf
          & $program inspect ticket.pdf
