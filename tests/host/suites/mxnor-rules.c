// SPDX-License-Identifier: GPL-2.0
/* Each way in which mxnor once ruined a board with exit 0, the refusal, and the way out. */

#include "station.h"

#define BOOT_AND_SPARE	"{ name = \"boot\"; image = \"image\"; protection = \"spb\"; }," \
			"{ name = \"spare\"; copy_of = \"boot\"; }"
#define REVISION(value)	"lock_otp = true; otp = ({ type = \"serial\"; }, { type = \"bytes\"; " \
			"name = \"rev\"; offset = 0x90; length = 2; value = \"" value "\"; });"
#define ONLY_BYTES(value) "lock_otp = false; otp = ({ type = \"bytes\"; " \
			"name = \"rev\"; offset = 0x90; length = 1; value = \"" value "\"; });"
#define UPDATE_ALL	"update --board=board " PASSWORD

static struct chip *chip;

static void put_board(const char *seal, const char *entries, const char *rest)
{
	put_text("board", "version = 1; part = \"%s\"; seal = \"%s\";\npartitions = (%s);\n%s",
		 part->name, seal, entries, rest);
}

static void release(uint32_t version)
{
	put_file("image", image(version), IMAGE);
}

static int provision(const char *more)
{
	return mxnor("provision --board=board %s %s %s",
		     strstr(get("board"), "\"password\"") ? PASSWORD : "", for_good(), more);
}

static void sealed_station(const char *serial)
{
	chip = new_station("");
	release(1);
	put_board("password", BOOT_AND_SPARE, serial ? REVISION("0102") : "");
	OK(provision(serial ? text("--serial=%s", serial) : ""));
}

TEST(field_44_initial_partitions_keep_their_data, ONCE)
{
	chip = new_station("");
	release(1);
	put_board("password",
		  BOOT_AND_SPARE ", { name = \"data\"; image = \"v2\"; initial = true; }", "");
	OK(provision(""));
	CHECK(has_image(DATA, 2));
	OK(mxnor("write data --image=v3"));
	OK(provision("--json"));
	has_json("'warnings':['dataisinitialandholdsotherdata");
	OK(mxnor("backup saved"));
	REFUSED(mxnor(UPDATE_ALL " data"), 7, "data is initial");
	CHECK(has_image(DATA, 3));

	context("on a replacement chip");
	replace_chip("security=0x80");
	OK(mxnor("restore boot saved --yes"));
	OK(provision(""));
	CHECK(has_image(DATA, 3) && is_sealed());
	OK(provision("--overwrite-initial"));
	CHECK(has_image(DATA, 2));
}

TEST(an_initial_partition_is_completed_and_is_not_sealed_unseen, ONCE)
{
	const char *entry =
		"{ name = \"spare\"; image = \"v1\"; initial = true; protection = \"spb\"; }";

	chip = new_station("");
	put_board("password", entry, "");
	cut_in_array_write(text("provision --board=board " PASSWORD " %s", for_good()), 1);
	OK(provision(""));
	CHECK(has_image(SPARE, 1) && is_sealed());

	replace_chip("");
	chip = station.chip;
	OK(mxnor("write spare --image=v2"));
	REFUSED(provision(""), 7, "nothing says what @0x00010000+0x10000 (spare) must hold");
	OK(provision("--seal-unchecked"));
	CHECK(has_image(SPARE, 2) && is_sealed());
}

TEST(field_45_a_blank_or_unknown_range_is_not_sealed, P25645G)
{
	chip = new_station("");
	put_board("forever", "{ name = \"boot\"; protection = \"spb\"; }", "");
	REFUSED(provision(""), 7, "board:2: @0x00000000+0x10000 (boot) is blank");
	REFUSED(provision("--seal-unchecked"), 7, "(rule 1: only known contents are sealed)");
	OK(mxnor("write boot --image=v1"));
	REFUSED(provision(""), 7, "nothing says what @0x00000000+0x10000 (boot) must hold");

	put_board("forever", "{ name = \"boot\"; protection = \"spb\"; },\n"
			     "{ name = \"spare\"; protection = \"spb\"; raw = true; }", "");
	OK(provision("--seal-unchecked"));
	CHECK(is_sealed() && has_spb(BOOT) && has_spb(SPARE));
}

