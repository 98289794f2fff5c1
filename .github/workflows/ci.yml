name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    # Debian 12 has the reference version of limma, and Firefox and Chromium as ordinary packages.
    container: node:${{ matrix.node }}-bookworm
    strategy:
      fail-fast: false
      matrix:
        # The oldest that is supported, and the current long-term release.
        node: ['20', lts]
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v7
      # The checkout belongs to another user than the container's, and a test lists its files with git.
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      # Firefox refuses to run as root in a home folder that is not root's.
      - run: HOME=/root GIT_CONFIG_GLOBAL=/github/home/.gitconfig bash .ci/run
