PYTHON ?= python3
BIN = .venv/bin
# Three workers keep two cores busy while one waits for the compiler, a server or a time limit.
PYTEST = -q -n 3 --dist loadfile

.PHONY: install demo test test-long test-lowest coq coq-quick lint

install: .venv/installed

# The first strategy loses, and that is exit code 1.
demo: .venv/installed
	$(BIN)/adversary prove square-path-printed square-paths || test $$? -eq 1
	$(BIN)/adversary prove square-path square-paths

test: .venv/installed-dev
	$(BIN)/python -m compileall -q adversary games strategies
	$(BIN)/python -m pytest $(PYTEST)

test-long:
	ADVERSARY_TEST_LONG=1 $(MAKE) test

# The same tests, with each dependency at the lowest version that pyproject.toml allows.
test-lowest:
	$(PYTHON) -m venv --clear build/lowest
	sed -n '/^dependencies/,/^dev/p' pyproject.toml | grep -oE '"[a-z]+[^">]*>=[^"]*"' \
		| sed -E 's/"//g; s/\[[a-z]*\]//; s/>=/==/' > build/lowest/pins.txt
	build/lowest/bin/python -m pip install -q -c build/lowest/pins.txt -e '.[dev]'
	NUMBA_CACHE_DIR=$(CURDIR)/build/lowest/cache build/lowest/bin/python -m pytest $(PYTEST)

# All the Coq sources and their tests. coq-quick builds the checkers, and tries one small certificate of each kind.
coq:
	ADVERSARY_TEST_LONG=1 $(MAKE) coq-quick

coq-quick: .venv/installed-dev
	@command -v coqc >/dev/null || { echo "This needs Coq 8.16: apt-get install coq"; exit 2; }
	ADVERSARY_TEST_COQ=1 XDG_CACHE_HOME=$(CURDIR)/build/cache $(BIN)/python -m pytest -q -m coq \
		tests/adversary/checkers/coq tests/test_docs.py

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q -e .
	touch $@

.venv/installed-dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q -e '.[dev]'
	touch $@ .venv/installed
