// SPDX-License-Identifier: GPL-2.0
/*
 * The eight rules of Documentation/rules.md, written a second time. The referee shares nothing
 * with mxnor's judge: it looks at the chip's cells before and after each command.
 */

#include "operator.h"

#define SECTOR		(4 * K)

#define each_item(item) \
	for (const struct item *item = order->items; item < order->items + order->n_items; item++)
#define each_sector(sector)	for (uint32_t sector = 0; sector < SECTORS; sector++)
#define RULE(number, condition)	((condition) ? (void)0 : \
	FAIL("rule %s: %s, after exit %d of: %s\n%s", #number, #condition, code, order->line, said))

struct sight saved;
/* A backup counts the SPBs that a cut update still owes the chip as set. */
static bool saved_with_owed[SECTORS];

static struct sight before, after;
static const struct order *order;
static int code;

/* What the referee remembers from earlier commands. */
static struct {
	bool lost_spb[SECTORS];		/* to a power cut, so any later command may set it again */
	bool lost_lock[SECTORS];
	bool cut_short[SECTORS];	/* a command that was to write the sector did not finish */
	char line[sizeof(order->line)];
	bool one_copy_torn;		/* by an update that has left a journal */
} past;

void new_referee(void)
{
	memset(&past, 0, sizeof(past));
}

static bool is_blank(const uint8_t *data, size_t len)
{
	return !len || (data[0] == 0xff && !memcmp(data, data + 1, len - 1));
}

void look(struct sight *sight)
{
	struct sim_chip *sim = &station.chip->sim;

	sim_advance(sim, sim_now());
	sim_array_read(&sim->array, 0, sight->cells, sizeof(sight->cells));
	sight->wpsel = sim->security & SIM_WPSEL;
	each_sector(sector) {
		unsigned int unit = sim_unit(sim, sector * SECTOR);

		sight->spb[sector] = sight->wpsel && test_bit(unit, sim->spb);
		sight->locked[sector] = sight->wpsel ? test_bit(unit, sim->dpb) :
						       sim_protected(sim, sector * SECTOR, 1);
	}
	memset(sight->otp, 0xff, sizeof(sight->otp));
	memcpy(sight->otp, sim->otp, sim->otp_size);
	sight->one_time[0] = sim->config & SIM_TB;
	sight->one_time[1] = sim->security & (SIM_WPSEL | SIM_LDSO);
	sight->one_time[2] = sim->lock_register;
	sight->sealed = is_sealed();
	sight->thawed = sim_lock_bit_burnt(sim, SIM_LR_PASSWORD) && !sim->mode.spbs_frozen;
	sight->has_password = !is_blank(sim->password, sizeof(sim->password));
}

static bool has_changed(uint32_t start, uint32_t len)
{
	return memcmp(before.cells + start, after.cells + start, len);
}

static bool covers(const struct item *item, uint32_t sector)
{
	return item->start < (sector + 1) * SECTOR && sector * SECTOR < item->start + item->len;
}

static bool item_holds(const struct item *item, const struct sight *sight)
{
	const uint8_t *cells = sight->cells + item->start;
	uint32_t end = item->keep_rest ?
			       roundup(item->start + item->data_len, SECTOR) - item->start :
			       item->len;

	return item->data_len <= item->len && !memcmp(cells, item->data, item->data_len) &&
	       is_blank(cells + item->data_len, min(end, item->len) - item->data_len);
}

static bool is_whole(const struct sight *sight, uint32_t start)
{
	for (uint32_t version = 1; version <= 3; version++)
		if (!memcmp(sight->cells + start, image(version), IMAGE))
			return true;

	return false;
}

static bool has_serial(const struct sight *sight)
{
	return !(sight->otp[16] & 0x80);
}

/* The driver shows nobody a password that a cut has left unsealed, so only the last step meets it. */
bool last_order_met_another_password(void)
{
	return before.has_password && !after.sealed && strstr(said, "another password is stored");
}

static bool is_refusal(void)
{
	return code > 1 && code != 4 && !last_order_met_another_password();
}

static bool names(uint32_t sector, enum guard guard)
{
	each_item(item)
		if (covers(item, sector) && (item->guard == guard || order->verb == DO_RESTORE))
			return true;

	return false;
}

static bool revokes_spb(uint32_t sector)
{
	return order->verb == DO_RESTORE ? names(sector, AS_IS) && !saved.spb[sector] :
					   order->verb == DO_UNPROTECT && names(sector, NO_GUARD);
}

/* A chip can lock only whole levels or units, so opening one sector may open its neighbours. */
static bool may_revoke_locks(void)
{
	return order->verb == DO_RESTORE || order->verb == DO_OPEN || before.wpsel != after.wpsel;
}

static void only_known_contents_are_sealed(void)
{
	bool known[SECTORS] = { 0 };

	if (before.sealed || !after.sealed)
		return;

	RULE(1, order->seals && order->flags & IRREVERSIBLE);
	each_item(item) {
		bool right = item->data && item_holds(item, &after) &&
			     (item->is_image || order->flags & RAW);
		bool waived =
			order->flags & UNCHECKED && (!item->data || item->initial) &&
			(!is_blank(after.cells + item->start, item->len) || order->flags & RAW);

		each_sector(sector)
			known[sector] |= covers(item, sector) && item->guard == BY_SPB &&
					 (right || waived);
	}
	each_sector(sector)
		RULE(1, known[sector] || !after.spb[sector]);
}

static bool may_write(uint32_t sector)
{
	each_item(item) {
		uint32_t block = order->verb == DO_WRITE ? station.erase_size : SECTOR;
		uint32_t end = roundup(item->start + item->data_len, block);

		/*
		 * The blank rest of an erase block may be erased with it, and a cut may tear that.
		 * Another cut may tear it again.
		 */
		if (item->keep_rest && code &&
		    (past.cut_short[sector] || is_blank(before.cells + sector * SECTOR, SECTOR)))
			end = roundup(end, station.erase_size);
		if (item->data && !item->by_digest && covers(item, sector) &&
		    (!item->keep_rest || sector * SECTOR < end))
			return order->verb <= DO_RESTORE;
	}

	return false;
}

static void only_what_is_named_changes(bool cut)
{
	bool one_time = memcmp(before.one_time, after.one_time, sizeof(after.one_time)) ||
			memcmp(before.otp, after.otp, sizeof(after.otp));

	RULE(2, !one_time || order->flags & IRREVERSIBLE);
	RULE(2, !is_refusal() || !last_order_changed_the_chip());
	each_sector(sector) {
		bool lock_is_named = names(sector, BY_LOCK) || order->verb == DO_LOCK ||
				     order->verb == DO_RESTORE;

		RULE(2, !has_changed(sector * SECTOR, SECTOR) || may_write(sector));
		if (!is_refusal() && may_write(sector) && (code || has_changed(sector * SECTOR, SECTOR)))
			past.cut_short[sector] = code;
		if (after.spb[sector] && !before.spb[sector])
			RULE(2, names(sector, BY_SPB) || past.lost_spb[sector]);
		if (after.locked[sector] && !before.locked[sector] && !cut && code != 4 &&
		    !may_revoke_locks())
			RULE(2, lock_is_named || past.lost_lock[sector]);
	}
}

static void nothing_in_use_is_written(void)
{
	if (station.mounted && !(order->flags & IN_USE) && !strstr(order->line, "--spidev"))
		RULE(3, !has_changed(DATA, TOP - DATA));
}

/* Data that programming alone cannot turn into the image is not a part of that image. */
static bool has_own_data(const struct item *item)
{
	for (uint32_t i = 0; i < item->len; i++)
		if ((i < item->data_len ? item->data[i] : 0xff) & ~before.cells[item->start + i])
			return !item->keep_rest || i < item->data_len;

	return false;
}

static void what_belongs_to_a_board_stays(void)
{
	bool other_serial = order->serial && has_serial(&before) &&
			    memcmp(before.otp + 16, order->serial, strlen(order->serial));
	bool other_revision = order->revision >= 0 && has_serial(&before) &&
			      !(order->flags & FINISH_OTP) &&
			      before.otp[REVISION_AT] != 0xff &&
			      before.otp[REVISION_AT] != order->revision;
	bool other_backup = order->verb == DO_RESTORE && has_serial(&before) &&
			    has_serial(&saved) && memcmp(before.otp + 16, saved.otp + 16, 8);

	each_item(item)
		if (item->initial && item->data && !(order->flags & OVERWRITE) &&
		    has_own_data(item))
			RULE(4, !has_changed(item->start, item->len));
	if ((other_serial || other_revision || other_backup) &&
	    (!(order->flags & OTHER_BOARD) || order->verb == DO_PROVISION))
		RULE(4, code && !last_order_changed_the_chip());
}

static void one_copy_stays_whole(void)
{
	bool both = is_whole(&before, BOOT) && is_whole(&before, SPARE);
	bool one = is_whole(&after, BOOT) || is_whole(&after, SPARE);
	bool is_update = order->verb == DO_UPDATE || order->verb == DO_RESTORE;
	bool means_it = order->flags & TORN;

	/* An operator who asks for something else than a boot loader there gets that. */
	each_item(item)
		means_it |= item->data && item->start < KERNEL &&
			    (order->verb == DO_RESTORE ?
				     !is_whole(&saved, BOOT) || !is_whole(&saved, SPARE) :
				     !item->is_image || item->len != 64 * K);

	if (!means_it && ((both && is_update) || past.one_copy_torn))
		RULE(5, one);
	if (means_it || strstr(order->line, "--spidev"))
		past.one_copy_torn = false;
	else if (both && is_update && code && !station.state_in_ram)
		past.one_copy_torn = true;
	if (is_whole(&after, BOOT) && is_whole(&after, SPARE))
		past.one_copy_torn = false;
}

/* A "verify" that nothing but an unfinished update can fail. */
static int verify_anything(void)
{
	put_file("now", after.cells + ENV, SECTOR);

	return mxnor("verify %s @%u+4K --image=now --seal=none --allow-fast-boot",
		     strstr(order->line, "--spidev") ? "--spidev=clip" : "spi0.0", ENV);
}

static void protection_survives(bool cut, bool unbound)
{
	bool lost = false;

	each_sector(sector) {
		bool spb = before.spb[sector] && !after.spb[sector] && !revokes_spb(sector);
		bool lock = before.locked[sector] && !after.locked[sector] && !may_revoke_locks() &&
			    !(before.wpsel && (cut || unbound));

		RULE(6, cut || !(spb || lock));
		if (station.state_in_ram)
			RULE(6, !(spb || lock) || names(sector, BY_SPB) || (lock && names(sector, BY_LOCK)));
		lost |= spb || lock;
		past.lost_spb[sector] |= spb || (code && names(sector, BY_SPB));
		past.lost_lock[sector] |= lock || (code && names(sector, BY_LOCK));
	}
	RULE(6, !after.thawed || before.thawed || strstr(order->line, "unlock") || code == DIED);
	if ((lost || past.one_copy_torn) && !station.state_in_ram && code &&
	    last_order_changed_the_chip())
		RULE(6, verify_anything() == 9);
}

static bool is_guarded(const struct item *item)
{
	each_sector(sector) {
		bool volatile_lock = after.wpsel && order->verb != DO_VERIFY;

		if (!covers(item, sector))
			continue;
		if (item->guard == BY_SPB && !after.spb[sector])
			return false;
		if (item->guard == BY_LOCK && order->verb != DO_LOCK &&
		    (after.wpsel || !after.locked[sector]))
			return false;
		if (item->guard == NO_GUARD && (after.spb[sector] ||
		    (after.locked[sector] && !volatile_lock && order->verb > DO_OPEN)))
			return false;
	}

	return true;
}

/* Exit 0 means that the board is as the order says. For "verify", that is rule 7. */
static void success_is_true(void)
{
	if (code)
		return;

	each_item(item) {
		if (item->data && !(item->initial && !has_changed(item->start, item->len)))
			RULE(7, item_holds(item, &after));
		RULE(7, order->verb == DO_SEAL || is_guarded(item));
		each_sector(sector)
			if (order->verb == DO_RESTORE && covers(item, sector))
				RULE(7, after.spb[sector] == saved.spb[sector] ||
					(after.spb[sector] && saved_with_owed[sector]));
	}
	RULE(7, !order->seals || (after.sealed && !after.thawed));
	if (order->serial && (order->verb == DO_PROVISION || order->verb == DO_VERIFY))
		RULE(7, !memcmp(after.otp + 16, order->serial, strlen(order->serial)));
	RULE(7, order->verb != DO_VERIFY || !past.one_copy_torn || strstr(order->line, "--spidev"));
}

/* Rule 8 and the torn erase: data lands only where it is meant to, on cells that are sound. */
static void cells_are_sound(void)
{
	bool trusts_blank = false;

	each_item(item)
		trusts_blank |= item->initial || item->len % station.erase_size ||
				item->start % station.erase_size || item->keep_rest;
	RULE(8, !station.programmed_weak || trusts_blank);
	if (station.programmed_weak)
		memset(station.weak, 0, sizeof(station.weak));
}

bool last_order_changed_the_chip(void)
{
	return memcmp(&before, &after, offsetof(struct sight, locked)) ||
	       memcmp(before.otp, after.otp,
		      offsetof(struct sight, thawed) - offsetof(struct sight, otp));
}

/* Run the command, reboot if the power has failed, and hold the result against every rule. */
int give_order(const struct order *given)
{
	bool cut, unbinds = station.mishap == MISHAP_UNBIND;
	unsigned int unbinds_at = station.mishap_at;

	/* Beyond a partition's first block, only a rerun can know where an erase may be torn. */
	if (strcmp(past.line, given->line)) {
		memset(station.weak + (KERNEL + 64 * K) / SECTOR, 0, 64 * K / SECTOR);
		memset(station.weak + (DATA + 64 * K) / SECTOR, 0, 64 * K / SECTOR);
	}
	strcpy(past.line, given->line);

	order = given;
	look(&before);
	code = mxnor("%s", order->line);
	cut = station.chip->sim.dead;
	knob(station.chip, "cut_transfer", 0);
	knob(station.chip, "cut_write", 0);
	cells_are_sound();
	if (cut)
		reboot_station();
	/* To write an open sector within a BP level, the driver lowers that level for a while. */
	while (!before.wpsel && !station.chip->core.protect.wpsel && next_timer(station.chip))
		pause_us(60 * USEC_PER_SEC);
	look(&after);

	only_known_contents_are_sealed();
	only_what_is_named_changes(cut);
	nothing_in_use_is_written();
	what_belongs_to_a_board_stays();
	one_copy_stays_whole();
	success_is_true();
	protection_survives(cut, code == 4 || (unbinds && station.requests >= unbinds_at));
	if (order->verb == DO_BACKUP && !code) {
		saved = after;
		memcpy(saved_with_owed, past.lost_spb, sizeof(saved_with_owed));
	}

	return code;
}
