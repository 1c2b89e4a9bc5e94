// SPDX-License-Identifier: GPL-2.0
/* Runs the commands of mxnor's pages in Documentation/, as they stand there. */

#include "test.h"

#define IMAGE		20000

/* The shell block under @heading. */
static const char *block(const char *heading)
{
	const char *at = strstr(get("/guide.md"), text("## %s\n", heading));

	CHECK(at);
	at = strstr(at, "```sh\n") + strlen("```sh\n");

	return text("%.*s", (int)(strstr(at, "```") - at), at);
}

static int run(const char *heading)
{
	const char *script = block(heading);

	save("/tmp/script", script, strlen(script));

	return sh("PART=%s SERIAL=SN-0042 MAC=02:00:00:00:00:2a SPIDEV=$(echo /dev/spidev*) %s",
		  part->name, "sh -e script");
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
		EQ(run("One range"), 7);
		return;
	}

	save("/tmp/password.hex", "0123456789abcdee\n", 17);
	EQ(run("One range"), 8);
	check_sealed(chip, 1);
	save("/tmp/password.hex", "0123456789ABCDEF", 16);
	OK(run("One range"));
	check_sealed(chip, 2);
	reboot(chip);
	check_sealed(chip, 2);
}

/* The smallest part with a password, and blank, so that its backup is quick and small. */
static struct chip *board_with_file(const char *spec)
{
	struct chip *chip;

	part = find_part("mx25l12835f");
	take_parts(part->name);
	chip = board(text("fill=0 %s", spec));
	OK(sh("sed s/mx25l51245g/%s/ /example.board >example.board", part->name));
	OK(sh("cp boot.img kernel.img && echo 8c1f0a6be2d94377b05e19c4a8f3d621 >master.hex"));
	OK(sh("rm -f ledger.jsonl"));

	return chip;
}

static void check_copies(struct chip *chip, uint32_t version)
{
	CHECK(holds(chip, 0, pattern(version, IMAGE), IMAGE));
	CHECK(holds(chip, 256 * K, pattern(version, IMAGE), IMAGE));
	CHECK(!memcmp(otp_cells(chip) + 128, "\x02\x00\x00\x00\x00\x2a", 6));
	EQ(strspn(locks(chip), "sb"), 23);
	CHECK(state(chip, "frozen"));
}

TEST(from_the_desk_to_a_replaced_chip, ONCE)
{
	struct chip *chip = board_with_file("");

	OK(run("Checking it"));
	OK(run("An image for a programmer"));
	OK(sh("cmp -n %u flash.bin boot.img && rm flash.bin", IMAGE));
	OK(run("Provisioning from a board file"));
	check_copies(chip, 1);

	OK(sh("cp new.img boot.img"));
	OK(run("Two copies"));
	check_copies(chip, 2);

	OK(sh("mxnor write fs --image=kernel.img"));
	OK(run("A returned board"));
	CHECK(!strchr(locks(chip), 's'));
	OK(run("Closing it again"));
	check_copies(chip, 2);

	chips_remove();
	OK(sh("zcat returned.backup.gz >old.backup && rm returned.backup.gz"));
	chip = board("fill=0");
	OK(run("Replacing a chip"));
	check_copies(chip, 1);
	CHECK(holds(chip, 832 * K, pattern(1, IMAGE), IMAGE));
	OK(sh("rm old.backup"));
}

/* Take the chip from the kernel's driver and give it to spidev, or back. */
static void clip_on(struct chip *chip, bool on)
{
	const char *override = text("/sys/bus/spi/devices/%s/driver_override", chip->spi);

	if (on)
		unbind(chip);
	else
		OK(put("/sys/bus/spi/drivers/spidev/unbind", chip->spi));
	control(chip, "power-cycle");
	OK(put(override, on ? "spidev" : "\n"));
	OK(on ? put("/sys/bus/spi/drivers/spidev/bind", chip->spi) : rebind(chip));
}

/* The plan boots with a small spidev.bufsiz, so that mxnor must divide its reads. */
static struct chip *board_on_spidev(void)
{
	struct chip *chip;

	if (!exists("/sys/bus/spi/drivers/spidev"))
		skip("only Debian's kernel has spidev");
	chip = board_with_file("bus.controller=plain tx_wires=1 rx_wires=1");
	clip_on(chip, true);

	return chip;
}

TEST(a_chip_is_provisioned_and_repaired_through_spidev, ONCE)
{
	struct chip *chip = board_on_spidev();

	allow_one_time(false);
	OK(run("A first look"));
	HAS(output, "\nnearest      mx25l12835f");
	OK(run("Provisioning in a socket"));
	clip_on(chip, false);
	check_copies(chip, 1);
	OK(sh("mxnor verify --board=example.board"));

	context("a power cut tears the boot loader");
	knob(chip, "cut_kills", 1);
	knob(chip, "cut_program", 10);
	EQ(sh("mxnor update boot --image=new.img --master-key-file=master.hex"), 1);
	clip_on(chip, true);
	CHECK(!holds(chip, 0, pattern(1, IMAGE), IMAGE));
	OK(sh("rm -r $MXNOR_STATE_DIR"));

	OK(run("A board that no longer boots"));
	clip_on(chip, false);
	check_copies(chip, 1);
	OK(sh("mxnor verify --board=example.board --serial=SN-0042"));
}

TEST(bad_wiring_is_named_and_board_check_works_through_spidev, ONCE)
{
	struct chip *chip = board_on_spidev();
	const char *info = "mxnor info --spidev=$(echo /dev/spidev*) --part=mx25l12835f";

	OK(sh("board-check --spidev=$(echo /dev/spidev*) --clock=20 --part=%s 16320K+64K", part->name));
	HAS(output, "11 passed, 0 failed, 0 skipped");
	EQ(state(chip, "one_time_writes"), 0);
	OK(sh("%s --clock=20", info));
	HAS(output, "clock_hz      20000000\n");
	EQ(sh("%s --clock=0", info), 2);
	EQ(sh("mxnor info --spidev=/dev/null"), 4);

	chip->may_violate = true;
	knob(chip, "float_read", 25);
	EQ(sh("%s", info), 1);
	HAS(output, "unsteady data");
	knob(chip, "silent", 1);
	EQ(sh("%s", info), 4);
	HAS(output, "no chip answers");
	knob(chip, "silent", 0);
	clip_on(chip, false);
}
