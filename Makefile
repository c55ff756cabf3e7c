PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin

.PHONY: demo test test-slow lint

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

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	touch $@

$(VENV)/installed-dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[dev]'
	touch $@ $(VENV)/installed
