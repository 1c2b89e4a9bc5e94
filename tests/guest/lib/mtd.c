// SPDX-License-Identifier: GPL-2.0
/* The user's side: MTD and mxnor ioctls, with their errno. */

#include "test.h"

static int result(long ret)
{
	return ret < 0 ? -errno : ret;
}

static int transferred(ssize_t ret, size_t len)
{
	return ret < 0 ? -errno : ret == (ssize_t)len ? 0 : -ENODATA;
}

const char *mtd_named(const char *name)
{
	unsigned int i;

	for (i = 0; i < 32; i++)
		if (!strcmp(get("/sys/class/mtd/mtd%u/name", i), name))
			return text("/dev/mtd%u", i);

	FAIL("no MTD device is called %s", name);
}

static int on_range(struct chip *chip, unsigned long command, uint32_t addr, uint32_t len)
{
	return result(ioctl(chip->fd, command, &(struct erase_info_user){ addr, len }));
}

int erase(struct chip *chip, uint32_t addr, uint32_t len)
{
	return on_range(chip, MEMERASE, addr, len);
}

int lock(struct chip *chip, uint32_t addr, uint32_t len)
{
	return on_range(chip, MEMLOCK, addr, len);
}

int unlock(struct chip *chip, uint32_t addr, uint32_t len)
{
	return on_range(chip, MEMUNLOCK, addr, len);
}

int is_locked(struct chip *chip, uint32_t addr, uint32_t len)
{
	return on_range(chip, MEMISLOCKED, addr, len);
}

int program(struct chip *chip, uint32_t addr, const void *data, size_t len)
{
	return transferred(pwrite(chip->fd, data, len, addr), len);
}

int fetch(struct chip *chip, uint32_t addr, void *buf, size_t len)
{
	return transferred(pread(chip->fd, buf, len, addr), len);
}

static int otp_open(struct chip *chip, int area)
{
	int fd = open(chip->dev, O_RDWR);
	int ret = result(ioctl(fd, OTPSELECT, &area));

	if (ret)
		close(fd);

	return ret ?: fd;
}

static int closing(int fd, int ret)
{
	close(fd);

	return ret;
}

int otp_read(struct chip *chip, int area, uint32_t addr, void *buf, size_t len)
{
	int fd = otp_open(chip, area);

	return fd < 0 ? fd : closing(fd, transferred(pread(fd, buf, len, addr), len));
}

int otp_write(struct chip *chip, uint32_t addr, const void *data, size_t len)
{
	int fd = otp_open(chip, MTD_OTP_USER);

	return fd < 0 ? fd : closing(fd, transferred(pwrite(fd, data, len, addr), len));
}

int otp_lock(struct chip *chip, uint32_t addr, uint32_t len)
{
	int fd = otp_open(chip, MTD_OTP_USER);

	return fd < 0 ? fd :
	       closing(fd, result(ioctl(fd, OTPLOCK, &(struct otp_info){ addr, len })));
}

int request(struct chip *chip, unsigned long command, void *arg)
{
	return result(ioctl(chip->control, command, arg));
}

static void *erase_thread(void *arg)
{
	struct eraser *eraser = arg;

	eraser->result = erase(eraser->chip, eraser->addr, eraser->len);
	eraser->done = true;

	return NULL;
}

void erase_launch(struct eraser *eraser, struct chip *chip, uint32_t addr, uint32_t len)
{
	*eraser = (struct eraser){ .chip = chip, .addr = addr, .len = len };
	OK(pthread_create(&eraser->thread, NULL, erase_thread, eraser));
}

/* Returns once the chip is at work, or the erase has failed. */
void erase_start(struct eraser *eraser, struct chip *chip, uint32_t addr, uint32_t len)
{
	long before = state(chip, "array_writes");

	erase_launch(eraser, chip, addr, len);
	do {
		usleep(500);
	} while (!eraser->done && state(chip, "array_writes") == before);
}

int erase_finish(struct eraser *eraser)
{
	OK(pthread_join(eraser->thread, NULL));

	return eraser->result;
}

/* The kernel's own tests, on the partition "test". */
void kernel_mtd_tests(unsigned int operations)
{
	const char *number = mtd_named("test") + strlen("/dev/mtd");

	OK(sh("insmod /modules/mtd_readtest.ko dev=%s && rmmod mtd_readtest", number));
	LOGGED("mtd_readtest: finished");
	OK(sh("insmod /modules/mtd_stresstest.ko dev=%s count=%u && rmmod mtd_stresstest", number,
	      operations));
	LOGGED(text("finished, %u operations done", operations));
	CHECK(!strstr(kernel_log(), "error"));
}
