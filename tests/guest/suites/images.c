// SPDX-License-Identifier: GPL-2.0
/* Images and backups under Linux: MTD devices, pipes, signals, and partitions that are in use. */

#include <sys/mount.h>

#include "sealing.h"

static long erases(unsigned int opcode, unsigned int opcode_4b)
{
	return sent(chip, opcode) + sent(chip, opcode_4b);
}

TEST(a_range_spans_partitions_and_its_rest_is_erased_on_request, ONCE)
{
	board("fill=1");
	OK(mxnor("write", "@60K+136K --image=v1"));
	CHECK(holds(chip, 60 * K, image(1), IMAGE) && !blank(chip, 132 * K, 256));
	EQ(mxnor("verify", "@60K+136K --image=v1 --seal=none"), 9);
	OK(mxnor("verify", "@60K+136K --image=v1 --seal=none --keep-rest"));

	OK(mxnor("write", "@60K+136K --image=v1 --erase-rest"));
	CHECK(blank(chip, 60 * K + IMAGE, 136 * K - IMAGE) && !blank(chip, 196 * K, 256));
	OK(mxnor("verify", "@60K+136K --image=v1 --seal=none"));

	clear(chip);
	EQ(mxnor("write", "@100+80K --image=v2"), 2);
	HAS(output, "not whole erase blocks");
	EQ(writes(), 0);
}

TEST(a_chip_that_is_one_device_gets_one_erase, ONCE)
{
	take_parts("mx25l3273f");
	chip = chip_new("part=mx25l3273f");
	knob(chip, "time_percent", 1);
	save("/tmp/new", pattern(1, 64 * K), 64 * K);
	OK(sh("mxnor write %s --image=new --erase-rest", chip->dev));
	EQ(erases(0x60, 0xc7), 1);
	CHECK(holds(chip, 0, pattern(1, 64 * K), 64 * K) && blank(chip, 64 * K, 4 * M - 64 * K));
}

TEST(a_pipe_needs_its_digest, ONCE)
{
	const char *digest = "--sha256=$(sha256sum <v1 | cut -c-64 | tr a-f A-F)";

	board("");
	clear(chip);
	EQ(sh("head -c 9000 v1 | mxnor update boot --image=/proc/self/fd/0"), 2);
	HAS(output, "may have been cut short");
	EQ(sh("head -c 9000 v1 | mxnor update boot --image=- %s", digest), 2);
	HAS(output, "its SHA-256 is");
	EQ(sh("mxnor update boot --image=v2 %s", digest), 2);
	EQ(sh("mxnor update boot --image=v1 --sha256=12"), 2);
	EQ(sh("yes | mxnor update boot --image=- --raw"), 2);
	HAS(output, "larger than the range");
	EQ(writes(), 0);

	OK(sh("cat v1 | mxnor update boot --image=- %s", digest));
	CHECK(holds(chip, BOOT, image(1), IMAGE));
	OK(sh("mxnor update boot --image=- <v2"));
	CHECK(holds(chip, BOOT, image(2), IMAGE));
}

TEST(a_backup_goes_through_pipes_and_leaves_no_draft, ONCE)
{
	part = find_part("mx25l6436f");
	take_parts(part->name);
	board("");
	OK(sh("mxnor write boot --image=v1 && mxnor backup - >saved && mxnor write boot --image=v2"));
	OK(sh("cat saved | mxnor restore boot - boot --yes; rm saved"));
	CHECK(holds(chip, BOOT, image(1), IMAGE));

	context("field case 58: a signal");
	sh("mxnor backup draft & until ls draft.*; do usleep 1000; done; kill $!; wait $!");
	CHECK(sh("ls draft*"));
}

static void check_in_use(const char *how)
{
	clear(chip);
	EQ(sh("mxnor write fs --image=v1"), 7);
	HAS(output, text("(fs) is in use: %s", how));
	EQ(sh("mxnor update spl @0+2M --image=v1"), 7);
	OK(sh("mxnor write spl --image=pw"));
}

TEST(field_47_what_linux_uses_is_not_written, ONCE)
{
	int holder;

	use_driver("ours-64k");
	board("partitions=spl:64K,fs:1536K,rest:-");
	fs_format(UBIFS);
	check_in_use("it is attached to ubi0");
	fs_unmount();

	fs_format(JFFS2);
	fs_mount(JFFS2);
	file_write(1);
	check_in_use("it is mounted on /mnt");
	CHECK(file_is_whole(1));
	fs_unmount();
	if (!exists("/modules/mtdblock.ko"))
		return;

	/* A mounted squashfs and dm-verity hold the block device in this way. */
	OK(sh("insmod /modules/mtd_blkdevs.ko && insmod /modules/mtdblock.ko"));
	holder = open(text("/dev/mtdblock%s", mtd_named("fs") + strlen("/dev/mtd")),
		      O_RDONLY | O_EXCL | O_CLOEXEC);
	check_in_use("mtdblock");
	close(holder);
	OK(sh("mxnor write fs --image=v1 && rmmod mtdblock mtd_blkdevs"));
}

TEST(field_51_an_overlay_lasts_if_its_upper_directory_does, ONCE)
{
	const char *update = "MXNOR_STATE_DIR=/tmp/root/state mxnor update boot";

	if (!exists("/modules/overlay.ko"))
		skip("overlayfs is in the guest only on Debian's kernel");
	use_driver("ours-64k");
	board("security=0x80 partitions=spl:64K,boot:128K,fs:1536K");
	OK(sh("mxnor protect boot && insmod /modules/overlay.ko"));
	fs_format(UBIFS);
	fs_mount(UBIFS);

	for (int on_flash = 0; on_flash <= 1; on_flash++) {
		const char *store = on_flash ? "/mnt" : "/tmp";

		OK(sh("mkdir -p lower root %1$s/upper %1$s/work", store));
		OK(mount("overlay", "/tmp/root", "overlay", 0,
			 text("lowerdir=/tmp/lower,upperdir=%1$s/upper,workdir=%1$s/work", store)));
		EQ(sh("%s --image=v1", update), on_flash ? 0 : 7);
		HAS(output, on_flash ? "it is protected" : "/tmp/root/state is in RAM");
		OK(umount("/tmp/root"));
	}
	fs_unmount();
	OK(sh("rmmod overlay"));
}
