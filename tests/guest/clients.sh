# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Debian's own update clients, for the suite "clients". They are too large for every
# boot, and need a kernel with sockets, so they come in an archive of their own.

CLIENTS=(swupdate rauc flashrom)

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
	openssl cms -sign -binary -nosmimecap -outform DER -signer cert.pem -inkey key.pem \
		-in sw-description -out sw-description.sig
	printf '%s\n' sw-description{,.sig} "$1.img" | cpio --quiet -o -H crc >"$1.swu"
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
	rm key.pem
	date -u +%s >made
)

# Makes $GUEST/initrd-clients.
add_clients() {
	local dir=$BUILD/guest/clients packages

	if [ ! -f "$dir.cpio" ]; then
		say "fetching the update clients"
		mapfile -t packages < <(client_packages)
		unpack_packages stable "$dir" "${packages[@]}"
		rm -rf "${dir:?}"/{usr/share,usr/lib/*/gconv,etc}
		pack "$dir" >"$dir.tmp"
		mv "$dir.tmp" "$dir.cpio"
		rm -r "$dir"
	fi
	need_packages openssl
	make_updates "$GUEST/updates/clients"
	pack "$GUEST/updates" | cat "$dir.cpio" - "$GUEST/initrd" >"$GUEST/initrd-clients"
}
