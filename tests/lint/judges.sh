#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Checks that the rig's own judges fail what they should, on planted examples.

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../../scripts/lib.sh"
. "$TOP/tests/report.sh"

dir=$(mktemp -d)
trap 'rm -r "$dir"' EXIT

# refuses TEXT COMMAND...: it must fail, and say TEXT.
refuses() {
	local said

	! said=$("${@:2}" 2>&1) || die "'${*:2}' passed, instead of saying: $1"
	[[ $said == *"$1"* ]] || die "'${*:2}' said '$said', not: $1"
}

# layers_with FILE LINE: check a small, sound module after adding LINE to FILE.
layers_with() {
	local module=$dir/module file

	rm -rf "$module"
	mkdir -p "$module"/{high,low,"$(dirname "$1")"}
	touch "$module"/{shared.h,high/high.h,low/low.h}
	echo 'int a(void); int probe(void) { return a(); }' >"$module/probe.c"
	echo 'int b(void); int a(void) { return b(); } int c(void);' >"$module/high/a.c"
	echo '#include "../low/low.h"' >>"$module/high/a.c"
	echo 'int c(void); int b(void) { return c(); }' >"$module/low/b.c"
	printf '#include "../shared.h"\nint c(void) { return 0; }\n' >"$module/low/c.c"
	echo 'int table[2];' >"$module/high/table.c"
	echo "$2" >>"$module/$1"
	for file in "$module"/*.c "$module"/*/*.c; do
		gcc -c -o "${file%.c}.o" "$file"
	done
	"$TOP/tests/lint/layers.sh" "$module" "$module" high low
}

layers_with probe.c ''
refuses 'loop' layers_with low/c.c 'int b(void); int d(void) { return b(); }'
refuses 'low/c.c goes up to high/table.c: table' \
	layers_with low/c.c 'extern int table[]; int *d = table;'
refuses 'high/a.c goes up to probe.c' layers_with high/a.c 'int probe(void); void *d = probe;'
refuses 'other/ is not a known layer' layers_with other/d.c 'int c(void); void *d = c;'

printf 'ok 1 a\nok 2 b # SKIP\n' | count >/dev/null
refuses '0 passed, 0 failed, 1 skipped' count <<<'ok 1 a # SKIP'
refuses '1 passed, 1 failed' count <<<$'ok 1 a\nnot ok 2 b'

# A case that ends its guest needs each of its texts, not one of them twice.
printf '1..1\n# expect a: one\n# expect a: two\none\none\n' | judge - title 0 >"$dir/ktap"
refuses '1 failed' count "$dir/ktap"

# On any other host, the rig stops before it has so much as made its directory.
printf 'ID=fedora\nVERSION_ID=43\n' >"$dir/os-release"
for target in demo test lint test-delivery; do
	refuses 'this is fedora 43' env OS_RELEASE="$dir/os-release" ANY_HOST=n \
		timeout 10 make -C "$TOP" BUILD="$dir/build" $target
	[ ! -e "$dir/build" ] || die "make $target began its work on an unknown host"
done

# Ubuntu uses no Debian archive itself, and must get Debian 12's packages all the same.
. "$TOP/scripts/rig/host.sh"
printf 'ID=ubuntu\nVERSION_ID="24.04"\n' >"$dir/os-release"
OS_RELEASE=$dir/os-release ANY_HOST=n check_host
sources=$(DEBIAN_MIRROR=file:/mirror/debian/ DEBIAN_SECURITY_MIRROR='' \
	debian_sources bookworm bookworm-security | cut -d ' ' -f 3,4 | xargs)
[ "$sources" = 'file:/mirror/debian bookworm file:/mirror/debian-security bookworm-security' ] ||
	die "DEBIAN_MIRROR gave the sources: $sources"
