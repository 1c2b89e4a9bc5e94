#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Checks that the manual keeps up with the code. Prints what is missing.

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../../scripts/lib.sh"

driver=drivers/mtd/spi-nor/macronix simulator=drivers/spi/mxsim status=0

# each_in PAGE <TEXTS
each_in() {
	local text seen=0

	while IFS= read -r text; do
		seen=1
		grep -qF -- "$text" "$1" || {
			echo "$1 lacks: $text"
			status=1
		}
	done
	[ $seen = 1 ] || die "found nothing to look for in $1"
}

# The longest run of plain words in each format string that ends a log line.
messages() {
	grep -rhv --include='*.[ch]' --exclude=health.c sysfs_emit $driver | grep -oP '"[^"]*[a-z][^"]*\\n"' |
		perl -ne 's/^"|\\n"$//g; chomp; my ($run) = sort { length $b <=> length $a }
			split /%[#0-9]*l*[a-zA-Z]h?/; $run =~ s/^\W+|\W+$//g; print "$run\n"'
}

cd "$TOP"
each_in Documentation/diagnosis.md < <(messages)
each_in Documentation/parts.md < <(find $simulator -name '*.c' -exec cat {} + |
	sed -n '/const struct sim_command sim_commands.*= {/,/^};/p' |
	grep -oP '[({] ?0x\K..' | tr a-f A-F)
for page in Documentation/board.md 'Documentation/devicetree/bindings/mtd/macronix,spi-nor.yaml'; do
	each_in "$page" < <(grep -rhoP --include='*.[ch]' '"\Kmacronix,[a-z-]+' $driver)
done
each_in Documentation/simulator.md < <(grep -rhoP '^(TEXT|NUMBER|RARE)\(\K\w+|[\t ]KNOB\(\K(?!name)\w+' $simulator)
each_in Documentation/simulator.md < <(grep -oP '^\t\{ "\K[^"]+' $simulator/controller/profiles.c)
each_in tools/mxnor/mxnor.8 < <(grep -ohP '^\t(\[OPT_\w+\] = )?\{ "\K[a-z0-9-]+' \
	tools/mxnor/cli/{commands,options}.c | sed 's/-/\\-/g')

scripts/parts-table.sh | cmp -s - Documentation/parts.md || {
	echo "Documentation/parts.md is out of date; run make parts-table"
	status=1
}

# anchors PAGE: those of its headings.
anchors() {
	sed -n 's/^#\+ //p' "$1" | tr 'A-Z ' 'a-z-' | tr -cd 'a-z0-9_\n-'
}

for page in README.md CHANGELOG.md Documentation/*.md; do
	while IFS='#' read -r file anchor; do
		target=$(dirname "$page")/${file:-$(basename "$page")}
		if [ ! -e "$target" ] ||
			{ [ -n "$anchor" ] && ! grep -qxF -- "$anchor" <<<"$(anchors "$target")"; }; then
			echo "$page has a dead link: $file#$anchor"
			status=1
		fi
	done < <(grep -oP '\]\(\K[^)]+' "$page")
done
exit $status
