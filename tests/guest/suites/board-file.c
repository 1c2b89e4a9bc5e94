// SPDX-License-Identifier: GPL-2.0
/* mxnor provision, update and verify, from a board file. */

#include "sealing.h"

#define VALUES	"--serial=" SERIAL " --set mac0=02:00:00:00:00:2A "
#define MAC	"\x02\x00\x00\x00\x00\x2a"

/* The tests of mistakes count on these line numbers. */
static const char board_text[] =
	"version = 1;\n"
	"part = \"%s\";  # as on the package\n"
	"partitions = (\n"
	"  { name = \"boot\"; image = \"v1\"; protection = \"spb\"; },\n"
	"  { name = \"env\"; image = \"pw\"; protection = \"none\"; initial = true; },\n"
	"  { range = \"0+4K\"; image = \"wrong\"; protection = \"spb\"; }\n"
	");\n"
	"otp = (\n"
	"  { type = \"serial\"; },\n"
	"  { type = \"mac\"; name = \"mac0\"; offset = 0x80; },\n"
	"  { type = \"bytes\"; name = \"rev\"; offset = 144; length = 2; value = \"01 02\"; }\n"
	");\n"
	"lock_otp = true;\n"
	"seal = \"%s\"; # no line end";

static void board_with_file(const char *spec)
{
	const char *file = text(board_text, part->name, is(HAS_PASSWORD) ? "password" : "forever");

	save("/tmp/good", file, strlen(file));
	board(spec);
}

static int provision_from(const char *file, const char *values)
{
	return sh("mxnor provision --board=%s %s %s --irreversible=%s", file, values,
		  is(HAS_PASSWORD) ? PASSWORD : "", part->name);
}

static void check_provisioned(void)
{
	check_sealed(1);
	CHECK(lock_at(chip, 0) == 's' && lock_at(chip, 4 * K) == '.');
	CHECK(holds(chip, 0, (const uint8_t *)"0123456789abcdee", 16));
	CHECK(holds(chip, 192 * K, (const uint8_t *)"0123456789abcdef", 16));
	EQ(lock_at(chip, 192 * K), '.');
	CHECK(!memcmp(otp_cells(chip) + 16, SERIAL "\xff", 8));
	CHECK(!memcmp(otp_cells(chip) + 128, MAC "\xff", 7) && !memcmp(otp_cells(chip) + 144, "\1\2", 2));
	EQ(state(chip, "security") & 0x83, 0x82);
}

TEST(provision_verify_and_update, ONCE)
{
	board_with_file("fill=1");
	chip->one_time = -1;
	EQ(sh("mxnor verify --board=good"), 9);
	OK(provision_from("good", VALUES "--json 2>/dev/null"));
	has_json("'ranges':[{'offset':65536,'length':131072,'partitions':['boot'],'image':'./v1',");
	has_json("'fields':{'serial':'SN-0042','mac0':'02:00:00:00:00:2a','rev':'0102'}");
	check_provisioned();

	clear(chip);
	OK(provision_from("good", VALUES));
	OK(sh("cd / && mxnor verify --board=/tmp/good " VALUES));
	EQ(sh("mxnor verify --board=good --set mac0=02-00-00-00-00-28"), 9);
	EQ(provision_from("good", "--serial=" SERIAL " --set mac0=020000000028"), 7);
	HAS(output, "another mac0, '02:00:00:00:00:2a'");
	EQ(writes(), 0);

	/* What is only initial belongs to the board from now on. */
	OK(sh("mxnor write env --image=wrong && cp v2 v1"));
	EQ(sh("mxnor verify --board=good"), 9);
	HAS(output, "FAIL  image boot");
	OK(sh("mxnor update --board=- " PASSWORD " <good && mxnor verify --board=good"));
	check_sealed(2);
	CHECK(holds(chip, 192 * K, (const uint8_t *)"0123456789abcdee", 16));
}

