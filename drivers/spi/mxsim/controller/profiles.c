// SPDX-License-Identifier: GPL-2.0
/*
 * Controllers, as their drivers in Linux 6.12 behave. No driver's source gives
 * command_ns or slow_hz; those are estimates.
 */

#include "controller.h"

/* The most wires for data and for an address, and the most address bytes. */
#define ACCEPTS(data, address, bytes) \
	.data_wires = (data), .address_wires = (address), .address_bytes = (bytes)
/* The numbers of wires that the controller claims in its mode bits. */
#define CLAIMS(send, receive)	.send_wires = (send), .receive_wires = (receive)
/* Both macros above, for a controller that has @n wires in every phase. */
#define WIRES(n) \
	.data_wires = (n), .address_wires = (n), .address_bytes = 4, CLAIMS(n, n)

const struct sim_profile sim_profiles[] = {
	{ "generic", { WIRES(4) } },
	{ "no-c0-c1-c8", { WIRES(4), .refuse_opcodes = "c0 c1 c8" } },
	{ "no-5c", { WIRES(4), .refuse_opcodes = "5c" } },
	{ "plain", { WIRES(1), .plain = 1 } },
	{ "plain-gpio-cs", { WIRES(1), .plain = 1, .gpio_cs = 1 } },
	{ "aspeed-smc", {
		ACCEPTS(4, 1, 4), CLAIMS(4, 4),
		.direct_mapping = SIM_MAP_CALIBRATED,
		.narrow_writes = 1,
	} },
	{ "ath79", {
		WIRES(1),
		.mapped_opcode = 0x0b,
		.slow_hz = 5000000,
		.ignores_clock = SIM_IGNORES_IF_FAST,
	} },
	{ "bcm-qspi", {
		ACCEPTS(4, 4, 4), CLAIMS(1, 4),
		.aligned_reads = 1,
		.ignores_clock = SIM_IGNORES_IF_FAST,
	} },
	{ "cadence", {
		ACCEPTS(4, 4, 4), CLAIMS(1, 4),
		.adds_wren = 1,
	} },
	{ "cadence-socfpga", {
		ACCEPTS(4, 4, 4), CLAIMS(1, 4),
		.adds_wren = 1,
		.polls_itself = SIM_POLLS_WRITES,
	} },
	{ "fsl-qspi", {
		WIRES(4),
		.max_transfer = 1024,
		.max_write = 64,
	} },
	{ "hisi-sfc", {
		ACCEPTS(4, 4, 3), CLAIMS(4, 4),
		.exact_address = 1,
		.max_transfer = 256,
		.ignores_clock = SIM_IGNORES_ALWAYS,
	} },
	{ "intel", {
		WIRES(1),
		.only_opcodes = "01 02 03 04 05 06 0b 0c 12 13 20 21 5a 9f d8 dc",
		.max_transfer = 64,
		.ignores_clock = SIM_IGNORES_ALWAYS,
		.swallows_wren = 1,
		.polls_itself = SIM_POLLS_ERASES_TOO,
	} },
	{ "microchip", {
		WIRES(4),
		.no_wide_write_alone = 1,
		.max_transfer = 256,
		.per_op_clock = 1,
		.garbles_dual = 1,
	} },
	{ "mtk-nor", {
		WIRES(4),
		.one_wire_opcode = 1,
		.usual_dummies = 1,
		.command_bytes = 7,
		.read_burst = 16,
		.write_burst = 128,
		.fixed_clock = 1,
	} },
	{ "mxic", {
		WIRES(4),
		.wide_dummy = SIM_DUMMY_AS_DATA,
		.dtr = SIM_DTR_FALSE_CLAIM,
	} },
	{ "npcm-fiu", {
		WIRES(4),
		.direct_mapping = SIM_MAP_UNCALIBRATED,
		.narrow_writes = 1,
		.split_reads = 16,
		.command_ns = 1000,
	} },
	{ "rpc-if", {
		WIRES(4),
		.quad_only = 1,
		.direct_mapping = SIM_MAP_UNCALIBRATED,
		.ignores_clock = SIM_IGNORES_ALWAYS,
		.garbles_dual = 1,
		.split_reads = 4,
		.command_ns = 2000,
	} },
	{ "zynqmp-gqspi", { WIRES(4), .halves_clock = 1 } },
	{ }
};

const struct sim_profile *sim_find_profile(const char *name)
{
	const struct sim_profile *profile;

	for (profile = sim_profiles; profile->name; profile++)
		if (sysfs_streq(name, profile->name))
			return profile;

	return NULL;
}
