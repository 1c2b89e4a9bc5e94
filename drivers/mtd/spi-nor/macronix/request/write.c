// SPDX-License-Identifier: GPL-2.0
/* A write of the array: page by page, with room for readers in between. */

#include "request.h"

static int mx_write_all(struct mx_nor *mx, struct mx_range range, const u8 *data, size_t *done)
{
	struct mx_range page;
	int ret;

	lockdep_assert_held(&mx->change);

	ret = mx_make_writable(&mx->chip, range);
	if (ret)
		return ret;

	for (; *done < range.len; *done += page.len) {
		page.start = range.start + *done;
		page.len = min_t(u32, range.len - *done, MX_PAGE_SIZE - page.start % MX_PAGE_SIZE);

		/* Programming FFh changes nothing. */
		if (!memchr_inv(data + *done, 0xff, page.len))
			continue;

		if (*done) {
			ret = mx_yield(mx);
			if (ret)
				return ret;
		}
		ret = mx_program_page(&mx->chip, &page, data + *done);
		if (ret)
			return ret;
		mx_offer_sample(mx, page, data + *done);
	}

	return 0;
}

/* @done says how much was written, after an error too. */
int mx_request_write(struct mx_nor *mx, struct mx_range range, const u8 *data, size_t *done)
{
	int ret;

	*done = 0;
	ret = mx_begin_write(mx);
	if (ret)
		return ret;
	ret = mx_write_all(mx, range, data, done);

	return mx_end_change(mx, ret);
}
