// SPDX-License-Identifier: GPL-2.0
/*
 * A careless operator: random commands, files and board files, on random parts in random states,
 * with a cut, a kill or an unbind at any moment. lib/referee.c judges each command by the cells.
 * STORIES says how many stories are told, and SEED which; a failure names the seed of its own.
 */

#include "operator.h"

#define ORDERS		7
#define JUNK		600

static const struct {
	const char *name;
	uint32_t start, len;
} places[] = {
	{ "boot", BOOT, 64 * K }, { "spare", SPARE, 64 * K }, { "kernel", KERNEL, 128 * K },
	{ "env", ENV, 64 * K }, { "data", DATA, 128 * K }, { "top", 448 * K, 64 * K },
	/* Only a careless hand types these. */
	{ "boot,spare", BOOT, 128 * K }, { "@8K+16K", 8 * K, 16 * K }, { "@0x20100+20K", KERNEL + 256, 20 * K },
	{ "@384K+128K", 384 * K, 128 * K },
};

static const char *const junk_files[][2] = {
	{ "elf", "\177ELF" }, { "gz", "\x1f\x8b\x08" }, { "html", "<html>" },
};

static uint32_t seed, story_seed;
static struct order order;
static uint8_t junk[ARRAY_SIZE(junk_files)][JUNK];
static const char *serial;
static bool has_backup;
/* Habits make rare pairs of commands likely, such as opening a range and then writing it. */
static struct {
	unsigned int place;		/* a favourite, within BP level 3; or 0 */
	bool keeps_rest;		/* on a board with large erase blocks */
} habit;
static char diary[8 * K];
static unsigned long n_orders, n_done, n_mishaps, n_seals;

static bool chance(unsigned int percent)
{
	return next(&seed, 100) < percent;
}

static void PRINTF(1) say(const char *format, ...)
{
	strcat(strcat(order.line, " "), FORMAT(format));
}

static void maybe(unsigned int percent, const char *option, enum flag flag)
{
	if (!chance(percent))
		return;
	say("%s", option);
	order.flags |= flag;
}

static struct item *add_item(unsigned int place, enum guard guard)
{
	struct item *item = &order.items[order.n_items++];

	*item = (struct item){ places[place].start, places[place].len, .guard = guard };

	return item;
}

static unsigned int some_place(void)
{
	if (habit.place && chance(60))
		return habit.place;

	return chance(50) ? next(&seed, 2) : next(&seed, chance(80) ? 6 : ARRAY_SIZE(places));
}

/* Returns the name of the file. */
static const char *some_file(struct item *item, uint32_t version)
{
	unsigned int kind = next(&seed, ARRAY_SIZE(junk_files));

	item->is_image = chance(93);
	item->data = item->is_image ? image(version) : junk[kind];
	item->data_len = item->is_image ? IMAGE : JUNK;

	return item->is_image ? text("v%u", version) : junk_files[kind][0];
}

static const char *digest_of_item(const struct item *item)
{
	static char digests[4][65];

	for (uint32_t version = 1; version <= 3; version++)
		if (item->data == image(version))
			return *digests[version] ? digests[version] :
			       strcpy(digests[version], digest_of(item->data, IMAGE));

	return digest_of(item->data, item->data_len);
}

static void add_secret(unsigned int percent)
{
	maybe(percent, chance(95) ? PASSWORD : "--password-file=wrong", HAS_SECRET);
	/* Without any, mxnor would ask on the terminal. An empty file stands for no answer. */
	if (!(order.flags & HAS_SECRET) && percent > 90)
		say("--password-file=/dev/null");
}

static void add_waivers(void)
{
	maybe(4, "--ignore-in-use", IN_USE);
	maybe(3, "--ignore-torn", TORN);
	maybe(70, "--ignore-read-only", 0);
}

static const char *seal_name(void)
{
	return !order.seals ? "none" : is(HAS_PASSWORD) == chance(97) ? "password" : "forever";
}

static const char *board_entry(unsigned int place, enum guard guard, uint32_t version, bool chosen)
{
	static const char *const guards[] = { "", "none", "lock", "spb" };
	struct item *item = add_item(place, guard);
	const char *line = text("{ name = \"%s\"; range = \"%u+%u\";", places[place].name,
				item->start, item->len);

	if (guard)
		line = text("%s protection = \"%s\";", line, guards[guard]);
	if (chance(place < 2 ? 94 : 70)) {
		const char *file = some_file(item, version);

		item->by_digest = chance(8);
		item->keep_rest = chance(habit.keeps_rest ? 70 : 5);
		item->initial = place == 4 || (place == 3 && chance(50));
		line = item->by_digest ? text("%s sha256 = \"%s\"; length = %u;", line,
					      digest_of_item(item), item->data_len) :
					 text("%s image = \"%s\";", line, file);
		line = text("%s keep_rest = %s; initial = %s;", line,
			    item->keep_rest ? "true" : "false", item->initial ? "true" : "false");
	}
	if (!chosen || (item->initial && order.verb != DO_PROVISION))
		item->data = NULL;

	return text("%s }", line);
}

