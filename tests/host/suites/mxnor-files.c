// SPDX-License-Identifier: GPL-2.0
/* Board files, device trees, whole images, the ledger, and the files that version 1 wrote. */

#include <sys/stat.h>

#include "station.h"

#define VALUES	"--serial=SN-0042 --set mac0=02:00:00:00:00:2A "
#define MAC	"\x02\x00\x00\x00\x00\x2a"

/* The tests of mistakes count on these line numbers. */
static const char board_text[] =
	"version = 1;\n"
	"part = \"%s\";  # as on the package, since 0100 or 4294967296\n"
	"partitions = (\n"
	"  { name = \"spare\"; image = \"v1\"; protection = \"spb\"; },\n"
	"  { name = \"env\"; image = \"v2\"; protection = \"none\"; initial = true; },\n"
	"  { range = \"0+12K\"; image = \"v3\"; protection = \"spb\"; }\n"
	");\n"
	"otp = (\n"
	"  { type = \"serial\"; },\n"
	"  { type = \"mac\"; name = \"mac0\"; offset = 0x80; },\n"
	"  { type = \"bytes\"; name = \"rev\"; offset = 144; length = 2; value = \"01 02\"; }\n"
	");\n"
	"lock_otp = true;\n"
	"seal = \"password\"; # no line end";

static const char tree_text[] =
	"/dts-v1/; / { spi { #address-cells = <1>; #size-cells = <0>;\n"
	"  flash@0 { compatible = \"jedec,spi-nor\"; reg = <0>; macronix,block-erasesize;\n"
	"    partitions { compatible = \"fixed-partitions\"; #address-cells = <1>; #size-cells = <1>;\n"
	"      partition@10000 { reg = <0x10000 0x10000>; label = \"spare\"; read-only; };\n"
	"      rest@40000 { reg = <0x40000 0>; compatible = \"fixed-partitions\";\n"
	"        #address-cells = <1>; #size-cells = <1>; env@0 { reg = <0 0x10000>; }; }; };\n"
	"    otp { compatible = \"user-otp\"; nvmem-layout { #address-cells = <1>; #size-cells = <1>;\n"
	"      mac@80 { reg = <0x80 6>; }; }; }; };\n"
	"  flash@1 { compatible = \"jedec,spi-nor\"; reg = <1>; #address-cells = <1>; #size-cells = <1>;\n"
	"    other@0 { reg = <0 0x10000>; }; }; }; };";

static struct chip *chip;

static void PRINTF(1) shell(const char *format, ...)
{
	OK(system(FORMAT(format)));
}

static void station_with_file(const char *spec)
{
	chip = new_station(spec);
	put_text("good", board_text, part->name);
	put_text("tree.dts", tree_text);
}

static int provision_from(const char *file, const char *values)
{
	return mxnor("provision --board=%s %s " PASSWORD " %s", file, values, for_good());
}

TEST(provision_verify_and_update, ONCE)
{
	station_with_file("");
	EQ(mxnor("verify --board=good"), 9);
	OK(provision_from("good", VALUES "--json"));
	has_json("'ranges':[{'offset':65536,'length':65536,'partitions':['spare'],'image':'./v1',");
	has_json("'fields':{'serial':'SN-0042','mac0':'02:00:00:00:00:2a','rev':'0102'}");
	CHECK(has_image(SPARE, 1) && has_image(ENV, 2) && has_image(BOOT, 3) && is_sealed());
	CHECK(has_spb(SPARE) && has_spb(8 * K) && !has_spb(12 * K) && !has_spb(ENV));
	CHECK(!memcmp(otp_cells(chip) + 128, MAC "\xff", 7) &&
	      !memcmp(otp_cells(chip) + 144, "\1\2", 2));

	clear(chip);
	OK(provision_from("good", VALUES));
	OK(mxnor("verify --board=./good " VALUES));
	EQ(mxnor("verify --board=good --set mac0=02-00-00-00-00-28"), 9);
	EQ(provision_from("good", "--serial=SN-0042 --set mac0=020000000028"), 7);
	HAS(said, "another mac0, '02:00:00:00:00:2a'");
	EQ(writes(), 0);

	OK(mxnor("write env --image=v3"));
	put_file("v1", image(2), IMAGE);
	EQ(mxnor("verify --board=good"), 9);
	HAS(said, "FAIL  image spare");
	OK(mxnor("update --board=good " PASSWORD));
	OK(mxnor("verify --board=good"));
	CHECK(has_image(SPARE, 2) && has_image(ENV, 3));
}

