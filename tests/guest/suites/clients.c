// SPDX-License-Identifier: GPL-2.0
/* Debian's SWUpdate, RAUC, flashrom and flash_erase, on a chip that is locked. */

#include "test.h"

#define BOOT		M
#define BOOT_SIZE	(128 * K)
#define IMAGE		20000
#define IMAGE_BLOCKS	(20 * K)
#define LARGE_IMAGE	200000
#define LARGE_BOOT	(256 * K)
#define LAYOUT		"partitions=low:1M,boot:128K,rest:-"
#define ALL_LOCKED	"status=0x7c "
#define SWUPDATE	"swupdate -M -m -b '0 1 2' -H board:1 -k /clients/cert.pem -i /clients/%s.swu"
#define RAUC		"rauc -c system.conf write-slot boot.0 /clients/new.img"

static struct chip *chip;

static void need(const char *program)
{
	if (!exists(program))
		skip("the update clients are in the guest only on Debian's 32-bit kernel");
	OK(sh("date -u -s @$(($(cat /clients/made) + 60))"));
}

/* The whole chip is locked. */
static void board(bool wpsel)
{
	chips_remove();
	context("WPSEL %d", wpsel);
	chip = chip_new("%s" LAYOUT, wpsel ? "security=0x80 " : ALL_LOCKED);
	if (wpsel)
		OK(sh("for mtd in %s %s; do /usr/sbin/flash_lock $mtd || exit; done",
		      mtd_named("low"), mtd_named("boot")));
	detach(chip);
	chip->fd = open(mtd_named("boot"), O_RDWR | O_CLOEXEC);
	knob(chip, "time_percent", 5);
}

/* By its report: here it sometimes exits with 1 after a success. */
static bool swupdate_succeeds(const char *update)
{
	sh(SWUPDATE, update);

	return strstr(output, "SWUPDATE successful") && !strstr(output, "[ERROR]");
}

static bool has_the_image(uint32_t addr)
{
	return holds(chip, addr, (const uint8_t *)get("/clients/new.img"), IMAGE - 1);
}

static void check_the_rest_is_locked(uint32_t from)
{
	EQ(is_locked(chip, from, BOOT_SIZE - from), 1);
	EQ(erase(chip, from, 4 * K), -EROFS);
	OK(sh("/usr/sbin/flash_lock -i %s", mtd_named("low")));
	HAS(output, "Lock status: locked");
}

TEST(field_16_flash_erase_unlocks_only_its_sectors, HAS_WPSEL | ONE_PER_FAMILY)
{
	for (int wpsel = 0; wpsel <= 1; wpsel++) {
		board(wpsel);
		OK(sh("/usr/sbin/flash_erase -q -u %s 0 5", mtd_named("boot")));
		STREQ(output, "");
		CHECK(blank(chip, BOOT, 20 * K) && !blank(chip, BOOT + 20 * K, 4 * K));
		check_the_rest_is_locked(20 * K);
	}
}

TEST(field_16_swupdate, ONCE)
{
	need("/usr/bin/swupdate");
	for (int wpsel = 0; wpsel <= 1; wpsel++) {
		board(wpsel);
		CHECK(swupdate_succeeds("new"));
		CHECK(has_the_image(BOOT));
		check_the_rest_is_locked(IMAGE_BLOCKS);

		/* It never locks again. */
		EQ(is_locked(chip, 0, 4 * K), 0);
		OK(sh("/usr/sbin/flash_lock %s", mtd_named("boot")));
		CHECK(lock_at(chip, BOOT) != '.');
	}
}

/* The partition "boot" has four blocks, at the end of the chip that the BP bits lock first. */
static uint32_t boot_at_the_locked_end(const char *spec, unsigned int status, bool tb, bool blocks)
{
	uint32_t boot = tb ? 0 : part->size - LARGE_BOOT;

	chips_remove();
	context("status %#x, TB %d, erase size %s", status, tb, blocks ? "64K" : "4K");
	chip = chip_new("%s status=%#x config=%#x %s partitions=%s", spec, status,
			part->config | tb << 3, blocks ? "+block-erasesize" : "",
			tb ? "boot:256K,rest:-" : text("rest:%u,boot:-", boot));
	knob(chip, "time_percent", 0);

	return boot;
}