TEST(the_single_steps_seal_no_more_than_provision_would, SEALABLE | ONCE)
{
	const char *command = "password-mode boot " PASSWORD " --irreversible=mx25l51245g";

	chip = new_station("security=0x80");
	OK(mxnor("protect boot,spare"));
	OK(mxnor("write kernel --image=v1"));
	OK(mxnor("update boot --image=v1"));
	REFUSED(mxnor("%s", command), 7, "--seal-unchecked");
	REFUSED(mxnor("%s --seal-unchecked", command), 7, "(spare) is blank");

	release(1);
	put_board("password", BOOT_AND_SPARE, "");
	REFUSED(mxnor("%s --board=board", command), 7, "(spare) does not hold its image");
	OK(mxnor("update spare --image=v1"));
	OK(mxnor("%s --board=board", command));
	CHECK(is_sealed());
}

TEST(field_46_the_torn_copy_goes_first, ONCE)
{
	sealed_station(NULL);
	cut_in_array_write("update spare --image=v2 " PASSWORD, 1);
	REFUSED(mxnor("update boot --image=v2 " PASSWORD), 7,
		"(spare) was cut short, and @0x00000000+0x3000 (boot) may be the only whole copy");
	release(2);
	REFUSED(mxnor(UPDATE_ALL " boot"), 7, "--ignore-torn");
	REFUSED(mxnor("write env --image=v2"), 7, "finish that update first");
	EQ(mxnor("verify boot"), 9);
	OK(mxnor("write env --image=v2 --ignore-torn"));
	OK(mxnor("unprotect-all env " PASSWORD));
	EQ(mxnor("verify env --image=v2 --seal=none"), 9);

	context("the next release, cut again");
	release(3);
	cut_in_array_write(UPDATE_ALL, 1);
	CHECK(has_image(BOOT, 1));
	OK(mxnor(UPDATE_ALL));
	CHECK(has_image(BOOT, 3) && has_image(SPARE, 3) && !has_journal());
	OK(mxnor("verify --board=board"));
}

TEST(a_restore_mends_the_torn_copy_first, ONCE)
{
	sealed_station(NULL);
	OK(mxnor("backup saved"));
	release(2);
	OK(mxnor(UPDATE_ALL));
	cut_in_array_write("update spare --image=v3 " PASSWORD, 1);
	OK(mxnor("backup torn"));
	HAS(said, "(spare) may be torn");
	cut_in_array_write("restore boot saved --yes " PASSWORD, 1);
	CHECK(has_image(BOOT, 2));
	OK(mxnor("restore boot saved --yes " PASSWORD));
	CHECK(has_image(BOOT, 1) && has_image(SPARE, 1) && has_spb(SPARE));
}

TEST(a_blank_copy_is_written_before_the_only_one, ONCE)
{
	chip = new_station("security=0x80");
	OK(mxnor("write boot --image=v1"));
	release(2);
	put_board("none", BOOT_AND_SPARE, "");
	REFUSED(mxnor("update --board=board boot"), 7,
		"boot is the only copy, since spare is blank");
	cut_in_array_write("update --board=board", 1);
	CHECK(has_image(BOOT, 1));
	OK(mxnor("update --board=board"));

	context("without a journal, only one copy at a time");
	station.state_in_ram = true;
	release(3);
	REFUSED(mxnor("update --board=board"), 7, "whether boot or spare is torn");
	OK(mxnor("update --board=board spare"));
	OK(mxnor("update --board=board"));
	release(1);
	OK(mxnor("update --board=board --ignore-torn"));
}

TEST(field_47_nothing_mounted_is_written, ONCE)
{
	chip = new_station("");
	OK(mxnor("backup saved"));
	OK(mxnor("write data --image=v1"));
	OK(mxnor("write boot --image=v1"));
	station.mounted = "data";
	REFUSED(mxnor("write data --image=v2"), 7, "(data) is in use: it is mounted on /mnt");
	REFUSED(mxnor("restore boot saved --yes"), 7, "--ignore-in-use");
	OK(mxnor("restore boot saved boot --yes"));
	OK(mxnor("write data --image=v1"));
	OK(mxnor("write data --image=v2 --ignore-in-use"));
}

