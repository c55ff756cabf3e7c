PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin
LOWEST = $(VENV)-lowest

.PHONY: proofs demo test test-programs test-slow test-lowest lint review mutants proof-mutants bench detection picture

demo: $(VENV)/installed
	$(BIN)/refimpl solve assignment docs/examples/shifts.csv --method all
	@echo
	$(BIN)/refimpl check assignment docs/examples/shifts.csv docs/examples/greedy.csv; test $$? -eq 1

test: $(VENV)/installed-dev
	$(BIN)/pytest -q -n auto

test-programs: $(VENV)/installed-dev
	$(BIN)/pytest -q -n auto -m "programs and not slow"

test-slow: $(VENV)/installed-dev
	$(BIN)/pytest -q -n auto -m slow

# The example left out shows the graph that a recent Hypothesis draws from seed 0.
test-lowest:
	$(PYTHON) -m venv --clear $(LOWEST)
	$(LOWEST)/bin/python -m pip install --quiet --disable-pip-version-check uv
	$(LOWEST)/bin/uv pip install --python $(LOWEST) --resolution lowest-direct --editable '.[dev]'
	$(LOWEST)/bin/pytest -q -m 'not slow and not proofs' \
		--deselect 'tests/test_docs.py::test_example[auditing-0]' \
		$(or $(TESTS),-n auto)

proofs: $(VENV)/installed-dev
	$(BIN)/pytest -q -n auto -m proofs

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

proof-mutants: $(VENV)/installed-dev
	$(BIN)/python -m tests.benchmarks.proof_mutants

bench: $(VENV)/installed-dev
	$(BIN)/python -m tests.benchmarks.speed

detection: $(VENV)/installed-dev
	$(BIN)/python -m tests.benchmarks.detection

picture: $(VENV)/installed-dev
	$(BIN)/python -m tests.readme_picture

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	touch $@

$(VENV)/installed-dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[dev]'
	touch $@ $(VENV)/installed
