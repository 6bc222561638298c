# `make demo` and `make test` install what they need: SWI-Prolog, and Python packages in .venv.

PYTHON ?= python3
BIN := .venv/bin
DATA := examples/data

.PHONY: demo test lint plunit pytest

demo: .venv/installed
	@mkdir -p build
	$(BIN)/mutbl learn $(DATA)/train.txt --algorithm lite -o build/demo.mutbl
	$(BIN)/mutbl eval build/demo.mutbl $(DATA)/test.txt
	echo "She can open the can with a knife ." | $(BIN)/mutbl tag build/demo.mutbl

test: lint plunit pytest

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

plunit: .venv/installed
	swipl --on-error=status --on-warning=status -g main -t halt tests/prolog/run.pl

pytest: .venv/installed-dev
	@$(BIN)/python -m compileall -q mutbl
	$(BIN)/pytest -q -n 2

.venv/installed: pyproject.toml
	@PYTHON=$(PYTHON) sh .ci/system-packages
	$(PYTHON) -m venv .venv
	$(BIN)/pip install -q --disable-pip-version-check -e .
	@touch $@

.venv/installed-dev: .venv/installed
	@PYTHON=$(PYTHON) sh .ci/system-packages browser
	$(BIN)/pip install -q --disable-pip-version-check --no-compile -e '.[dev]'
	@touch $@
