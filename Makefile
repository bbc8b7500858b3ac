PYTHON ?= python3
BIN := .venv/bin
OLDEST_TESTS ?= tests

.PHONY: run test test-oldest lint

run: .venv/installed
	$(BIN)/satcr solve heawood

# The solve compiles the kernels once, before the test processes would each do so.
test: .venv/installed
	$(BIN)/satcr solve K6 --quiet
	$(BIN)/pytest -q -n 2

# The same code on the oldest version of each dependency that pyproject.toml allows.
test-oldest: export NUMBA_CACHE_DIR := $(CURDIR)/.venv-oldest/kernels
test-oldest: .venv-oldest/installed
	.venv-oldest/bin/satcr solve K6 --quiet
	.venv-oldest/bin/pytest -q -n 2 $(OLDEST_TESTS)

lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

.venv/installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --no-compile --editable ".[dev]"
	touch $@

.venv-oldest/installed: pyproject.toml
	$(PYTHON) -m venv .venv-oldest
	grep -v '^requires' pyproject.toml | grep -oE '[a-z-]+(\[[a-z]+\])?>=[0-9a-z.]+' \
		| sed -E 's/(\[.*\])?>=/==/' > .venv-oldest/versions.txt
	.venv-oldest/bin/pip install --quiet --no-compile --constraint .venv-oldest/versions.txt \
		--editable ".[plot,cluster,ilp]" pytest pytest-xdist psutil pydot
	touch $@
