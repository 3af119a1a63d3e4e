PYTHON ?= $(shell python3.11 -c '' 2>/dev/null && echo python3.11 || echo python3)
CORES ?= 8
BIN := .venv/bin
INSTALLED := .venv/installed

.PHONY: reproduce quick test lint install lock

reproduce: $(INSTALLED)
	$(BIN)/betaflow run --cores $(CORES)

quick: $(INSTALLED)
	$(BIN)/betaflow run --configfile config/quick.yaml --cores $(CORES)

test: lint
	$(BIN)/pytest -q --numprocesses 2 --dist loadfile
	$(MAKE) quick

lint: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/snakemake --lint

install: $(INSTALLED)

$(INSTALLED): pyproject.toml requirements-lock.txt
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --no-deps --requirement requirements-lock.txt
	$(BIN)/pip install --quiet --no-deps --editable .
	touch $@

# Run after changing the dependencies in pyproject.toml. Needs uv.
lock:
	uv pip compile --quiet --universal --python-version 3.11 --extra test --no-header --no-annotate \
		pyproject.toml --output-file requirements-lock.txt