/* It unlocks one erase block at a time, and goes on erasing if that is refused. */
static void update_under_every_lock(bool tb, bool blocks)
{
	unsigned int level = 0;

	need("/usr/bin/swupdate");
	do {
		uint32_t boot = boot_at_the_locked_end("", 0x40 | ++level << 2, tb, blocks);
		char *before = strdup(locks(chip));

		CHECK(swupdate_succeeds("large"));
		OK(sh("cmp -n %u /clients/large.img %s", LARGE_IMAGE, mtd_named("boot")));
		CHECK(holds(chip, boot, (const uint8_t *)"1\n2\n", 4));

		/* What the lock covered beside the partition is still out of reach. */
		if (part->bp_kib[level] * K > LARGE_BOOT) {
			sh("/usr/sbin/flash_erase %s %u 1", mtd_named("rest"),
			   tb ? 0 : boot - 64 * K);
			HAS(output, "Read-only file system");
			OK(sh("/usr/sbin/flash_lock %s", mtd_named("boot")));
			STREQ(locks(chip), before);
		}
		free(before);
	} while (part->bp_kib[level] * K < part->size);
}

TEST(field_22_swupdate_under_every_lock_from_the_bottom, ONCE)
{
	update_under_every_lock(true, true);
	update_under_every_lock(true, false);
}

TEST(swupdate_under_every_lock_from_the_top, ONCE)
{
	update_under_every_lock(false, true);
	update_under_every_lock(false, false);
}

TEST(swupdate_changes_nothing_in_a_partition_that_wp_holds, ONCE)
{
	need("/usr/bin/swupdate");
	for (int i = 0; i < 4; i++) {
		/* SRWD, and the level that locks four blocks. */
		boot_at_the_locked_end("tx_wires=1 rx_wires=1", 0x8c, i & 1, i & 2);
		knob(chip, "wp_low", 1);
		CHECK(!swupdate_succeeds("large"));
		HAS(output, "Installation failed");
		EQ(state(chip, "array_writes") + state(chip, "register_writes"), 0);
	}
}

TEST(rauc_needs_the_slot_unlocked, ONCE)
{
	need("/usr/bin/rauc");
	for (int wpsel = 0; wpsel <= 1; wpsel++) {
		const char *config;

		board(wpsel);
		config = text("[system]\ncompatible=board\nbootloader=noop\n%s\ndevice=%s\n",
			      "[slot.boot.0]\ntype=nor", mtd_named("boot"));
		save("/tmp/system.conf", config, strlen(config));

		CHECK(sh(RAUC));
		EQ(state(chip, "array_writes"), 0);

		OK(sh("/usr/sbin/flash_unlock %1$s && " RAUC " && /usr/sbin/flash_lock %1$s",
		      mtd_named("boot")));
		CHECK(has_the_image(BOOT));
		check_the_rest_is_locked(0);
		CHECK(lock_at(chip, BOOT) != '.');
	}
}

/* Two sealed copies of an old boot loader, and the program that mxnor's examples call. */
static void sealed_board(const char *password)
{
	const char *program = text("#!/bin/sh\necho %s\n", password);

	chips_remove();
	chip = chip_new("fill=0 partitions=boot:64K,spare:64K,rest:-");
	chip->one_time = -1;
	knob(chip, "time_percent", 5);
	allow_one_time(true);
	save("/tmp/boot.img", pattern(1, IMAGE), IMAGE);
	save("/usr/bin/boot-password", program, strlen(program));
	OK(sh("chmod +x /usr/bin/boot-password && cp /clients/boot.board . && %s %s",
	      "echo 0123456789abcdef | mxnor provision --board=boot.board --password-file=-",
	      "--irreversible=mx25l51245g"));
	allow_one_time(false);
}

static void check_example(bool (*installs)(void))
{
	sealed_board("0123456789abcdee");
	CHECK(!installs());
	CHECK(holds(chip, 0, pattern(1, IMAGE), IMAGE));

	sealed_board("0123456789abcdef");
	CHECK(installs());
	CHECK(has_the_image(0) && has_the_image(64 * K));
	OK(sh("mxnor verify --board=/clients/boot.board"));
}

static bool swupdate_installs_the_example(void)
{
	return swupdate_succeeds("sealed");
}

TEST(the_example_for_swupdate_updates_a_sealed_boot_loader, ONCE)
{
	need("/usr/bin/swupdate");
	check_example(swupdate_installs_the_example);
}

