#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Print Documentation/parts.md, with its table of parts made afresh from the driver's.

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"

parts=$TOP/drivers/mtd/spi-nor/macronix/core/parts page=$TOP/Documentation/parts.md

mkdir -p "$BUILD"
gcc -Wall -Werror -D_GNU_SOURCE -I"$TOP/include" -I"$parts" -o "$BUILD/parts-table" \
	"$TOP/scripts/parts-table.c" "$parts"/{families,layout,table}.c

sed '/^<!-- "make parts-table"/q' "$page"
echo
"$BUILD/parts-table"
echo
sed -n '/^<!-- End of the table/,$p' "$page"
