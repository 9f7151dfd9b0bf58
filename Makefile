PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test lint notebooks export lab docs bench marking minimums

demo: .venv/.has-core
	@mkdir -p out
	$(BIN)/dyadnb segment dyadnb/data/lambda.fa.gz --method auto --plot out/lambda.png
	@echo "The picture is in out/lambda.png"

test: lint notebooks
	$(BIN)/pytest -q -n 2

lint: .venv/.has-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/python tools/check_export.py

notebooks: .venv/.has-dev
	$(BIN)/nbdev-test --n-workers 2

export: .venv/.has-dev
	$(BIN)/nbdev-clean
	$(BIN)/nbdev-export

# The notebooks import what the tests do.
# In a container the only user is often root, for whom Jupyter would refuse to start.
lab: .venv/.has-dev .venv/.has-lab
	$(BIN)/jupyter lab --notebook-dir nbs --allow-root

docs: .venv/.has-docs
	$(BIN)/sphinx-build -W --keep-going -q -b html nbs _site

bench: .venv/.has-bench
	$(BIN)/python -m benchmarks

marking: .venv/.has-dev .venv/.has-marking
	$(BIN)/pytest -q tests/teaching/test_nbgrader.py

minimums:
	$(PYTHON) tools/minimums.py

$(BIN)/python:
	$(PYTHON) -m venv .venv

# One stamp for each extra of settings.ini, so that a target installs only what it needs, and only once.
.venv/.has-%: settings.ini pyproject.toml setup.py | $(BIN)/python
	$(BIN)/python -m pip install -q -e '.$(if $(filter core,$*),,[$*])'
	@touch $@
