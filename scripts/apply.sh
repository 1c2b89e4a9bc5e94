#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Put the driver into a kernel's source tree, in place. The build systems call this.
# If a hook does not fit, the tree stays as it was. A second run updates the driver.
# usage: [DTR=y] apply.sh KSRC

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"
. "$TOP/scripts/hooks.sh"

tree=${1:-}
[ -r "$tree/$NOR/core.c" ] || die "name the kernel's source tree: make apply KSRC=..."
check_supported "$tree"

stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT

(cd "$tree" && cp --parents --no-preserve=mode "$NOR"/{core.c,Makefile,Kconfig} \
	drivers/spi/spi-mem.c "$stage")
(cd "$TOP" && cp -r --parents --no-preserve=mode "${DRIVER_FILES[@]}" "$stage")
write_features "$tree" >"$stage/$NOR/macronix/features.h"

if ! grep -q '^#include "macronix/hooks[.]h"' "$stage/$NOR/core.c"; then
	fix_lifetime "$stage"
	hook_core "$stage"
	hook_makefile "$stage"
	hook_kconfig "$stage"
fi
if [ "${DTR:-n}" = y ] && lacks_short_dtr_opcode "$stage"; then
	allow_short_dtr_opcode "$stage"
fi

copy_changed "$stage" "$tree"
say "the Macronix NOR driver is in $tree"
