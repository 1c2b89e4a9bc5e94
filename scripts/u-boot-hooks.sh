# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# What a U-Boot tree gets: our files, the driver's core, and the calls into them.

SF=drivers/mtd/spi
# The files of U-Boot that hook_u_boot changes.
# shellcheck disable=SC2034
U_BOOT_HOOKED=("$SF"/{Kconfig,Makefile,spi-nor-core.c} cmd/sf.c common/board_r.c)

# check_u_boot TREE
check_u_boot() {
	[[ -r $1/$SF/spi-nor-core.c && -r $1/cmd/sf.c ]] ||
		die "UBOOT=$1 is not the source tree of U-Boot"
	[ ! -e "$1/$SF/spi-nor-macronix.c" ] ||
		die "$1 has the four patches of release 1.1.0; drop those commits first"
}

# add_u_boot_files SOURCE TO: the new files for the U-Boot in SOURCE go under TO.
add_u_boot_files() {
	local dir=$2/$SF/macronix driver=$TOP/drivers/mtd/spi-nor/macronix

	mkdir -p "$dir/include/uapi/mtd" "$2/include"
	cp -r --no-preserve=mode "$TOP"/u-boot/* "$driver"/{core,objects.mk} "$dir"
	mv "$dir/env.h" "$dir/core"
	mv "$dir/macronix_nor.h" "$2/include"
	# The core uses this header's constants. Few of U-Boot's architectures have an ioctl.h.
	grep -v linux/ioctl.h "$TOP/include/uapi/mtd/mxnor.h" >"$dir/include/uapi/mtd/mxnor.h"
	{
		echo '/* SPDX-License-Identifier: GPL-2.0 */'
		echo '/* What this U-Boot offers, found by searching its source. */'
		! grep -q lmb_read_check "$1/cmd/sf.c" || echo '#define MX_HAVE_LMB_READ_CHECK 1'
	} >"$dir/features.h"
}

# include_header FILE
include_header() {
	insert "$1" after '^#include <log[.]h>' '#include <macronix_nor.h>'
}

# hook_u_boot_file TREE FILE: add to FILE the calls that u-boot/macronix_nor.h declares.
hook_u_boot_file() {
	local file=$1/$2

	case $2 in
	*/spi-nor-core.c)
		include_header "$file"
		insert "$file" after '^[[:space:]]info = spi_nor_read_id[(]nor[)];' \
			'\tinfo = macronix_nor_identify(nor, info);'
		insert "$file" after '^[[:space:]]mtd->writebufsize = ' \
			'\n\tmacronix_nor_attach(nor, &params);'
		;;
	*/sf.c)
		include_header "$file"
		insert "$file" before 'else if [(]strcmp[(]cmd, "erase"[)] == 0[)]' \
			'\telse if (CONFIG_IS_ENABLED(SPI_NOR_MACRONIX) && !strcmp(cmd, "otpread"))
\t\tret = macronix_nor_do_otpread(flash, argc, argv);'
		insert "$file" before '"sf update addr offset' '#ifdef CONFIG_SPI_NOR_MACRONIX
\t"sf otpread addr offset len\t\t- read from the OTP area to memory\\n"
#endif'
		# In 2023.01, "sf erase" asks for locks up to the end of the chip, not of its range.
		sed -i '/^static int do_spi_flash_erase/,/^}/s/\(is_unlocked(flash, offset,\) len)/\1 size)/' "$file"
		;;
	*/board_r.c)
		include_header "$file"
		insert "$file" after '^[[:space:]]image_load_addr = env_get_ulong[(]' \
			'\n\tif (CONFIG_IS_ENABLED(SPI_NOR_MACRONIX_OTP_ENV))\n\t\tmacronix_nor_set_env();'
		;;
	*/Kconfig)
		insert "$file" before '^config SPI_FLASH_SPANSION$' "source \"$SF/macronix/Kconfig\"\n"
		;;
	*/Makefile)
		# SPL and TPL are built with CONFIG_SPL_BUILD, or since 2025.01 with CONFIG_XPL_BUILD.
		# shellcheck disable=SC2016
		insert "$file" after '^obj-.* [+]= spi-nor[.]o' \
			'ifeq ($(CONFIG_SPL_BUILD)$(CONFIG_XPL_BUILD),)
obj-$(CONFIG_SPI_NOR_MACRONIX) += macronix/
endif'
		;;
	esac
}

# hook_u_boot TREE: hook each file that is not hooked yet. A build system that copies from a
# developer's tree replaces only the files that have changed there.
hook_u_boot() {
	local file

	for file in "${U_BOOT_HOOKED[@]}"; do
		grep -qE 'macronix(_nor[.]h|/)' "$1/$file" || hook_u_boot_file "$1" "$file"
	done
}
