// SPDX-License-Identifier: GPL-2.0
/* What the suites know of a part. It all follows from the chip model's tables. */

#include <chip/chip.h>

#include "common.h"

static const struct {
	uint32_t features;
	uint64_t traits;
} by_features[] = {
	{ F_QUAD, HAS_QUAD }, { F_QPI, HAS_QPI }, { F_QUAD_DTR, HAS_DTR },
	{ F_DTR, HAS_NARROW_DTR }, { F_4BYTE, HAS_4BYTE }, { F_CONFIG, HAS_CONFIG },
	{ F_OTP, HAS_OTP }, { F_STICKY_FLAGS, HAS_STICKY_FLAGS }, { F_SUSPEND, HAS_SUSPEND },
	{ F_WPSEL, HAS_WPSEL }, { F_SPB, HAS_SPB }, { F_LOCK_REGISTER, HAS_LOCK_REGISTER },
	{ F_FREEZE, HAS_FREEZE }, { F_PASSWORD, HAS_PASSWORD }, { F_FAST_BOOT, HAS_FAST_BOOT },
	{ F_FACTORY, HAS_FACTORY_MODE }, { F_CONTINUOUS, HAS_CONTINUOUS_PROGRAM },
};

static const struct {
	const char *name;
	uint64_t traits;
} by_name[] = {
	{ "mx25l512e", P512E }, { "mx25l25835e", P25835E }, { "kh25l25645g", P25645G },
	{ "mx25l51245g", P51245G | ONCE }, { "mx66l1g45g", P1G45G },
};

static bool among(const struct sim_opcodes *opcodes, u8 opcode)
{
	return opcodes->count && memchr(opcodes->list, opcode, opcodes->count);
}

static uint64_t traits_of(const struct sim_model *model)
{
	const struct sim_family *f = model->family;
	const u32 *us = model->typical_us;
	const struct {
		bool is_so;
		uint64_t traits;
	} facts[] = {
		{ f->status_fixed & SIM_QE, HAS_FIXED_QE },
		{ model->size > SZ_64K, HAS_BP_LEVELS },
		{ model->bp_far_levels, HAS_BP_FAR_LEVELS },
		{ f->otp && f->otp[1].size, HAS_OTP_ROWS },
		{ f->otp && !f->no_fail_flags, HAS_FAIL_FLAGS },
		{ f->lock_register_bits & SIM_LR_LOCKDOWN, HAS_FREEZE_FOREVER },
		{ model->extra_dies, HAS_TWO_DIES },
		{ model->limits[L_PLAIN].mhz[0] >= 166, HAS_166_MHZ },
		{ !model->supply.usual_mv, HAS_3_VOLTS },
		{ memchr_inv(f->ohms, 0, sizeof(f->ohms)), HAS_OHMS },
		{ f->reset_pin != PIN_NONE, HAS_RESET_PIN },
		{ among(&f->in_suspend, 0x0c), HAS_4BYTE_IN_SUSPEND },
		{ among(&f->in_erase_suspend, 0x02), HAS_PROGRAM_IN_SUSPEND },
		{ f->chip_erase_skips_locks, HAS_SKIPPING_ERASE },
		{ model->reset_us[W_CHIP] >= USEC_PER_SEC, HAS_LONG_RESET },
		{ model->size >= SZ_4M, HAS_MEGABYTES },
		{ f->features & F_4BYTE && us[W_64K] < 2 * us[W_32K], HAS_QUICK_BLOCK_ERASE },
	};
	uint64_t traits = 0;

	EACH(fact, facts)
		traits |= fact->is_so ? fact->traits : 0;
	EACH(entry, by_features)
		traits |= f->features & entry->features ? entry->traits : 0;
	EACH(entry, by_name)
		traits |= strcmp(entry->name, model->name) ? 0 : entry->traits;

	return traits;
}

void derive_part(struct part *p, const char *name)
{
	static const struct sim_chip_config usual = { .millivolts = SIM_USUAL_SUPPLY };
	const struct sim_model *model = sim_find_model(name);
	const struct sim_family *f = model->family;
	u32 least_run_us = f->suspend.least_run_ns / NSEC_PER_USEC;

	*p = (struct part){
		.name = model->name,
		.model = model,
		.traits = traits_of(model),
		.opt_in = !strstr(DEFAULT_PARTS, model->name),
		/* Stock has locks for the ID C2 20 18, and writes two registers to set them. */
		.stock_locks = model->id[1] == 0x20 && model->id[2] == 0x18 && f->features & F_CONFIG,
		.size = model->size,
		.millivolts = sim_millivolts(&usual, model),
		.jedec_id = strdup(text("%02x%02x%02x", model->id[0], model->id[1], model->id[2])),
		.device_id = strdup(text("%02x", model->device_id)),
		.config = f->config_default,
		.dc_mask = f->config_bits & 0xc0,
		.strength_mask = f->strength_mask,
		.bp_far_levels = model->bp_far_levels,
		.otp_user_size = f->otp ? f->otp->size : 0,
		.fast_boot_clocks = f->fast_boot_clocks,
		.suspend = {
			model->suspend_us ?: f->suspend.latency_us,
			max(f->suspend.erase_run_us, least_run_us), least_run_us,
		},
		.speed.page_us = model->typical_us[W_PROGRAM],
	};
	for (unsigned int i = 0; i < ARRAY_SIZE(p->bp_kib); i++)
		p->bp_kib[i] = model->bp_blocks[i] * 64;
	for (unsigned int i = 0; i < ARRAY_SIZE(p->ohms); i++)
		p->ohms[i] = f->ohms[i];
	for (const struct sim_otp_region *region = f->otp; region && region->size; region++)
		p->otp_size += region->size;
	for (const char *const *run = model->sfdp; run && *run; run++)
		p->sfdp_len = strtoul(*run, NULL, 16) + strlen(strchr(*run, ':') + 1) / 2;
}
