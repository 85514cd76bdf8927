# `make run` and `make test` need only Python 3.11 or later. Pass options as in `make run ARGS="--port 8080"`.
PYTHON ?= $(shell for python in python3 python3.13 python3.12 python3.11; do \
	$$python -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null && echo $$python && break; done)
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check

.PHONY: run install test lint wheel benchmarks openapi lock

run: install
	$(BIN)/alphalock serve $(ARGS)

install: .venv/installed

test: .venv/installed-for-tests
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest --numprocesses=auto --maxprocesses=4 --dist=worksteal -rfEs $(ARGS)

lint: .venv/installed-for-tests
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

wheel: .venv/installed-for-tests
	rm -rf dist
	$(BIN)/python -m build

benchmarks: .venv/installed-for-tests
	$(BIN)/python -m benchmarks $(ARGS)

openapi: install
	$(BIN)/alphalock openapi > openapi.yaml

# Needs uv. The lock file pins versions for every platform, and names no index.
lock:
	uv pip compile --quiet --universal --python-version 3.11 --all-extras --group dev --no-header --no-annotate \
		--output-file requirements.lock pyproject.toml $(ARGS)

.venv/pyvenv.cfg:
	@test -n "$(PYTHON)" || { echo "AlphaLock needs Python 3.11 or later. Name yours: make PYTHON=..." >&2; exit 2; }
	$(PYTHON) -m venv .venv || { rm -rf .venv; exit 2; }

.venv/installed: .venv/pyvenv.cfg pyproject.toml requirements.lock
	@echo "Installing AlphaLock in .venv. This takes a minute."
	$(INSTALL) --constraint requirements.lock --editable '.[postgres,sas]'
	@touch $@

.venv/installed-for-tests: .venv/pyvenv.cfg pyproject.toml requirements.lock
	@echo "Installing AlphaLock and its test tools in .venv. This takes a minute or two."
	$(INSTALL) --requirement requirements.lock --editable .
	@touch $@ .venv/installed
