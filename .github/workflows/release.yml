name: Release

# A tag such as v1.2.3 makes a draft release. A manual run only builds the files.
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
          # The oldest Linux image, so that the executable needs no recent C library.
          - { runner: ubuntu-22.04, platform: linux-x64 }
          - { runner: ubuntu-22.04-arm, platform: linux-arm64 }
          - { runner: macos-15-intel, platform: darwin-x64 }
          - { runner: macos-15, platform: darwin-arm64 }
          - { runner: windows-2022, platform: win32-x64, suffix: .exe }
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 45
    env:
      EXECUTABLE: target/release/ltlf-analyzer${{ matrix.suffix }}
      ARCHIVE: ltlf-analyzer-${{ matrix.platform }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: cargo build --release --locked
      - name: Check the examples with the executable that will ship
        run: '"$EXECUTABLE" check --verify --timeout=60 examples'
      - name: Check that the tag names this version
        if: github.ref_type == 'tag'
        run: test "$("$EXECUTABLE" --version)" = "ltlf-analyzer ${GITHUB_REF_NAME#v}"
      - name: Package the extension with the server inside
        working-directory: vscode-extension
        env:
          LTLF_ANALYZER: ${{ github.workspace }}/${{ env.EXECUTABLE }}
          VSCE_TARGET: ${{ matrix.platform }}
        run: npm ci && npm run package
      - name: Archive the executable
        run: |
          mkdir dist "$ARCHIVE"
          cp -R "$EXECUTABLE" LICENSE README.md docs examples "$ARCHIVE"
          if [ "$RUNNER_OS" = Windows ]; then
            7z a "dist/$ARCHIVE.zip" "$ARCHIVE"
          else
            tar -czf "dist/$ARCHIVE.tar.gz" "$ARCHIVE"
          fi
          cp vscode-extension/*.vsix dist
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.platform }}
          path: dist
          if-no-files-found: error

  publish:
    if: github.ref_type == 'tag'
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
      - name: Draft the release
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: |
          sha256sum -- * > SHA256SUMS
          gh release create "$GITHUB_REF_NAME" --draft --verify-tag --generate-notes ./*
