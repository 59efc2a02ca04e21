# make test        the core's tests on this computer, under ASan and UBSan
# make lint        clang-format and clang-tidy; `make format` mends the layout
# make wasm        rebuilds the simulator's copy of the core; commit the result
# make check-wasm  fails if that copy is not built from these sources

CORE := $(sort $(wildcard core/*.c))
TESTS := $(sort $(wildcard test/*.c))
WASM_INPUTS := $(CORE) $(sort $(wildcard core/*.h)) wasm/exports.c Makefile
ALL_C := $(wildcard core/*.[ch] test/*.[ch] wasm/*.c)
WASM := ../simulator/src/main/resources/org/cellbench/simulator/tester-core.wasm
STRICT := -std=c99 -pedantic -Wall -Wextra -Wconversion -Wshadow -Werror -Icore

# Compilers differ in their output, so staleness is told by a digest of inputs and output together.
DIGEST := cat $(WASM_INPUTS) $(WASM) | sha256sum | cut -d' ' -f1

.PHONY: test lint format wasm check-wasm

test:
	@mkdir -p build
	clang $(STRICT) -g -O1 -fsanitize=address,undefined -fno-sanitize-recover=all $(CORE) $(TESTS) -o build/tests
	build/tests

lint:
	clang-format --dry-run --Werror $(ALL_C)
	clang-tidy --quiet $(CORE) $(TESTS) -- $(STRICT)
	clang-tidy --quiet wasm/exports.c -- $(STRICT) --target=wasm32-wasi

format:
	clang-format -i $(ALL_C)

wasm:
	clang --target=wasm32-wasi $(STRICT) -O2 -ffp-contract=off -nostartfiles \
	  -Wl,--no-entry,--strip-all,-z,stack-size=8192 $(CORE) wasm/exports.c -o $(WASM)
	chmod -x $(WASM)
	$(DIGEST) > wasm/built-from.sha256

check-wasm:
	@test "$$($(DIGEST))" = "$$(cat wasm/built-from.sha256)" || \
	  { echo "The simulator's tester-core.wasm is stale. Run: make -C firmware-esp32 wasm" >&2; exit 1; }
