#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Put the kernel's SPI NOR core, our hooks and our files together in OUT.
# usage: compose.sh KDIR KSRC OUT    (KSRC may be empty)

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"
. "$TOP/scripts/hooks.sh"
. "$TOP/scripts/source.sh"

kdir=$1 out=$3 stage=$3.stage

check_kdir "$kdir"
source=$(find_source "$kdir" "$2" "$out.source")
check_supported "$source"

rm -rf "$stage"
mkdir -p "$stage/$NOR" "$out"
cp -r "$TOP"/{Kbuild,drivers,include} "$stage"
find "$source/$NOR/" -maxdepth 1 -name '*.[ch]' ! -name '*.mod.c' -exec cp -t "$stage/$NOR" {} +
# The drivers in controllers/ are separate modules, which we do not replace.
grep -v 'controllers/' "$source/$NOR/Makefile" >"$stage/$NOR/Makefile"
chmod -R u+w "$stage"
fix_lifetime "$stage"
hook_core "$stage"
hook_makefile "$stage"
write_features "$source" >"$stage/$NOR/macronix/features.h"

copy_changed "$stage" "$out"
rm -rf "$stage" "$out.source"
