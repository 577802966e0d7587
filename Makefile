# Each target does the set-up it needs. PORT and HOST choose where `demo` and `run` listen.
PYTHON ?= python3
HOST =
BIN = .venv/bin
LISTEN = $(if $(HOST),--host $(HOST)) $(if $(PORT),--port $(PORT))
PDF_LIBRARIES = libpango-1.0-0 libpangoft2-1.0-0
# Only the tests use these: they compare what each reader shows of our PDFs.
PDF_READERS = poppler-utils mupdf-tools ghostscript
VERAPDF = .venv/verapdf

.PHONY: install runtime demo run quick test lint lint-js messages screenshots bench simulate pins pdfa
.NOTPARALLEL:

install: runtime .venv/requirements-dev.installed
	@scripts/system-packages chromium curl jq libnss3-tools $(PDF_READERS)
	@scripts/system-packages chromium-headless-shell || echo "The tests will use Chromium itself, which is slower."

runtime: .venv/requirements.installed
	@scripts/system-packages $(PDF_LIBRARIES)

demo: runtime
	$(BIN)/python manage.py demo $(LISTEN)

run: runtime
	$(BIN)/python manage.py serve $(LISTEN)

quick: .venv/requirements-dev.installed
	$(BIN)/pytest -n 2 -m "not (process or pdf or restore or sweep)" $(ARGS)

test: install
	$(BIN)/pytest -n 2 $(ARGS)

lint: runtime .venv/requirements-dev.installed lint-js
	@scripts/system-packages gettext
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/python manage.py makemigrations --check --dry-run --settings tests.settings
	$(BIN)/python scripts/translations.py --check

lint-js: node_modules/.package-lock.json
	node_modules/.bin/tsc
	node_modules/.bin/tsc --project tsconfig.worker.json
	node_modules/.bin/biome check --error-on-warnings

messages: .venv/requirements.installed .venv/requirements-dev.installed
	@scripts/system-packages gettext
	$(BIN)/python scripts/translations.py

screenshots: install
	$(BIN)/python scripts/screenshots.py

bench: install
	$(BIN)/python -m benchmarks $(ARGS)

pins: runtime
	$(BIN)/python -m tests.pins $(ARGS)

simulate: runtime
	$(BIN)/python -m tests.simulation $(ARGS)

pdfa: runtime $(VERAPDF)/bin/verapdf
	$(BIN)/python scripts/check_pdfa.py $(ARGS) -- micromamba run --prefix $(abspath $(VERAPDF)) verapdf

$(VERAPDF)/bin/verapdf: | $(BIN)/pip
	@command -v micromamba >/dev/null || { echo "veraPDF is installed from conda-forge with micromamba, which is missing. Install micromamba, then try again." >&2; exit 1; }
	micromamba create --yes --quiet --prefix $(abspath $(VERAPDF)) --override-channels --channel conda-forge verapdf=1.31

.venv/%.installed: %.txt | $(BIN)/pip
	$(BIN)/pip install --quiet --requirement $<
	@touch $@

node_modules/.package-lock.json: package-lock.json
	@command -v npm >/dev/null || scripts/system-packages nodejs npm
	npm ci --ignore-scripts --no-audit --no-fund

$(BIN)/pip:
	@command -v $(PYTHON) >/dev/null || scripts/system-packages python3
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("Python 3.11 or later is needed. Name it: make PYTHON=python3.11")'
	@$(PYTHON) -c 'import ensurepip' 2>/dev/null || scripts/system-packages python3-venv
	$(PYTHON) -m venv .venv
