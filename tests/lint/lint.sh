#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Style, static checks, and builds for every supported kernel. Prints KTAP.

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../../scripts/lib.sh"
. "$TOP/scripts/hooks.sh"
. "$TOP/scripts/rig/debian.sh"
. "$TOP/scripts/rig/kernel.sh"
. "$TOP/tests/report.sh"

out=$BUILD/lint linux=$BUILD/linux-6.12
# The folders of the driver's core, from the top down.
SUBJECTS=(bringup otp protect array modes bus parts)

# sources FIND-TEST...
sources() {
	find drivers include packaging qemu scripts tests tools u-boot .ci -type f "$@" | sort
}

checkpatch() {
	"$linux/scripts/checkpatch.pl" --no-tree --quiet --show-types "$@"
}

# The second run is for the files that define the kernel's own macros, and for those
# that expand the simulator's lists of settings.
style_of_kernel_code() {
	local special='portable/kernel.h|mxsim/(configfs.c|chip/(chip.h|settings.c)|controller/(controller.h|setup.c))'
	local ignore=COMPLEX_MACRO,MULTISTATEMENT_MACRO_USE_DO_WHILE,MACRO_ARG_UNUSED,TRAILING_SEMICOLON

	# shellcheck disable=SC2046
	checkpatch --file $(sources -name '*.[ch]' | grep -E '^(drivers|include|u-boot|tests/guest/modules)/' |
		grep -vE "$special")
	# shellcheck disable=SC2046
	checkpatch --ignore "$ignore,PREFER_DEFINED_ATTRIBUTE_MACRO,VOLATILE" \
		--file $(sources -name '*.[ch]' | grep -E "$special")
}

# The types left out ask for helpers that only the kernel has, forbid the macros
# that the tests are written with, or take file names for function names.
style_of_user_code() {
	local ignore=STRCPY,STRNCPY,PREFER_DEFINED_ATTRIBUTE_MACRO,PREFER_PRINTF,SSCANF_TO_KSTRTO

	ignore+=,USE_NEGATIVE_ERRNO,NEW_TYPEDEFS

	# shellcheck disable=SC2046
	checkpatch --ignore "$ignore,ARRAY_SIZE,EMBEDDED_FUNCTION_NAME,MACRO_WITH_FLOW_CONTROL,COMPLEX_MACRO" \
		--file $(sources -name '*.[ch]' | grep -E '^(qemu|tools|scripts|tests)/' |
			grep -v ^tests/guest/modules/)
}

style_of_scripts() {
	# shellcheck disable=SC2046
	shellcheck --external-sources --exclude=SC1091 \
		$(sources -exec grep -qE '^#!/bin/|^# shellcheck shell=' {} \; -print)
}

style_of_python() {
	# shellcheck disable=SC2046
	/usr/bin/python3 -m flake8 --max-line-length=100 $(sources -name '*.py')
	/usr/bin/python3 -m mypy --strict --cache-dir="$out/mypy" scripts/board
}