static bool rauc_installs_the_example(void)
{
	static const char bus[] =
		"<busconfig><listen>unix:path=/tmp/bus</listen><policy context=\"default\">\n"
		"<allow own=\"*\"/><allow send_destination=\"*\"/><allow receive_sender=\"*\"/>\n"
		"</policy></busconfig>";
	const char *config = text("[system]\ncompatible=board\nbootloader=noop\n%s\n%s\ndevice=%s\n",
				  "mountprefix=/tmp/rauc\n[keyring]\npath=/clients/cert.pem",
				  "[slot.bootloader.0]\ntype=nor", mtd_named("boot"));

	save("/tmp/bus.conf", bus, strlen(bus));
	save("/tmp/system.conf", config, strlen(config));

	return !sh("export DBUS_SYSTEM_BUS_ADDRESS=unix:path=/tmp/bus; rm -f bus; %s; %s; %s; %s",
		   "dbus-daemon --config-file=bus.conf & bus=$!; until [ -e bus ]; do sleep 1; done",
		   "rauc -c system.conf service --override-boot-slot=_external_ >service.log 2>&1 & rauc=$!",
		   "for i in $(seq 60); do rauc status >/dev/null 2>&1 && break; sleep 1; done",
		   "rauc install /clients/sealed.raucb; code=$?; kill $rauc $bus; wait; exit $code");
}

TEST(the_example_for_rauc_updates_a_sealed_boot_loader, ONCE)
{
	need("/usr/bin/rauc");
	OK(sh("insmod /modules/loop.ko && insmod /modules/squashfs.ko"));
	OK(sh("mkdir -p /etc && echo root:x:0:0::/:/bin/sh >/etc/passwd"));
	check_example(rauc_installs_the_example);
}

static int flashrom(const char *options)
{
	context("flashrom %s", options);

	return sh("flashrom -p linux_mtd:dev=%s %s", mtd_named("boot") + strlen("/dev/mtd"),
		  options);
}

TEST(flashrom_and_its_write_protection, ONCE)
{
	uint32_t boot = part->size - BOOT_SIZE;

	need("/usr/sbin/flashrom");
	for (int wpsel = 0; wpsel <= 1; wpsel++) {
		uint8_t *image;

		chip = chip_new("security=%d partitions=data:%u,boot:-", wpsel << 7, boot);
		knob(chip, "time_percent", 5);
		image = memcpy(malloc(BOOT_SIZE), cells(chip, boot, BOOT_SIZE), BOOT_SIZE);
		memcpy(image + 100 * K, pattern(1, 5000), 5000);
		save("/tmp/image", image, BOOT_SIZE);

		OK(flashrom("--wp-range=0x10000,0x10000 --wp-enable"));
		CHECK(lock_at(chip, boot) == '.' && lock_at(chip, boot + 64 * K) != '.');
		OK(flashrom("--wp-status"));
		HAS(output, "start=0x00010000 length=0x00010000");

		CHECK(flashrom("-w image"));
		EQ(state(chip, "array_writes"), 0);

		OK(flashrom("--wp-range=0,0 --wp-disable"));
		EQ(lock_at(chip, boot + 64 * K), '.');
		OK(flashrom("-w image"));
		CHECK(holds(chip, boot, image, BOOT_SIZE));

		/* Only unit locks can protect the lower block alone. */
		EQ(!flashrom("--wp-range=0,0x10000 --wp-enable"), wpsel);
		EQ(lock_at(chip, boot) != '.', wpsel);
		chips_remove();
	}
}

/* It unlocks the whole device before it finds that the range cannot be locked. */
TEST(a_refused_wp_enable_of_flashrom_changes_nothing, ONCE)
{
	static const struct {
		const char *spec, *range;
	} cases[] = {
		{ "status=0x40", "0x10000,0x10000" },
		{ "status=0x44", "0x10000,0x10000" },
		{ "status=0x48", "0x10000,0x10000" },
		{ "status=0x4c", "0x10800,0x1000" },
		{ "status=0x50", "0x10800,0x1000" },
		{ "security=0x80", "0x10800,0x1000" },
	};

	need("/usr/sbin/flashrom");
	EACH(each, cases) {
		const char *boot;
		char *before, *shown;

		chip = chip_new("%s partitions=data:%u,boot:-", each->spec,
				part->size - LARGE_BOOT);
		boot = mtd_named("boot");
		if (strstr(each->spec, "security"))
			OK(sh("/usr/sbin/flash_lock %s", boot));
		before = strdup(locks(chip));
		OK(sh("mxnor map %s", boot));
		shown = strdup(output);

		CHECK(flashrom(text("--wp-range=%s --wp-enable", each->range)));
		context("%s", each->spec);
		STREQ(locks(chip), before);
		OK(sh("mxnor map %s", boot));
		STREQ(output, shown);
		chips_remove();
	}
}
