#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Boot the guests of a plan, print their KTAP, and count the results.
# usage: run.sh FLAVOUR PLAN [GUEST-WORD...]
# The environment's KERNEL or KSRC, SUITE, CASE, SEED and LATE_MS narrow or vary the run.

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../../scripts/lib.sh"
. "$TOP/tests/guest/clients.sh"
. "$TOP/tests/guest/assemble.sh"
. "$TOP/tests/report.sh"

flavour=$1 plan=$2 words=${*:3}
kernel=${KERNEL:-6.12} limit=${BOOT_SECONDS:-1200}
[ -z "${KSRC:-}" ] || kernel=$(own_kernel "$KSRC")

# Only 6.12 is tested on Debian's binary; the others are built from source.
[ "$flavour" != debian ] || [ "$kernel" = 6.12 ] || flavour=mini

# The plan, with "include FILE" replaced by the plan of that name beside it.
plan_lines() {
	awk -v dir="$(dirname "$plan")" '$1 == "include" { system("cat " dir "/" $2); next } 1' "$plan"
}

# run_boot LOG SUITE BOARD "WORD..."
run_boot() {
	local board=$3 more=() start=$SECONDS

	if [ "$board" = host ]; then
		# One job, as for a guest. A run that broke off before it could count is a failure.
		JOBS=1 SUITE='' "$TOP/tests/host/run.sh" >"$1" 2>&1 || grep -q ' skipped$' "$1" ||
			echo "not ok 1 host: the program could not be built" >>"$1"
		grep -vE '^FAILED: | skipped$' "$1" >"$1.ktap"
		flock "$logs" cat "$1.ktap"
		return
	elif [ "$board" = virt-dt ]; then
		board=virt
		more=(-dtb "$GUEST/virt.dtb")
	elif [ "$board" = virt-clients ]; then
		board=virt
		[ "$flavour" != debian ] || more=(-initrd "$GUEST/initrd-clients" -m "${GUEST_MIB:-384}")
	fi
	boot "$limit" "$board" "RUN=/in-guest SUITE=$2 SEED=${SEED:-1} LATE_MS=${LATE_MS:-0} $words $4 \
		CASE=${CASE:-} panic_on_warn=1 panic_print=0x20 log_buf_len=1M" "${more[@]}" >"$1"
	judge "$1" "$2 on $3${4:+ $4}" $((SECONDS - start)) >"$1.ktap"
	flock "$logs" cat "$1.ktap"
}

test_guest test "$kernel" "$flavour"
logs=$GUEST/logs/$(basename "$plan")
rm -rf "$logs"
mkdir -p "$logs"

number=0
while read -r suite board extra; do
	[[ $suite != \#* && ,$suite, == *,${SUITE:-$suite},* ]] || continue
	suite=${SUITE:-$suite}
	# The host's suites do not depend on the kernel.
	[[ $flavour = debian || $board != host ]] || continue
	# The checkers are for the simulator's suites; the Aspeed boards would only add time.
	[[ $flavour != debug || $board != ast2600* ]] || continue
	[[ $flavour != arm64* || $board != ast2600* ]] || continue
	[[ $flavour != debian || $board != virt-clients ]] || add_clients
	# "wait -n" also returns for a boot that ended earlier, so count again.
	while [ "$(jobs -pr | wc -l)" -ge "$JOBS" ]; do
		wait -n
	done
	number=$((number + 1))
	run_boot "$logs/$number-${suite%%,*}" "$suite" "$board" "$extra" &
done < <(plan_lines)
wait

[ $number -gt 0 ] || die "no suite is called '${SUITE:-}'; $plan lists them"
count "$logs"/*.ktap
