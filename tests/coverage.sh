#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Run the suites with gcov in the guest, and report on the driver.

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../scripts/lib.sh"

guest=$BUILD/guest/coverage-${KERNEL:-6.12}-mini out=$BUILD/coverage
objects=$guest/modules/drivers/mtd/spi-nor/macronix

need_packages gcovr
rm -rf "$out"
quietly "$out/tests.log" "$TOP/tests/run.sh" mini "$TOP/tests/plan" GCOV=1
tail -n 1 "$out/tests.log"

reports=()
for log in "$guest"/logs/plan/*.ktap; do
	log=${log%.ktap}
	grep -q '^gcov ' "$log" || continue
	sed -n 's/^gcov //p' "$log" | base64 -d | tar -xzf - -C "$objects"
	report=$out/$(basename "$log").json
	quietly "$out/gcovr.log" gcovr --gcov-executable arm-linux-gnueabihf-gcov -r "$objects" \
		--gcov-ignore-parse-errors --json "$report" --delete "$objects"
	reports+=(-a "$report")
done

gcovr -r "$objects" "${reports[@]}" --branches --txt "$out/branches.txt"
gcovr -r "$objects" "${reports[@]}" --html-details "$out/index.html" --txt --print-summary \
	--fail-under-line 95 --fail-under-branch 90
echo "Details: $out/index.html"
