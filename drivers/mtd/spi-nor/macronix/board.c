// SPDX-License-Identifier: GPL-2.0
/* What the firmware and the command line say of a board. None of it causes a one-time write. */

#include <linux/module.h>
#include <linux/property.h>
#include <linux/regulator/consumer.h>
#include <linux/units.h>

#include "device.h"

#define MX_COMPATIBLES_MAX	8

static char macronix_parts[256] = "default";
module_param_string(macronix_parts, macronix_parts, sizeof(macronix_parts), 0644);
MODULE_PARM_DESC(macronix_parts, "Macronix parts to drive in full: names, default, all or none");

/* A node that names its part before "jedec,spi-nor" is autoloaded by that name. */
MODULE_ALIAS("spi:mx25*");
MODULE_ALIAS("spi:mx66*");
MODULE_ALIAS("spi:kh25*");

/*
 * Some vendors' kernels stack two chips, or run them in parallel, inside the SPI NOR core's MTD
 * methods. This driver's methods would bypass that.
 */
static bool mx_is_joined(struct device *dev)
{
	static const char *const properties[] = {
		"stacked-memories", "parallel-memories", "is-stacked", "is-dual",
	};
	struct device *controller = to_spi_device(dev)->controller->dev.parent;
	unsigned int i;
	u32 value;

	if (device_property_count_u32(dev, "reg") > 1)
		return true;

	/*
	 * The last two properties stand in the controller's node, and may be there with the
	 * value 0.
	 */
	for (i = 0; i < ARRAY_SIZE(properties); i++) {
		if (device_property_present(dev, properties[i]))
			return true;
		if (!device_property_read_u32(controller, properties[i], &value) && value)
			return true;
	}

	return false;
}

/* Why this device is to be driven as on stock, whatever its chip; NULL if it is not. */
const char *mx_why_stock(struct spi_nor *nor)
{
	bool none;

	if (!nor->spimem)
		return "the controller has no spi-mem interface";
	if (device_property_read_bool(nor->dev, "macronix,generic-driver"))
		return "the board has macronix,generic-driver";
	if (mx_is_joined(nor->dev))
		return "the chip is stacked or in parallel with another";

	kernel_param_lock(THIS_MODULE);
	none = mx_wants_stock(&(struct mx_wishes){ .list = macronix_parts });
	kernel_param_unlock(THIS_MODULE);

	return none ? "spi_nor.macronix_parts is none" : NULL;
}

/* mx_identify(), with what this board asks for. */
int mx_identify_for_board(struct mx_nor *mx, const u8 *id, const struct mx_part **part)
{
	const char *compatible[MX_COMPATIBLES_MAX];
	char list[sizeof(macronix_parts)];
	struct mx_wishes wishes = { .list = list, .compatible = compatible };
	int ret;

	kernel_param_lock(THIS_MODULE);
	strscpy(list, macronix_parts, sizeof(list));
	kernel_param_unlock(THIS_MODULE);

	ret = device_property_read_string_array(mx_dev(mx), "compatible", compatible,
						ARRAY_SIZE(compatible));
	wishes.n_compatible = max(ret, 0);

	ret = mx_identify(&mx->chip, id, &wishes, part);
	if (*part && (*part)->size > SZ_16M && mx_core_switches_banks(mx->port.nor->spimem->spi)) {
		mx_leave_at_basic(&mx->chip, "this kernel switches 16 MiB banks by itself");
		*part = NULL;
	}

	return ret;
}

/* @microvolts is 0 if the board does not say. Only -EPROBE_DEFER is an error. */
int mx_read_supply(struct device *dev, int *microvolts)
{
	struct regulator *vcc = regulator_get_optional(dev, "vcc");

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
static bool mx_supply_matters(const struct mx_part *part, const struct mx_board *board)
{
	unsigned int settings = board->set_dc ? mx_field_values(part->family->fields.dc) : 1;
	unsigned int mode, dc;

	if (part->family->features & MX_HAS_POWER_MODES)
		return false;

	for (mode = 0; mode < MX_READ_MODES; mode++) {
		const struct mx_latency *latency = part->latency[mode];

		for (dc = 0; latency && dc < settings; dc++)
			if (latency[dc].mhz_high && board->hz > latency[dc].mhz * HZ_PER_MHZ)
				return true;
	}

	return false;
}

static bool mx_can_try_dtr(struct spi_device *spi, const struct mx_part *part)
{
	/*
	 * With a GPIO chip select, spi-mem falls back to plain transfers and drops the DTR
	 * flags.
	 */
	if (mx_has_gpio_cs(spi)) {
		dev_warn(&spi->dev, "no DTR: the chip select is a GPIO\n");
		return false;
	}
	if (part->latency[MX_READ_1_4_4_DTR] && !mx_kernel_allows_quad_dtr()) {
		dev_info(&spi->dev, "no DTR: this kernel's spi-mem wants a two-byte opcode\n");
		return false;
	}

	return true;
}

/* Returns 0 or -EPROBE_DEFER. */
int mx_read_board(struct spi_nor *nor, const struct mx_part *part, struct mx_board *board)
{
	struct spi_device *spi = nor->spimem->spi;
	struct device *dev = nor->dev;
	bool dtr = device_property_read_bool(dev, "macronix,dtr-read");
	int microvolts, ret;

	*board = (struct mx_board){
		.hz = spi->max_speed_hz,
		.min_hz = spi->controller->min_speed_hz,
		.tick_us = mx_timer_slack_us(),
		.quad_wired = spi->mode & SPI_RX_QUAD,
		.op_clock = mx_has_op_clock(spi),
		.keep_clock = device_property_read_bool(dev, "macronix,keep-clock") ||
			      mx_controller_keeps_clock(spi),
		.set_dc = dtr || device_property_read_bool(dev, "macronix,set-dummy-cycles"),
		.dtr = dtr && mx_can_try_dtr(spi, part),
		.fast_read = !dev->of_node || device_property_read_bool(dev, "m25p,fast-read"),
		.no_memlock = device_property_read_bool(dev, "macronix,no-memlock"),
		.read_back = !device_property_read_bool(dev, "macronix,no-read-back"),
		.no_wp = device_property_read_bool(dev, "no-wp"),
		.sleep_power_down = device_property_read_bool(dev, "macronix,sleep-power-down"),
	};
	device_property_read_u32(dev, "macronix,drive-strength-ohms", &board->ohms);

	/* Only a board whose limits depend on the supply need wait for its driver. */
	if (!mx_supply_matters(part, board))
		return 0;

	ret = mx_read_supply(dev, &microvolts);
	board->from_3v = microvolts >= MX_3V_IN_UV;

	/* The wait has an end, because the supply's driver may be stored on this very flash. */
	if (ret && driver_deferred_probe_check_state(dev) == -EPROBE_DEFER)
		return ret;

	return 0;
}