TEST(a_mistake_gives_its_line_and_changes_nothing, ONCE)
{
	static const char *const mistakes[][2] = {
		{ "4s/image/imgae/", "bad:4: there is no key 'imgae' here; did you mean 'image'?" },
		{ "13s/lock_otp/lock/", "bad:13: there is no key 'lock' here; choose from" },
		{ "6s/0+4K/60K+8K/; 6s/spb/none/", "bad:6: @0x0000f000+0x2000 overlaps boot, of bad:4" },
		{ "6s/wrong/v2/", "bad:6: the image ./v2 is larger than the range" },
		{ "6s/wrong/gone/", "bad:6: cannot open the image" },
		{ "6s/0+4K/1M+4K/", "bad:6: @0x00100000+0x1000 is not whole protection units" },
		{ "5s/env/enw/", "bad:5: 'enw' is neither a partition" },
		{ "4s/spb/sbp/", "bad:4: there is no protection 'sbp'" },
		{ "5s/none/lock/", "bad:5: SPBs need WPSEL" },
		{ "4s/; }/; sha256 = \"'$(sha256sum <v2 | cut -c-64)'\"; }/", "bad:4: ./v1 is damaged" },
		{ "5s/true/\"yes\"/", "bad:5: 'initial' must be true or false" },
		{ "4s/image = \"v1\";/& &/", "bad:4: duplicate setting name" },
		{ "4s/},/}/", "bad:5: syntax error" },
		{ "2s/= \"/= \xe2\x80\x9c/", "bad:2: syntax error; is there a curly quote" },
		{ "2s/51245g/12835f/", "bad:2: the chip is mx25l51245g, not mx25l12835f" },
		{ "1s/1/2/", "bad:1: this mxnor reads only version 1" },
		{ "1d", "bad: 'version' is missing" },
		{ "13d", "bad: 'lock_otp' is missing" },
		{ "10s/0x80/20/", "bad:10: mac0 overlaps serial, of bad:9" },
		{ "10s/0x80/510/", "bad:10: mac0 goes beyond the OTP area" },
		{ "10s/0x80/0120/", "bad:10: 'offset' starts with a zero" },
		{ "10s/0x80/0x100000080/", "bad:10: 'offset' must be " },
		{ "10s/mac0/mac1/", "no board file has an OTP field 'mac0'" },
		{ "11s/01 02/01/", "bad:11: the value of rev is too short" },
		{ "s/spb/none/", "bad:14: a seal holds only SPBs" },
	};
	static const char *const values[][2] = {
		{ "--serial=X", "good:10: mac0 has no value; give --set mac0=" },
		{ "--set mac0=02:00:00:00:00:2a", "good:9: serial has no value; give --serial=" },
		{ "--serial=X --set mac0=01:00:5e:00:00:01", "a multicast address" },
		{ "--serial=X --set mac0=02:00:00:00:00", "is too short" },
		{ VALUES "--set mac0=02:00:00:00:00:01", "mac0 has a value already" },
		{ VALUES "--image=v2", "give --board or --image, not both" },
	};

	board_with_file("");
	clear(chip);
	EACH(mistake, mistakes) {
		context("%s", (*mistake)[0]);
		OK(sh("sed '%s' good >bad", (*mistake)[0]));
		EQ(provision_from("bad", VALUES), 2);
		HAS(output, (*mistake)[1]);
	}
	EACH(value, values) {
		context("%s", (*value)[0]);
		EQ(provision_from("good", (*value)[0]), 2);
		HAS(output, (*value)[1]);
	}
	OK(sh("sed 4s/boot/bot/ good >bad"));
	EQ(provision_from("bad", VALUES), 4);
	HAS(output, "bad:4: no partition is called 'bot'");
	EQ(provision_from("/dev/zero", VALUES), 2);
	HAS(output, "larger than 64 KiB");
	EQ(writes(), 0);
}

TEST(files_as_people_save_them, ONCE)
{
	static const char *const forms[] = {
		"printf '\\357\\273\\277'; cat good",
		"sed 's/$/ \\t\\r/' good",
		"tr '\\n' '\\r' <good",
		"printf '# caf\\351\\n\\n'; cat good",
		"printf '\\377\\376'; xxd -p -c1 good | sed 's/$/00/' | xxd -r -p",
	};
	char *plan;

	board_with_file("");
	EQ(sh("mxnor provision --board=good " VALUES), 3);
	plan = strdup(output);
	EACH(form, forms) {
		context("%s", *form);
		OK(sh("(%s) >saved", *form));
		EQ(sh("mxnor provision --board=saved " VALUES), 3);
		STREQ(output, plan);
	}
}

TEST(a_power_cut_in_every_write_and_a_rerun, HAS_LOCK_REGISTER | ONE_PER_FAMILY)
{
	unsigned int cut;

	for (cut = 1;; cut += 100 / scaled(100)) {
		int status;

		context("cut in write %u", cut);
		board_with_file("tx_wires=1 rx_wires=1");
		chip->one_time = -1;
		control(chip, text("seed %u", part_seed() + cut));
		knob(chip, "cut_write", cut);
		status = provision_from("good", VALUES);
		if (!state(chip, "cut")) {
			OK(status);
			break;
		}
		EQ(status, 1);

		power_cycle(chip);
		OK(provision_from("good", VALUES));
		check_provisioned();
	}
	printf("# done before write %u\n", cut);
	CHECK(cut > 16);
}

static void save_lock_file(const char *range, const char *protection)
{
	const char *file = text("version = 1; part = \"%s\"; seal = \"none\";\n%s%s\"; %s%s\"; });",
				part->name, "partitions = ({ range = \"", range,
				"image = \"v1\"; protection = \"", protection);

	save("/tmp/locked", file, strlen(file));
}

TEST(a_bp_lock_is_set_and_put_back_and_can_become_spbs, ONCE)
{
	const char *command = "mxnor provision data --board=locked --irreversible=mx25l51245g";
	uint32_t top = part->size - 128 * K;

	board("");
	save_lock_file("0+128K", "lock");
	EQ(sh("%s", command), 7);
	HAS(output, "locked:2: no BP level is just what is to be locked");
	HAS(output, "mxnor tb");

	save_lock_file(text("%#x+128K", top), "lock");
	OK(sh("%s", command));
	CHECK(lock_at(chip, top) == 'p' && lock_at(chip, top - 1) == '.');
	OK(sh("cp v2 v1; mxnor update data --board=locked && mxnor verify data --board=locked"));
	CHECK(holds(chip, top, image(2), IMAGE) && lock_at(chip, top) == 'p');
	EQ(state(chip, "one_time_writes"), 0);

	save_lock_file(text("%#x+128K", top), "spb");
	OK(sh("cp pw v1; %s", command));
	chip->one_time = 1;
	power_cycle(chip);
	CHECK(holds(chip, top, (const uint8_t *)"0123456789abcdef", 16) && lock_at(chip, top) == 's');
}
