#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Run the host's suites under gcov, and hold the driver's core, and mxnor's plan and judge,
# each to a share of their branches. This build is quick, so it tells 10,000 of mxnor's stories.

# shellcheck source=tests/host/program.sh
. "$(dirname "$0")/program.sh"

LEAST_PERCENT=95
out=$BUILD/host-coverage report=$BUILD/coverage core=drivers/mtd/spi-nor/macronix/core

suites_pass() {
	find "$out" -name '*.gcda' -delete
	SUITE='' CASE='' STORIES=10000 run_host "$out"
	count "$out"/*.ktap
}

# branches_are_reached NAME FOLDER
branches_are_reached() {
	mkdir "$report/$1"
	(cd "$TOP/tests/host" && gcovr -r "$TOP/$2" --object-directory . "$out/$2" \
		--branches --txt "$report/$1/branches.txt" --html-details "$report/$1/index.html" \
		--print-summary --fail-under-branch $LEAST_PERCENT) | sed "s/^/$1: /" | tee -a "$report/summary"
}

need_packages gcovr
build_host "$out" CFLAGS=-O2 CORE_CFLAGS='-O0 --coverage' LDFLAGS=--coverage
rm -rf "$report"
mkdir -p "$report"
{
	echo "KTAP version 1"
	CASE='' check coverage.suites suites_pass
	CASE='' check coverage.core branches_are_reached core "$core"
	CASE='' check coverage.mxnor branches_are_reached mxnor tools/mxnor/plan
	sed 's/^/# /' "$report/summary"
	echo "# details: $report/*/index.html"
	echo "1..3"
} | tee "$report/ktap"
count "$report/ktap"
