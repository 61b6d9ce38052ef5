PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt

.PHONY: run test test-image lint bench data screenshots chromium

run: .venv/installed
	$(BIN)/lifeloss $(ARGS)

test: chromium
	$(BIN)/pytest --numprocesses=2 --dist=loadfile $(ARGS)

test-image: .venv/dev-installed
	$(BIN)/pytest --verbose tests/image/check_image.py $(ARGS)

lint: .venv/dev-installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/hadolint Dockerfile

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
