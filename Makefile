# Building and installing for C and C++, and the checks that need more than cargo.
.PHONY: all install uninstall bench hosts firmware packages

CARGO_TARGET_DIR ?= target
export VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
export BUILT := $(CARGO_TARGET_DIR)/release
# Functions and constants are only ever added, so this number does not follow the version.
export SONAME := libsecateur.so.0

all: $(BUILT)/$(SONAME)

# It depends on the sources, so that `sudo make install` after `make` needs no cargo. Cargo's own shared library has
# no version in its SONAME, so that it runs where it lies. This one is the static library, linked again.
$(BUILT)/$(SONAME): Makefile Cargo.toml Cargo.lock packaging/exports.map $(shell find src capi cli -type f)
	cargo build --release --locked --target-dir $(CARGO_TARGET_DIR)
	$(CC) -shared $(LDFLAGS) -Wl,-soname,$(SONAME),--version-script=packaging/exports.map,--no-undefined \
		-Wl,--gc-sections,--strip-debug,-z,relro,-z,now \
		-Wl,--whole-archive $(BUILT)/libsecateur.a -Wl,--no-whole-archive -o $@

# These take PREFIX, DESTDIR, BINDIR, LIBDIR, INCLUDEDIR and DATADIR.
install: all
	@packaging/files install

uninstall:
	@packaging/files uninstall

# DATA names a folder of public instances, and ARGS holds options of bench/run.py.
bench:
	cargo build --release
	python3 bench/run.py $(if $(DATA),--data "$(DATA)") $(ARGS)

hosts:
	@examples-c/hosts/run

firmware:
	examples-c/firmware/run

packages:
	packaging/check
