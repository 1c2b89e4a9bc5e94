#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Carries a backup and a password between big-endian MIPS and little-endian ARM. Prints KTAP.

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../../scripts/lib.sh"
. "$TOP/scripts/rig/guest.sh"
. "$TOP/tests/report.sh"

out=$BUILD/guest/carry

# run_on FLAVOUR [PARCEL]: run carry-in-guest, and leave its console in $out/console.
run_on() (
	begin_guest test 6.12 "$1"
	install "$TOP/tests/guest/carry-in-guest" "$GUEST/root"
	[ -z "${2:-}" ] || cp "$2" "$GUEST/root/parcel"
	finish_guest
	GUEST_MIB=256 boot 600 virt RUN=/carry-in-guest >"$out/console"
	grep -v '^parcel: ' "$out/console"
	grep -qx carried "$out/console"
)

# carry FROM TO: both are kernel flavours.
carry() {
	run_on "$1"
	sed -n 's/^parcel: //p' "$out/console" >"$out/parcel"
	run_on "$2" "$out/parcel"
}

mkdir -p "$out"
{
	echo "KTAP version 1"
	check carry.backup_and_password_from_mips_to_arm carry mips debian
	check carry.backup_and_password_from_arm_to_mips carry debian mips
	echo "1..${CASES:-0}"
} | tee "$out/ktap"
count "$out/ktap"
