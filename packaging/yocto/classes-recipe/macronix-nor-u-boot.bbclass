# SPDX-License-Identifier: GPL-2.0
#
# Puts the Macronix NOR driver into U-Boot, after all of the recipe's own patches.
# In the recipe or its bbappend: inherit macronix-nor-u-boot

# A new version of the driver starts again from U-Boot's source.
do_unpack[file-checksums] += " \
    ${MACRONIX_NOR_DIR}/u-boot:True \
    ${MACRONIX_NOR_DIR}/drivers/mtd:True \
    ${MACRONIX_NOR_DIR}/include:True \
    ${MACRONIX_NOR_DIR}/scripts/u-boot-apply.sh:True \
    ${MACRONIX_NOR_DIR}/scripts/u-boot-hooks.sh:True \
    ${MACRONIX_NOR_DIR}/scripts/lib.sh:True \
"

do_patch[postfuncs] += "macronix_nor_u_boot_apply"
macronix_nor_u_boot_apply() {
	bash ${MACRONIX_NOR_DIR}/scripts/u-boot-apply.sh ${S}
}

# This also catches a recipe without a patch step, as under externalsrc. With UBOOT_CONFIG
# there are several builds, and only some of them may have SPI NOR flash.
do_configure[postfuncs] += "macronix_nor_u_boot_check"
macronix_nor_u_boot_check() {
	grep -qs '^CONFIG_SPI_NOR_MACRONIX=y' ${B}/.config ${B}/*/.config ||
		bbfatal "U-Boot lacks the Macronix NOR driver. It needs CONFIG_DM_SPI_FLASH and" \
			"CONFIG_SPI_FLASH_MACRONIX. Under externalsrc, run 'make apply UBOOT=${S}'."
}
