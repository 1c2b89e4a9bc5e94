# SPDX-License-Identifier: GPL-2.0
#
# Adds the Macronix NOR patches to a U-Boot 2025.01, after all of the recipe's own.
# In the recipe or its bbappend: inherit macronix-nor-u-boot

def macronix_nor_u_boot_patches(d):
    names = sorted(os.listdir(d.expand('${MACRONIX_NOR_DIR}/u-boot')))
    return ' '.join('file://' + name for name in names if name.endswith('.patch'))

FILESEXTRAPATHS:prepend := "${MACRONIX_NOR_DIR}/u-boot:"
SRC_URI:append = " ${@macronix_nor_u_boot_patches(d)}"
