PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/$(if $(filter Windows_NT,$(OS)),Scripts,bin)

.PHONY: demo test docs benchmark fuzz vscode

demo: $(VENV)/.product
	$(BIN)/policylint check examples/dual_fuel_ct.fcp
	$(BIN)/policylint report examples/dual_fuel_ct.fcp -o build/review.html

test: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict policylint rules
	$(BIN)/lint-imports --no-cache
	$(BIN)/pytest -n auto

docs: $(VENV)/.product
	$(BIN)/policylint rules --format markdown > docs/rules.md
	$(BIN)/python -m policylint.output.reference docs/reference.md
	$(BIN)/python -c "from policylint.output.requirements import page; print(page())" > docs/manual15.md
	$(BIN)/python -c "from policylint.rules.ranges import page; print(page())" > docs/sizes.md

benchmark: $(VENV)/.dev
	$(BIN)/python -m benchmarks
	$(BIN)/python -m benchmarks.editor

vscode:
	$(PYTHON) -c "import os; os.makedirs('build', exist_ok=True)"
	cd editors/vscode && npm install --no-package-lock --no-audit --no-fund --ignore-scripts && npm run package

fuzz: $(VENV)/.dev
	$(BIN)/python -m pip install --quiet atheris
	$(BIN)/python -m tests.fuzz policy -max_total_time=300
	$(BIN)/python -m tests.fuzz table -max_total_time=300

$(VENV)/.product: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --editable ".[editor]"
	$(PYTHON) -c "open('$@', 'w')"

$(VENV)/.dev: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	$(PYTHON) -c "open('$@', 'w')"
