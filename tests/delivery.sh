#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The ways in which the driver reaches a board, each tried for real. Prints KTAP.
# The DKMS case makes a Debian root of its own, and so needs root or sudo.

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../scripts/lib.sh"
. "$TOP/scripts/hooks.sh"
. "$TOP/scripts/rig/guest.sh"
. "$TOP/scripts/rig/u-boot.sh"
. "$TOP/tests/report.sh"

out=$BUILD/delivery kernel=${KERNEL:-6.12} version=$(cat "$TOP/VERSION")
identity=(-c user.name=Test -c user.email=test@example.org)

# refuses "TEXT" MAKE-ARG...
refuses() {
	local text=$1
	shift

	make -s BUILD="$out/refused" "$@" >"$out/message" 2>&1 && return 1
	cat "$out/message"
	grep -qF -- "$text" "$out/message"
}

modules_names_each_cause() {
	local kdir=$BUILD/kernel-6.12-debian/obj fake=$out/fake source=$BUILD/linux-6.12

	provide_kernel 6.12 debian
	kernel_source 6.1
	mkdir -p "$fake"/{kdir,tree}
	refuses "not a configured kernel build directory" modules KDIR="$fake/kdir"
	refuses "has no drivers/mtd/spi-nor/core.c" modules KDIR="$kdir" KSRC="$fake/tree"
	refuses "the source is Linux 6.1." modules KDIR="$kdir" KSRC="$BUILD/linux-6.1"

	(cd "$source" && cp -r --parents Makefile drivers/{mtd/spi-nor,spi} include/linux/{mtd,spi} "$fake/tree")
	sed -i 's/spi_nor_get_flash_info/spi_nor_renamed/' "$fake/tree/drivers/mtd/spi-nor/core.c"
	refuses "matches 0 lines" modules KDIR="$kdir" KSRC="$fake/tree"

	# As Linux 7.4 has it.
	sed -i '/^struct flash_info {/,/^};/{/fixups;/d}' "$fake/tree/drivers/mtd/spi-nor/core.h"
	refuses "supports Linux 6.1 to 7.3" modules KDIR="$kdir" KSRC="$fake/tree"
	refuses "supports Linux 6.1 to 7.3" apply KSRC="$fake/tree"
	refuses "supports Linux 6.1 to 7.3" patches KSRC="$fake/tree"

	cp -r "$kdir/include" "$fake/kdir"
	sed -i 's/\(LINUX_VERSION_PATCHLEVEL\) .*/\1 99/' "$fake/kdir/include/generated/uapi/linux/version.h"
	refuses "found no source for Linux 6.99" modules KDIR="$fake/kdir"
	sed -i 's/^CONFIG_MTD_SPI_NOR=m/CONFIG_MTD_SPI_NOR=y/' "$fake/kdir/include/config/auto.conf"
	refuses "built into this kernel, so no module can replace it. Use 'make patches'" \
		modules KDIR="$fake/kdir"
}

installs_and_leaves_the_kernel_alone() {
	local make=(make -s BUILD="$out/build" "${KERNEL_MAKE[@]}")

	provide_kernel 6.12 debian
	make+=(KDIR="$KERNEL_DIR/obj")
	touch "$out/before"
	"${make[@]}" modules_install INSTALL_MOD_PATH="$out/a"
	"${make[@]}" modules_install install board-check DESTDIR="$out/b" PREFIX=/usr
	[ -z "$(find "$KERNEL_DIR" "$BUILD/linux-6.12" -newer "$out/before" | tee -a /dev/stderr)" ]

	ls "$out"/{a,b}/lib/modules/*/updates/drivers/mtd/spi-nor/spi-nor.ko*
	ls "$out"/b/usr/{sbin/mxnor,share/man/man8/mxnor.8,include/mtd/mxnor.h}
	readelf -h "$out/b/usr/sbin/mxnor" | grep 'Machine: *ARM'
	readelf -d "$out"/build/tools-*/board-check | grep 'no dynamic section'
}

# start_series TREE: a copy of the kernel's source in git, and the patches for it.
start_series() {
	local source=$BUILD/linux-$kernel

	need_packages "${KERNEL_TOOLS[@]}" "${GUEST_TOOLS[@]}" git
	kernel_source "$kernel"
	make -s patches KSRC="$source" DTR=y

	cp -r --link "$(realpath "$source")" "$1"
	git -C "$1" init -q
	git -C "$1" add -f drivers/{mtd,spi/spi-mem.c} fs/ubifs Documentation/{devicetree/bindings,driver-api}/mtd \
		Documentation/userspace-api/ioctl MAINTAINERS
	git -C "$1" "${identity[@]}" commit -q -m base
}

