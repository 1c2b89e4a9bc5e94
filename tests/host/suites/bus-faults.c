// SPDX-License-Identifier: GPL-2.0
/* Every operation of the driver, under the faults of lib/sweep.c. */

#include "sweep.h"

#define PASSWORD	"password"
#define BP		"status=0x44 "
#define WPSEL		"status=0x40 security=0x80 shrunk=1 "
#define ODD_MODES	"+set-dummy-cycles bus.refuse_opcodes=6b,6c clock_hz=100000000 "

/* The first of the parts that have two power modes */
#define LOW_POWER	ONE_WITH(HAS_OTP_ROWS | HAS_RESET_PIN | WITHOUT(HAS_QPI))

static struct chip *chip;
static uint8_t data[600], got[600];

#define SWEEP(name, parts, ...)					\
	TEST(name, parts)					\
	{							\
		memcpy(data, pattern(1, sizeof(data)), sizeof(data)); \
		sweep(&(struct scenario){ __VA_ARGS__ }, &chip); \
	}

/* RUN(name, call) and DONE(name, condition) */
#define RUN(name, ...)		static int name(void) { return __VA_ARGS__; }
#define DONE(name, ...)		static bool name(void) { return __VA_ARGS__; }
#define PREPARE(name, ...)	static void name(void) { __VA_ARGS__; }

/* The sweeps are long, so most run on one part of each family that has @needs. */
#define ONE_WITH(needs)	((needs) | ONE_PER_FAMILY)

PREPARE(unbound, unbind(chip); send_raw(chip, "finish"))
PREPARE(without_qe, unbound(); send_write(chip, "01 data=%s", is(HAS_BP_LEVELS) ? "04" : "00"))
RUN(bind_it, rebind(chip))
DONE(is_ours, chip->binding == OURS && reads_true(chip, 0, 600))
SWEEP(probe, ONE_PER_FAMILY, BP, without_qe, bind_it, is_ours, .blind = true)
SWEEP(probe_under_wpsel, ONE_WITH(HAS_WPSEL), WPSEL, unbound, bind_it, is_ours, .blind = true)
SWEEP(probe_with_dtr, HAS_DTR | WITHOUT(HAS_NARROW_DTR) | ONE_PER_VARIANT,
	BP "bus.dtr=1 +dtr-read clock_hz=80000000", unbound, bind_it, is_ours, .blind = true)

DONE(knows_the_layout, is_ours() && chip->core.bus.unit_address_padded)
SWEEP(probe_with_padded_unit_addresses, SEALABLE | WITHOUT(HAS_4BYTE), WPSEL "lock_address_padded=1",
	unbound, bind_it, knows_the_layout, .blind = true)

SWEEP(probe_with_a_fast_boot_register_of_zero, ONCE, BP "fast_boot=0", unbound, bind_it, is_ours,
	.blind = true)

RUN(read_it, fetch(chip, 100, got, sizeof(got)))
DONE(was_read, holds(chip, 100, got, sizeof(got)))
SWEEP(read_array, ONE_PER_FAMILY, BP "bus.max_transfer=256", NULL, read_it, was_read,
	.only_reads = true)

SWEEP(read_with_changed_modes, ONE_WITH(HAS_CONFIG), BP ODD_MODES, NULL, read_it, was_read,
	.only_reads = true)
SWEEP(read_blank_cells, ONCE, BP "fill=0", NULL, read_it, was_read, .only_reads = true)
SWEEP(read_with_fast_boot, ONE_WITH(HAS_FAST_BOOT), BP "fast_boot=0x10000e", NULL, read_it,
	was_read, .only_reads = true)

PREPARE(erased, OK(erase(chip, 0, 4 * K)))
RUN(program_it, program(chip, 100, data, sizeof(data)))
DONE(programmed, holds(chip, 100, data, sizeof(data)))
SWEEP(program_array, ONE_PER_FAMILY, BP, erased, program_it, programmed)

SWEEP(program_with_changed_modes, ONE_WITH(HAS_CONFIG), BP ODD_MODES, erased, program_it,
	programmed)
/* The first data on a blank chip proves the wide read. */
SWEEP(program_and_prove, P25835E, BP "fill=0", NULL, program_it, programmed)
/* This proof changes the dummy cycles. Undoing that must not be taken for a reset. */
SWEEP(program_and_prove_dtr, ONCE, BP "fill=0 bus.dtr=1 +dtr-read clock_hz=66000000", NULL,
	program_it, programmed)