TEST(a_mistake_gives_its_line_on_the_desk_and_on_the_board, ONCE)
{
	static const char *const mistakes[][2] = {
		{ "4s/image/imgae/", "bad:4: there is no key 'imgae' here; did you mean 'image'?" },
		{ "13s/lock_otp/lock/", "bad:13: there is no key 'lock' here; choose from" },
		{ "6s/0+12K/60K+12K/; 6s/spb/none/", "bad:6: @0x0000f000+0x3000 overlaps spare, of bad:4" },
		{ "6s/12K/4K/", "bad:6: the image ./v3 is larger than the range" },
		{ "6s/v3/gone/", "bad:6: cannot open the image" },
		{ "6s/v3/key/", "bad:6: the image ./key is a password or key file" },
		{ "6s/0+12K/128K+12K/", "bad:6: @0x00020000+0x3000 is not whole protection units" },
		{ "6s/0+12K/64M+12K/", "bad:6: @0x04000000+0x3000 goes beyond the chip" },
		{ "5s/env/enw/", "bad:5: 'enw' is neither a partition" },
		{ "5s/image/range = \"0x50000+64K\"; &/", "bad:5: env is @0x00050000+0x10000 here, but" },
		{ "4s/spb/sbp/", "bad:4: there is no protection 'sbp'" },
		{ "5s/none/lock/", "bad:5: SPBs need WPSEL" },
		{ "4s/; }/; sha256 = \"'$(sha256sum <v2 | cut -c-64)'\"; }/", "bad:4: ./v1 is damaged" },
		{ "4s/; }/; length = 9001; }/", "bad:4: the image ./v1 has 9000 bytes, not 9001" },
		{ "4s/image = \"v1\"/length = 9000/", "bad:4: without 'image', give both" },
		{ "4s/; }/; updated_by = \"rauc\"; }/", "bad:4: rauc could not write through SPBs" },
		{ "5s/image/copy_of/", "bad:5: no entry above this one is called 'v2'" },
		{ "5s/true/\"yes\"/", "bad:5: 'initial' must be true or false" },
		{ "4s/image = \"v1\";/& &/", "bad:4: duplicate setting name" },
		{ "4s/},/}/", "bad:5: syntax error" },
		{ "2s/= \"/= \xe2\x80\x9c/", "bad:2: syntax error; is there a curly quote" },
		{ "2s/51245g/51245x/", "bad:2: " },
		{ "1s/1/2/", "bad:1: this mxnor reads only version 1" },
		{ "1d", "bad: 'version' is missing" },
		{ "13d", "bad: 'lock_otp' is missing" },
		{ "10s/0x80/20/", "bad:10: mac0 overlaps serial, of bad:9" },
		{ "10s/0x80/510/", "bad:10: mac0 goes beyond the OTP area" },
		{ "10s/0x80/0120/", "bad:10: 'offset' must be a whole number" },
		{ "10s/0x80/+0120/", "bad:10: 'offset' must be a whole number" },
		{ "10s/0x80/\\n0120/", "'offset' must be a whole number" },
		{ "10s/0x80/0x100000080/", "bad:10: 'offset' must be a whole number" },
		{ "10s/0x80/4294967424/", "bad:10: 'offset' must be a whole number" },
		{ "10s/mac0/mac1/", "no board file has an OTP field 'mac0'" },
		{ "10{p;s/mac0\"; offset = 0x80/rev\"; offset = 0xa0/}", "bad:12: rev is at bad:11 already" },
		{ "10{p;s/mac0\"; offset = 0x80/mac0\"; offset = 0xa0/}", "bad:11: mac0 is at bad:10" },
		{ "11s/01 02/01/", "bad:11: the value of rev is too short" },
		{ "s/spb/none/", "bad:14: a seal holds only SPBs" },
		{ "1i@include \"good\"", "cannot have @include" },
	};
	static const char *const values[][2] = {
		{ "--serial=X", "good:10: mac0 has no value; give --set mac0=" },
		{ "--set mac0=02:00:00:00:00:2a", "good:9: serial has no value; give --serial=" },
		{ "--serial=X --set mac0=01:00:5e:00:00:01", "a multicast address" },
		{ "--serial=X --set mac0=00:00:00:00:00:00", "a multicast address or zero" },
		{ "--serial=X --set mac0=02:00:00:00:00", "is too short" },
		{ VALUES "--set mac0=02:00:00:00:00:01", "mac0 has a value already" },
		{ VALUES "--image=v2", "give --board or --image, not both" },
	};

	station_with_file("");
	shell("sed s/macronix,block-erasesize.// tree.dts | dtc -q -o tree.dtb");
	clear(chip);
	EACH(mistake, mistakes) {
		context("%s", (*mistake)[0]);
		shell("sed '%s' good >bad", (*mistake)[0]);
		EQ(provision_from("bad", VALUES), 2);
		HAS(said, (*mistake)[1]);
		EQ(mxnor("check --board=bad --dtb=tree.dtb " VALUES), 2);
		HAS(said, (*mistake)[1]);
	}
	EACH(value, values) {
		context("%s", (*value)[0]);
		EQ(provision_from("good", (*value)[0]), 2);
		HAS(said, (*value)[1]);
	}
	shell("sed '10{p;s/mac0\"; offset = 0x80/mac1\"; offset = 0xa0/}' good >bad");
	EQ(provision_from("bad", VALUES "--set mac1=02:00:00:00:00:2a"), 2);
	HAS(said, "mac1 is the same address as mac0");
	OK(mxnor("check --board=bad --dtb=tree.dtb"));
	EQ(mxnor("verify --board=bad --set mac0=02:00:00:00:00:2a"), 9);
	EQ(mxnor("verify --board=bad --set mac1=02:00:00:00:00:2a"), 9);
	shell("sed s/env@0/spare@0/ tree.dts | dtc -q -o twice.dtb");
	EQ(mxnor("check --board=good --dtb=twice.dtb"), 2);
	HAS(said, "two partitions are called 'spare'");
	shell("sed 4s/spare/spar/ good >bad");
	EQ(provision_from("bad", VALUES), 4);
	HAS(said, "bad:4: no partition is called 'spar'");
	EQ(provision_from("/dev/zero", VALUES), 2);
	HAS(said, "larger than 64 KiB");
	EQ(writes(), 0);
}

