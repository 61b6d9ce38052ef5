PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt
# Three workers keep two cores busy while one waits. tests/conftest.py groups and orders the tests.
PYTEST := $(BIN)/pytest --numprocesses=3 --dist=loadgroup --no-loadscope-reorder

.PHONY: run check test test-image lint lint-scripts bench data screenshots chromium

run: .venv/installed
	$(BIN)/lifeloss $(ARGS)

check: lint
	$(PYTEST) --ignore=tests/browser --ignore=tests/operation -m 'not slow' $(ARGS)

test: chromium
	$(PYTEST) $(ARGS)

test-image: .venv/dev-installed
	$(BIN)/pytest --verbose tests/image/check_image.py $(ARGS)

lint: .venv/dev-installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/hadolint Dockerfile

lint-scripts:
	npm install --prefix .ci --no-package-lock --no-audit --no-fund --silent
	.ci/node_modules/.bin/eslint --config .ci/eslint.config.mjs assets/scripts .ci/eslint.config.mjs

bench: chromium
	$(BIN)/python -m benchmarks $(ARGS)

data: .venv/dev-installed
	$(BIN)/python -m scripts.build "$(or $(LIFELOSS_REFERENCE_DIR),$(error Set LIFELOSS_REFERENCE_DIR: see docs/data.md))" $(ARGS)

screenshots: chromium
	$(BIN)/python -m scripts.screenshots

chromium: .venv/dev-installed
	@command -v chromium >/dev/null || command -v chromium-browser >/dev/null \
		|| $(BIN)/playwright install chromium \
		|| { echo "Chromium is missing, and Playwright could not download it." \
			"Install it (on Debian: apt-get install chromium) so that it is on PATH."; exit 1; }

.venv/installed: pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "lifeloss needs Python 3.11 or later: make PYTHON=...")'
	test -x $(BIN)/python || $(PYTHON) -m venv .venv
	$(INSTALL) -e .
	$(BIN)/python -m components.web.packing
	touch $@

.venv/dev-installed: .venv/installed
	$(INSTALL) -e '.[dev]'
	touch $@
