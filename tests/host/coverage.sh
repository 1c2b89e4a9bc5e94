#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Run the host's suites under gcov, and hold the driver's core to a share of its branches.

# shellcheck source=tests/host/program.sh
. "$(dirname "$0")/program.sh"

LEAST_PERCENT=95
out=$BUILD/host-coverage report=$BUILD/coverage core=drivers/mtd/spi-nor/macronix/core

suites_pass() {
	find "$out" -name '*.gcda' -delete
	SUITE='' CASE='' run_host "$out"
	count "$out"/*.ktap
}

branches_are_reached() {
	(cd "$TOP/tests/host" && gcovr -r "$TOP/$core" --object-directory . "$out/$core" \
		--branches --txt "$report/branches.txt" --html-details "$report/index.html" \
		--print-summary --fail-under-branch $LEAST_PERCENT) | tee "$report/summary"
}

need_packages gcovr
build_host "$out" CFLAGS=-O2 CORE_CFLAGS='-O0 --coverage' LDFLAGS=--coverage
rm -rf "$report"
mkdir -p "$report"
{
	echo "KTAP version 1"
	CASE='' check coverage.suites suites_pass
	CASE='' check coverage.branches branches_are_reached
	sed 's/^/# /' "$report/summary"
	echo "# details: $report/index.html"
	echo "1..2"
} | tee "$report/ktap"
count "$report/ktap"
