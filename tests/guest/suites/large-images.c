// SPDX-License-Identifier: GPL-2.0
/* The largest chip, in little memory. The guest needs room for the chip and for its backup. */

#include "test.h"

#define LIMITED	"ulimit -v 16384; mxnor "

TEST(an_image_and_a_backup_of_128_mib_take_16_mib, P1G45G)
{
	struct chip *chip = chip_new("fill=0");

	knob(chip, "time_percent", 0);
	/* The image is mostly zeros, and the chip has most of it: programming all takes minutes. */
	OK(sh("echo head >big; truncate -s 128M big"));
	OK(sh("dd if=/dev/zero of=%s/array bs=1M count=127 conv=notrunc", chip->dir));
	OK(sh(LIMITED "write %s --image=big", chip->dev));
	HAS(output, "257 of 32768 erase blocks were rewritten");
	OK(sh(LIMITED "backup %s saved", chip->dev));
	OK(erase(chip, 127 * M, M));
	OK(sh(LIMITED "restore %s saved --yes", chip->dev));
	HAS(output, "256 of 32768 erase blocks differ");
	OK(sh(LIMITED "verify %s --image=big --seal=none", chip->dev));
	OK(sh("rm big saved"));
}
