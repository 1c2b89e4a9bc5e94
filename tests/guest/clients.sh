# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Debian's own update clients, for the suite "clients". They are too large for every
# boot, and need a kernel with sockets, so they come in an archive of their own.

# "rauc install" talks to its service over D-Bus.
CLIENTS=(swupdate rauc flashrom dbus-daemon)
EXAMPLES=$TOP/tools/mxnor/examples

# The clients, and the libraries among all that they depend on.
client_packages() {
	guest_apt stable apt-get install --simulate --no-install-recommends "${CLIENTS[@]}" |
		awk '$1 == "Inst" && $2 ~ /^z?lib/ { print $2 }'
	printf '%s\n' "${CLIENTS[@]}"
}

# make_update NAME BYTES: NAME.swu, which puts NAME.img into the partition "boot".
make_update() {
	seq 100000 | head -c "$2" >"$1.img" || true
	cat >sw-description <<-EOF
		software = {
			version = "1.0";
			hardware-compatibility = [ "1" ];
			images = ({
				filename = "$1.img";
				mtdname = "boot";
				type = "flash";
				sha256 = "$(sha256sum "$1.img" | cut -d ' ' -f 1)";
			});
		};
	EOF
	pack_update "$1.swu" "$1.img"
}

# sign FILE: print its detached signature.
sign() {
	openssl cms -sign -binary -nosmimecap -outform DER -signer cert.pem -inkey key.pem -in "$1"
}

# pack_update OUT FILE...: with the sw-description of this directory.
pack_update() {
	sign sw-description >sw-description.sig
	printf '%s\n' sw-description{,.sig} "${@:2}" | cpio --quiet -o -H crc >"$1"
}

# sealed.swu and sealed.raucb, from mxnor's examples as they stand, with new.img as boot.img.
make_examples() {
	local name digest

	rm -rf bundle
	mkdir bundle
	cp new.img bundle/boot.img
	cp "$EXAMPLES"/{boot.board,rauc/*} bundle
	cp bundle/boot.{img,board} "$EXAMPLES"/swupdate/* .
	for name in boot.img boot.board update-boot; do
		sed -i "s/@$name@/$(sha256sum $name | cut -d ' ' -f 1)/" sw-description
	done
	pack_update sealed.swu boot.img boot.board update-boot

	# What "rauc bundle" makes: the digest in the manifest, a squashfs, its signature and that length.
	digest=$(sha256sum boot.img | cut -d ' ' -f 1)
	printf 'sha256=%s\nsize=%s\n' "$digest" "$(stat -c %s boot.img)" >>bundle/manifest.raucm
	mksquashfs bundle sealed.raucb -noappend -all-root -quiet -no-progress
	sign sealed.raucb >signature
	perl -e 'print pack "Q>", -s "signature"' | cat signature - >>sealed.raucb
}

# make_updates DIR. Debian's SWUpdate takes only signed ones.
make_updates() (
	mkdir -p "$1"
	cd "$1" || exit
	quietly "$BUILD/log/openssl" openssl req -x509 -newkey rsa:2048 -nodes -days 36500 \
		-subj /CN=test -addext keyUsage=digitalSignature \
		-addext extendedKeyUsage=emailProtection -keyout key.pem -out cert.pem
	make_update new 20000
	make_update large 200000
	make_examples
	rm key.pem
	date -u +%s >made
)

# Makes $GUEST/initrd-clients.
add_clients() {
	local dir=$BUILD/guest/update-clients packages

	if [ ! -f "$dir.cpio" ]; then
		say "fetching the update clients"
		mapfile -t packages < <(client_packages)
		unpack_packages stable "$dir" "${packages[@]}"
		rm -rf "${dir:?}"/{usr/share,usr/lib/*/gconv,etc}
		pack "$dir" >"$dir.tmp"
		mv "$dir.tmp" "$dir.cpio"
		rm -r "$dir"
	fi
	need_packages openssl squashfs-tools
	make_updates "$GUEST/updates/clients"
	pack "$GUEST/updates" | cat "$dir.cpio" - "$GUEST/initrd" >"$GUEST/initrd-clients"
}
