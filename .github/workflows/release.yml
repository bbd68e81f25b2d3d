# SPDX-License-Identifier: MIT
# Publishes the apt repository on GitHub Pages when a version is tagged.
name: Release

on:
  push:
    tags: ["v[0-9]*"]

permissions:
  contents: read
  pages: write
  id-token: write

concurrency: pages

jobs:
  release:
    runs-on: ubuntu-24.04
    environment: github-pages
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - id: pages
        uses: actions/configure-pages@v5
      - run: scripts/release "$URL" build/repository
        env:
          URL: ${{ steps.pages.outputs.base_url }}
          SEGLCD_SIGNING_KEY: ${{ secrets.SEGLCD_SIGNING_KEY }}
          RASPBIAN_MIRROR: ${{ vars.RASPBIAN_MIRROR }}
          RASPBIAN_KEY: ${{ vars.RASPBIAN_KEY }}
      - uses: actions/upload-pages-artifact@v3
        with:
          path: build/repository
      - uses: actions/deploy-pages@v4
