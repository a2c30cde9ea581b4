# Checks that need more than cargo.
.PHONY: bench hosts firmware

# DATA names a folder of public instances, and ARGS holds options of bench/run.py.
bench:
	cargo build --release
	python3 bench/run.py $(if $(DATA),--data "$(DATA)") $(ARGS)

hosts:
	@examples-c/hosts/run

firmware:
	examples-c/firmware/run