TEST(field_48_every_name_counts, ONCE)
{
	sealed_station(NULL);
	REFUSED(mxnor("provision boot spare --image=v1 --seal=none %s", for_good()), 2,
		"'boot' would only name the chip, and 'spare' the range");
	REFUSED(mxnor("verify boot spare"), 2, "rule 2");
	REFUSED(mxnor("verify boot spare --board=board"), 2, "give no RANGE");
	REFUSED(mxnor(UPDATE_ALL " env"), 2, "board has no entry 'env'");
	REFUSED(mxnor(UPDATE_ALL " boot env"), 2, "board has no entry 'env'");

	release(2);
	OK(mxnor("update spare --board=board " PASSWORD));
	CHECK(has_image(BOOT, 1) && has_image(SPARE, 2));
	release(3);
	OK(mxnor(UPDATE_ALL " spi0.0 boot spare"));
	CHECK(has_image(BOOT, 3) && has_image(SPARE, 3));
}

TEST(a_slot_of_another_updater_is_left_to_it, ONCE)
{
	chip = new_station("");
	release(1);
	put_board("password",
		  BOOT_AND_SPARE ", { name = \"kernel\"; image = \"v1\"; updated_by = \"rauc\"; }",
		  "");
	OK(provision(""));
	CHECK(has_image(KERNEL, 1));
	OK(mxnor("write kernel --image=v2"));
	OK(mxnor(UPDATE_ALL));
	OK(provision(""));
	OK(mxnor("verify --board=board"));
	REFUSED(mxnor(UPDATE_ALL " kernel"), 7, "kernel is for rauc to update");
	CHECK(has_image(KERNEL, 2));
}

TEST(field_49_the_file_of_another_revision_stops_the_run, ONCE)
{
	sealed_station("SN-1");
	release(2);
	put_board("password", BOOT_AND_SPARE, REVISION("0201"));
	REFUSED(mxnor(UPDATE_ALL), 7, "this board holds another rev, '0102'");
	put_board("password", BOOT_AND_SPARE, REVISION("0100"));
	REFUSED(mxnor(UPDATE_ALL), 7, "--other-board");
	OK(mxnor(UPDATE_ALL " --other-board"));

	context("an unlocked area, where the bits could still be burnt");
	chip = new_station("");
	release(1);
	put_board("none", BOOT_AND_SPARE, REVISION("0102"));
	OK(otp_write(chip, 0x90, "\3\2", 2));
	OK(otp_write(chip, 16, "SN-1", 4));
	REFUSED(provision("--serial=SN-1"), 7, "another rev, '0302'");

	context("without a serial, the seal shows that the bytes are finished");
	chip = new_station("");
	release(1);
	put_board("password", BOOT_AND_SPARE, ONLY_BYTES("03"));
	OK(provision(""));
	put_board("password", BOOT_AND_SPARE, ONLY_BYTES("01"));
	REFUSED(provision(""), 7, "another rev, '03'");
	REFUSED(mxnor(UPDATE_ALL), 7, "another rev, '03'");
	OK(mxnor("backup saved"));

	context("and the bytes tell two boards apart");
	replace_chip("");
	chip = station.chip;
	OK(provision(""));
	REFUSED(mxnor("restore boot saved --yes " PASSWORD), 7, "the backup is of another board");
}

TEST(field_50_a_stray_spb_is_not_sealed, P25645G)
{
	chip = new_station("security=0x80 fill=1");
	release(1);
	OK(mxnor("protect env"));
	put_board("forever", BOOT_AND_SPARE, "");
	REFUSED(provision("--seal-unchecked"), 7, "(env) has SPBs and would be sealed too");
	OK(mxnor("unprotect env"));
	OK(provision(""));
	CHECK(!has_spb(ENV));
}

