# Everything is built in the one profile, so that polars compiles once.
CARGO_FLAGS := --release --locked
TARGET := $(or $(CARGO_TARGET_DIR),target)
ELECT := $(abspath $(TARGET)/release/elect)
EXPERIMENTS := $(sort $(wildcard experiments/*.toml))
PYTHON := .venv/bin/python
WHEELS := $(abspath $(TARGET)/wheels)
CLEAN_VENV := $(abspath $(TARGET)/wheel-venv)

.PHONY: experiments quick seeds test test-docs test-install test-slurm test-wheel wheel lint notebooks bench error-rates fuzz starter build

## Run every experiment, draw every figure, judge every claim, and write results/REPORT.md.
experiments: build
	$(ELECT) check $(EXPERIMENTS) --report

## A small version, in results/quick.
quick: build
	$(ELECT) check $(EXPERIMENTS) --report --quick

## The same verdicts under five other seeds, in results/seed-*.
seeds: build
	for seed in 2 3 4 5 6; do $(ELECT) check $(EXPERIMENTS) --report --seed $$seed || exit; done

test:
	cargo test $(CARGO_FLAGS) --workspace --no-fail-fast

## The README's commands, and the others of the manual that are too slow for `make test`.
test-docs:
	cargo test $(CARGO_FLAGS) --workspace --test cli manual:: -- --ignored

## The README's `cargo install`, into target/installed. It reuses the build.
test-install:
	cargo install --locked --path crates/runner --force --root $(TARGET)/installed
	$(TARGET)/installed/bin/elect --version

## Needs slurmctld, slurmd and sbatch. It starts a cluster of its own on loopback.
test-slurm: build
	bash crates/runner/tests/slurm.sh $(ELECT)

## Build the Python package, with the binary in it, into target/wheels.
wheel: .venv/ready
	rm -f $(WHEELS)/elect-*.whl
	$(PYTHON) -m maturin build --release --out $(WHEELS)

## Try the wheel in an environment that has only it and what the tests need.
test-wheel: wheel
	python3 -m venv --clear --without-pip $(CLEAN_VENV)
	$(PYTHON) -m pip --python $(CLEAN_VENV) install --quiet --no-compile \
		--constraint notebooks/requirements.txt $(WHEELS)/elect-*.whl ipykernel numpy pip pytest
	$(CLEAN_VENV)/bin/python -m pytest --quiet python/tests

lint: .venv/ready
	cargo fmt --all --check
	cargo clippy $(CARGO_FLAGS) --workspace --all-targets -- -D warnings
	bash .ci/packages
	@# The report is for a reader with five minutes.
	test "$$(wc -w < results/REPORT.md)" -le 2000
	$(PYTHON) -m ruff check .
	$(PYTHON) -m ruff format --check .
	$(PYTHON) -m mypy

## Execute the notebooks. The executed copies go to target/notebooks.
notebooks: wheel
	$(PYTHON) -m pip install --quiet --force-reinstall --no-deps $(WHEELS)/elect-*.whl
	PATH="$(abspath .venv/bin):$$PATH" $(PYTHON) -m nbconvert --to notebook --execute \
		--output-dir $(TARGET)/notebooks notebooks/*.ipynb

## Print the table of docs/speed.md.
bench: build .venv/ready
	$(PYTHON) crates/bench/speed.py $(ELECT)

## Print the error rates of docs/claims.md. Delete target/error-rates after a change to any algorithm.
error-rates:
	cargo run $(CARGO_FLAGS) -p elect-bench --bin error-rates -- $(TARGET)/error-rates

## Needs cargo-fuzz. It feeds the size parser for a minute.
fuzz:
	cargo fuzz run --fuzz-dir .ci/fuzz --sanitizer none size -- -max_total_time=60 -timeout=5

## Copy the configs and experiments that git tracks into the package, for `elect init`.
starter:
	rm -r crates/runner/starter
	mkdir crates/runner/starter
	git ls-files configs experiments | tar -cf - -T - | tar -xf - -C crates/runner/starter

build:
	cargo build $(CARGO_FLAGS) -p elect

.venv/ready: notebooks/requirements.txt
	python3 -m venv .venv
	$(PYTHON) -m pip install --quiet --requirement $<
	touch $@
