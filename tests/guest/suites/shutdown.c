// SPDX-License-Identifier: GPL-2.0
/* Reboot and kexec. Each case ends its guest; the host looks for the simulator's last words. */

#include <linux/kexec.h>
#include <sys/reboot.h>
#include <sys/syscall.h>
#include <termios.h>

#include "test.h"

#define PAYLOAD_AT	0x46000000

static void go_down(const char *name, int how)
{
	struct chip *chip = chip_new("%s | %s | %s | %s",
				     "+set-dummy-cycles bus.wide_dummy=1 clock_hz=166000000",
				     "part=mx25l25835e", "part=mx25l512e +idle-power-down-ms=1",
				     "security=0x80 +set-dummy-cycles clock_hz=166000000");
	struct eraser erasers[3];

	OK(request(&chip[3], MXNOR_FREEZE, NULL));
	for (int cs = 0; cs < 4; cs++)
		printf("# expect shutdown.%s: cs%d at shutdown: %s frozen=%d\n", name, cs,
		       "boot_rom=ok violations=0 aborted=0", cs == 3);
	tcdrain(STDOUT_FILENO);
	OK(put("/proc/sys/kernel/printk", "6"));

	erase_start(&erasers[0], &chip[0], 0, 2 * M);
	erase_start(&erasers[1], &chip[1], 0, 16 * M);
	/* This one and the first take turns, so one of them is always in mid-course. */
	erase_start(&erasers[2], &chip[0], 4 * M, M);
	OK(reboot(how) ? errno : 0);
}

TEST(reboot_waits_and_restores, ONCE)
{
	go_down("reboot_waits_and_restores", RB_AUTOBOOT);
}

TEST(kexec_waits_and_restores, ONCE)
{
	/* The next "kernel" asks the firmware to switch off: r0 = PSCI SYSTEM_OFF; hvc. */
#ifdef __aarch64__
	static const uint32_t payload[] = { 0x52800100, 0x72b08000, 0xd4000002 };
#else
	static const uint32_t payload[] = { 0xe3000008, 0xe3480400, 0xe1400070 };
#endif
	struct kexec_segment segment = { payload, sizeof(payload), (void *)PAYLOAD_AT, 4 * K };

	OK(syscall(SYS_kexec_load, PAYLOAD_AT, 1, &segment, KEXEC_ARCH_DEFAULT) ? errno : 0);
	go_down("kexec_waits_and_restores", RB_KEXEC);
}
