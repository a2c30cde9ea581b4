# Building and installing for C and C++, and the checks that need more than cargo.
.PHONY: all freestanding install uninstall generate bench dive hosts firmware sanitize packages platforms

CARGO_TARGET_DIR ?= target
export VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
export BUILT := $(CARGO_TARGET_DIR)/release
export ARCHIVE := $(CARGO_TARGET_DIR)/lib/libsecateur.a
# Functions and constants are only ever added, so this number does not follow the version.
export SONAME := libsecateur.so.0

all: $(ARCHIVE) $(BUILT)/$(SONAME)

# It depends on the sources, so that `sudo make install` after `make` needs no cargo.
$(ARCHIVE): Makefile Cargo.toml Cargo.lock packaging/archive $(shell find src capi cli minizinc/src -type f)
	cargo build --release --locked --target-dir $(CARGO_TARGET_DIR)
	packaging/archive $(BUILT)/libsecateur.a $@

# Cargo's own shared library has no version in its SONAME, so that it runs where it lies. This one is the static
# library, linked again.
$(BUILT)/$(SONAME): $(ARCHIVE) packaging/exports.map
	$(CC) -shared $(LDFLAGS) -Wl,-soname,$(SONAME),--version-script=packaging/exports.map,--no-undefined \
		-Wl,--gc-sections,--strip-debug,-z,relro,-z,now \
		-Wl,--whole-archive $(ARCHIVE) -Wl,--no-whole-archive -o $@

# TARGET is one of Rust's, CROSS_COMPILE is the prefix of its binutils, and PROFILE may be `small`.
freestanding: TARGET = $(shell rustc --print host-tuple)
freestanding: PROFILE = release
freestanding:
	capi/cross $(TARGET) $(PROFILE) staticlib
	packaging/archive target/cross/$(TARGET)/$(PROFILE)/libsecateur.a $(CARGO_TARGET_DIR)/lib/$(TARGET)/libsecateur.a

# These take PREFIX, DESTDIR, BINDIR, LIBDIR, INCLUDEDIR and DATADIR.
install: all
	@packaging/files install

uninstall:
	@packaging/files uninstall

# The header from capi/, and the C++, Python and TypeScript layers from the header.
generate:
	SECATEUR_UPDATE_HEADER=1 cargo test --quiet --package secateur-ffi-tests --test header

# DATA names a folder of public instances, and ARGS holds options of bench/run.py.
bench:
	cargo build --release
	python3 bench/run.py $(if $(DATA),--data "$(DATA)") $(ARGS)

# ARGS holds arguments of bench/dive.c.
dive: $(ARCHIVE)
	$(CC) -std=c99 -O2 -Iinclude bench/dive.c $(ARCHIVE) -o $(CARGO_TARGET_DIR)/dive
	$(CARGO_TARGET_DIR)/dive $(ARGS)

# ARGS may hold `quick`, for the checks alone, a first seed, and the names of hosts.
hosts:
	@examples-c/hosts/run $(ARGS)

firmware:
	examples-c/firmware/run

sanitize:
	ffi-tests/sanitize

packages:
	packaging/check

# ARGS may name some of least, windows, arm and macos.
platforms:
	packaging/platforms $(ARGS)