TEST(field_51_a_journal_belongs_to_one_chip, ONCE)
{
	sealed_station("SN-1");
	cut_in_array_write("update boot --image=v2 " PASSWORD, 1);
	CHECK(has_journal());

	replace_chip("");
	chip = station.chip;
	OK(mxnor("provision boot --image=v1 --serial=SN-2 --seal=password " PASSWORD " %s",
		 for_good()));
	OK(mxnor("verify boot"));
	OK(mxnor("update boot --image=v2 " PASSWORD));
	CHECK(!has_spb(SPARE) && has_journal());
}

TEST(field_51_a_journal_in_ram_does_not_count, ONCE)
{
	sealed_station(NULL);
	station.state_in_ram = true;
	REFUSED(mxnor("update boot --image=v2 " PASSWORD), 7,
		"could cost @0x00000000+0x20000 (boot,spare) its protection, since state is in RAM");
	REFUSED(mxnor("unprotect boot " PASSWORD), 7, "--also-protect");
	cut_in_array_write("update boot --image=v2 --also-protect=boot,spare " PASSWORD, 1);
	OK(mxnor("update boot --image=v2 --also-protect=boot,spare " PASSWORD));
	CHECK(has_image(BOOT, 2) && has_spb(BOOT) && has_spb(SPARE));
	OK(mxnor("unprotect boot --also-protect=spare " PASSWORD));

	OK(setenv("MXNOR_STATE_LASTS", "another", 1));
	EQ(mxnor("update spare --image=v3 " PASSWORD), 7);
	OK(setenv("MXNOR_STATE_LASTS", "state", 1));
	EQ(mxnor("update spare --image=v3 " PASSWORD) | unsetenv("MXNOR_STATE_LASTS"), 0);
}

TEST(nothing_one_time_happens_over_an_unfinished_update, ONCE)
{
	chip = new_station("security=0x80");
	OK(mxnor("write spare --image=v1"));
	OK(mxnor("protect spare"));
	cut_in_array_write("update spare --image=v2", 1);
	REFUSED(mxnor("solid-mode boot %s", for_good()), 7, "an update was cut short");
	REFUSED(mxnor("provision boot --image=v2 --seal=password " PASSWORD " %s", for_good()), 7,
		"was cut short");
	OK(mxnor("update spare --image=v2"));
	OK(mxnor("solid-mode boot %s", for_good()));
}

TEST(spbs_that_are_not_in_the_way_are_back_before_the_write, ONCE)
{
	sealed_station(NULL);
	cut_in_array_write("update spare --image=v2 " PASSWORD, 1);
	CHECK(has_spb(BOOT) && !has_spb(SPARE));
}

TEST(an_update_of_a_sealed_range_asks_for_the_password, ONCE)
{
	sealed_station(NULL);
	REFUSED(mxnor("update spare --image=v2"), 2, "--password-file");
}

TEST(provision_may_finish_an_update_of_what_it_names, ONCE)
{
	chip = new_station("security=0x80");
	OK(mxnor("write spare --image=v1"));
	OK(mxnor("protect spare"));
	cut_in_array_write("update spare --image=v2", 1);
	OK(mxnor("provision spare --image=v2 --seal=password " PASSWORD " %s", for_good()));
	CHECK(has_image(SPARE, 2) && has_spb(SPARE));
}

TEST(protection_that_a_cut_took_still_contradicts_none, ONCE)
{
	chip = new_station("security=0x80");
	OK(mxnor("write spare --image=v1"));
	OK(mxnor("protect spare"));
	cut_in_array_write("update spare --image=v2", 1);
	put_text("open", "version = 1; part = \"mx25l51245g\"; seal = \"none\";"
		 "partitions = ( { name = \"spare\"; image = \"v2\"; protection = \"none\";"
		 "range = \"0x10000+0x10000\"; } );");
	REFUSED(mxnor("update --board=open"), 7, "is to have no protection, but has some");
}

