// SPDX-License-Identifier: GPL-2.0
/*
 * Other chips with our IDs, and other makers' chips, are left to the stock driver,
 * even with macronix_parts=all.
 */

#include "test.h"

/* What a chip that shows no SFDP hears, to bring it out of OTP and 4-byte mode. */
static bool uncovers_sfdp(const char *line)
{
	return !strncmp(line, "c1 ", 3) || !strncmp(line, "e9 ", 3) || !strncmp(line, "2b ", 3) ||
	       !strncmp(line, "9f wires=101 len=3 ", 19);
}

/* The trace less the SFDP reads, and less those commands. */
static char *own_commands(struct chip *chip, bool no_sfdp)
{
	char *line, *rest = strdup(trace(chip)), *kept = calloc(1, strlen(rest) + 2);

	while ((line = strsep(&rest, "\n")))
		if (strncmp(line, "5a ", 3) && !(no_sfdp && uncovers_sfdp(line)))
			strcat(strcat(kept, line), "\n");

	return kept;
}

static char *behaviour(const char *driver, const char *spec)
{
	struct chip *chip;
	char *seen, *parameters;
	uint8_t data[64];

	use_driver(driver);
	if (*driver == 'o')
		take_parts("all");
	chip = chip_new("%s", spec);
	chip->may_violate = true;
	chip->one_time = -1;
	CHECK(*chip->dev);
	parameters = describe(chip);

	knob(chip, "time_percent", 0);
	erase(chip, 0, 4 * K);
	program(chip, 250, "twin-twin", 9);
	fetch(chip, 240, data, sizeof(data));
	is_locked(chip, 0, 64 * K);
	otp_read(chip, MTD_OTP_USER, 0, data, 1);
	OK(system_sleep());
	unbind(chip);

	CHECK(asprintf(&seen, "%s%s", parameters, own_commands(chip, strstr(spec, "sfdp=ff"))) > 0);
	chips_remove();

	return seen;
}

static void same_as_stock(const char *format)
{
	char *spec = strdup(text("status=0x40 %s", format));
	char *stock = behaviour("stock", spec), *ours = behaviour("ours", spec);
	size_t at = 0;

	while (stock[at] && stock[at] == ours[at])
		at++;
	STREQ(ours + at, stock + at);
}

static void published(const char *twin, const char *model)
{
	char *sfdp = strdup(get("/twins/%s.hex", twin)), *end;

	if (!*sfdp)
		skip("no read-out of this twin; see TWIN_SFDP");
	while ((end = strchr(sfdp, '\n')))
		*end = ',';
	same_as_stock(text("part=%s sfdp=%s", model, sfdp));
}

TEST(mx25l12833f, ONCE)
{
	published("mx25l12833f", "mx25l12835f");
}

TEST(mx25l25635e, ONCE)
{
	published("mx25l25635e", "kh25l25645g");
}

TEST(mx25l25635f, ONCE)
{
	published("mx25l25635f", "kh25l25645g");
}

TEST(mx66l51235f, ONCE)
{
	published("mx66l51235f", "mx25l51245g");
}

TEST(mx25l12805d, ONCE)
{
	need_stock_sized_c22018();
	same_as_stock("part=mx25l12835f sfdp=ff");
}

TEST(without_sfdp, WITHOUT(HAS_4BYTE))
{
	if (!strcmp(part->jedec_id, "c22018"))
		need_stock_sized_c22018();
	same_as_stock("sfdp=ff");
	LOGGED("the chip has no SFDP");
}

TEST(is_brought_out_of_otp_and_4_byte_mode, P51245G)
{
	struct chip *chip = chip_new("status=0x40 id=c2201b");

	chip->may_violate = true;
	unbind(chip);
	control(chip, "power-cycle");
	send_raw(chip, "b7; b1");
	control(chip, "clear");
	OK(rebind(chip));
	STREQ(sysfs(chip, "macronix/read_mode"), "");
	LOGGED("its SFDP is that of no known part");
	CHECK(sent(chip, 0xc1) && sent(chip, 0xe9));
	CHECK(strcmp(state_text(chip, "boot_rom"), "otp"));
}

TEST(another_maker, P25835E)
{
	same_as_stock("id=ef4018");
}

TEST(unlisted_id_with_sfdp, ONCE)
{
	if (!kernel_from(6, 2))
		skip("this kernel has no generic SFDP entry");
	/* Fast boot looks like this too, so the ID is read once more. */
	STREQ(strstr(behaviour("ours", "status=0x40 id=aa771a"), "9f wires=101 len=3") +
	      strlen("9f wires=101 len=3 data=aa771a\n"),
	      strchr(strstr(behaviour("stock", "status=0x40 id=aa771a"), "9f wires"), '\n') + 1);
}

TEST(our_properties_do_nothing, P25835E)
{
	need_stock_sized_c22018();
	same_as_stock("sfdp=ff +idle-power-down-ms=1 +sleep-power-down +page-writesize +dtr-read");
}