/* The file is new for each order, but mostly describes the same product. */
static void add_board_file(void)
{
	uint32_t product = story_seed,
		 version = 1 + next(&seed, order.verb == DO_PROVISION ? 2 : 3);
	bool spbs = is(HAS_SPB) ? next(&product, 10) < 8 : chance(5);
	int chosen = order.verb == DO_UPDATE && chance(30) ? (int)next(&seed, 2) : -1;
	const char *entries = "", *otp = "";

	order.from_file = true;
	order.seals = spbs && (is(HAS_LOCK_REGISTER) ? next(&product, 10) < 8 : chance(5));
	for (unsigned int place = 0; place < 6; place++) {
		enum guard guard = place < 2 ? (spbs ? BY_SPB : AS_IS) :
				   place == 5 && !spbs ? BY_LOCK : next(&seed, 2);

		if (place < 2 || chance(45))
			entries = text("%s%s\n%s", entries, *entries ? "," : "",
				       board_entry(place, guard, version,
						   chosen < 0 || chosen == (int)place));
	}
	if (next(&product, 10) < 7) {
		order.revision = chance(92) ? 0x13 : chance(50) ? 0x12 : 0x24;
		otp = text(
			"otp = ( { type = \"serial\"; }, { type = \"bytes\"; name = \"rev\"; %s%02x%s",
			"offset = 0x30; length = 1; value = \"", order.revision,
			next(&product, 4) ? "\"; } ); lock_otp = true;" :
					    "\"; } ); lock_otp = false;");
		if (order.verb == DO_PROVISION || (order.verb == DO_VERIFY && chance(50)))
			order.serial = chance(93) ? serial : "SN-9";
	}
	put_text("board", "version = 1; part = \"%s\"; seal = \"%s\";\npartitions = (%s);\n%s",
		 part->name, seal_name(), entries, otp);

	say("--board=board %s", chosen < 0 ? "" : places[chosen].name);
	maybe(8, "--spidev=clip", 0);
	if (order.verb == DO_UPDATE)
		order.seals = false;
}

static struct item *add_range(enum guard guard)
{
	unsigned int place = some_place();

	say("%s %s", *places[place].name == '@' ? "spi0.0" : "", places[place].name);

	return add_item(place, guard);
}

static void add_image(enum guard guard)
{
	struct item *item = add_range(guard);

	say("--image=%s", some_file(item, 1 + next(&seed, 3)));
	item->keep_rest = chance(order.verb == DO_WRITE || habit.keeps_rest ? 60 : 8);
	if (item->keep_rest != (order.verb == DO_WRITE))
		say(item->keep_rest ? "--keep-rest" : "--erase-rest");
	maybe(3, "--raw", RAW);
}

static void add_job(void)
{
	if (chance(65)) {
		add_board_file();
	} else {
		order.seals = chance(is(HAS_LOCK_REGISTER) ? 60 : 10);
		add_image(order.seals ? BY_SPB : AS_IS);
		say("--seal=%s", seal_name());
		order.serial = chance(40) ? serial : NULL;
	}
	if (order.serial)
		say("--serial=%s", order.serial);
}

static void order_provision(void)
{
	say("provision");
	add_job();
	if (order.seals && is(HAS_PASSWORD))
		add_secret(98);
	add_waivers();
	maybe(92, for_good(), IRREVERSIBLE);
	maybe(15, "--seal-unchecked", UNCHECKED);
	maybe(order.from_file ? 6 : 0, "--overwrite-initial", OVERWRITE);
}

static void order_update(void)
{
	say("update");
	if (chance(50)) {
		add_board_file();
	} else {
		add_image(AS_IS);
		if (chance(15)) {
			say("--also-protect=boot,spare");
			add_item(6, BY_SPB);
		}
	}
	add_secret(97);
	add_waivers();
	maybe(3, "--other-board", OTHER_BOARD);
}

static void order_restore(void)
{
	unsigned int place = next(&seed, 6);
	bool whole = chance(60);
	struct item *item = add_item(place, AS_IS);

	if (whole)
		*item = (struct item){ 0, SZ_512K };
	item->data = saved.cells + item->start;
	item->data_len = item->len;
	say("restore spi0.0 backup %s", whole ? "" : places[place].name);
	add_secret(97);
	add_waivers();
	maybe(92, "--yes", 0);
	maybe(10, "--other-board", OTHER_BOARD);
}