TEST(field_52_a_backup_stays_with_its_board, ONCE)
{
	sealed_station("SN-1");
	OK(mxnor("write data --image=v3"));
	OK(mxnor("backup returned"));
	OK(mxnor("backup returned"));

	replace_chip("");
	chip = station.chip;
	REFUSED(mxnor("backup returned"), 7, "returned is the backup of another board");
	OK(provision("--serial=SN-2"));
	REFUSED(mxnor("restore boot returned --yes " PASSWORD), 7, "'SN-1' against 'SN-2' here");
	OK(symlink("returned", "link"));
	REFUSED(mxnor("backup link"), 2, "link is a symbolic link");

	OK(mxnor("restore boot returned --yes --other-board --json"));
	has_json("'warnings':['thebackuphasotherOTPdata");
	CHECK(has_image(DATA, 3));
	OK(mxnor("backup returned --other-board"));
}

static void put_ubi_image(uint32_t block)
{
	uint8_t *data = memset(scratch(128 * K), 0xff, 128 * K);

	for (uint32_t at = 0; at < 128 * K; at += block)
		memcpy(data + at, "UBI#\1", 5);
	put_file("odd", data, 128 * K);
}

TEST(field_53_a_wrong_kind_of_file_is_named, ONCE)
{
	static const struct {
		const char *command, *name;
		bool only_for_boot;
	} files[] = {
		{ "gzip <v1", "a gzip file" },
		{ "printf '\\3757zXZ\\0\\0\\4'", "an xz file" },
		{ "printf ':020000040000FA\\r\\n:00000001FF\\r\\n'", "an Intel HEX file" },
		{ "printf 'S00600004844521B\\n'", "a Motorola S-record file" },
		{ "printf '\\357\\273\\277\\n<!DOCTYPE html><title>404</title>'", "an HTML or XML page" },
		{ "echo version https://git-lfs.example/spec/v1", "a Git LFS pointer" },
		{ "head -c 9000 saved", "a backup of mxnor" },
		{ "head -c 9000 /bin/sh", "an ELF file", true },
		{ "tar c v1", "a tar archive", true },
		{ "cat key", "a password or key file", true },
		{ "cat pw", "a password or key file", true },
		{ "sha256sum v1", "a list of checksums", true },
		{ "printf 'version = 1;\\npartitions = ();'", "a board file", true },
	};

	chip = new_station("");
	OK(mxnor("backup saved"));
	EACH(file, files) {
		context("%s", file->command);
		OK(system(text("%s >odd", file->command)));
		REFUSED(mxnor("provision boot --image=odd --seal=password " PASSWORD " %s",
			      for_good()),
			2, file->name);
		EQ(mxnor("write env --image=odd"), file->only_for_boot ? 0 : 2);

		context("%s, put there by a programmer", file->command);
		OK(mxnor("write spare --image=odd --raw --erase-rest"));
		put_board("password", "{ name = \"spare\"; protection = \"spb\"; }", "");
		REFUSED(provision("--seal-unchecked"), 2, file->name);
	}

	put_ubi_image(64 * K);
	REFUSED(mxnor("write data --image=odd"), 2,
		"for erase blocks of 64 KiB, and data has 4 KiB");
	OK(mxnor("write --spidev=clip @128K+128K --image=odd"));
	station.erase_size = 64 * K;
	OK(mxnor("write data --image=odd"));
}

TEST(field_54_verify_passes_only_what_it_has_checked, ONCE)
{
	chip = new_station("");
	release(1);
	put_board("password", BOOT_AND_SPARE ", { name = \"env\"; protection = \"none\"; }", "");
	OK(provision(""));
	OK(lock(chip, ENV, 4 * K));
	EQ(mxnor("verify --board=board"), 9);
	HAS(said, "FAIL  open env    0x1000 bytes are protected");
	OK(mxnor(UPDATE_ALL));
	OK(mxnor("protect env " PASSWORD));
	REFUSED(mxnor(UPDATE_ALL), 7, "env is to have no protection");

	part = find_part("mx25l25835e");
	replace_chip("");
	EQ(mxnor("verify boot"), 9);
	HAS(said, "mx25l25835e has no SPBs; add --seal=none");
}