RUN(erase_it, erase(chip, 0, 8 * K))
DONE(is_blank, blank(chip, 0, 8 * K))
SWEEP(erase_array, ONE_PER_FAMILY, BP, NULL, erase_it, is_blank)
SWEEP(erase_under_wpsel, ONE_WITH(HAS_WPSEL), WPSEL, NULL, erase_it, is_blank)

static int read_during_erase(void)
{
	struct eraser eraser;
	int ret;

	erase_start(&eraser, chip, 0, 8 * K);
	ret = fetch(chip, FAR, got, sizeof(got));
	CHECK(ret || holds(chip, FAR, got, sizeof(got)) || !faults_can_be_told());

	return erase_finish(&eraser) ?: ret;
}

SWEEP(erase_suspend, HAS_SUSPEND | ONE_PER_VARIANT, BP, NULL, read_during_erase, is_blank)

RUN(lock_all, lock(chip, 0, part->size))
DONE(all_locked, !strchr(locks(chip), '.'))
SWEEP(lock_bp, ONE_PER_FAMILY, BP, NULL, lock_all, all_locked)
SWEEP(lock_gang, ONE_WITH(HAS_WPSEL), WPSEL, NULL, lock_all, all_locked)

PREPARE(locked, OK(lock_all()))
RUN(unlock_half, unlock(chip, 0, is(HAS_BP_LEVELS) ? part->size / 2 : part->size))
DONE(start_open, lock_at(chip, 0) == '.')
SWEEP(unlock_bp, ONE_PER_FAMILY, BP, locked, unlock_half, start_open)

/* An SPB keeps the sweep's guard on the last sector. */
PREPARE(locked_with_an_spb, locked(); OK(set_spb(chip, part->size - 4 * K, 4 * K)))
RUN(unlock_all, on_range(chip, MXNOR_UNLOCK_RANGE, 0, part->size))
SWEEP(unlock_gang, ONCE, WPSEL, locked_with_an_spb, unlock_all, start_open)

RUN(lock_two, lock(chip, 60 * K, 68 * K))
DONE(two_locked, lock_at(chip, 60 * K) == 'd' && lock_at(chip, 64 * K) == 'd')
SWEEP(lock_units, ONE_WITH(HAS_WPSEL), WPSEL, NULL, lock_two, two_locked)

PREPARE(with_two_locked, OK(lock_two()))
RUN(unlock_two, unlock(chip, 60 * K, 68 * K))
DONE(two_open, lock_at(chip, 60 * K) == '.' && lock_at(chip, 64 * K) == '.')
SWEEP(unlock_units, ONE_WITH(HAS_WPSEL), WPSEL, with_two_locked, unlock_two, two_open)

RUN(unlock_sector, unlock(chip, 72 * K, 4 * K))
DONE(sector_open, lock_at(chip, 72 * K) == '.' && is_locked(chip, 76 * K, 52 * K) == 1)
SWEEP(unlock_in_a_unit, ONE_WITH(HAS_WPSEL), WPSEL, with_two_locked, unlock_sector, sector_open)

static int save_a_sector(void)
{
	int ret = unlock_sector() ?: erase(chip, 72 * K, 4 * K);

	return lock(chip, 72 * K, 4 * K) ?: ret;
}

DONE(sector_saved, blank(chip, 72 * K, 4 * K) && all_locked())
SWEEP(sector_unlock, ONCE, BP, locked, save_a_sector, sector_saved)

PREPARE(with_a_hole, locked(); OK(unlock_sector()))
RUN(erase_the_hole, erase(chip, 72 * K, 4 * K))
DONE(rest_guarded, blank(chip, 72 * K, 4 * K) && is_locked(chip, 0, 72 * K) == 1)
SWEEP(lowering_the_level, ONCE, BP, with_a_hole, erase_the_hole, rest_guarded)

RUN(lock_inexactly, (unlock_half() ?: lock(chip, 1, 1)) == -EINVAL ? 0 : -EIO)
SWEEP(refused_lock, ONCE, BP, locked, lock_inexactly, all_locked)

/* Another master has had the chip for a while. */
PREPARE(left_in_a_mess, erased(); send_raw(chip, "06; c5 data=01; b7; 06; 21 addr=3000; b0");
	pause_us(2 * USEC_PER_SEC))
