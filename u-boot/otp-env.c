// SPDX-License-Identifier: GPL-2.0
/*
 * serial# and ethaddr, from the cells of a flash's "user-otp" node. The nodes are the ones
 * that Linux reads as nvmem, so one device tree serves both.
 *
 * The cell named "serial-number" gives serial#. The cell that the node behind the alias
 * ethernetN names as its "mac-address" gives ethNaddr, or ethaddr for ethernet0.
 */

#include <env.h>
#include <macronix_nor.h>
#include <dm/device-internal.h>

#include "flash.h"

#define MX_CELL_MAX		128
#define MX_ETHERNETS_MAX	16

/*
 * Read @cell into @bytes. Returns its length, or 0 if it cannot be read or is blank. A blank
 * cell is normal until the board has been provisioned, so that gets no message.
 */
static u32 mx_read_cell(struct udevice *dev, ofnode cell, const char *variable, u8 *bytes)
{
	struct spi_nor *nor;
	size_t done = 0;
	u32 reg[2];

	if (ofnode_read_u32_array(cell, "reg", reg, ARRAY_SIZE(reg)) || reg[1] > MX_CELL_MAX) {
		printf("SF: no %s: its cell needs a reg of at most %d bytes\n", variable,
		       MX_CELL_MAX);
		return 0;
	}

	nor = device_probe(dev) ? NULL : dev_get_uclass_priv(dev);
	if (!nor || !nor->mtd._read_user_prot_reg ||
	    nor->mtd._read_user_prot_reg(&nor->mtd, reg[0], reg[1], &done, bytes))
		printf("SF: no %s: cannot read the OTP area\n", variable);

	return memchr_inv(bytes, 0xff, done) ? done : 0;
}

static void mx_set_serial(struct udevice *dev, ofnode cell)
{
	char text[MX_CELL_MAX + 1];
	u32 len;

	if (env_get("serial#"))
		return;

	len = mx_read_cell(dev, cell, "serial#", (u8 *)text);
	if (mx_cell_to_serial(text, len))
		env_set("serial#", text);
	else if (len)
		puts("SF: no serial#: its OTP cell does not hold printable text\n");
}

static void mx_set_ethaddr(struct udevice *dev, ofnode cell, int number)
{
	char variable[sizeof("eth99addr")] = "ethaddr", text[3 * MX_MAC_LEN];
	u8 mac[MX_CELL_MAX];
	u32 len;

	if (number)
		snprintf(variable, sizeof(variable), "eth%daddr", number);
	if (env_get(variable))
		return;

	/* Linux adds an index to such a cell's address. Without it, two ports would clash. */
	if (ofnode_read_bool(cell, "#nvmem-cell-cells")) {
		printf("SF: no %s: cells that take an index are not supported\n", variable);
		return;
	}

	len = mx_read_cell(dev, cell, variable, mac);
	if (!mx_cell_is_mac(mac, len)) {
		if (len)
			printf("SF: no %s: its OTP cell holds no valid address\n", variable);
		return;
	}

	snprintf(text, sizeof(text), "%02x:%02x:%02x:%02x:%02x:%02x", mac[0], mac[1], mac[2],
		 mac[3], mac[4], mac[5]);
	env_set(variable, text);
}

static bool mx_is_mac_cell_of(ofnode cell, int number)
{
	char alias[sizeof("ethernet99")];
	ofnode ethernet;
	u32 phandle;
	int index;

	snprintf(alias, sizeof(alias), "ethernet%d", number);
	ethernet = ofnode_get_aliases_node(alias);
	if (!ofnode_valid(ethernet))
		return false;

	index = ofnode_stringlist_search(ethernet, "nvmem-cell-names", "mac-address");

	return index >= 0 && !ofnode_read_u32_index(ethernet, "nvmem-cells", index, &phandle) &&
	       ofnode_equal(ofnode_get_by_phandle(phandle), cell);
}

static void mx_use_cells(struct udevice *dev, ofnode otp)
{
	ofnode cell, layout = ofnode_find_subnode(otp, "nvmem-layout");
	int number;

	/* The older binding has the cells directly in the OTP node. */
	ofnode_for_each_subnode(cell, ofnode_valid(layout) ? layout : otp) {
		if (ofnode_name_eq(cell, "serial-number"))
			mx_set_serial(dev, cell);
		for (number = 0; number < MX_ETHERNETS_MAX; number++)
			if (mx_is_mac_cell_of(cell, number))
				mx_set_ethaddr(dev, cell, number);
	}
}

/* A flash is probed only if one of its cells is needed. */
void macronix_nor_set_env(void)
{
	struct udevice *dev;
	struct uclass *flashes;
	ofnode otp;

	uclass_id_foreach_dev(UCLASS_SPI_FLASH, dev, flashes) {
		if (!dev_has_ofnode(dev))
			continue;
		dev_for_each_subnode(otp, dev)
			if (ofnode_device_is_compatible(otp, "user-otp"))
				mx_use_cells(dev, otp);
	}
}