# Only one of the patches that add files changes MAINTAINERS, and the binding comes
# with the other documents. The driver's own patch holds what style_of_kernel_code checks.
style_of_patches() {
	SIGNOFF=y "$TOP/scripts/patches.sh" "$BUILD/linux-$1" "$out/patches"
	rm "$out"/patches/*-drive-some-parts-*.patch
	checkpatch --ignore FILE_PATH_CHANGES,DT_SPLIT_BINDING_PATCH "$out"/patches/{,fixes/}*.patch
}

tools_build_clean() {
	local libraries

	need_packages libjson-c-dev nettle-dev libconfig-dev libfdt-dev
	libraries=$(echo /usr/lib/"$(gcc -dumpmachine)"/lib{json-c,nettle,config,fdt}.so)
	make -s -j"$JOBS" -C tools OUT="$out/tools" CC=gcc CFLAGS='-O2 -Werror' \
		"$out"/tools/{mxnor,board-check}
	tests/lint/layers.sh tools/mxnor "$out/tools/objects/mxnor" cli run files backend plan base
	# OpenWrt has musl, whose headers are its own but for those of the kernel. Debian
	# has the libraries only for glibc, so this shows that mxnor links, and it is never run.
	make -s -j"$JOBS" -C tools OUT="$out/tools-musl" CC=musl-gcc CFLAGS='-O0 -Werror' \
		CPPFLAGS="-idirafter /usr/include -idirafter /usr/include/$(gcc -dumpmachine)" \
		LIBRARIES="$libraries -Wl,--allow-shlib-undefined" "$out/tools-musl/mxnor"
	# shellcheck disable=SC2016
	[ "$(bash -c '. tools/mxnor/mxnor.bash; COMP_CWORD=1; _mxnor "$0" prov; echo "${COMPREPLY[@]}"' \
		"$out/tools/mxnor")" = provision ]
	cppcheck --quiet --error-exitcode=1 --enable=warning,portability -Iinclude/uapi -Iinclude \
		-I"$NOR/macronix" -D'_Noreturn=__attribute__((noreturn))' tools
	[ -z "$(groff -t -man -ww -z tools/mxnor/mxnor.8 2>&1 | tee -a /dev/stderr)" ]
}

# driver_objects y|n: what objects.mk lists, with or without the character device.
driver_objects() {
	make -s -f "$NOR/macronix/objects.mk" CONFIG_MTD_SPI_NOR_MACRONIX=y \
		CONFIG_MTD_SPI_NOR_MACRONIX_CHARDEV="$1" \
		--eval "list: ; @printf '$NOR/%s\n' \$(spi-nor-y)" list
}

# builds VERSION ARCH TRIPLET "FRAGMENT..." [MAKE-ARG...]: our objects and the
# hooked core, with W=1, and not one line of output.
builds() {
	local dir=$out/$1-$2-${4##* } source=$BUILD/linux-$1 fragments=$4
	local make=("ARCH=$2" "CROSS_COMPILE=$3-" -j"$JOBS") objects chardev=y
	shift 4

	configure_kernel "$source" "$dir/obj" "$fragments" "${make[@]}"
	quietly "$dir/log" make -C "$dir/obj" "${make[@]}" prepare
	rm -rf "$dir/modules"
	"$TOP/scripts/compose.sh" "$dir/obj" "" "$dir/modules"
	[[ $* != *CHARDEV=n* ]] || chardev=n
	mapfile -t objects < <(
		echo "$NOR/core.o"
		driver_objects $chardev
		[[ $fragments != *-all ]] || find drivers/spi/mxsim -name '*.c' | sed 's/c$/o/'
	)
	make -s -C "$dir/obj" M="$dir/modules" "${make[@]}" W=1 "$@" "${objects[@]}" 2>&1 |
		tee "$dir/log"
	[ ! -s "$dir/log" ]
	[ -f "$dir/modules/$NOR/macronix/probe.o" ]
}

# layers FOLDER [LAYER...]: on the objects that the arm64 build has left.
layers() {
	NM=aarch64-linux-gnu-nm tests/lint/layers.sh "$1" "$out/6.12-arm64-compile-all/modules/$1" "${@:2}"
}

# No file assigns to another subject's member of struct mx_chip, or takes a writable pointer to it.
subjects_write_only_their_own() {
	local subject member

	for subject in "${SUBJECTS[@]}"; do
		member="chip(->|[.])$subject\\b"
		if grep -rnP --include='*.[ch]' --exclude-dir="$subject" \
			"${member}[\\w.\\[\\]]*( [-+|&]?= |[+][+]|--)|^(?!.*const ).* = &(mx->)?$member" \
			"$NOR/macronix"; then
			return 1
		fi
	done
}

# The examples use what only the newest kernel's bindings know.
device_trees() {
	local dir=$out/dt bindings=Documentation/devicetree/bindings example
	local ours="$dir/$bindings/mtd/macronix,spi-nor.yaml"

	rm -rf "$dir"
	mkdir -p "$dir"
	(cd "$BUILD/linux-7.3" && cp -r --parents $bindings/{mtd,nvmem/{nvmem*,layouts}} \
		$bindings/spi/{spi-controller,*-peripheral-props,aspeed?ast2600-fmc}.yaml \
		$bindings/{regulator/{,fixed-}regulator,timer/arm?arch_timer}.yaml \
		$bindings/{clock/fixed-clock,interrupt-controller/arm?gic,serial/{8250,serial*,rs485}}.yaml \
		$bindings/memory-controllers \
		"$dir")
	add_binding "$dir"
	yamllint -c "$BUILD/linux-7.3/$bindings/.yamllint" "$ours"
	dt-doc-validate -u "$dir/$bindings" "$ours" 2>&1 | grep macronix && return 1
	dt-mk-schema -j "$dir/$bindings" >"$dir/schema.json"

	dtc -q -o "$dir/board.dtb" dts/test-ast2600.dts
	for example in dts/*.dtsi; do
		cpp -P -nostdinc -undef -x assembler-with-cpp -I. - <<-EOF |
			/dts-v1/;
			/ {
				compatible = "example,board"; model = "example";
				#address-cells = <1>; #size-cells = <1>;
				spi: spi { #address-cells = <1>; #size-cells = <0>; };
			};
			#include "$example"
		EOF
			dtc -o "$dir/$(basename "$example" .dtsi).dtb"
	done
	# Debian 12's dt-schema does not know that any partition may have a phandle.
	dt-validate -s "$dir/schema.json" "$dir"/*.dtb >"$dir/log" 2>&1
	[ -z "$(sed "/('phandle' was unexpected)/,+1d" "$dir/log" | tee -a /dev/stderr)" ]
}

# The host tests the core, and the guest what Linux adds. Prints the cases that stand in both.
no_case_stands_twice() {
	local place

	! for place in host guest; do
		grep -rhoP '^TEST\w*\(\K\w+' "tests/$place/suites" | sort -u
	done | sort | uniq -d | grep .
}

run_checks() {
	local all='compile compile-all' version

	echo "KTAP version 1"
	check checkpatch.kernel_code style_of_kernel_code
	check checkpatch.tools_and_tests style_of_user_code
	check checkpatch.patch_series style_of_patches 6.12
	check python style_of_python
	check shellcheck style_of_scripts
	check tools tools_build_clean
	check core_subjects subjects_write_only_their_own
	check docs tests/lint/docs.sh
	check cases no_case_stands_twice
	check judges tests/lint/judges.sh
	check dt-schema device_trees
	check build.6.12.arm.sparse builds 6.12 arm arm-linux-gnueabihf "$all" C=1
	check build.6.12.arm64 builds 6.12 arm64 aarch64-linux-gnu "$all"
	check build.6.12.arm64.driver_cycles layers "$NOR/macronix"
	check build.6.12.arm64.core_layers layers "$NOR/macronix/core" control . basic "${SUBJECTS[@]}"
	check build.6.12.arm64.simulator_cycles layers drivers/spi/mxsim
	check build.6.12.x86-64 builds 6.12 x86 x86_64-linux-gnu "$all"
	check build.6.12.powerpc64.big_endian builds 6.12 powerpc powerpc-linux-gnu "$all"
	for version in 6.1 7.3; do
		check build.$version.arm builds $version arm arm-linux-gnueabihf "$all"
	done
	check build.6.12.without_pm_debugfs_of_chardev builds 6.12 x86 x86_64-linux-gnu compile CHARDEV=n
	echo "1..${CASES:-0}"
}

cd "$TOP"
need_packages "${KERNEL_TOOLS[@]}" gcc-aarch64-linux-gnu gcc-powerpc-linux-gnu git sparse \
	shellcheck cppcheck groff-base dt-schema yamllint device-tree-compiler musl-tools \
	python3-flake8 python3-mypy
for version in 6.12 6.1 7.3; do
	kernel_source $version
done
mkdir -p "$out"
run_checks | tee "$out/ktap"
count "$out/ktap"
