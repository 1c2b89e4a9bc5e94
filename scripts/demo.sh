#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Boot Debian's kernel with our module.
# usage: demo.sh         run the demonstration
#        demo.sh PART    give a prompt, with that part simulated

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"
. "$TOP/scripts/rig/guest.sh"

part=${1:-}
part=${part,,}
parts=$(grep -ohP '^\t\t[.]name = "\K\w+(?=")' "$TOP"/drivers/spi/mxsim/chip/parts/*.c | xargs)
[[ -z $part || " $parts " == *" $part "* ]] || die "PART must be one of: $parts"

begin_guest demo 6.12 debian
install -t "$GUEST/root" "$TOP"/scripts/rig/{demo,prompt}
finish_guest

if [ -n "$part" ]; then
	qemu_command virt-live "RUN=/prompt PART=$part"
	exec "${QEMU[@]}" -chardev stdio,id=console,signal=off -serial chardev:console
fi

boot 300 ast2600:mx66l1g45g:w25q256 RUN=/demo | tee "$GUEST/console.log"
grep -qx 'demo complete' "$GUEST/console.log" || die "the demonstration did not finish"
