# Every target sets up what it needs in .venv. Pass options with ARGS: make run ARGS=table.csv
PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin
INSTALL := $(BIN)/python tools/install.py
# The tests start many servers, and each would compile the source again without stored bytecode.
PYTEST := OPENBLAS_NUM_THREADS=1 PYTHONDONTWRITEBYTECODE= $(BIN)/python -m pytest
C_FILES := $(wildcard corrlib/_read/base/*.[ch])
SOURCES := pyproject.toml constraints.txt setup.py $(C_FILES)
export PATH := $(CURDIR)/$(BIN):$(PATH)

.PHONY: run test test-quick test-hosting lint format check-install check-image benchmark benchmark-setup chromium servers clean
# Two pips must not write to one environment.
.NOTPARALLEL:

run: $(VENV)/has-run
	$(BIN)/spreadplot $(ARGS)

test: $(VENV)/has-test node_modules/has-tools chromium
	$(BIN)/npm test --silent
	$(PYTEST) -n 2 --dist worksteal $(ARGS)

test-quick: $(VENV)/has-test node_modules/has-tools
	$(BIN)/npm test --silent
	$(PYTEST) -n 2 --dist worksteal -m "not slow" --ignore=tests/browser $(ARGS)

test-hosting: $(VENV)/has-test $(VENV)/has-hosting chromium servers
	$(PYTEST) tests/hosting $(ARGS)

lint: $(VENV)/has-lint node_modules/has-tools
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	$(BIN)/clang-format --dry-run --Werror $(C_FILES)
	$(CC) -fsyntax-only -std=c11 -Wall -Wextra -Wpedantic -Werror $(filter %.c,$(C_FILES)) \
		-isystem "$$($(BIN)/python -c 'import sysconfig; print(sysconfig.get_path("include"))')"
	$(BIN)/npm run --silent lint

format: $(VENV)/has-lint node_modules/has-tools
	$(BIN)/ruff check --fix-only
	$(BIN)/ruff format
	$(BIN)/clang-format -i $(C_FILES)
	$(BIN)/npm run --silent format

check-install: $(VENV)/has-test
	$(BIN)/python -m tools.check_install $(ARGS)

check-image: $(VENV)/has-test servers
	$(BIN)/python -m tools.check_image

benchmark: $(VENV)/has-benchmarks
	$(BIN)/python -m benchmarks.peers $(ARGS)

benchmark-setup: $(VENV)/has-benchmarks chromium

chromium:
	@sh tools/install_chromium.sh

servers:
	@sh tools/install_servers.sh

clean:
	rm -rf $(VENV) node_modules build dist *.egg-info corrlib/_read/base/*.so

$(VENV)/created:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("Spreadplot needs Python 3.11 or later. Name one: make PYTHON=python3.11")'
	$(PYTHON) -m venv $(VENV)
	@touch $@

$(VENV)/has-run: $(VENV)/created $(SOURCES)
	@echo "Installing Spreadplot into $(VENV). The first time takes a minute or two."
	@$(INSTALL)
	@touch $@

$(VENV)/has-%: $(VENV)/created $(SOURCES)
	@echo "Installing Spreadplot and its $* extra into $(VENV)."
	@$(INSTALL) $*
	@touch $@ $(VENV)/has-run

node_modules/has-tools: package.json | $(VENV)/has-test
	$(BIN)/npm install --no-audit --no-fund --ignore-scripts
	@touch $@