SWEEP(repair, ONCE, BP, left_in_a_mess, program_it, programmed, .blind = true)
PREPARE(found_in_a_mess, left_in_a_mess(); chip->binding = UNBOUND)
SWEEP(probe_and_repair, ONCE, BP, found_in_a_mess, bind_it, is_ours, .blind = true)

static int answer;

RUN(query, (answer = is_locked(chip, 0, 4 * K)) < 0)
DONE(says_open, !answer)
SWEEP(query_bp, ONE_PER_FAMILY, BP, NULL, query, says_open)
SWEEP(query_units, ONE_WITH(HAS_WPSEL), WPSEL, NULL, query, says_open)

RUN(read_otp, otp_read(chip, MTD_OTP_USER, 0, got, part->otp_user_size))
DONE(otp_was_read, !memcmp(got, otp_cells(chip), part->otp_user_size))
SWEEP(otp_reading, ONE_WITH(HAS_OTP), BP, NULL, read_otp, otp_was_read, .only_reads = true)

RUN(read_serial, otp_read(chip, MTD_OTP_FACTORY, 0, got, 16))
DONE(serial_was_read, !memcmp(got, otp_cells(chip) + part->otp_size - part->otp_user_size, 16))
SWEEP(otp_serial, ONE_WITH(HAS_OTP | HAS_4BYTE), BP "security=1", NULL, read_serial,
	serial_was_read, .only_reads = true)

/* Across two pages, where there are two */
RUN(otp_addr, part->otp_size > 256 ? 250 : 20)
RUN(write_otp, otp_write(chip, otp_addr(), data, 12))
DONE(otp_written, !memcmp(otp_cells(chip) + otp_addr(), data, 12))
SWEEP(otp_writing, ONE_WITH(HAS_OTP), BP, NULL, write_otp, otp_written, { 0x02 })

SWEEP(otp_writing_on_a_blank_chip, ONCE, BP, erased, write_otp, otp_written, { 0x02 })
SWEEP(otp_writing_with_sfdp_shown, ONE_WITH(HAS_CONFIG), BP "sfdp_hidden=0", NULL, write_otp,
	otp_written, { 0x02 })

PREPARE(after_an_otp_read, OK(read_otp()))
SWEEP(otp_reading_again, ONCE, BP, after_an_otp_read, read_otp, otp_was_read, .only_reads = true)
SWEEP(otp_reading_with_changed_modes, ONCE, BP ODD_MODES "sfdp_hidden=0", NULL, read_otp,
	otp_was_read, .only_reads = true)

RUN(lock_otp, otp_lock(chip, 0, part->otp_user_size))
DONE(otp_locked, state(chip, "security") == 2)
SWEEP(otp_locking, ONE_WITH(HAS_OTP), BP, NULL, lock_otp, otp_locked, { 0x2f })

static struct mxnor_info info;
static struct mxnor_unit unit;
static struct mxnor_value value;

RUN(get_info, request(chip, MXNOR_GET_INFO, &info))
DONE(info_right, info.state == (MXNOR_STATE_WPSEL | MXNOR_STATE_QE))
SWEEP(mxnor_info, ONE_WITH(HAS_SPB), WPSEL, NULL, get_info, info_right)

DONE(shows_qe, info.state == MXNOR_STATE_QE)
SWEEP(mxnor_info_without_wpsel, ONCE, BP, NULL, get_info, shows_qe)

static struct mxnor_map map;

RUN(get_runs, (map.range = (struct mxnor_range){ 0, 8 * K }, request(chip, MXNOR_GET_MAP, &map)))
DONE(one_open_run, map.count == 1 && map.runs[0].length == 8 * K && !map.runs[0].flags)
SWEEP(mxnor_runs, ONCE, WPSEL, NULL, get_runs, one_open_run)

RUN(get_unit, request(chip, MXNOR_GET_UNIT, &unit))
DONE(unit_right, unit.length == 4 * K && !unit.flags)
SWEEP(mxnor_map, ONE_WITH(HAS_SPB), WPSEL, NULL, get_unit, unit_right)

RUN(protect, set_spb(chip, 0, 4 * K))
DONE(protected, lock_at(chip, 0) == 's')
SWEEP(mxnor_protect, ONE_WITH(HAS_SPB), WPSEL, NULL, protect, protected)

