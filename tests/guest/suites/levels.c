// SPDX-License-Identifier: GPL-2.0
/* mxnor on a chip at the basic level, and on the parts that get the full level only by name. */

#include "sealing.h"

/* An opt-in part that the board has not named, and one that has no SFDP. */
static const char *const basic_parts[] = { "mx25l6433f", "mx25l6405d" };

static void basic_board(const char *name)
{
	context("%s", name);
	board(text("part=%s fill=1 tx_wires=1 rx_wires=1", name));
	STREQ(sysfs(chip, "macronix/level"), "basic");
	/* The SPI NOR core asks every chip for SFDP. */
	chip->may_violate = true;
}

TEST(looking_writing_and_verifying_work, ONCE)
{
	EACH(name, basic_parts) {
		basic_board(*name);
		OK(mxnor("info", "--json"));
		has_json("'jedec_id':'c22017',");
		has_json("'level':'basic'}");
		OK(mxnor("identify", ""));
		HAS(output, "level        basic\n");
		HAS(output, "reason ");

		context("field case 54: the seal cannot be checked here");
		EQ(mxnor("verify", "--image=v1"), 5);
		HAS(output, "add --seal=none");
		EQ(mxnor("verify", "--image=v1 --seal=none"), 9);
		OK(mxnor("write", "--image=v1 --erase-rest --json 2>/dev/null"));
		has_json("'map':null,");
		CHECK(holds(chip, BOOT, image(1), IMAGE) && blank(chip, BOOT + IMAGE, 128 * K - IMAGE));
		OK(mxnor("verify", "--image=v1 --seal=none"));

		clear(chip);
		OK(mxnor("write", "--image=v1"));
		EQ(writes(), 0);
	}
}

TEST(field_37_info_and_identify_give_one_answer_and_the_line_to_paste, ONCE)
{
	static const char *const commands[] = { "info", "identify" };

	board("part=mx25l12835f status=0x04 tx_wires=1 rx_wires=1");
	EACH(command, commands) {
		OK(sh("mxnor %s | tr -s ' '", *command));
		HAS(output, command == commands ? "part mx25l12835f" : "\nnearest mx25l12835f");
		HAS(output, "\npaste compatible = \"macronix,mx25l12835f\", \"jedec,spi-nor\";");
		HAS(output, command == commands ? "\nlocked by BP level 1" : "\nsfdp 000 53464450");
	}
}

TEST(a_lock_that_stock_cannot_see_fails_the_write, ONCE)
{
	board("part=mx25l6433f status=0x3c tx_wires=1 rx_wires=1");
	chip->may_violate = true;
	EQ(mxnor("write", "--image=v1"), 1);
	HAS(output, "cannot write @0x00010000");
	OK(mxnor("health", "--json"));
	has_json("'program_failures':1,");
}

TEST(stocks_own_lock_is_seen_beforehand, ONCE)
{
	basic_board("mx25l12835f");
	OK(sh("board-check %s 16064K+64K", mtd_named("data")));
	if (sh("/usr/sbin/flash_lock %s", mtd_named("data")))
		skip("this kernel's stock entry has no locks");

	clear(chip);
	EQ(mxnor("write", "@15M+1M --image=v1"), 7);
	HAS(output, "run flash_unlock first");
	EQ(writes(), 0);
}

TEST(all_else_says_how_to_get_the_full_level, ONCE)
{
	static const char *const commands[] = {
		"map", "update --image=v1", "provision --image=v1 --seal=none", "backup saved",
		"restore saved", "lock", "open", "protect", "unprotect", "unprotect-all", "freeze",
		"unlock", "srwd on", "fast-boot", "fast-boot-set 0", "fast-boot-erase", "factory-mode",
		"wpsel", "tb", "solid-mode", "password-mode", "freeze-forever",
		"verify --image=v1 --seal=none --serial=" SERIAL,
	};

	basic_board(basic_parts[0]);
	clear(chip);
	EACH(command, commands) {
		context("%s", *command);
		EQ(sh("set -- %s; first=$1; shift; mxnor $first boot \"$@\"", *command), 5);
		HAS(output, "needs the full level");
		HAS(output, "name it in the node's compatible or in spi_nor.macronix_parts");
	}
	EQ(writes(), 0);

	context("named");
	take_parts(basic_parts[0]);
	OK(rebind(chip));
	OK(mxnor("map", ""));
}

static const struct {
	const char *name;
	unsigned int otp_size;		/* that the user can write */
	bool seals;			/* for good */
} named_parts[] = {
	{ "mx25l12845e", 512 }, { "mx25l25635f", 512 }, { "mx25l1605d", 64 }, { "mx25l3205d", 64 },
	{ "mx25l6405d", 64 }, { "mx25l8006e", 64 }, { "mx25l1606e", 64 }, { "mx25l3206e", 64 },
	{ "mx25l12833f", 512, true }, { "mx25l3233f", 512 }, { "mx25l12835e", 512 },
	{ "mx66u1g45g", 512, true }, { "mx25r1635f", 512 }, { "mx25r6435f", 512 },
	{ "mx25u8035f", 512 },
};

TEST(each_is_offered_by_identify_and_then_provisioned, ONCE)
{
	EACH(named, named_parts) {
		const char *name = named->name;
		char request[128];

		/* Linux 6.1 has no entry for these two IDs, and no generic one. */
		if (!kernel_from(6, 2) && strstr("mx66u1g45g mx25r6435f", name))
			continue;

		context("%s", name);
		take_parts("mx25l512e");
		board(text("part=%s fill=1 clock_hz=25000000 millivolts=%u", name,
			   name[4] == 'u' ? 1800 : 3300));
		/* Only by asking for SFDP does the driver find that the D parts have none. */
		chip->may_violate = name[strlen(name) - 1] == 'd';
		/* For some of those IDs, the stock entry of newer kernels cannot do without it. */
		if (*chip->dev || !chip->may_violate) {
			OK(mxnor("identify", "| grep -E '^(nearest|reason|paste)'"));
			HAS(output, name);
		}

		take_parts(name);
		OK(rebind(chip));
		clear(chip);
		chip->one_time = -1;
		snprintf(request, sizeof(request), "--image=v1 --seal=%s --irreversible=%s",
			 named->seals ? "forever" : "none", name);
		if (named->otp_size == 64) {
			EQ(mxnor("provision", text("%s --serial=%048d", request, 1)), 2);
			HAS(output, "goes beyond the OTP area, which has 64 bytes");
		}
		OK(mxnor("provision", text("%s --serial=%047d", request, 1)));
		CHECK(holds(chip, BOOT, image(1), IMAGE));
		OK(mxnor("verify", text("--image=v1 --serial=%047d %s", 1,
					named->seals ? "" : "--seal=none")));
		EQ(mxnor("unlock", PASSWORD), strcmp(name, "mx25l25635f") ? 5 : 7);
	}
}
