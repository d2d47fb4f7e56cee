PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
LAYERS := datasets stats design outputs pipelines

.PHONY: demo test quick lint benchmarks

demo: $(VENV)/.core
	$(BIN)/loadatlas demo

test: $(VENV)/.test
	$(BIN)/pytest -n auto --dist loadgroup --no-loadscope-reorder

quick: $(VENV)/.test
	$(BIN)/pytest -n auto --dist loadgroup --no-loadscope-reorder -m "not slow and not prefect and not browser"

# mypy does not follow the package-dir mapping of pyproject.toml, so it gets a tree of links.
lint: $(VENV)/.test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	rm -rf build/tree
	mkdir -p build/tree/loadatlas
	for file in package/*.py package/py.typed; do ln -s ../../../$$file build/tree/loadatlas/; done
	for layer in $(LAYERS); do ln -sfn ../../../$$layer build/tree/loadatlas/$$layer; done
	MYPYPATH=build/tree $(BIN)/mypy --strict -p loadatlas

benchmarks: $(VENV)/.benchmark
	set -e; for script in $(filter-out benchmarks/timing.py,$(wildcard benchmarks/*.py)); do \
		echo "== $$script"; $(BIN)/python $$script; done

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.core: TARGET := .
$(VENV)/.test: TARGET := .[test,lint]
$(VENV)/.benchmark: TARGET := .[benchmark]
$(VENV)/.core $(VENV)/.test $(VENV)/.benchmark: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable "$(TARGET)"
	touch $@
