# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Bash completion for mxnor. The commands and options come from its own help.

# _mxnor_offer PREFIX: those lines of standard input that start with it, as they would be typed.
_mxnor_offer() {
	local word

	while IFS= read -r word; do
		[[ $word != "$1"* ]] || COMPREPLY+=("$(printf %q "$word")")
	done
}

_mxnor_partitions() {
	cat /sys/class/mtd/mtd*[0-9]/name 2>/dev/null
}

_mxnor() {
	local word=$2 option=$3

	COMPREPLY=()
	# Bash takes "=" for a word of its own.
	[ "$word" != = ] || word=
	[ "$option" != = ] || option=${COMP_WORDS[COMP_CWORD - 2]}

	case $option in
	--image | --board | --dtb | --output | --ledger | --*-file) ;;
	--spidev) _mxnor_offer "$word" < <(compgen -G '/dev/spidev*') ;;
	--seal) _mxnor_offer "$word" < <(printf '%s\n' password forever none) ;;
	--also-protect) _mxnor_offer "$word" < <(_mxnor_partitions) ;;
	*)
		if [[ $word == -* ]]; then
			# After a command, its help has only the options that it takes.
			_mxnor_offer "$word" < <("$1" "${COMP_WORDS[@]:1:COMP_CWORD > 1}" --help 2>/dev/null |
				sed -n 's/^  \(--[a-z0-9-]*=\?\).*/\1/p')
			[[ ${COMPREPLY[0]-} != *= ]] || compopt -o nospace 2>/dev/null
		elif [ "$COMP_CWORD" = 1 ]; then
			_mxnor_offer "$word" < <("$1" --help | sed -n 's/^  \([a-z][a-z-]*\) .*/\1/p')
		elif [[ $COMP_CWORD != 3 || ${COMP_WORDS[1]} != @(backup|restore) ]]; then
			_mxnor_offer "$word" < <(_mxnor_partitions && compgen -G '/dev/mtd*[0-9]')
		fi
		;;
	esac
	return 0
}

complete -o default -F _mxnor mxnor
