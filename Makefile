# A thin layer over CMake. On Debian and Ubuntu, each target first installs the packages that it lacks.
JOBS ?= $(shell getconf _NPROCESSORS_ONLN)
PYTHON ?= python3

MAKEFLAGS += --no-print-directory

.PHONY: all demo test deb wheel benchmark clean configure

all: configure
	@cmake --build build -j $(JOBS) --target programs

configure:
	@sh cmake/install-packages.sh
	@cmake -S . -B build --log-level=WARNING $(CMAKE_FLAGS)

demo: all
	@printf '\nThe improved Bonferroni bounds of the wheel (Dohmen 1998, Table 1):\n\n'
	@build/relpoly bounds --graph wheel:5
	@printf '\nThe all-terminal reliability of the ARPANET of December 1970:\n\n'
	@build/relpoly exact examples/arpanet-1970.txt

test:
	@sh cmake/install-packages.sh python3-pytest
	@$(MAKE) configure
	@cmake --build build -j $(JOBS)
	@cd build && ctest -j $(JOBS) --output-on-failure

deb: all
	@sh cmake/install-packages.sh dpkg-dev file
	@cd build && cpack

wheel:
	@sh cmake/install-packages.sh
	@sh cmake/install-packages.sh python3-dev python3-venv
	@$(PYTHON) -m venv build-bundling
	@build-bundling/bin/pip install --quiet auditwheel patchelf wheel nanobind
	@build-bundling/bin/python apps/python/bundle.py dist $(PIP_FLAGS)

benchmark: all
	@sh cmake/install-packages.sh python3 time nauty
	@cmake --build build -j $(JOBS) --target sweep loops
	@python3 apps/benchmark/benchmark.py
	@python3 apps/benchmark/bulk.py
	@python3 apps/benchmark/growth.py
	@build/loops

clean:
	rm -rf build build-* dist
