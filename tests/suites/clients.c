// SPDX-License-Identifier: GPL-2.0
/* Debian's SWUpdate, RAUC, flashrom and flash_erase, on a chip that is locked. */

#include "test.h"

#define BOOT		M
#define BOOT_SIZE	(128 * K)
#define IMAGE		20000
#define IMAGE_BLOCKS	(20 * K)
#define LAYOUT		"partitions=low:1M,boot:128K,rest:-"
#define ALL_LOCKED	"status=0x7c "
#define SWUPDATE	"swupdate -M -m -b '0 1 2' -H board:1 -k /clients/cert.pem -i /clients/update.swu"
#define RAUC		"rauc -c system.conf write-slot boot.0 /clients/new.img"

static struct chip *chip;

static void need(const char *program)
{
	if (!exists(program))
		skip("the update clients are in the guest only on Debian's 32-bit kernel");
	OK(sh("date -u -s @$(($(cat /clients/made) + 60))"));
}

/* The whole chip is locked; under BP, with the opt-in. */
static void board(bool wpsel)
{
	chips_remove();
	context("WPSEL %d", wpsel);
	chip = chip_new("%s" LAYOUT, wpsel ? "security=0x80 " : ALL_LOCKED "+sector-unlock ");
	if (wpsel)
		OK(sh("for mtd in %s %s; do /usr/sbin/flash_lock $mtd || exit; done",
		      mtd_named("low"), mtd_named("boot")));
	detach(chip);
	chip->fd = open(mtd_named("boot"), O_RDWR | O_CLOEXEC);
	knob(chip, "time_percent", 5);
}

/* By its report: here it sometimes exits with 1 after a success. */
static bool swupdate_succeeds(void)
{
	sh(SWUPDATE);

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
		CHECK(swupdate_succeeds());
		CHECK(has_the_image(BOOT));
		check_the_rest_is_locked(IMAGE_BLOCKS);

		/* It never locks again. */
		EQ(is_locked(chip, 0, 4 * K), 0);
		OK(sh("/usr/sbin/flash_lock %s", mtd_named("boot")));
		CHECK(lock_at(chip, BOOT) != '.');
	}
}

TEST(swupdate_fails_under_bp_without_the_opt_in, ONCE)
{
	need("/usr/bin/swupdate");
	chip = chip_new(ALL_LOCKED LAYOUT);
	CHECK(!swupdate_succeeds());
	HAS(output, "Installation failed");
	EQ(state(chip, "array_writes") + state(chip, "register_writes"), 0);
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
