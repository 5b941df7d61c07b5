# Each target first installs the system packages that it lacks, or names them where it cannot.

VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
ARCHIVE := flc-$(VERSION)-$(shell uname -m)-linux
BUILT := $(or $(CARGO_TARGET_DIR),target)/release
FLC := $(BUILT)/flc
ARGS ?= --compile-time

.PHONY: demo test bench install dist release packages

demo: release
	$(FLC) run examples/Queens.curry

test: packages
	cargo test --locked

bench: packages
	scripts/install-packages ghc
	cargo build --locked --release --bin flc --example bench
	$(BUILT)/examples/bench $(ARGS)

install: packages
	cargo install --locked --path .

dist: release
	rm -rf dist/$(ARCHIVE)
	mkdir -p dist/$(ARCHIVE)/completions
	install -s $(FLC) dist/$(ARCHIVE)
	cp -R README.md docs examples dist/$(ARCHIVE)
	for shell in bash zsh fish; do $(FLC) completions $$shell > dist/$(ARCHIVE)/completions/flc.$$shell; done
	tar -C dist -czf dist/$(ARCHIVE).tar.gz $(ARCHIVE)
	rm -rf dist/$(ARCHIVE)

release: packages
	cargo build --locked --release --bin flc

packages:
	@scripts/install-packages gcc llvm gmp
