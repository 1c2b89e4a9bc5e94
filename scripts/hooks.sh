# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# The changes that the driver needs in a kernel's own files. Each is found by a search, and
# not by a patch's context, so that one script fits many releases and vendor trees.

NOR=drivers/mtd/spi-nor
# The files that are copied into a kernel tree. They have the same paths there as here.
# shellcheck disable=SC2034
DRIVER_FILES=("$NOR"/{macronix,lifetime.c,lifetime.h} include/{trace/events,uapi/mtd}/mxnor.h)

# check_supported SOURCE: stop on a kernel that the driver has not been ported to.
check_supported() {
	sed -n '/^struct flash_info {/,/^};/p' "$1/$NOR/core.h" | grep -F '*fixups;' >/dev/null ||
		die "this kernel's struct flash_info has no 'fixups', as in Linux 7.4 and later." \
			"The driver supports Linux 6.1 to 7.3, and nothing was changed." \
			"$NOR/macronix/compat.h lists what a port has to change."
}

# fix_lifetime TREE: fix a bug of the SPI NOR core, in which unbinding frees a device that is open.
fix_lifetime() {
	local core=$1/$NOR/core.c

	insert "$core" after '^#include "core[.]h"' '#include "lifetime.h"'
	insert "$core" instead 'nor = devm_kzalloc[(].*sizeof[(][*]nor[)], GFP_KERNEL[)]' \
		'nor = spi_nor_alloc(&spi->dev)'
	insert "$core" before 'return mtd_device_register[(]' \
		'\tret = spi_nor_guard(nor);\n\tif (ret)\n\t\treturn ret;\n'
	insert "$core" after 'spi_mem_driver_unregister[(]' '\tspi_nor_lifetime_exit();'
	sed -i '/^spi-nor-objs[[:space:]]*:=/s/$/ lifetime.o/' "$1/$NOR/Makefile"
	grep -q 'lifetime[.]o$' "$1/$NOR/Makefile" || die "cannot add lifetime.o to $NOR/Makefile"
}

# hook_core TREE, after fix_lifetime: add the calls that macronix/hooks.h declares.
hook_core() {
	local core=$1/$NOR/core.c

	insert "$core" after '^#include "lifetime[.]h"' '#include "macronix/hooks.h"'
	insert "$core" after '^[[:space:]]info = spi_nor_get_flash_info[(]' \
		'\tinfo = macronix_nor_refine(nor, info);'
	insert "$core" before 'info = macronix_nor_refine[(]' \
		'\tif (macronix_nor_recover(nor, info))\n\t\tinfo = spi_nor_get_flash_info(nor, name);'
	insert "$core" before '^[[:space:]]if [(]nor->flags & SNOR_F_SOFT_RESET[)]' \
		'\tmacronix_nor_detach(nor);'
	insert "$core" before 'rdesc = devm_spi_mem_dirmap_create[(]' \
		'\tmacronix_nor_read_template(nor, op);'
	insert "$core" before 'ret = spi_nor_guard[(]' '\tmacronix_nor_attach(nor);'
	insert "$core" instead 'mtd_device_register[(]&nor->mtd,' 'macronix_nor_register(nor,'
	insert "$core" after '[.]dev_groups = spi_nor_sysfs_groups' '\t\t\t.pm = MACRONIX_NOR_PM_OPS,'
}

# hook_makefile TREE
hook_makefile() {
	insert "$1/$NOR/Makefile" after '[+]= macronix[.]o' \
		"include \$(or \$(wildcard \$(src)/macronix/objects.mk),\$(srctree)/\$(src)/macronix/objects.mk)"
}

