# Builds, tests and installs ringinv. `make help` lists the targets.

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
DOCDIR ?= $(PREFIX)/share/doc/ringinv
CARGO ?= cargo
# Where `make race` finds FLINT 3 and NTL.
PEERS ?= /usr/local

VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
MAJOR := $(firstword $(subst ., ,$(VERSION)))
WARNINGS := -Wall -Wextra -Werror
# A relative LIBDIR, INCLUDEDIR or DOCDIR, such as lib64, is under PREFIX.
under_prefix = $(if $(filter /%,$(firstword $(1))),$(1),$(PREFIX)/$(1))
libdir = $(call under_prefix,$(LIBDIR))
includedir = $(call under_prefix,$(INCLUDEDIR))
docdir = $(call under_prefix,$(DOCDIR))

ifeq ($(shell uname -s),Darwin)
LINK_NAME := libringinv.dylib
SONAME := libringinv.$(MAJOR).dylib
REAL_NAME := libringinv.$(VERSION).dylib
NAME_FLAGS := -Wl,-install_name,@rpath/$(SONAME),-compatibility_version,$(MAJOR),-current_version,$(VERSION),-headerpad_max_install_names
SET_INSTALLED_NAME = install_name_tool -id "$(libdir)/$(SONAME)" "$(DESTDIR)$(libdir)/$(REAL_NAME)"
else
LINK_NAME := libringinv.so
SONAME := libringinv.so.$(MAJOR)
REAL_NAME := libringinv.so.$(VERSION)
NAME_FLAGS := -Wl,-soname,$(SONAME)
REFRESH_LOADER = if [ -z "$(DESTDIR)" ] && [ "$$(id -u)" = 0 ]; then ldconfig || true; fi
endif

LIBRARY := build/lib/$(REAL_NAME)
ARM_LIBRARY := build/lib/arm/libringinv.so
SOURCES := $(shell find src -type f) Cargo.toml Cargo.lock build.rs
# Starts a command that is to count its own jobs: cargo warns if it is told of make's and cannot reach them.
ALONE := MAKEFLAGS= MFLAGS=
# Starts a command with cargo set up to build for 64-bit ARM.
FOR_ARM := settings=$$(.ci/get-cross-rust) && eval "$$settings" && $(ALONE)
INCLUDES := -Iinclude -Ibindings/cpp
LINK := -Lbuild/lib -lringinv -Wl,-rpath,"$(CURDIR)/build/lib"
PEER_FLAGS = -std=c++17 -O2 $(WARNINGS) -isystem "$(PEERS)/include" -L"$(PEERS)/lib" -Wl,-rpath,"$(PEERS)/lib"

.PHONY: all help demo test test-rust test-avx512 test-avx2 test-portable test-cpp test-julia test-python \
	test-arm check-install check-python-install check-musl check-valgrind check-constant-time check-wiping lint header \
	interface install uninstall deb bench race race-wide race-periods race-toeplitz race-blocks race-resultants race-secret \
	race-python race-builds count-arm tune clean

all: $(LIBRARY) ## build the shared and static libraries into build/lib

help: ## list the targets
	@sed -n 's/^\([a-z-]*\):.*## \(.*\)/\1|\2/p' Makefile | awk -F '|' '{ printf "%-22s%s\n", $$1, $$2 }'

# Since make knows the sources, `sudo make install` after `make` needs no cargo.
$(LIBRARY): $(SOURCES) packaging/build-libraries packaging/seal-archive
	$(ALONE) CARGO="$(CARGO)" packaging/build-libraries $(LINK_NAME) $(REAL_NAME) $(NAME_FLAGS)
	ln -sf $(REAL_NAME) build/lib/$(SONAME)
	ln -sf $(SONAME) build/lib/$(LINK_NAME)

$(ARM_LIBRARY): $(SOURCES)
	$(FOR_ARM) $(CARGO) rustc --locked --lib --profile dist --crate-type cdylib \
		--target aarch64-unknown-linux-gnu --target-dir target/arm
	mkdir -p $(@D)
	cp target/arm/aarch64-unknown-linux-gnu/dist/libringinv.so $@

build/ntru: examples/ntru.c $(LIBRARY)
	$(CC) -std=c99 -O2 $(WARNINGS) $(INCLUDES) $< $(LINK) -o $@

demo: build/ntru ## invert two NTRU keys from C, and multiply each back
	build/ntru

# Two jobs at once, since each leaves a core idle for much of its time.
test: ## run all the tests
	@$(MAKE) --no-print-directory -j2 test-rust test-cpp test-julia test-python

test-rust: test-avx512 test-portable test-avx2

# A level that the machine lacks repeats the one below it. The tests in src/ try every level by themselves.
test-avx512:
	$(ALONE) RINGINV_CPU=avx512 $(CARGO) test --locked

test-portable test-avx2: test-%: test-avx512
	$(ALONE) RINGINV_CPU=$* $(CARGO) test --locked --test '*' --quiet -- --skip once_

