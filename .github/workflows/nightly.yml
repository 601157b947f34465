# Twelve jobs of up to five hours: about 3,500 runner-minutes a night, or 105,000 a month. That is free in a public
# repository and billed in a private one. To spend less, shorten TIME or the matrix.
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
    # GitHub's limit. TIME and a tenth more for triage leave an hour for installing, the corpus and the upload.
    timeout-minutes: 360
    strategy:
      fail-fast: false
      matrix:
        channel: [stable, beta, dev]
        shard: [1, 2, 3, 4]
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - name: Install Dart
        run: |
          make setup
          # On a line of its own, so that a failed install ends the job.
          dart=$(.venv/bin/dartconform sdk install --official ${{ matrix.channel }})
          echo "DART=$dart" >> "$GITHUB_ENV"
      - name: Fuzz
        run: ci/nightly
        env:
          # Fresh each night, and shared by the shards.
          SEED: ${{ github.run_id }}
          SHARD: ${{ matrix.shard }}/4
          TIME: 4h30m
          OUT: out/campaign
      - name: Collect the new cases
        if: always()
        run: |
          mkdir -p out/campaign/new-cases
          git ls-files --others --exclude-standard corpus | xargs -r cp -t out/campaign/new-cases
      - uses: actions/upload-artifact@v6
        if: always()
        with:
          name: campaign-${{ matrix.channel }}-${{ matrix.shard }}
          path: out/campaign

  report:
    needs: fuzz
    if: always()
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - uses: actions/download-artifact@v7
        with:
          pattern: campaign-*
          path: out/shards
      - name: Merge the shards
        run: |
          make .venv/.installed
          status=0
          for source in . like invalid; do
            .venv/bin/dartconform report out/shards/*/$source --out out/report/$source || status=$?
          done
          exit $status
      - uses: actions/upload-artifact@v6
        if: always()
        with:
          name: report
          path: out/report