PREPARE(with_spb, OK(protect()))
RUN(unprotect, request(chip, MXNOR_CLEAR_SPBS, NULL))
SWEEP(mxnor_unprotect, HAS_SPB | WITHOUT(HAS_FREEZE) | ONE_PER_VARIANT, WPSEL, with_spb,
	unprotect, start_open)

RUN(freeze, request(chip, MXNOR_FREEZE, NULL))
DONE(frozen, state(chip, "frozen"))
SWEEP(mxnor_freeze, ONE_WITH(HAS_FREEZE), WPSEL, NULL, freeze, frozen)

RUN(set_srwd, request(chip, MXNOR_SET_SRWD, &(struct mxnor_value){ .value = 1 }))
DONE(srwd_set, state(chip, "status") == 0xc4 && state(chip, "config") == part->config)
SWEEP(mxnor_srwd, ONE_WITH(HAS_CONFIG), BP, NULL, set_srwd, srwd_set)

PREPARE(with_fast_boot, send_write(chip, "17 data=0f100000"))
RUN(set_fast_boot, request(chip, MXNOR_SET_FAST_BOOT, &(struct mxnor_value){ .value = 0x20f }))
DONE(fast_boot_set, chip->sim.fast_boot == 0x20f)
SWEEP(mxnor_fast_boot, ONE_WITH(HAS_FAST_BOOT), BP, with_fast_boot, set_fast_boot, fast_boot_set)

RUN(get_fast_boot, request(chip, MXNOR_GET_FAST_BOOT, &value))
DONE(fast_boot_right, value.value == 0x100f)
SWEEP(mxnor_fast_boot_read, ONE_WITH(HAS_FAST_BOOT), BP, with_fast_boot, get_fast_boot,
	fast_boot_right)

RUN(erase_fast_boot, request(chip, MXNOR_ERASE_FAST_BOOT, NULL))
DONE(fast_boot_erased, chip->sim.fast_boot == U32_MAX)
SWEEP(mxnor_fast_boot_erase, ONE_WITH(HAS_FAST_BOOT), BP, with_fast_boot, erase_fast_boot,
	fast_boot_erased)

PREPARE(in_factory_mode, erased(); OK(factory_mode(chip, true)))
SWEEP(mxnor_factory_mode, HAS_FACTORY_MODE | WITHOUT(HAS_FAST_BOOT) | ONE_PER_VARIANT,
	BP "factory_mode=1", in_factory_mode, program_it, programmed)

RUN(set_wpsel, one_time(chip, MXNOR_SET_WPSEL, MXNOR_KEY_WPSEL))
DONE(wpsel_set, state(chip, "security") == 0x80 &&
		state_bits(chip) & MXNOR_STATE_WPSEL)
SWEEP(mxnor_wpsel, ONE_WITH(HAS_WPSEL | WITHOUT(HAS_SPB)), "status=0x7c shrunk=1", NULL, set_wpsel,
	wpsel_set, { 0x68 })

RUN(set_tb, one_time(chip, MXNOR_SET_TB, MXNOR_KEY_TB))
DONE(tb_set, state(chip, "config") == (part->config | 0x08) &&
	     state_bits(chip) & MXNOR_STATE_TB)
SWEEP(mxnor_tb, ONE_WITH(HAS_CONFIG), "status=0x40", NULL, set_tb, tb_set, { 0x01 })

RUN(set_solid, one_time(chip, MXNOR_SOLID_MODE, MXNOR_KEY_SOLID_MODE))
DONE(solid, state(chip, "lock_register") == 0xfffd)
SWEEP(mxnor_solid_mode, ONE_WITH(SEALABLE), WPSEL, NULL, set_solid, solid, { 0x2c })

RUN(freeze_forever, one_time(chip, MXNOR_FREEZE_FOREVER, MXNOR_KEY_FREEZE_FOREVER))
DONE(frozen_forever, state(chip, "lock_register") == 0xffbf)
SWEEP(mxnor_freeze_forever, HAS_FREEZE_FOREVER | ONE_PER_VARIANT, WPSEL, NULL, freeze_forever,
	frozen_forever, { 0x2c })

RUN(seal_it, seal(chip, PASSWORD))
DONE(sealed, state(chip, "lock_register") == 0xfffb && frozen() &&
	     !memcmp(chip->sim.password, PASSWORD, 8))
SWEEP(mxnor_password_mode, ONE_WITH(SEALABLE), WPSEL, NULL, seal_it, sealed, { 0x28, 0x2c })

