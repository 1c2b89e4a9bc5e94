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

# make_update DIR: DIR/update.swu, which puts DIR/new.img into the partition "boot".
# Debian's SWUpdate takes only signed updates.
make_update() (
	cd "$1" || exit
	seq 100000 | head -c 20000 >new.img || true
	cat >sw-description <<-EOF
		software = {
			version = "1.0";
			hardware-compatibility = [ "1" ];
			images = ({
				filename = "new.img";
				mtdname = "boot";
				type = "flash";
				sha256 = "$(sha256sum new.img | cut -d ' ' -f 1)";
			});
		};
	EOF
	quietly "$BUILD/log/openssl" openssl req -x509 -newkey rsa:2048 -nodes -days 36500 \
		-subj /CN=test -addext keyUsage=digitalSignature \
		-addext extendedKeyUsage=emailProtection -keyout key.pem -out cert.pem
	openssl cms -sign -binary -nosmimecap -outform DER -signer cert.pem -inkey key.pem \
		-in sw-description -out sw-description.sig
	printf '%s\n' sw-description{,.sig} new.img | cpio --quiet -o -H crc >update.swu
	rm key.pem
	date -u +%s >made
)

# Makes $GUEST/initrd-clients.
add_clients() {
	local dir=$BUILD/guest/clients packages

	if [ ! -f "$dir.cpio" ]; then
		say "fetching the update clients"
		need_packages openssl
		mapfile -t packages < <(client_packages)
		unpack_packages stable "$dir" "${packages[@]}"
		rm -rf "${dir:?}"/{usr/share,usr/lib/*/gconv,etc}
		mkdir "$dir/clients"
		make_update "$dir/clients"
		pack "$dir" >"$dir.tmp"
		mv "$dir.tmp" "$dir.cpio"
		rm -r "$dir"
	fi
	cat "$dir.cpio" "$GUEST/initrd" >"$GUEST/initrd-clients"
}
