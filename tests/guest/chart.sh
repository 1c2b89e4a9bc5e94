#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Draw the benchmark's "job:" rows, from standard input, as an SVG chart.
# Each job has a scale of its own, on which the longer bar has the full width.

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../../scripts/lib.sh"

awk -F ' *[|] *' '
	function text(x, y, words) {
		printf "<text x=\"%d\" y=\"%d\">%s</text>\n", x, y, words
	}
	function bar(y, who, ms, longest, colour,    width) {
		width = 1 + 420 * ms / longest
		text(10, y + 12, who)
		printf "<rect x=\"60\" y=\"%d\" width=\"%d\" height=\"15\" fill=\"%s\"/>\n", y, width, colour
		text(66 + width, y + 12, ms " ms")
	}
	sub(/^job: /, "", $3) {
		sub(/, ms$/, "", $3)
		jobs++
		name[jobs] = $3; stock[jobs] = $4 + 0; ours[jobs] = $5 + 0
	}
	END {
		if (!jobs)
			exit 1
		printf "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"560\" height=\"%d\"", 36 + 68 * jobs
		print " font-family=\"sans-serif\" font-size=\"13\">"
		print "<rect width=\"100%\" height=\"100%\" fill=\"white\"/>"
		text(10, 20, "MX25L51245G, simulated; shorter is better")
		for (i = 1; i <= jobs; i++) {
			y = 68 * i - 20
			longest = stock[i] > ours[i] ? stock[i] : ours[i]
			text(10, y, name[i])
			bar(y + 6, "stock", stock[i], longest, "#999")
			bar(y + 24, "ours", ours[i], longest, "#26b")
		}
		print "</svg>"
	}'