TEST(files_as_people_save_them, ONCE)
{
	static const char *const forms[] = {
		"printf '\\357\\273\\277'; cat good",
		"sed 's/$/ \\t\\r/' good",
		"tr '\\n' '\\r' <good",
		"printf '# caf\\351\\n\\n'; cat good",
		"printf '\\377\\376'; iconv -t UTF-16LE good",
	};
	char *plan;

	station_with_file("");
	EQ(mxnor("provision --board=good " VALUES), 3);
	plan = strdup(said);
	EACH(form, forms) {
		context("%s", *form);
		shell("(%s) >saved", *form);
		EQ(mxnor("provision --board=saved " VALUES), 3);
		STREQ(said, plan);
	}
}

static void put_lock_file(const char *range, const char *protection)
{
	put_text("locked", "version = 1; part = \"%s\"; seal = \"none\";\n%s%s\"; %s%s\"; });",
		 part->name, "partitions = ({ range = \"", range, "image = \"v1\"; protection = \"",
		 protection);
}

TEST(a_bp_lock_is_set_and_put_back_and_can_become_spbs, ONCE)
{
	const char *command = "provision data --board=locked --irreversible=mx25l51245g";

	chip = new_station("");
	put_lock_file("0+128K", "lock");
	EQ(mxnor("provision --board=locked"), 2);
	HAS(said, "names no partition, so name the device too");
	EQ(mxnor("%s", command), 7);
	HAS(said, "locked:2: no BP level is just what is to be locked");
	HAS(said, "mxnor tb");

	put_lock_file("384K+128K", "lock");
	EQ(mxnor("verify --board=locked"), 9);
	HAS(said, "have no BP lock");
	OK(mxnor("%s", command));
	CHECK(lock_at(chip, 384 * K) == 'p' && lock_at(chip, 384 * K - 1) == '.');
	EQ(mxnor("update spi0.0 @384K+128K --image=v2"), 7);
	put_file("v1", image(2), IMAGE);
	OK(mxnor("update data --board=locked"));
	OK(mxnor("verify data --board=locked"));
	CHECK(has_image(384 * K, 2) && lock_at(chip, 384 * K) == 'p');
	EQ(state(chip, "one_time_writes"), 0);

	context("without a journal, a larger lock than the file's is at risk");
	station.state_in_ram = true;
	put_lock_file("448K+64K", "lock");
	EQ(mxnor("update data --board=locked"), 7);
	HAS(said, "could cost @0x00060000+0x10000 (data) its protection");

	put_lock_file("384K+128K", "spb");
	put_file("v1", image(3), IMAGE);
	OK(mxnor("%s", command));
	reboot_station();
	CHECK(has_image(384 * K, 3) && lock_at(chip, 384 * K) == 's');
	put_lock_file("0+128K", "lock");
	EQ(mxnor("%s", command), 7);
	HAS(said, "would not outlast a reset");
	EQ(mxnor("lock --spidev=clip @0+64K"), 7);
	HAS(said, "would not outlast this command");
}

