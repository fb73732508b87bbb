# Keeps the files of a release as the run's artifact. It publishes nothing.
name: Dist

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  dist:
    runs-on: ubuntu-24.04
    container: buildpack-deps:bookworm
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v5
      - uses: mamba-org/setup-micromamba@v2
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: scripts/dist
      - name: The tag names the version
        run: test -e "dist/scout-search-${GITHUB_REF_NAME#v}.crate"
      - uses: actions/upload-artifact@v4
        with:
          name: scout-${{ github.ref_name }}
          path: dist/