# write_features SOURCE: print features.h for that kernel. Each row below has the name of a
# macro, and the file and pattern that show whether the kernel has that feature.
write_features() {
	local name file pattern

	echo '/* SPDX-License-Identifier: GPL-2.0 */'
	echo '/* What this kernel offers, found by searching its source. See compat.h. */'
	while read -r name file pattern; do
		[ -r "$1/$file" ] || die "$1 lacks $file"
		if grep -qE -- "$pattern" "$1/$file"; then
			echo "#define MX_HAVE_$name 1"
		fi
	done <<-EOF
		SNOR_ID		$NOR/core.h		define SNOR_ID\\(
		NOR_ID		include/linux/mtd/spi-nor.h	u8[[:space:]]+\\*id;
		PARSE_SFDP	$NOR/core.h		bool parse_sfdp
		INT_LATE_INIT	$NOR/core.h		int \\(\\*late_init\\)
		PREP_AND_LOCK	$NOR/core.h		spi_nor_prep_and_lock
		OP_CLOCK	include/linux/spi/spi-mem.h	per_op_freq
		SHORT_DTR_OPCODE	drivers/spi/spi-mem.c	if \\(op->cmd.dtr &&
		PRIMARY_TEMPLATE	include/linux/spi/spi-mem.h	primary_op_tmpl
		BANKS		include/linux/mtd/spi-nor.h	curbank
		MINOR_ERASE	include/linux/mtd/mtd.h	erasesize_minor
		GET_CSGPIOD	include/linux/spi/spi.h	spi_get_csgpiod
		FSL_QSPI_RECLOCK	drivers/spi/spi-fsl-qspi.c	selected_freq
		NXP_FSPI_RECLOCK	drivers/spi/spi-nxp-fspi.c	pre_op_rate
	EOF
}

# lacks_short_dtr_opcode TREE: does its spi-mem refuse a one-byte opcode before DTR phases?
# TREE must already have its features.h.
lacks_short_dtr_opcode() {
	! grep -q SHORT_DTR_OPCODE "$1/$NOR/macronix/features.h"
}

# allow_short_dtr_opcode TREE: make the change to spi-mem that DTR=y asks for.
allow_short_dtr_opcode() {
	insert "$1/drivers/spi/spi-mem.c" instead 'if [(]op->cmd[.]nbytes != 2[)]' \
		'if (op->cmd.dtr && op->cmd.nbytes != 2)'
	echo '#define MX_HAVE_SHORT_DTR_OPCODE 1' >>"$1/$NOR/macronix/features.h"
}

# hook_kconfig TREE
hook_kconfig() {
	insert "$1/$NOR/Kconfig" before '^source ".*/controllers/Kconfig"' \
		"source \"$NOR/macronix/Kconfig\""
}

# Print the names of the real parts in the driver's table. Those end in a digit and one letter;
# the other names stand for groups of parts that look alike.
part_names() {
	find "$TOP/$NOR/macronix" -path '*/parts/*.c' -exec cat {} + |
		sed -n 's/.*[.]name = "\([a-z0-9]*[0-9][a-z]\)".*/\1/p' | sort -u | grep . ||
		die "found no part in the driver's table"
}

# add_binding TREE: add our binding, and refer to it from jedec,spi-nor.yaml, which would
# otherwise reject our properties and part names.
add_binding() {
	local dir=Documentation/devicetree/bindings/mtd compatibles

	compatibles=$(part_names | sed 's/^/              - macronix,/')
	insert "$1/$dir/jedec,spi-nor.yaml" after '- issi,is25lp016d$' "$compatibles"

	cp "$TOP/$dir/macronix,spi-nor.yaml" "$1/$dir"
	insert "$1/$dir/jedec,spi-nor.yaml" after '^allOf:' "  - \$ref: macronix,spi-nor.yaml#"
}

# add_ioctl_range TREE
add_ioctl_range() {
	insert "$1/Documentation/userspace-api/ioctl/ioctl-number.rst" after \
		"^'M' +00-0F +drivers/video/fsl-diu-fb" "'M'   A0-BF  uapi/mtd/mxnor.h"
}

# add_maintainer TREE "NAME <EMAIL>"
add_maintainer() {
	insert "$1/MAINTAINERS" before '^MAILBOX API$' "MACRONIX SPI NOR DRIVER
M:\t$2
L:\tlinux-mtd@lists.infradead.org
S:\tMaintained
F:\tDocumentation/devicetree/bindings/mtd/macronix,spi-nor.yaml
F:\tDocumentation/driver-api/mtd/macronix-nor.rst
F:\t$NOR/macronix/
F:\tinclude/trace/events/mxnor.h
F:\tinclude/uapi/mtd/mxnor.h
"
}