/* Some parts' names are also the second name of another part. */
TEST(a_board_file_means_the_part_that_it_names, ONCE)
{
	new_station("");
	for (const struct mx_part *each = mx_parts; each < mx_parts + mx_n_parts; each++) {
		put_text("board", "version = 1; part = \"%s\"; seal = \"none\";\n"
			 "partitions = ({ name = \"boot\"; range = \"0+64K\"; image = \"v1\"; });",
			 each->name);
		OK(mxnor("check --board=board"));
		HAS(said, text("(%s), seal none", each->name));
	}
}

TEST(check_needs_no_chip_and_shows_every_offset, ONCE)
{
	station_with_file("");
	EQ(mxnor("check --board=good"), 2);
	HAS(said, "good:4: nothing says where spare is; give it a 'range', or add --dtb");
	EQ(mxnor("check --board=good --dtb=tree.dts"), 2);
	HAS(said, "run dtc first");

	shell("dtc -q -o tree.dtb tree.dts");
	OK(mxnor("check --board=good --dtb=tree.dtb"));
	EQ(station.requests, 0);
	HAS(said, "@0x00040000+0x10000, partition rest,env: image ./v2");
	HAS(said, "OTP 0x080+6: mac0 '(for each board)'\nOTP 0x090+2: rev '01 02'\n");
	HAS(said, "up to 64 characters");
	HAS(said, "seal the SPBs; this cannot be undone");

	shell("sed s/0x80\\ 6/0x12\\ 6/ tree.dts | dtc -q -o tree.dtb");
	EQ(mxnor("check --board=good --dtb=tree.dtb --serial=SN-1"), 7);
	HAS(said, "good:9: the serial would land in the OTP cell mac@80");
	shell("sed s/mx25l51245g/kh25l25645g/ good >bad");
	EQ(mxnor("check --board=bad --dtb=tree.dtb"), 5);
	HAS(said, "no seal 'password'");
	shell("sed s/mx25l51245g/mx25l512e/ good | sed 4,5d >bad");
	EQ(mxnor("check --board=bad"), 5);
	HAS(said, "has no OTP area");
}

