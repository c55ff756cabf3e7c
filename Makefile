PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin

.PHONY: demo test test-slow lint review mutants bench detection

demo: $(VENV)/installed
	$(BIN)/refimpl solve assignment docs/examples/shifts.csv --method all
	@echo
	$(BIN)/refimpl check assignment docs/examples/shifts.csv docs/examples/greedy.csv; test $$? -eq 1

test: $(VENV)/installed-dev
	$(BIN)/pytest -q -n auto

test-slow: $(VENV)/installed-dev
	$(BIN)/pytest -q -n auto -m slow

lint: $(VENV)/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict
	$(BIN)/lint-imports

review: $(VENV)/installed
	mkdir -p build
	$(BIN)/python -m proofs --json --smt2 build/smt2 > build/theorems.json
	$(BIN)/refimpl review --html build/review.html --theorems build/theorems.json
	@echo "Open build/review.html"

mutants: $(VENV)/installed-dev
	$(BIN)/python -m tests.benchmarks.mutants

bench: $(VENV)/installed-dev
	$(BIN)/python -m tests.benchmarks.speed

detection: $(VENV)/installed-dev
	$(BIN)/python -m tests.benchmarks.detection

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	touch $@

$(VENV)/installed-dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[dev]'
	touch $@ $(VENV)/installed
