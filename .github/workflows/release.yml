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
          - { runner: ubuntu-24.04, platform: linux-x64, target: x86_64-unknown-linux-gnu, static: true }
          - { runner: ubuntu-24.04-arm, platform: linux-arm64, target: aarch64-unknown-linux-gnu, static: true }
          - { runner: macos-26-intel, platform: darwin-x64, target: x86_64-apple-darwin }
          - { runner: macos-26, platform: darwin-arm64, target: aarch64-apple-darwin }
          - { runner: windows-2025, platform: win32-x64, target: x86_64-pc-windows-msvc, static: true, suffix: .exe }
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 45
    env:
      EXECUTABLE: target/${{ matrix.target }}/release/ltlf-analyzer${{ matrix.suffix }}
      ARCHIVE: ltlf-analyzer-${{ matrix.platform }}
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
        with:
          node-version: 24
      # With the C library inside, the executable needs no particular glibc and no Visual C++ runtime.
      # Naming the target keeps the flag from build scripts and macros, which cannot be static.
      - run: cargo build --release --locked --target ${{ matrix.target }}
        env:
          RUSTFLAGS: ${{ matrix.static && '-C target-feature=+crt-static' || '' }}
      - name: Check that the executable needs no shared library
        if: runner.os == 'Linux'
        run: test "$(readelf --dynamic "$EXECUTABLE" | grep --count NEEDED)" = 0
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
      - uses: actions/upload-artifact@v7
        with:
          name: ${{ matrix.platform }}
          path: dist
          if-no-files-found: error

  publish:
    if: github.ref_type == 'tag'
    needs: build
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v8
        with:
          merge-multiple: true
      - name: Draft the release
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: |
          sha256sum -- * > SHA256SUMS
          gh release create "$GITHUB_REF_NAME" --draft --verify-tag --generate-notes ./*
