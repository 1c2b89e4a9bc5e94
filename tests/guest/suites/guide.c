// SPDX-License-Identifier: GPL-2.0
/* Runs the commands of Documentation/provisioning.md, as they stand there. */

#include "test.h"

#define IMAGE		20000

/* The shell block under @heading. */
static const char *block(const char *heading)
{
	const char *at = strstr(get("/provisioning.md"), text("## %s\n", heading));

	CHECK(at);
	at = strstr(at, "```sh\n") + strlen("```sh\n");

	return text("%.*s", (int)(strstr(at, "```") - at), at);
}

static int run(const char *heading)
{
	const char *script = block(heading);

	save("/tmp/script", script, strlen(script));

	return sh("PART=%s SERIAL=SN-0042 MAC=02:00:00:00:00:2a sh -e script", part->name);
}

static struct chip *board(const char *spec)
{
	struct chip *chip = chip_new("partitions=boot:256K,spare:256K,kernel:256K,env:64K,fs:2M %s",
				     spec);

	knob(chip, "time_percent", 5);
	chip->one_time = -1;
	save("/tmp/boot.img", pattern(1, IMAGE), IMAGE);
	save("/tmp/new.img", pattern(2, IMAGE), IMAGE);
	save("/tmp/password.hex", "0123456789abcdEF\n", 17);

	return chip;
}

static void reboot(struct chip *chip)
{
	fs_unmount();
	allow_one_time(false);
	power_cycle(chip);
}

static void check_sealed(struct chip *chip, uint32_t image)
{
	const char *boot = mtd_named("boot");

	CHECK(holds(chip, 0, pattern(image, IMAGE), IMAGE));
	CHECK(!memcmp(otp_cells(chip) + 16, "SN-0042\xff", 8));
	EQ(state(chip, "security") & 0x83, 0x82);
	EQ(state(chip, "lock_register"), is(HAS_PASSWORD) ? 0xfffb : 0xffbf);
	EQ(strspn(locks(chip), "sb"), 19);

	CHECK(sh("/usr/sbin/flash_unlock %s", boot));
	EQ(sh("mxnor unprotect %s", boot), 7);
	EQ(sh("mxnor unprotect-all %s", boot), 7);
	sh("/usr/sbin/flash_erase -q -u %s 0 1", boot);
	/* Nor does going round the driver help. */
	send_write(chip, "e4");
	send_write(chip, "20");
	send_raw(chip, "04");
	CHECK(holds(chip, 0, pattern(image, IMAGE), IMAGE));
}

TEST(the_whole_job, HAS_LOCK_REGISTER)
{
	struct chip *chip;

	use_driver("ours-64k");
	chip = board("");
	fs_format(UBIFS);
	fs_mount(UBIFS);
	file_write(1);

	OK(run(is(HAS_PASSWORD) ? "Sealing with a password" : "Sealing for good"));
	HAS(get("/tmp/record.json"), "\"done\": true");
	file_write(2);
	reboot(chip);
	fs_mount(UBIFS);
	file_write(3);
	CHECK(file_is_whole(1) && file_is_whole(2) && file_is_whole(3));
	check_sealed(chip, 1);

	if (!is(HAS_PASSWORD)) {
		EQ(run("Updating in the field"), 7);
		return;
	}

	save("/tmp/password.hex", "0123456789abcdee\n", 17);
	EQ(run("Updating in the field"), 8);
	check_sealed(chip, 1);
	save("/tmp/password.hex", "0123456789ABCDEF", 16);
	OK(run("Updating in the field"));
	check_sealed(chip, 2);
	reboot(chip);
	check_sealed(chip, 2);
}

TEST(two_copies, ONCE)
{
	struct chip *chip = board("");

	OK(run("Sealing with a password"));
	OK(sh("mxnor unlock boot --password-file=password.hex && mxnor protect spare"));
	OK(run("Two copies"));
	CHECK(holds(chip, 0, pattern(2, IMAGE), IMAGE));
	CHECK(holds(chip, 256 * K, pattern(2, IMAGE), IMAGE));
	EQ(strspn(locks(chip), "s"), 23);
	CHECK(state(chip, "frozen"));
}

TEST(from_a_board_file_to_a_returned_board, ONCE)
{
	struct chip *chip;

	/* The smallest part with a password, and blank, so that its backup is quick and small. */
	part = find_part("mx25l12835f");
	take_parts(part->name);
	chip = board("fill=0");
	OK(sh("sed s/mx25l51245g/%s/ /example.board >example.board", part->name));
	OK(sh("cp boot.img kernel.img && echo 8c1f0a6be2d94377b05e19c4a8f3d621 >master.hex"));
	OK(run("Provisioning from a board file"));
	CHECK(holds(chip, 0, pattern(1, IMAGE), IMAGE) && holds(chip, 512 * K, pattern(1, IMAGE), IMAGE));
	CHECK(!memcmp(otp_cells(chip) + 128, "\x02\x00\x00\x00\x00\x2a", 6));
	EQ(strspn(locks(chip), "s"), 23);
	CHECK(state(chip, "frozen"));

	OK(run("A returned board"));
	CHECK(!strchr(locks(chip), 's'));
	OK(sh("cp new.img boot.img"));
	OK(run("Closing it again"));
	CHECK(holds(chip, 0, pattern(2, IMAGE), IMAGE));
	EQ(strspn(locks(chip), "s"), 23);
	CHECK(state(chip, "frozen"));
}
