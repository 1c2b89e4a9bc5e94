#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Plant defects in the driver's core and in mxnor's plan and judge, one at a time, and count
# those that the host's suites catch. The environment's DEFECTS says how many, SEED which, and
# FILE narrows them to the files whose path contains it. A defect that is missed may be one that
# changes nothing.

# shellcheck source=tests/host/program.sh
. "$(dirname "$0")/program.sh"

out=$BUILD/host-defects core=drivers/mtd/spi-nor/macronix/core plan=tools/mxnor/plan
# The file with the defect is compiled and linked in one step, so it alone gets the sanitizers
# that "make test" gives to all files.
flags=(CFLAGS=-O2 LDFLAGS='-fsanitize=address,undefined -fno-sanitize-recover=all')

# Each kind of defect is a substitution for one line.
kinds=(
	's/^(\t+)if \((.*[^{]|.)\)( \{)?$/\1if (0 \&\& (\2))\3/'	# a check is dropped
	's/^(\t+)([a-z_]+\(.*\));$/\1if (0) \2; else (void)0;/'	# a call is dropped
	's/^(\t+)[a-z]+->[a-z_.]+ [|&]?= .*;$/\1;/'			# a field is not set
	's/ && / || /'
	's/ \|\| / \&\& /'
	's/ == / != /'
	's/ < / <= /'
	's/ >= / > /'
	's/return mx_(fail|refuse)\(chip, -E[A-Z]+,/return mx_\1(chip, 0,/'	# an error is lost
)

# Prints "FILE LINE KIND" for each place where a defect can go.
places() {
	local file kind

	find "$core" "$plan" -name '*.c' -path "*${FILE:-}*" | sort | while read -r file; do
		for kind in "${!kinds[@]}"; do
			sed -nE "/^\s*(\/?\*|#)/d; ${kinds[kind]}; T; =" "$file" | sed "s|.*|$file & $kind|"
		done
	done
}

in_seeded_order() {
	awk -v seed="${SEED:-1}" 'BEGIN { srand(seed) } { print rand(), $0 }' | sort -n | cut -d ' ' -f 2-
}

# suites_for FILE: those that can notice a defect there. The slow ones come last.
suites_for() {
	local slow=(mxnor-stories mxnor-cuts) pattern=^mxnor-

	[[ $1 == "$plan"/* ]] || slow=(u-boot bus-faults mxnor-stories) pattern=.
	basename -s .c tests/host/suites/*.c | grep "$pattern" |
		grep -vE '^(sim-|u-boot|bus-faults|mxnor-(stories|cuts))'
	printf '%s\n' "${slow[@]}"
}

# passes PROGRAM FILE. Time is virtual, so one that hangs uses up its processor time.
passes() (
	ulimit -c 0 -t 60
	for suite in $(suites_for "$2"); do
		SEED=1 SUITE=$suite FIRST_FAILURE=1 "$1" || exit
	done
) >"$out/run.log" 2>&1

cd "$TOP"
build_host "$out" "${flags[@]}"
passes "$out/mxtest-host" "$core" || die "the suites fail without a defect; see $out/run.log"
planted=0 caught=0
while [ $planted -lt "${DEFECTS:-50}" ] && read -r file line kind; do
	sed -E "$line${kinds[kind]}" "$file" >"$out/defect.c"
	make -C tests/host OUT="$out" "${flags[@]}" PLANTED="$file" "$out/with-defect" \
		>"$out/log" 2>&1 || continue

	planted=$((planted + 1))
	if passes "$out/with-defect" "$file"; then
		echo "missed: ${file#"$core"/}:$line:$(sed -n "${line}s/\t\+/ /p" "$out/defect.c")"
	else
		caught=$((caught + 1))
	fi
done < <(places | in_seeded_order)

echo "$caught of $planted defects caught, from $(places | wc -l) places"
