#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Put the driver into a U-Boot source tree, in place. The build systems call this.
# If a hook does not fit, the tree stays as it was. A second run updates the driver.
# usage: u-boot-apply.sh TREE

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"
. "$TOP/scripts/u-boot-hooks.sh"

tree=${1:-}
check_u_boot "$tree"

stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT

add_u_boot_files "$tree" "$stage"
(cd "$tree" && cp --parents --no-preserve=mode "${U_BOOT_HOOKED[@]}" "$stage")
hook_u_boot "$stage"

copy_changed "$stage" "$tree"
say "the Macronix NOR driver is in $tree"
