# SPDX-License-Identifier: GPL-2.0

SUMMARY = "Locks, OTP and provisioning for Macronix serial NOR flash"
DESCRIPTION = "mxnor shows and changes what the MTD ioctls cannot, on the chips \
that the kernel's Macronix NOR driver has taken."
SECTION = "base"
LICENSE = "GPL-2.0-only"
LIC_FILES_CHKSUM = "file://COPYING;md5=b234ee4d69f5fce4486a80fdaf4a4263"

# dtc supplies libfdt. On Yocto 5.0, libconfig is in meta-oe.
DEPENDS = "dtc json-c libconfig nettle"

PV = "${@oe.utils.read_file(d.expand('${MACRONIX_NOR_DIR}/VERSION'))}"

FILESEXTRAPATHS:prepend := "${MACRONIX_NOR_DIR}:"
SRC_URI = " \
    file://COPYING;subdir=${BP} \
    file://VERSION;subdir=${BP} \
    file://drivers/mtd/spi-nor/macronix/core;subdir=${BP} \
    file://include;subdir=${BP} \
    file://tools;subdir=${BP} \
"

inherit bash-completion systemd

# The unit needs a board file, so the product's own recipe has to enable it.
SYSTEMD_SERVICE:${PN} = "mxnor-verify.service"
SYSTEMD_AUTO_ENABLE:${PN} = "disable"

B = "${WORKDIR}/build"

do_configure[noexec] = "1"

do_compile() {
	oe_runmake -C ${S}/tools OUT=${B} ${B}/mxnor
}

do_install() {
	install -D -m 755 ${B}/mxnor ${D}${sbindir}/mxnor
	install -D -m 644 ${S}/tools/mxnor/mxnor.8 ${D}${mandir}/man8/mxnor.8
	install -D -m 644 ${S}/tools/mxnor/mxnor.bash ${D}${datadir}/bash-completion/completions/mxnor
	install -D -m 644 -t ${D}${systemd_system_unitdir} ${S}/tools/mxnor/mxnor-verify.service
}
