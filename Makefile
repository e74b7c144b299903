PYTHON ?= python3
VENV ?= .venv
SCRIPTS = $(if $(filter Windows_NT,$(OS)),Scripts,bin)
BIN = $(VENV)/$(SCRIPTS)

.PHONY: run test lint check lowest bench screens slips mutants

run: $(VENV)/.run
	@$(BIN)/tutor

# The tests, unlike tutor, leave the encoding of their files to Python.
test lowest: export PYTHONUTF8 = 1

test: $(VENV)/.dev
	$(BIN)/pytest -q -n auto

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

check: lint test

lowest: | $(VENV)/pyvenv.cfg
	$(BIN)/pip install -q uv
	$(BIN)/uv venv -q --clear --python $(VENV) $(VENV)/lowest
	$(BIN)/uv pip install --python $(VENV)/lowest --resolution lowest-direct -e ".[dev]"
	$(VENV)/lowest/$(SCRIPTS)/pytest -q -n auto

bench: $(VENV)/.bench
	$(BIN)/python -m benchmarks

slips: $(VENV)/.run
	$(BIN)/python scripts/list_slips.py

mutants: $(VENV)/.dev $(VENV)/.mutants
	$(BIN)/python scripts/mutants.py

SHOT = $(BIN)/python scripts/screenshot.py docs/screens
screens: $(VENV)/.run
	$(SHOT)/pasted.svg 80x24 -- ! "@p → q, q → r, ¬r ⊢ ¬p" down down down ! enter right ! \
		right right right right ! end ! home t s / "=1, 2: p | r" enter ! "=1, 2: ~p | r" enter
	$(SHOT)/home.svg 80x24
	$(SHOT)/map.svg 80x24 map forward-checking -- : =7 enter
	$(SHOT)/sudoku.svg 140x40 sudoku -- right right right
	$(SHOT)/sat.svg 80x24 sat learning -- : =8 enter
	$(SHOT)/cnf.svg 80x24 cnf "~(P & Q) | R" -- t "=(~P & ~Q) | R" enter
	$(SHOT)/wumpus.svg 80x24 wumpus -- : =30 enter w / =P3,1 enter

$(VENV)/pyvenv.cfg:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.run: pyproject.toml | $(VENV)/pyvenv.cfg
	$(BIN)/pip install -q -e .
	@touch $@

$(VENV)/.dev $(VENV)/.bench $(VENV)/.mutants: $(VENV)/.%: pyproject.toml | $(VENV)/pyvenv.cfg
	$(BIN)/pip install -q -e ".[$*]"
	@touch $@
