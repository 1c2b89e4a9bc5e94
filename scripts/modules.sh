#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Build spi-nor.ko and mxsim.ko in OUT, without writing to the kernel's trees.
# usage: modules.sh KDIR KSRC OUT [MAKE-ARG...]

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"

kdir=$1 ksrc=$2 out=$(realpath -m "$3")
shift 3

scan_crc() {
	awk '$2 == "spi_nor_scan" { print $1 }' "$1/Module.symvers" 2>/dev/null || true
}

"$TOP/scripts/compose.sh" "$kdir" "$ksrc" "$out"
make -C "$kdir" M="$out" -j"$JOBS" "$@" modules

# Controller drivers such as hisi-sfc import spi_nor_scan, and load only if its CRC is unchanged.
theirs=$(scan_crc "$kdir")
ours=$(scan_crc "$out")
[ -z "$theirs" ] || [ "$theirs" = "$ours" ] ||
	die "spi_nor_scan has the CRC $ours, but $theirs in the kernel:" \
		"KSRC is not the source that this kernel was built from"