TEST(an_image_for_a_programmer_is_then_sealed_by_its_digests, ONCE)
{
	static const char file[] =
		"version = 1; part = \"mx25l12835f\"; seal = \"password\"; partitions = (\n"
		"{ name = \"boot\"; range = \"0+64K\"; image = \"v1\"; protection = \"spb\"; %s },\n"
		"{ name = \"spare\"; range = \"64K+64K\"; copy_of = \"boot\"; },\n"
		"{ name = \"env\"; range = \"256K+64K\"; image = \"v2\"; initial = true; %s });";
	char *digests[2];
	struct stat status;
	FILE *whole;

	part = find_part("mx25l12835f");
	chip = new_station("");
	put_text("board", file, "", "");
	OK(mxnor("image --board=board --output=whole"));
	for (int i = 0; i < 2; i++) {
		digests[i] = strdup(
			text("sha256 = \"%s\"; length = 9000;", digest_of(image(1 + i), IMAGE)));
		HAS(said, text("(%s): %s\n", i ? "env" : "spare", digests[i]));
	}
	CHECK(!stat("whole", &status) && status.st_size == 16 * M);

	context("the line has only the digests");
	put_text("board", file, digests[0], digests[1]);
	shell("rm v1 v2");
	OK(mxnor("check --board=board"));
	EQ(mxnor("image --board=board --output=other"), 2);
	EQ(provision_from("board", ""), 7);
	whole = fopen("whole", "r");
	for (uint32_t at = 0; at < part->size; at += 4 * K)
		EQ(fread(sim_array_at(&chip->sim.array, at), 4 * K, 1, whole), 1);
	fclose(whole);

	OK(mxnor("provision --spidev=clip --board=board " PASSWORD " %s", for_good()));
	CHECK(has_image(BOOT, 1) && has_image(SPARE, 1) && has_image(ENV, 2) && is_sealed());
	EQ(state(chip, "array_writes"), 0);
	OK(mxnor("verify --board=board"));
	OK(mxnor("write env --image=v3"));
	OK(provision_from("board", ""));
	OK(mxnor("map --spidev=clip --board=board"));
	HAS(said, "spb      boot,spare\n");
}

static int provision_next(const char *values)
{
	replace_chip("");
	chip = station.chip;

	return provision_from("good", text("%s --ledger=ledger", values));
}

TEST(the_ledger_refuses_a_value_that_a_finished_board_has, ONCE)
{
	station_with_file("");
	EQ(provision_from("good", VALUES "--ledger=state"), 2);
	EQ(mxnor("provision --board=good --ledger=ledger " VALUES), 3);
	OK(provision_next(VALUES));
	OK(provision_from("good", VALUES "--ledger=ledger"));

	shell("printf '{\"version\":1,\"serial\":\"SN-2\",\"done\":tr' >>ledger");
	EQ(provision_next("--serial=SN-0042 --set mac0=02:00:00:00:00:01"), 7);
	HAS(said, "serial 'SN-0042' belongs to the finished board of ledger:2");
	EQ(provision_next("--serial=SN-2 --set mac0=02-00-00-00-00-2A"), 7);
	HAS(said, "mac0 '02-00-00-00-00-2A' belongs to");
	EQ(writes(), 0);

	OK(provision_next("--serial=SN-2 --set mac0=02:00:00:00:00:01"));
	EQ(provision_next("--serial=SN-2 --set mac0=02:00:00:00:00:02"), 7);
	HAS(said, "ledger:7");
	OK(provision_next(VALUES "--other-board"));
	shell("test $(wc -l <ledger) = 9 && test $(grep -c '^{.*\"done\":[a-z]*}$' ledger) = 8");
}

