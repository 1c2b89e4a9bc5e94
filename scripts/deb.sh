#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Build the DKMS and mxnor packages in $BUILD/deb.

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"

out=$BUILD/deb version=$(cat "$TOP/VERSION")

need_packages build-essential debhelper dh-dkms libjson-c-dev nettle-dev libconfig-dev libfdt-dev
rm -rf "$out"
mkdir -p "$out/source"
cp -r "$TOP"/{Kbuild,Makefile,VERSION,drivers,include,scripts,tools,packaging/debian} "$out/source"
cat >"$out/source/debian/changelog" <<EOF
macronix-nor ($version) unstable; urgency=medium

  * Release $version.

 -- $(sed -n 's/^Maintainer: //p' "$out/source/debian/control")  $(date -R)
EOF

(cd "$out/source" && DEB_BUILD_OPTIONS=noautodbgsym quietly "$BUILD/log/deb" \
	dpkg-buildpackage --build=binary --no-sign)
rm -r "$out/source"
ls "$out"/*.deb
