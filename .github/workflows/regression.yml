# A sample for a fork or a paper's own repository: it fails when a value of Q changes, a claim of
# the paper stops holding, or reports/ disagrees with its certificates. The whole test suite is
# `.ci/run`.
name: regression

on:
  push:
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  regression:
    runs-on: ubuntu-latest
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
          cache: pip
      - run: pip install .
      - name: Check the paper's claims
        run: python -m checker paper
      - name: Verify the certificates, and compare the summary with them
        run: python -m checker report --check reports
      - name: Solve k ≤ 3 anew, and compare the values with the committed ones
        run: |
          python -m checker report --no-claims --results reports/certificates/k1 --out fresh
          values() { grep -E '^[^,]+,[^,]+,[123],' "$1/tables/$2.csv" | cut -d, -f1-9; }
          for table in q q-randomized sizes-k2 sizes-k3; do
            diff <(values reports $table) <(values fresh $table)
          done
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: results
          path: |
            fresh
            checker-out
          if-no-files-found: ignore
