// SPDX-License-Identifier: GPL-2.0
/* A new, blank chip of a given part, for checking a board file without hardware. */

#include <core/control/control.h>

#include "flash.h"

struct desk {
	struct flash flash;
	const struct mx_part *part;
};

static int desk_request(struct flash *flash, unsigned int cmd, void *arg)
{
	const struct mx_part *part = container_of(flash, struct desk, flash)->part;
	struct mxnor_info *info = arg;
	struct mxnor_map *map = arg;

	switch (cmd) {
	case MXNOR_GET_INFO:
		*info = (struct mxnor_info){
			.size = part->size,
			.features = mx_uapi_features(part->family, U32_MAX),
			.state = part->family->qe_is_fixed ? MXNOR_STATE_QE : 0,
		};
		strscpy(info->part, part->name, sizeof(info->part));
		return 0;
	case MXNOR_GET_MAP:
		*map = (struct mxnor_map){ map->range, 1, .runs = { { map->range.length } } };
		return 0;
	case MXNOR_GET_FAST_BOOT:
		*(struct mxnor_value *)arg = (struct mxnor_value){ U32_MAX };
		return 0;
	}

	return EOPNOTSUPP;
}

static int desk_read(struct flash *flash, struct mx_range range, u8 *data, bool by_chip)
{
	memset(data, 0xff, range.len);

	return 0;
}

static int desk_otp_read(struct flash *flash, u8 *data)
{
	return desk_read(flash, RANGE(0, flash->hw.otp_size), data, false);
}

/* No plan is ever run on this chip, so it only has to answer questions. */
static const struct flash_ops desk_ops = {
	.request = desk_request,
	.read = desk_read,
	.otp_read = desk_otp_read,
};

struct flash *desk_open(const char *part)
{
	struct desk *desk = allocate(sizeof(*desk));

	desk->part = part_named(part);
	if (!desk->part)
		stop(EXIT_USAGE, "there is no part '%s'; parts.md lists the names", part);

	desk->flash.ops = &desk_ops;
	desk->flash.hw = (struct hardware){
		.device = "a new chip", .erase_size = SECTOR, .erase_size_unknown = true,
		.external = true,
	};
	flash_describe(&desk->flash, desk->part);

	return &desk->flash;
}