static int seal_again(void)
{
	int ret = seal_it();

	CHECK(frozen() || knob_left(chip, "silent") || knob_left(chip, "fail_repeat"));

	return ret;
}

PREPARE(already_sealed, OK(seal_it()))
SWEEP(mxnor_password_mode_rerun, ONE_WITH(SEALABLE), WPSEL, already_sealed, seal_again, sealed)

RUN(unlock_it, present(chip, PASSWORD))
DONE(thawed, !frozen())
SWEEP(mxnor_unlock, ONE_WITH(SEALABLE), WPSEL, already_sealed, unlock_it, thawed,
	.undone_by_reset = true)

PREPARE(thawed_with_a_fail_flag, already_sealed(); OK(unlock_it());
	EQ(present(chip, "mistaken"), -EKEYREJECTED))
SWEEP(mxnor_unlock_again, ONCE, WPSEL, thawed_with_a_fail_flag, unlock_it, thawed,
	.undone_by_reset = true)

static int announce_spbs(void)
{
	return on_range(chip, MXNOR_SET_SPB_ON_CLOSE, 0, 8 * K) ?:
	       on_range(chip, MXNOR_SET_SPB_ON_CLOSE, 16 * K, 4 * K);
}

/* The log is all that can tell of a failure. Another try needs the SPBs announced again. */
static int close_it(void)
{
	if (!chip->session.listed)
		OK(announce_spbs());
	forget_log();
	close_file(chip);

	return strstr(kernel_log(), "cannot be set again") ? -EIO : 0;
}

PREPARE(with_spbs_announced, OK(announce_spbs()))
DONE(announced_spbs_set, chip->sim.spb[0] == 0x13)
SWEEP(mxnor_close, ONCE, WPSEL, with_spbs_announced, close_it, announced_spbs_set)

static long config;

PREPARE(loses_power, knob(chip, "sleep_power_loss", 1); config = state(chip, "config"))
DONE(modes_back, state(chip, "config") == config && (config & part->dc_mask || !is(HAS_QPI)))
SWEEP(sleep_and_resume, ONE_PER_FAMILY, BP ODD_MODES "+sleep-power-down", loses_power, system_sleep,
	modes_back, .blind = true)

PREPARE(with_the_level_lowered, with_a_hole(); OK(erase_the_hole()))
SWEEP(sleep_with_a_lowered_level, ONCE, BP, with_the_level_lowered, system_sleep, rest_guarded,
	.blind = true)

PREPARE(locked_for_sleep, loses_power(); with_two_locked(); OK(is(HAS_FREEZE) ? freeze() : 0))
DONE(locks_back, two_locked() && start_open() && frozen() == is(HAS_FREEZE))
SWEEP(sleep_with_locks, P25835E, WPSEL, locked_for_sleep, system_sleep, locks_back, .blind = true)
SWEEP(sleep_with_a_freeze, P51245G, WPSEL, locked_for_sleep, system_sleep, locks_back,
	.blind = true)

PREPARE(in_high_performance, unbound(); send_write(chip, "01 data=440002"); OK(bind_it()); erased())
SWEEP(program_in_high_performance, LOW_POWER, BP, in_high_performance, program_it, programmed)

SWEEP(probe_in_low_power, LOW_POWER, BP, unbound, bind_it, is_ours, .blind = true)

static int idle_and_read(void)
{
	pause_us(30000);

	return read_it();
}

SWEEP(idle_power_down, P51245G, BP "+idle-power-down-ms=10", NULL, idle_and_read, was_read,
	.blind = true)

/* The log is all that can tell of a failure. Another try needs the driver back. */
static int unbind_it(void)
{
	if (chip->binding != OURS)
		OK(rebind(chip));
	forget_log();
	unbind(chip);

	return strstr(kernel_log(), "cannot restore") ? -EIO : 0;
}

/* A reset at the driver's very last look is as good as one after the unbind. */
static bool deaf_at_the_last_look(void)
{
	const char *last = strrchr(trace(chip), '\n');

	return state(chip, "resets") && state(chip, "violations") == 1 && strstr(last, " ! ");
}

PREPARE(with_freeze, OK(freeze()))
DONE(handed_back, !strcmp(sim_boot_rom_view(&chip->sim, sim_now()), "ok") &&
		  (frozen() || deaf_at_the_last_look()))
SWEEP(hand_back, ONE_WITH(HAS_FREEZE), WPSEL ODD_MODES, with_freeze, unbind_it, handed_back)