/* The single step names whatever has SPBs. */
static void order_seal(void)
{
	say("%s spi0.0", is(HAS_PASSWORD) ? "password-mode" : "freeze-forever");
	order.seals = true;
	for (unsigned int place = 0; place < 6; place++)
		add_item(place, BY_SPB);
	if (is(HAS_PASSWORD))
		add_secret(98);
	maybe(80, for_good(), IRREVERSIBLE);
	maybe(50, "--seal-unchecked", UNCHECKED);
}

static void order_setting(void)
{
	static const char *const commands[] = { "wpsel", "tb", "solid-mode", "freeze", "unlock" };
	unsigned int which = chance(40) ? 0 : next(&seed, ARRAY_SIZE(commands));

	say("%s spi0.0", commands[which]);
	if (which == 4)
		add_secret(98);
	if (which < 3)
		maybe(85, for_good(), IRREVERSIBLE);
}

static void order_protection(void)
{
	static const char *const commands[] = {
		[DO_PROTECT] = "protect", [DO_UNPROTECT] = "unprotect", [DO_LOCK] = "lock", [DO_OPEN] = "open",
	};
	bool all = order.verb == DO_UNPROTECT && chance(25);

	say(all ? "unprotect-all spi0.0" : "%s", commands[order.verb]);
	if (all)
		*add_item(0, AS_IS) = (struct item){ 0, SZ_512K, .guard = NO_GUARD };
	else
		add_range(order.verb == DO_PROTECT ? BY_SPB :
			  order.verb == DO_LOCK	   ? BY_LOCK :
						     NO_GUARD);
	if (order.verb <= DO_UNPROTECT)
		add_secret(70);
}

static void make_order(bool first)
{
	static const uint8_t weights[] = {
		[DO_PROVISION] = 16, [DO_UPDATE] = 30, [DO_WRITE] = 10, [DO_RESTORE] = 7,
		[DO_VERIFY] = 11, [DO_BACKUP] = 4, [DO_SEAL] = 3, [DO_PROTECT] = 5,
		[DO_UNPROTECT] = 4, [DO_LOCK] = 4, [DO_OPEN] = 2, [DO_SETTING] = 4,
	};
	unsigned int lot = first && chance(70) ? 0 : next(&seed, 100);

	order = (struct order){ .revision = -1 };
	while (lot >= weights[order.verb])
		lot -= weights[order.verb++];
	if (habit.place && lock_at(station.chip, places[habit.place].start) == 'p' && chance(30))
		order.verb = DO_OPEN;
	if (order.verb == DO_RESTORE && !has_backup)
		order.verb = DO_BACKUP;

	if (order.verb == DO_PROVISION) {
		order_provision();
	} else if (order.verb == DO_UPDATE) {
		order_update();
	} else if (order.verb == DO_WRITE) {
		say("write");
		add_image(AS_IS);
		add_waivers();
	} else if (order.verb == DO_RESTORE) {
		order_restore();
	} else if (order.verb == DO_VERIFY) {
		say("verify");
		add_job();
	} else if (order.verb == DO_BACKUP) {
		say("backup spi0.0 backup");
	} else if (order.verb == DO_SEAL) {
		order_seal();
	} else if (order.verb == DO_SETTING) {
		order_setting();
	} else {
		order_protection();
	}
}

static void PRINTF(1) note(const char *format, ...)
{
	size_t used = strlen(diary);

	snprintf(diary + used, sizeof(diary) - used, "%s\n", FORMAT(format));
}

static void tell_what_happened(void)
{
	char *rest = diary, *line;

	while ((line = strsep(&rest, "\n")))
		printf("# %s\n", line);
	for (rest = (char *)get("board"); (line = strsep(&rest, "\n"));)
		printf("# | %s\n", line);
	context("SEED=%u STORIES=1", story_seed);
}

static void invite_mishap(void)
{
	unsigned int kind = next(&seed, 10);

	if (kind < 4) {
		knob(station.chip, "cut_write", 1 + next(&seed, chance(50) ? 12 : 60));
	} else if (kind < 6) {
		knob(station.chip, "cut_transfer", 1 + next(&seed, 2500));
	} else {
		station.mishap = kind < 9 ? MISHAP_KILL : MISHAP_UNBIND;
		station.mishap_at = 1 + next(&seed, 40);
	}
}

