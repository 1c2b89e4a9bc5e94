// SPDX-License-Identifier: GPL-2.0
/* Refusing a lock or an unlock that cannot be exact, and saying what would do. */

#include "chip.h"

/* Returns -EINVAL. @less may be empty, or the same as @more. */
int mx_refuse_inexact(struct mx_chip *chip, struct mx_range range, bool lock,
		      struct mx_range less, struct mx_range more)
{
	bool tb_helps = lock && !range.start && !chip->wpsel && !chip->bottom &&
			mx_fields(chip)->tb;
	char first[32] = "";

	if (less.len && less.len != more.len)
		snprintf(first, sizeof(first), "%#x+%#x, ", less.start, less.len);

	return mx_refuse(chip, -EINVAL, "cannot %s exactly %#x+%#x; nearest: %s%#x+%#x%s\n",
			 lock ? "lock" : "unlock", range.start, range.len,
			 first, more.start, more.len,
			 tb_helps ? "; to lock from offset 0, see 'mxnor tb'" : "");
}

/* The same for a range that starts or ends inside a sector. */
int mx_refuse_unaligned(struct mx_chip *chip, struct mx_range range, bool lock)
{
	return mx_refuse_inexact(chip, range, lock, mx_whole_sectors(range),
				 mx_touched_sectors(range));
}