TEST(no_input_is_taken_for_the_ledger_or_the_output, ONCE)
{
	static const char *const inputs[] = { "key", "v3", "good" };

	station_with_file("");
	shell("sed -i '4,5d' good");
	EACH(input, inputs) {
		context("%s", *input);
		shell(text("cp %s before", *input));
		EQ(provision_from("good", text(VALUES "--ledger=%s", *input)), 2);
		HAS(said, "is no ledger");
		EQ(writes(), 0);
		EQ(mxnor("image --board=good --output=./%s", *input), 2);
		HAS(said, "would replace");
		EQ(mxnor("backup spi0.0 %s --other-board", *input), 2);
		HAS(said, "would replace");
		shell(text("cmp %s before", *input));
	}

	context("an empty file, and earlier output of the same command, may be replaced");
	shell("touch whole saved");
	for (int i = 0; i < 2; i++) {
		OK(mxnor("image --board=good --output=whole"));
		OK(mxnor("backup spi0.0 saved"));
	}
	EQ(mxnor("image --board=good --output=saved"), 2);
	EQ(mxnor("backup spi0.0 whole"), 2);

	context("an input that has the size of a chip");
	station_with_file("");
	shell("dtc -q -S 65536 -o tree.dtb tree.dts && cp tree.dtb before");
	EQ(mxnor("image --board=good --dtb=tree.dtb --output=tree.dtb"), 2);
	HAS(said, "which this command reads");
	shell("cmp tree.dtb before");
}

TEST(the_ledger_reserves_values_for_the_station_that_is_burning_them, ONCE)
{
	struct flock all_values = { .l_type = F_WRLCK, .l_start = 1 };
	int other_station;

	station_with_file("");
	other_station = open("ledger", O_RDWR | O_CREAT, 0644);
	OK(fcntl(other_station, F_OFD_SETLK, &all_values));
	EQ(provision_next(VALUES), 7);
	HAS(said, "another station");
	close(other_station);
	OK(provision_next(VALUES));
}

/* The chip on which the files in kept/ were made, at its real size. */
static void station_of_version_1(void)
{
	part = find_part("mx25l12835f");
	new_station("");
	chips_remove();
	part = find_part("mx25l12835f");
	chip = chip_new("fill=0");
	chip->one_time = -1;
	station.chip = chip;
	knob(chip, "time_percent", 0);
	shell("cp %s/* . && gunzip backup.gz && echo 8c1f0a6be2d94377b05e19c4a8f3d621 >key",
	      kept_files());
	shell("yes 'boot loader 1' | head -c 9000 >boot.img; yes kernel | head -c 5000 >kernel.img");
}

TEST(version_1_board_files_records_and_passwords_still_hold, ONCE)
{
	station_of_version_1();
	OK(mxnor("provision --board=example.board " VALUES "--master-key-file=key %s --json",
		 for_good()));
	STREQ(state_text(chip, "password"), get("password.hex"));

	/* Every line of the old record is in the new one, but for the time and the layout's end. */
	put_text("new.json", "%s", said);
	shell("tr -d , <new.json >new; ! tr -d , <record.json | grep -vxFf new | %s",
	      "grep -vE '\"(time|tool_version|length|data)\"'");
}

TEST(version_1_backups_and_cut_updates_are_finished, ONCE)
{
	station_of_version_1();
	OK(mxnor("wpsel boot %s", for_good()));
	OK(mxnor("restore boot backup --yes"));
	OK(mxnor("provision --board=example.board " VALUES "--master-key-file=key %s", for_good()));
	CHECK(!strstr(said, "write and verify") && !strstr(said, "protect with SPBs"));
	OK(mxnor("verify --board=example.board " VALUES));

	context("as the cut left the chip: the first three sectors open, and torn");
	OK(mxnor("unprotect boot 0+12K --master-key-file=key"));
	OK(erase(chip, 0, 12 * K));
	OK(program(chip, 0, "boot loader 2", 13));
	shell("cp spi0.0.json state");
	EQ(mxnor("verify spare"), 9);
	HAS(said, "one was cut short");
	OK(mxnor("update boot --image=v2 --password-file=password.hex"));
	CHECK(has_image(BOOT, 2) && has_spb(BOOT) && has_spb(8 * K) && !has_journal());
	OK(mxnor("verify boot"));

	context("the same file, beside a board with other partitions");
	shell("sed s/spare/env/ spi0.0.json >state/spi0.0.json");
	OK(mxnor("unprotect spare --master-key-file=key"));
	OK(mxnor("verify boot"));
}
