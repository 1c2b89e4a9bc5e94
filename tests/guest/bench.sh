#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Print the benchmark's table, then the driver's size on ARM.

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../../scripts/lib.sh"

guest=$BUILD/guest/test-${KERNEL:-6.12}-mini
mkdir -p "$BUILD/log"

# run_plan FLAVOUR PLAN. CASE may well match nothing in one of the plans.
run_plan() {
	local log=$BUILD/log/$2

	BOOT_SECONDS=1800 GUEST_MIB=768 "$TOP/tests/guest/run.sh" "$1" "$TOP/tests/guest/plans/$2" >"$log" ||
		grep -q '^0 passed, 0 failed' "$log" || die "the benchmark failed; see $log"
}

run_plan mini bench
run_plan debian survey

printf '| %-11s | %-47s | %-17s | %-17s | %7s | %5s |\n' Part 'Work (simulated)' Stock Ours Limit Ratio
echo '|---|---|---|---|--:|--:|'
sed -n 's/^#|/|/p' "$guest"/logs/bench/*.ktap | sort -s -k2,2

echo
echo "The survey, with the worst ratio to stock first:"
sed -n 's/^#|/|/p' "$BUILD/log/survey" | sort -s -t '|' -k7,7gr

if grep -q ' job: ' "$guest"/logs/bench/*.ktap; then
	sed -n 's/^#|/|/p' "$guest"/logs/bench/*.ktap | "$TOP/tests/guest/chart.sh" >"$BUILD/jobs.svg"
	say "the chart of the jobs is in $BUILD/jobs.svg"
fi

echo
printf '| %-11s | %-15s | %-18s | %8s | %8s | %5s |\n' Part Controller 'MB/s (simulated)' Stock Ours Share
echo '|---|---|---|--:|--:|--:|'
sed -n 's/^#=//p' "$guest"/logs/bench/*.ktap | sort -s -k2,2

# added SECTION-PATTERN: the bytes that ours has over stock in those sections.
added() {
	arm-linux-gnueabihf-size -A "$guest"/root/modules/{ours,stock}.ko |
		awk -v pattern="$1" '/:$/ { sign = sign ? -1 : 1 } $1 ~ pattern { n += sign * $2 }
			END { print n }'
}

# The size of the state is the one figure that only the compiler knows.
driver=$guest/modules/drivers/mtd/spi-nor/macronix
header=$(cd "$TOP/drivers/mtd/spi-nor/macronix" && grep -rl --include='*.h' '^struct mx_nor {')
state=$(echo "#include \"$header\"
char state[sizeof(struct mx_nor)];" >"$driver/size.c" &&
	make -s -C "$BUILD/kernel-${KERNEL:-6.12}-mini/obj" M="$guest/modules" ARCH=arm \
		CROSS_COMPILE=arm-linux-gnueabihf- drivers/mtd/spi-nor/macronix/size.o &&
	arm-linux-gnueabihf-size "$driver/size.o" |
	awk 'END { print $3 }')
echo
echo "Added to spi-nor.ko: $(added '^[.]text') bytes of text, $(added '^[.]rodata') of constants."
echo "State per chip: $state bytes, and the character device."