build/cpp-tests: $(wildcard bindings/cpp/*.hpp bindings/cpp/tests/*) $(LIBRARY)
	$(CXX) -std=c++17 -g $(WARNINGS) -fsanitize=address,undefined -fno-sanitize-recover=all $(INCLUDES) \
		bindings/cpp/tests/*.cpp $(LINK) -pthread -o $@

test-cpp: build/cpp-tests
	build/cpp-tests

test-julia: $(LIBRARY)
	@julia=$${JULIA:-$$(command -v julia)}; \
	if [ -z "$$julia" ]; then echo "SKIPPED the Julia tests: no julia on PATH, and JULIA is not set"; \
	else RINGINV_LIBRARY="$(CURDIR)/$(LIBRARY)" "$$julia" --project=bindings/julia bindings/julia/test/runtests.jl; fi

test-python:
	$(ALONE) bindings/python/scripts/test

test-arm: $(LIBRARY) $(ARM_LIBRARY) ## test the ARM code under QEMU, from x86-64 Debian
	$(FOR_ARM) CARGO="$(CARGO)" tests/arm/run $(LIBRARY) $(ARM_LIBRARY)

check-constant-time: $(LIBRARY) check-wiping ## check that the calls on secrets leak nothing; after test-arm, on ARM too
	@if [ -e $(ARM_LIBRARY) ]; then $(MAKE) -s $(ARM_LIBRARY); fi
	checks/run $(LIBRARY) $(wildcard $(ARM_LIBRARY))

check-wiping: ## check that an optimised build erases secrets
	$(ALONE) $(CARGO) test --locked --release --test secret_wiping

check-python-install: ## install the Python package from a wheel, an sdist and git
	$(ALONE) bindings/python/scripts/check-install

check-install: $(LIBRARY) ## build outside programs against a staged install, the crate and the Debian packages
	$(ALONE) tests/outside/run

check-musl: ## build for musl, which needs its Rust target and musl-gcc, and run a program both ways
	tests/outside/musl

check-valgrind: ## run the C programs under valgrind
	$(ALONE) RINGINV_RUNNER="valgrind -q --fair-sched=try --error-exitcode=1 --leak-check=full --errors-for-leak-kinds=all" \
		$(CARGO) test --locked --test c_programs

lint: ## check formatting, clippy, the API docs, the shell scripts and the Python package
	$(ALONE) $(CARGO) fmt --check
	rustfmt --check --edition 2024 fuzz/fuzz_targets/*.rs tests/outside/rust/src/main.rs tests/outside/static/neighbour.rs
	$(ALONE) $(CARGO) clippy --locked --all-targets -- -D warnings
	$(ALONE) RINGINV_PORTABLE_BUILD=1 $(CARGO) clippy --locked --lib -- -D warnings
	$(ALONE) $(CARGO) clippy --locked --example tune -- --cfg ringinv_tuner -D warnings
	$(ALONE) $(CARGO) clippy --locked --manifest-path fuzz/Cargo.toml --no-default-features -- -D warnings
	$(ALONE) RUSTDOCFLAGS="-D warnings" $(CARGO) doc --locked --no-deps
	shellcheck .ci/* packaging/build-libraries packaging/seal-archive packaging/debian/build \
		tests/outside/run tests/outside/musl tests/arm/run checks/run benches/rows/count-arm
	$(ALONE) bindings/python/scripts/lint

header: ## regenerate include/ringinv.h
	RINGINV_WRITE_HEADER=1 $(CARGO) test --test header

interface: ## add new declarations to the frozen C, Rust, C++ and Julia interfaces
	RINGINV_EXTEND_INTERFACE=1 $(CARGO) test --test interface

# A directory as pkg-config's file names it: through ${prefix} if it lies there, so that the tree can be moved.
from_prefix = $(subst <,,$(subst <$(patsubst %/,%,$(PREFIX))/,$${prefix}/,<$(1)))

# Fills in a template from packaging/.
configure = sed -e 's|@VERSION@|$(VERSION)|g' -e 's|@MAJOR@|$(MAJOR)|g' -e 's|@PREFIX@|$(PREFIX)|g' \
	-e 's|@LIBDIR@|$(libdir)|g' -e 's|@INCLUDEDIR@|$(includedir)|g' -e 's|@REAL_NAME@|$(REAL_NAME)|g' \
	-e 's|@SONAME@|$(SONAME)|g' -e "s|@NATIVE_LIBS@|$$(cat build/lib/native-libs)|g" \
	-e 's|@LIBDIR_FROM_PREFIX@|$(call from_prefix,$(libdir))|g' \
	-e 's|@INCLUDEDIR_FROM_PREFIX@|$(call from_prefix,$(includedir))|g' \
	-e "s|@POINTER_BITS@|$$(cat build/lib/pointer-bits)|g" \
	packaging/$(notdir $(1)).in >"$(DESTDIR)$(libdir)/$(1)" && chmod 644 "$(DESTDIR)$(libdir)/$(1)"

install: $(LIBRARY) ## install under PREFIX, honouring DESTDIR and LIBDIR
	mkdir -p "$(DESTDIR)$(includedir)" "$(DESTDIR)$(libdir)/pkgconfig" "$(DESTDIR)$(libdir)/cmake/ringinv" \
		"$(DESTDIR)$(docdir)"
	install -m 644 LICENSE-MIT LICENSE-APACHE NOTICES "$(DESTDIR)$(docdir)"
	install -m 644 include/ringinv.h bindings/cpp/ringinv.hpp "$(DESTDIR)$(includedir)"
	install -m 644 build/lib/libringinv.a "$(DESTDIR)$(libdir)"
	install -m 755 $(LIBRARY) "$(DESTDIR)$(libdir)"
	$(SET_INSTALLED_NAME)
	ln -sf $(REAL_NAME) "$(DESTDIR)$(libdir)/$(SONAME)"
	ln -sf $(SONAME) "$(DESTDIR)$(libdir)/$(LINK_NAME)"
	@$(call configure,pkgconfig/ringinv.pc)
	@$(call configure,cmake/ringinv/ringinv-config.cmake)
	@$(call configure,cmake/ringinv/ringinv-config-version.cmake)
	@$(REFRESH_LOADER)

uninstall: ## remove what install put there
	for name in ringinv.h ringinv.hpp; do rm -f "$(DESTDIR)$(includedir)/$$name"; done
	for name in $(REAL_NAME) $(SONAME) $(LINK_NAME) libringinv.a pkgconfig/ringinv.pc; do \
		rm -f "$(DESTDIR)$(libdir)/$$name"; done
	rm -rf "$(DESTDIR)$(libdir)/cmake/ringinv"
	for name in LICENSE-MIT LICENSE-APACHE NOTICES; do rm -f "$(DESTDIR)$(docdir)/$$name"; done
	rmdir "$(DESTDIR)$(docdir)" 2>/dev/null || true
	@$(REFRESH_LOADER)

deb: $(LIBRARY) ## build the Debian packages into build/deb
	packaging/debian/build $(VERSION)

race-periods: ## race PARI, whose gp must be on PATH, on periods
	$(CARGO) bench --bench periods

bench: ## run the benchmarks that need no peer
	$(CARGO) bench --bench rings --bench scale --bench torus

build/race: benches/peers/race.cpp
	@mkdir -p build
	$(CXX) $(PEER_FLAGS) -march=native $< -lflint -lntl -lgmp -ldl -pthread -o $@

race: build/race $(LIBRARY) ## race FLINT and NTL from the prefix PEERS; ROWS selects rows
	build/race $(LIBRARY) $(ROWS)

race-wide: $(LIBRARY) ## race them on products, division, gcds, powers and factoring; ROWS is part of a row's name
	$(CXX) $(PEER_FLAGS) -march=native $(INCLUDES) benches/peers/wide.cpp $(LINK) -lflint -lntl -lgmp -pthread -o build/race-wide
	build/race-wide 1 "$(ROWS)"

race-toeplitz: $(LIBRARY) ## race FLINT on Toeplitz determinants
	$(CXX) $(PEER_FLAGS) $(INCLUDES) benches/peers/toeplitz.cpp $(LINK) -lflint -lgmp -o build/race-toeplitz
	build/race-toeplitz

race-blocks: $(LIBRARY) ## race M4RI on block ranks; TABLES names files of shifts, see docs/blocks.md
	$(CXX) $(PEER_FLAGS) $(INCLUDES) benches/peers/blocks.cpp $(LINK) -lm4ri -o build/race-blocks
	build/race-blocks $(TABLES)

race-resultants: $(LIBRARY) ## race FLINT and NTL on determinants and recurrences
	$(CXX) $(PEER_FLAGS) $(INCLUDES) benches/peers/resultants.cpp $(LINK) -lflint -lntl -lgmp -pthread -o build/race-resultants
	build/race-resultants

race-secret: $(LIBRARY) ## race the constant-time libraries in the folder SPECIALISTS, see docs/secrets.md
	$(CXX) -std=c++17 -O2 $(WARNINGS) benches/peers/secret.cpp -ldl -o build/race-secret
	build/race-secret $(LIBRARY) "$(SPECIALISTS)"

race-python: ## race the Python package against python-flint and galois
	bindings/python/scripts/race

race-builds: $(LIBRARY) ## time this build against the shared library OLD
	$(CC) -O2 $(WARNINGS) -Iinclude benches/rows/builds.c -ldl -o build/race-builds
	build/race-builds "$(OLD)" $(LIBRARY) $(ROWS)

count-arm: $(ARM_LIBRARY) ## count the instructions of an inversion on ARM, with NEON and without
	benches/rows/count-arm $(ARM_LIBRARY) $(ROWS)

tune: ## measure the cutoffs on this machine, and print rows for src/kernel/cutoffs.rs
	RUSTFLAGS="--cfg ringinv_tuner" $(CARGO) run --release --target-dir target/tuner --example tune

clean: ## remove everything built
	rm -rf build
	$(CARGO) clean