TEST(at_the_basic_level_only_what_works_is_advised, ONCE)
{
	chip = new_station("status=0x04");
	station.basic = true;
	station.read_only = "boot";
	station.missing = "kernel";
	OK(mxnor("write spare --image=v1"));
	REFUSED(mxnor("verify spare --image=v1"), 5, "add --seal=none");
	OK(mxnor("verify spare --image=v1 --seal=none"));

	REFUSED(mxnor("write top --image=v1"), 7, "run flash_unlock first");
	REFUSED(mxnor("write boot --image=v1"), 5, "no writable partition holds");
	CHECK(!strstr(said, "--ignore-read-only"));
	REFUSED(mxnor("write spi0.0 @128K+64K --image=v1"), 5, "no writable partition holds");

	context("at the full level, flash that no partition holds needs the module parameter");
	station.basic = false;
	station.one_time_off = true;
	REFUSED(mxnor("write spi0.0 @128K+64K --image=v1"), 6, "macronix_one_time");
	station.one_time_off = false;
	OK(mxnor("write spi0.0 @128K+64K --image=v1"));
}

TEST(field_55_a_range_is_read_back_by_chip_address_before_it_is_final, ONCE)
{
	chip = new_station("");
	station.misplaced_by = 64 * K;
	EQ(mxnor("provision boot --image=v1 --serial=SN-1 --seal=password " PASSWORD " %s",
		 for_good()),
	   1);
	HAS(said, "read by its chip address, @0x00000000+0x10000 (boot) does not hold its image");
	EQ(state(chip, "one_time_writes"), 0);

	context("where only the seal is left to do");
	OK(mxnor("wpsel boot %s", for_good()));
	EQ(mxnor("provision boot --image=v1 --seal=password " PASSWORD " %s", for_good()), 1);
	CHECK(!is_sealed());
}

TEST(field_56_a_kill_or_an_unbind_at_any_request_loses_no_protection, ONCE)
{
	for (int round = 0; round < 4; round++) {
		bool by_spbs = round & 1;
		const char *command = by_spbs ? UPDATE_ALL : "update --board=board";
		uint32_t version = 1, at = 1;
		char *before;

		sealed_station(NULL);
		if (!by_spbs) {
			replace_chip("");
			chip = station.chip;
			put_board("none",
				  "{ name = \"top\"; image = \"image\"; protection = \"lock\"; }",
				  "");
			OK(provision(""));
		}
		before = strdup(locks(chip));

		do {
			context("round %d, request %u", round, at);
			release(version = 3 - version);
			station.mishap = round & 2 ? MISHAP_KILL : MISHAP_UNBIND;
			station.mishap_at = at++;
			if (!mxnor("%s", command))
				break;
			STREQ(locks(chip), before);
			OK(mxnor("%s", command));
			OK(mxnor("verify --board=board"));
		} while (true);
		CHECK(at > 15);
	}
}

TEST(field_57_a_torn_erase_is_not_trusted, ONCE)
{
	static const char *const commands[] = {
		"write kernel --image=new", "update kernel --image=new",
		"provision kernel --image=new --seal=none --irreversible=mx25l51245g",
	};

	EACH(command, commands) {
		for (uint32_t later = 0; later <= 257; later += 257) {
			context("%s, after %u writes", *command, later);
			chip = new_station("fill=1");
			station.weak_erases = true;
			put_file("new", pattern(5, 128 * K), 128 * K);
			cut_in_array_write(*command, later);
			CHECK(station.weak[(KERNEL + (later ? 64 * K : 0)) / (4 * K)]);
			OK(mxnor("%s", *command));
			CHECK(!station.programmed_weak);
		}
	}
}

TEST(field_58_keep_rest_keeps_the_rest_of_a_large_block, ONCE)
{
	chip = new_station("fill=1");
	station.erase_size = 64 * K;
	REFUSED(mxnor("update spare --image=v1 --keep-rest"), 2,
		"@0x00013000+0xd000 (spare) holds data that is to be kept");
	OK(mxnor("write spare --image=v1"));
	OK(mxnor("update spare --image=v2 --keep-rest"));
	CHECK(has_image(SPARE, 2));
}
