name: nightly

on:
  schedule:
    - cron: "17 1 * * *"
  workflow_dispatch:

permissions:
  contents: read

jobs:
  fuzz:
    runs-on: ubuntu-latest
    timeout-minutes: 340
    strategy:
      fail-fast: false
      matrix:
        channel: [stable, beta, dev]
        shard: [1, 2, 3, 4]
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - name: Install Dart
        run: |
          make .venv/.installed
          # On a line of its own, so that a failed install ends the job.
          dart=$(.venv/bin/dartconform sdk install --official ${{ matrix.channel }})
          echo "DART=$dart" >> "$GITHUB_ENV"
      - name: Fuzz
        run: ci/nightly --mode plain --mode optimized --mode random --mode aot
        env:
          # Fresh each night, and shared by the shards.
          SEED: ${{ github.run_id }}
          SHARD: ${{ matrix.shard }}/4
          TIME: 5h
          OUT: out/campaign
      - name: Collect the new cases
        if: always()
        run: |
          mkdir -p out/campaign/new-cases
          git ls-files --others --exclude-standard corpus | xargs -r cp -t out/campaign/new-cases
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: campaign-${{ matrix.channel }}-${{ matrix.shard }}
          path: out/campaign

  report:
    needs: fuzz
    if: always()
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - uses: actions/download-artifact@v4
        with:
          pattern: campaign-*
          path: out/shards
      - name: Merge the shards
        run: |
          make .venv/.installed
          .venv/bin/dartconform report out/shards/* --out out/report
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: report
          path: out/report