/* A command that has changed the chip had passed the judge, so a rerun must finish its job. */
static void give_and_perhaps_repeat(void)
{
	bool was_thawed = !state(station.chip, "frozen") && is_sealed();
	bool was_finished = is_sealed() || station.chip->sim.otp[16] == 'S';
	uint8_t revision = station.chip->sim.otp[REVISION_AT];
	bool had_journal = has_journal();
	int code;

	note("mxnor%s", order.line);
	if (order.verb != DO_BACKUP && chance(habit.place ? 60 : 45))
		invite_mishap();
	code = give_order(&order);
	note("  -> %d%s", code, code > 0 ? text(": %.150s", strstr(said, ": ") ?: "") : "");
	n_orders++;
	n_done += !code;
	has_backup |= order.verb == DO_BACKUP && !code;
	if (code == 1)
		FAIL("the chip is sound, and yet: %s", said);
	if ((code != DIED && code != 4) || !last_order_changed_the_chip())
		return;

	n_mishaps++;
	if (chance(40) || (was_thawed && !(order.flags & HAS_SECRET)))
		return;
	note("the same again");
	code = give_order(&order);
	/* On a finished board, the cells cannot tell raw bytes that are half burnt from other ones. */
	if (code && was_finished && strstr(said, "add --finish-otp") && revision == 0xff) {
		say("--finish-otp");
		order.flags |= FINISH_OTP;
		code = give_order(&order);
	}
	if (last_order_met_another_password())
		return;
	if (code)
		FAIL("rule 6: the same command does not finish the job: %s", said);
	if (has_journal() && !had_journal)
		FAIL("rule 6: the same command has left a range torn, or without its protection");
}

static const char *some_state(void)
{
	return text("fill=%u security=%u status=%u %s", chance(20) ? 1 + next(&seed, 100) : 0,
		    is(HAS_WPSEL) && !habit.place && chance(25) ? 0x80 : 0,
		    habit.place ? 3 << 2 : chance(10) ? (1 + next(&seed, 3)) << 2 : 0,
		    chance(30) ? "tx_wires=1 rx_wires=1" : "");
}

/* Nothing in a chip whose OTP area is blank can show that a journal is another such chip's. */
static bool boards_can_be_told_apart(void)
{
	return station.chip->sim.otp[16] == 'S' && access("state/spi0.0.json", F_OK) &&
	       access("state/spidev0.0.json", F_OK);
}

static void tell_story(void)
{
	static const char *const names[] = {
		"mx25l51245g", "mx25l51245g", "mx25l12835f", "mx66l1g45g", "kh25l25645g",
		"mx25l25635f", "mx25l12845g", "mx25l25835e",
	};
	const char *state;

	seed = story_seed * 0x9e3779b1;
	part = find_part(names[next(&seed, ARRAY_SIZE(names))]);
	habit.place = chance(12) ? 3 + next(&seed, 2) : 0;
	habit.keeps_rest = chance(10);
	state = some_state();
	new_station(state);
	control(station.chip, text("seed %u", story_seed));
	station.erase_size = habit.keeps_rest || chance(20) ? 64 * K : 4 * K;
	station.state_in_ram = chance(15);
	station.mounted = chance(25) ? "data" : NULL;
	station.read_only = chance(10) ? "boot" : NULL;
	station.weak_erases = chance(50);
	for (size_t kind = 0; kind < ARRAY_SIZE(junk_files); kind++)
		put_file(junk_files[kind][0], junk[kind], JUNK);
	serial = "SN-1";
	has_backup = false;
	new_referee();
	*diary = '\0';
	note("%s %s, erase size %u, RAM %d, weak %d", part->name, state, station.erase_size,
	     station.state_in_ram, station.weak_erases);

	for (unsigned int i = 0; i < ORDERS; i++) {
		make_order(!i && !habit.place);
		give_and_perhaps_repeat();
		/* Time passes, so that the driver raises a BP level that it has lowered. */
		pause_us(chance(70) ? 3 * USEC_PER_SEC : 60 * USEC_PER_SEC);
		if (chance(8)) {
			note("reboot");
			reboot_station();
		}
		if (chance(4) && *(serial + 3) == '1' && boards_can_be_told_apart()) {
			note("the next board");
			replace_chip(some_state());
			serial = "SN-2";
			new_referee();
		}
	}
	n_seals += is_sealed();
}

TEST(a_careless_operator_breaks_no_rule, ONCE)
{
	unsigned int stories = setting("STORIES", 500);

	for (size_t kind = 0; kind < ARRAY_SIZE(junk_files); kind++) {
		memset(junk[kind], ' ', JUNK);
		memcpy(junk[kind], junk_files[kind][1], strlen(junk_files[kind][1]));
	}

	late_context = tell_what_happened;
	for (unsigned int i = 0; i < stories; i++) {
		story_seed = setting("SEED", 1) + i;
		tell_story();
	}
	late_context = NULL;

	printf("# %u stories: %lu commands, %lu done, %lu cut short in mid-change; %lu boards sealed\n",
	       stories, n_orders, n_done, n_mishaps, n_seals);
	/* Stories in which every command is refused would show nothing. */
	CHECK(stories < 100 ||
	      (n_done > n_orders / 5 && n_mishaps > stories / 5 && n_seals > stories / 8));
}
