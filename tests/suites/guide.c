// SPDX-License-Identifier: GPL-2.0
/* Runs the commands of Documentation/provisioning.md, as they stand there. */

#include "test.h"

#define IMAGE		20000
#define ALL_LINES	99

/* The shell block under @heading. */
static const char *block(const char *heading)
{
	const char *at = strstr(get("/provisioning.md"), text("\n## %s\n", heading));

	CHECK(at);
	at = strstr(at, "```sh\n") + strlen("```sh\n");

	return text("%.*s", (int)(strstr(at, "```") - at), at);
}

static const char *line_script(void)
{
	return text("%s%s", block("On the line"),
		    block(is(HAS_PASSWORD) ? "Sealing with a password" : "Sealing for good"));
}

/* BusyBox's shell would run its own flashcp. */
static int run(const char *script, unsigned int lines)
{
	save("/tmp/script", script, strlen(script));

	return sh("{ %s; head -n %u script; } >part; BOOT=%s PART=%s SERIAL=SN-0042 sh -e part",
		  "for p in flashcp flash_unlock; do echo \"alias $p=/usr/sbin/$p\"; done", lines,
		  mtd_named("boot"), part->name);
}

static struct chip *board(void)
{
	struct chip *chip = chip_new("partitions=boot:256K,fs:2M");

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

TEST(the_whole_job, HAS_SPB)
{
	struct chip *chip;

	use_driver("ours-64k");
	chip = board();
	fs_format(UBIFS);
	fs_mount(UBIFS);
	file_write(1);

	OK(run(line_script(), ALL_LINES));
	file_write(2);
	reboot(chip);
	fs_mount(UBIFS);
	file_write(3);
	CHECK(file_is_whole(1) && file_is_whole(2) && file_is_whole(3));
	check_sealed(chip, 1);

	if (!is(HAS_PASSWORD)) {
		EQ(run(block("Updating in the field"), ALL_LINES), 5);
		return;
	}

	save("/tmp/password.hex", "0123456789abcdee\n", 17);
	EQ(run(block("Updating in the field"), ALL_LINES), 8);
	check_sealed(chip, 1);
	save("/tmp/password.hex", "0123456789ABCDEF", 16);
	OK(run(block("Updating in the field"), ALL_LINES));
	check_sealed(chip, 2);
	reboot(chip);
	check_sealed(chip, 2);
}

TEST(power_cut_after_each_step_and_rerun, HAS_SPB | ONE_PER_VARIANT)
{
	unsigned int steps = 0;

	for (const char *at = line_script(); *at; at++)
		steps += *at == '\n';

	for (unsigned int done = 3; done <= steps; done++) {
		struct chip *chip = board();

		context("cut after line %u", done);
		OK(run(line_script(), done));
		reboot(chip);
		OK(run(line_script(), ALL_LINES));
		/* The OTP write and lock, WPSEL, and the seal: each exactly once. */
		chip->one_time = is(HAS_PASSWORD) ? 5 : 4;
		clear(chip);

		OK(run(line_script(), ALL_LINES));
		EQ(state(chip, "register_writes") + state(chip, "array_writes"), 0);
		check_sealed(chip, 1);
		chips_remove();
	}
}
