# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# From console logs and host-side checks to KTAP, and from that to a count.

# judge LOG TITLE SECONDS: print the log, and a failure if the guest did not end
# well. A case that reboots cannot report; it leaves "# expect NAME: TEXT"
# lines, and passes if the kernel then prints each TEXT.
judge() {
	awk -v title="$2" -v seconds="$3" '
		BEGIN { print "# " title ", " seconds " s" }
		/^1\.\./ { planned = substr($0, 4) + 0 }
		/^(not )?ok / { seen++ }
		/^# the guest ended cleanly/ { clean = 1; next }
		/^# expect / { name = $3; sub(/:$/, "", name); wanted[substr($0, index($0, ": ") + 2)]; left++; next }
		left {
			for (text in wanted)
				if (index($0, text) && !wanted[text]++ && !--left) {
					print "ok " ++seen " " name
					clean = 1
				}
		}
		/^(KTAP|1\.\.|ok |not ok |#)/ { print; next }
		{ other[n++] = $0 }
		END {
			if (clean && seen == planned)
				exit
			for (i = n > 60 ? n - 60 : 0; i < n; i++)
				print "# " other[i]
			print "not ok " seen + 1 " " title ": the guest hung, crashed or ended unclean"
		}
	' "$1"
}

# count KTAP-FILE...: print the closing line; fails unless something passed and nothing failed.
count() {
	awk '
		/^not ok / { failed++; print "FAILED: " substr($0, index($0, $4)); next }
		/^ok .*# SKIP/ { skipped++; next }
		/^ok / { passed++ }
		END {
			printf "%d passed, %d failed, %d skipped\n", passed, failed, skipped
			exit failed || !passed
		}
	' "$@"
}

# check NAME COMMAND...: run one host-side case, and print its KTAP line.
check() {
	local name=$1 log status
	shift

	[[ $name == *${CASE:-}* ]] || return 0
	CASES=$((${CASES:-0} + 1))
	log=$(mktemp)
	# Not in a condition, where the shell would ignore "set -e" within.
	set +e
	(
		set -e
		"$@"
	) >"$log" 2>&1
	status=$?
	set -e
	if [ $status = 0 ]; then
		echo "ok $CASES $name"
	else
		tail -n 60 "$log" | sed 's/^/# /'
		echo "not ok $CASES $name"
	fi
	rm "$log"
}