# builds_clean TREE: the tree's spi-nor, with W=1.
builds_clean() {
	local dir=$out/step options=(CONFIG_MTD_SPI_NOR_MACRONIX{,_CHARDEV})

	rm -rf "$dir"
	mkdir -p "$dir/include"
	(cd "$1" && git ls-files "$NOR" include | grep -v controllers/ | xargs cp -p --parents -t "$dir")
	sed -i /controllers/d "$dir/$NOR/Makefile"
	make -s -C "$KERNEL_DIR/obj" M="$dir/$NOR" "${KERNEL_MAKE[@]}" -j"$JOBS" W=1 "${options[@]/%/=y}" \
		KCFLAGS="-g0 -Werror -I$dir/include ${options[*]/#/-D}" modules
}

# take PATCH TREE
take() {
	git -C "$2" "${identity[@]}" am --whitespace=error "$1"
	grep -qx 'Upstream-Status: Pending' "$1"
	! grep '^Signed-off-by' "$1"
}

each_patch_builds() {
	local tree=$out/series patch

	# This case always uses 6.12, because Debian's binary of it needs no build.
	kernel=6.12
	start_series "$tree"
	provide_kernel $kernel debian
	git -C "$tree" branch stock

	for patch in "$BUILD"/patches/*.patch; do
		take "$patch" "$tree"
		git -C "$tree" diff --quiet HEAD^ -- "$NOR/core.c" || builds_clean "$tree"
	done
	diff -r -x features.h "$NOR/macronix" "$tree/$NOR/macronix"
	grep -q macronix_nor_attach "$out/step/$NOR/spi-nor.ko"

	for patch in "$BUILD"/patches/fixes/*.patch; do
		git -C "$tree" reset -q --hard stock
		take "$patch" "$tree"
		builds_clean "$tree"
	done
}

# The build systems use "make apply", which must give the kernel that the series gives.
apply_matches_the_series() {
	local patched=$out/patched applied=$out/applied path

	start_series "$patched"
	git -C "$patched" "${identity[@]}" am -q "$BUILD"/patches/*.patch
	cp -r --link "$(realpath "$BUILD/linux-$kernel")" "$applied"
	make -s apply KSRC="$applied" DTR=y
	touch "$out/applied-once"
	make -s apply KSRC="$applied" DTR=y
	[ -z "$(find "$applied" -newer "$out/applied-once" | tee -a /dev/stderr)" ]
	for path in drivers/{mtd,spi} include; do
		diff -r "$patched/$path" "$applied/$path"
	done

	# Where a hook does not fit, nothing changes.
	rm -r "$applied"
	cp -r --link "$(realpath "$BUILD/linux-$kernel")" "$applied"
	sed -i 's/spi_nor_sysfs_groups/renamed_groups/' "$applied/$NOR/core.c"
	touch "$out/applied-once"
	refuses "matches 0 lines" apply KSRC="$applied"
	[ -z "$(find "$applied" -newer "$out/applied-once" | tee -a /dev/stderr)" ]
}

# The same for U-Boot, on Debian's oldest and newest. "make test-board" builds and boots the result.
u_boot_apply_matches_the_series() {
	local patched=$out/u-boot-patched applied=$out/u-boot-applied release

	for release in 2023.01 2025.01; do
		u_boot_source $release
		rm -rf "$patched" "$applied"
		mkdir "$patched"
		(cd "$U_BOOT_DIR/source" && cp --parents "${U_BOOT_HOOKED[@]}" "$patched")
		cp -r "$patched" "$applied"

		git -C "$patched" init -q
		git -C "$patched" add -A
		git -C "$patched" "${identity[@]}" commit -q -m base
		make -s patches UBOOT="$patched"
		git -C "$patched" "${identity[@]}" am --whitespace=error "$BUILD"/patches/u-boot/*.patch

		# Where a hook does not fit, nothing changes.
		sed -i 's/image_load_addr = /renamed = /' "$applied/common/board_r.c"
		refuses "cannot hook into board_r.c" apply UBOOT="$applied"
		grep -r macronix_nor "$applied" && return 1

		# A second run hooks only the file that has been replaced since the first.
		cp "$U_BOOT_DIR/source/common/board_r.c" "$applied/common"
		make -s apply UBOOT="$applied"
		cp "$U_BOOT_DIR/source/cmd/sf.c" "$applied/cmd"
		make -s apply UBOOT="$applied"
		diff -r -x .git "$patched" "$applied"
	done
}

patched_kernel_boots_from_the_flash() {
	local tree=$out/linux root=$out/rootfs

	need_packages mtd-utils
	start_series "$tree"
	provide_userland
	git -C "$tree" "${identity[@]}" am --whitespace=error "$BUILD"/patches/*.patch
	KERNEL_DIR=$out/kernel GUEST=$out
	build_kernel "$tree" "$KERNEL_DIR" "mini builtin"
	grep -i warning "$KERNEL_DIR/build.log" && return 1

	cp -a "$BUILD/guest/debian" "$root"
	add_programs "$root"
	cat >"$root/init" <<-'EOF'
		#!/bin/busybox sh
		/bin/busybox --install -s /bin
		mount -t sysfs sysfs /sys
		mount -t proc proc /proc
		mxnor info /dev/mtd0
		grep ' / ' /proc/mounts
		cat /note
		echo "written on the last boot" >/note
		mount -o remount,ro /
		stty onlcr
		reboot -f
	EOF
	/usr/sbin/mkfs.jffs2 -l -e 64 -r "$root" --pad=$((128 << 20)) -o "$out/flash"
	dtc -q -o "$GUEST/ast2600.dtb" "$TOP/dts/test-ast2600.dts"
	for _ in first second; do
		boot 300 ast2600:mx66l1g45g:w25q256 "root=mtd:fmc rootfstype=jffs2 rw init=/init" \
			-drive "file=$out/flash,if=mtd,format=raw" | tee "$out/console"
	done
	grep -x 'part  *mx66l1g45g' "$out/console"
	grep ' / jffs2 rw' "$out/console"
	grep -x 'written on the last boot' "$out/console"
}

# Boots the root's own kernel and modules, and prints what "modprobe spi-nor" loads.
modprobe_in_guest() {
	local root=$1 guest=$out/x86 release

	release=$(ls "$root/lib/modules")
	rm -rf "$guest"
	mkdir -p "$guest"/{bin,sys,"lib/modules/$release"}
	cp "$root/bin/busybox" "$guest/bin"
	(cd "$root/lib/modules/$release" && find . \( -name 'modules.*' -o -path '*/mtd/*.ko*' \
		-o -path './updates/*.ko*' \) -exec cp --parents -t "$guest/lib/modules/$release" {} +)
	cat >"$guest/init" <<-'EOF'
		#!/bin/busybox sh
		/bin/busybox --install -s /bin
		mount -t sysfs sysfs /sys
		modprobe spi-nor
		[ -d /sys/bus/spi/drivers/spi-nor ] && echo "loaded: stock"
		[ -f /sys/module/spi_nor/parameters/macronix_one_time ] && echo "loaded: ours"
		stty onlcr
		reboot -f
	EOF
	chmod +x "$guest/init"
	pack "$guest" >"$guest.cpio"
	timeout 300 qemu-system-x86_64 -m 512 -nic none -display none -serial stdio -no-reboot \
		-kernel "$root/boot/vmlinuz-$release" -initrd "$guest.cpio" \
		-append "console=ttyS0 quiet panic=-1" </dev/null | tr -d '\r' | tee -a /dev/stderr |
		sed -n 's/.*loaded: //p' | tail -n 1
}

# inside ROOT COMMAND: the mounts that DKMS needs end with the command.
inside() {
	as_root unshare --mount --pid --fork --mount-proc="$1/proc" \
		chroot "$1" sh -c "ln -sfn /proc/self/fd /dev/fd; $2"
}

dkms_package_replaces_and_restores() {
	local root=$BUILD/debian-root mirrors

	need_packages mmdebstrap qemu-system-x86 cpio
	make -s deb
	mapfile -t mirrors < <(debian_sources "${GUEST_RELEASES[@]}")
	[ -d "$root" ] || as_root mmdebstrap --variant=apt --architectures=amd64 --skip=cleanup/apt/lists \
		--include=dkms,busybox-static,xz-utils,linux-image-6.12-amd64,linux-headers-6.12-amd64 \
		--include=libconfig9,libjson-c5,libnettle8,libfdt1 \
		bookworm "$root" "${mirrors[@]}"
	inside "$root" "dpkg -P macronix-nor-dkms mxnor linux-source-6.12"
	as_root cp "$BUILD"/deb/*.deb "$root/tmp"

	# Without the source, the build must say so.
	inside "$root" 'dpkg -i /tmp/*.deb' || true
	grep "found no source.*make patches" "$root/var/lib/dkms/macronix-nor/$version/build/make.log"

	inside "$root" "apt-get install -y --no-install-recommends linux-source-6.12"
	inside "$root" 'dpkg -i /tmp/*.deb && mxnor --help'
	[ "$(modprobe_in_guest "$root")" = ours ]
	inside "$root" "dpkg -r macronix-nor-dkms mxnor"
	[ "$(modprobe_in_guest "$root")" = stock ]
}

demo_from_the_tarball() {
	make -s dist
	tar -C "$elsewhere" -xf "$BUILD/macronix-nor-$version.tar.gz"
	env -u BUILD make -C "$elsewhere/macronix-nor-$version" demo
}

demo_from_a_clone() {
	git clone -q "file://$TOP" "$elsewhere/clone"
	env -u BUILD make -C "$elsewhere/clone" demo
}

run_checks() {
	local name

	echo "KTAP version 1"
	for name in modules_names_each_cause installs_and_leaves_the_kernel_alone \
		each_patch_builds apply_matches_the_series u_boot_apply_matches_the_series \
		patched_kernel_boots_from_the_flash dkms_package_replaces_and_restores \
		demo_from_the_tarball demo_from_a_clone; do
		check "delivery.$name" $name
	done
	echo "1..${CASES:-0}"
}

cd "$TOP"
rm -rf "$out"
mkdir -p "$out"
elsewhere=$(mktemp -d)
trap 'rm -rf "$elsewhere"' EXIT
run_checks | tee "$out/ktap"
count "$out/ktap"
