# SPDX-License-Identifier: GPL-2.0
#
# Puts the Macronix NOR driver into a kernel, after all of the recipe's own patches.
# For any kernel recipe: KERNEL_CLASSES:append = " macronix-nor"

# "y" also makes the change to spi-mem that DTR reads need on some kernels.
MACRONIX_NOR_DTR ??= "n"
# "n" leaves /dev/mxnor-* out.
MACRONIX_NOR_CHARDEV ??= "y"

# A new version of the driver starts again from the kernel's source.
do_unpack[file-checksums] += " \
    ${MACRONIX_NOR_DIR}/drivers/mtd:True \
    ${MACRONIX_NOR_DIR}/include:True \
    ${MACRONIX_NOR_DIR}/scripts/apply.sh:True \
    ${MACRONIX_NOR_DIR}/scripts/hooks.sh:True \
    ${MACRONIX_NOR_DIR}/scripts/lib.sh:True \
"
do_unpack[vardeps] += "MACRONIX_NOR_DTR"

do_patch[postfuncs] += "macronix_nor_apply"
macronix_nor_apply() {
	DTR=${MACRONIX_NOR_DTR} bash ${MACRONIX_NOR_DIR}/scripts/apply.sh ${S}

	# Where the patches are commits, a changed file would put "-dirty" into the release.
	cd ${S}
	[ -e .git ] || return 0
	git add -f drivers/mtd/spi-nor drivers/spi/spi-mem.c \
		include/trace/events/mxnor.h include/uapi/mtd/mxnor.h
	git diff --cached --quiet && return 0
	date=$(git log -1 --format=%cd)
	GIT_COMMITTER_DATE="$date" git -c user.name="${PATCH_GIT_USER_NAME}" \
		-c user.email="${PATCH_GIT_USER_EMAIL}" commit -q --no-verify --date="$date" \
		-m "mtd: spi-nor: add the Macronix driver"
}

# The symbols default to y, but a defconfig may be applied on top of allnoconfig.
do_configure[postfuncs] += "macronix_nor_configure"
macronix_nor_configure() {
	${S}/scripts/config --file ${B}/.config --enable MTD_SPI_NOR_MACRONIX \
		--set-val MTD_SPI_NOR_MACRONIX_CHARDEV ${MACRONIX_NOR_CHARDEV}
	${KERNEL_CONFIG_COMMAND}

	grep -q '^CONFIG_MTD_SPI_NOR_MACRONIX=y' ${B}/.config ||
		bbfatal "The Macronix NOR driver needs CONFIG_MTD_SPI_NOR in the kernel's configuration."
}
