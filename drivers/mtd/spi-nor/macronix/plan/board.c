// SPDX-License-Identifier: GPL-2.0
/* The firmware's description of the board. None of it causes a one-time write. */

#include <linux/property.h>
#include <linux/regulator/consumer.h>
#include <linux/units.h>

#include "plan.h"

/* @microvolts is 0 if the board does not say. Only -EPROBE_DEFER is an error. */
int mx_read_supply(const struct mx_plan *plan, int *microvolts)
{
	struct regulator *vcc = regulator_get_optional(plan->nor->dev, "vcc");

	*microvolts = 0;
	if (vcc == ERR_PTR(-EPROBE_DEFER))
		return -EPROBE_DEFER;
	if (IS_ERR_OR_NULL(vcc))
		return 0;

	*microvolts = max(regulator_get_voltage(vcc), 0);
	regulator_put(vcc);

	return 0;
}

/* Is there a read that only a supply of 3.0 V lets run at the board's clock? */
static bool mx_supply_matters(const struct mx_plan *plan)
{
	const struct mx_part *part = plan->part;
	unsigned int settings = plan->board.set_dc ? mx_field_values(part->family->fields.dc) : 1;
	unsigned int mode, dc;

	for (mode = 0; mode < MX_READ_MODES; mode++) {
		const struct mx_latency *latency = part->latency[mode];

		for (dc = 0; latency && dc < settings; dc++)
			if (latency[dc].mhz_3v && plan->board.hz > latency[dc].mhz * HZ_PER_MHZ)
				return true;
	}

	return false;
}

int mx_read_board(struct mx_plan *plan)
{
	struct mx_board *board = &plan->board;
	struct device *dev = plan->nor->dev;
	int microvolts, ret;

	board->hz = plan->nor->spimem->spi->max_speed_hz;
	device_property_read_u32(dev, "macronix,drive-strength-ohms", &board->ohms);
	device_property_read_u32(dev, "macronix,idle-power-down-ms", &board->idle_ms);
	board->dtr = device_property_read_bool(dev, "macronix,dtr-read");
	board->set_dc = board->dtr || device_property_read_bool(dev, "macronix,set-dummy-cycles");
	board->keep_clock = device_property_read_bool(dev, "macronix,keep-clock") ||
			    mx_controller_keeps_clock(plan->nor->spimem->spi);
	board->fast_read = !dev->of_node || device_property_read_bool(dev, "m25p,fast-read");
	board->no_memlock = device_property_read_bool(dev, "macronix,no-memlock");
	board->sector_unlock = device_property_read_bool(dev, "macronix,sector-unlock") ||
			       plan->part->family->stock_locks;
	board->read_back = !device_property_read_bool(dev, "macronix,no-read-back");
	board->no_wp = device_property_read_bool(dev, "no-wp") || !plan->part->family->fields.srwd;
	board->page_writesize = device_property_read_bool(dev, "macronix,page-writesize");
	board->block_erasesize = device_property_read_bool(dev, "macronix,block-erasesize");
	board->sleep_power_down = device_property_read_bool(dev, "macronix,sleep-power-down");

	/* Only a board whose limits depend on the supply need wait for its driver. */
	if (!mx_supply_matters(plan))
		return 0;

	ret = mx_read_supply(plan, &microvolts);
	board->from_3v = microvolts >= MX_3V_IN_UV;

	/* And not for ever: that driver may be on this flash. */
	if (ret && driver_deferred_probe_check_state(dev) == -EPROBE_DEFER)
		return ret;

	return 0;
}
