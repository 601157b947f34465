PYTHON ?= python3
BIN := .venv/bin

.PHONY: setup fuzz test test-slow lint generated

# The pinned SDK is needed whichever Dart is under test: it compiles .dart files for the machine.
setup: .venv/.installed
	@$(BIN)/dartconform sdk install > /dev/null

.venv/.installed: pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(0 if sys.version_info >= (3, 11) else "dartconform needs Python 3.11 or later; name one with make PYTHON=...")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[dev]'
	@$(BIN)/python -m compileall -q machine generators harness
	@touch $@

fuzz: setup
	$(BIN)/dartconform fuzz $(ARGS)

test: setup
	$(BIN)/pytest -n auto --programs 15 $(ARGS)

test-slow: setup
	$(BIN)/pytest -n auto -m 'slow and not release' $(ARGS)

lint: .venv/.installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict
	$(BIN)/lint-imports

generated: setup
	$(BIN)/python -m ci.generate
