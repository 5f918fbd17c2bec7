PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test test-all lint docs

demo: .venv/product-installed
	@$(BIN)/python docs/demo.py

test: bytecode
	$(BIN)/pytest -n auto --dist worksteal

# Also the long sweeps, and all examples of the property tests.
test-all: bytecode
	ALL_TESTS=1 $(BIN)/pytest -n auto --dist worksteal

lint: .venv/tools-installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict
	$(BIN)/lint-imports --no-cache

docs: .venv/product-installed
	$(BIN)/python docs/generate.py

# Where Python is told to write no bytecode, each test that starts it would compile the product anew.
.PHONY: bytecode
bytecode: .venv/tools-installed
	$(BIN)/python -m compileall -q converter mappings

.venv/product-installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --editable .
	touch $@

.venv/tools-installed: .venv/product-installed
	$(BIN)/pip install --quiet --editable '.[dev]'
	touch $@
