// SPDX-License-Identifier: GPL-2.0
/* The benchmark of jobs that users run. tests/guest/bench.sh draws its chart from these rows. */

#include "bench.h"

#define IMAGE		(256 * K)
#define ATTACHES	40
#define FLASHCP		"/usr/sbin/flashcp image %s"

static atomic_bool updated;

/* A boot loader of 96 KiB, padded with FFh to the size of its partition. */
static void make_image(void)
{
	uint8_t *image = pattern(1, IMAGE);

	memset(image + 96 * K, 0xff, IMAGE - 96 * K);
	save("/tmp/image", image, IMAGE);
}

static struct figure padded_image(void)
{
	make_image();
	start();
	OK(sh(FLASHCP, chip->dev));

	return (struct figure){ milliseconds().value, NONE };
}

static struct figure ubi_attach(void)
{
	const char *number = strdup(mtd_named("fs") + strlen("/dev/mtd"));
	struct figure figure = { 0, NONE };

	knob(chip, "time_percent", 0);
	OK(sh("/usr/sbin/ubiformat -q -y /dev/mtd%1$s && %2$s -m %1$s && %3$s -m %1$s", number,
	      "/usr/sbin/ubiattach", "/usr/sbin/ubidetach"));
	knob(chip, "time_percent", 100);

	/* An attach ends on a timer tick, so the runs start at different times within one. */
	for (unsigned int run = 0; run < ATTACHES; run++) {
		usleep(run * 250);
		start();
		OK(sh("/usr/sbin/ubiattach -m %s", number));
		figure.value += milliseconds().value / ATTACHES;
		OK(sh("/usr/sbin/ubidetach -m %s", number));
	}

	return figure;
}

static void *update(void *unused)
{
	OK(sh(FLASHCP, chip->dev));
	updated = true;

	return NULL;
}

static struct figure read_during_update(void)
{
	uint8_t data[4 * K] = { 0 };
	double before, slowest = 0;
	pthread_t updater;

	make_image();
	updated = false;
	OK(pthread_create(&updater, NULL, update, NULL));
	while (!updated) {
		before = now();
		OK(fetch(chip, 8 * M, data, sizeof(data)));
		slowest = MAX(slowest, now() - before);
		usleep(5000);
	}
	OK(pthread_join(updater, NULL));

	return (struct figure){ slowest * 1e3, NONE };
}

static struct figure write_image(void)
{
	const uint8_t *data = pattern(1, IMAGE);

	start();
	OK(program(chip, 0, data, IMAGE));

	return (struct figure){ milliseconds().value, NONE };
}

static struct figure ubifs_write(void)
{
	const uint8_t *data = pattern(1, IMAGE);
	struct figure figure;
	int fd;

	knob(chip, "time_percent", 0);
	fs_format(UBIFS);
	fs_mount(UBIFS);
	/* Let UBI's first erases end. */
	sleep(2);
	knob(chip, "time_percent", 100);

	start();
	fd = open("/mnt/file", O_WRONLY | O_CREAT, 0644);
	EQ(write(fd, data, IMAGE), IMAGE);
	OK(fsync(fd));
	figure = (struct figure){ milliseconds().value, NONE };
	close(fd);
	knob(chip, "time_percent", 0);

	return figure;
}

TEST(ubifs_writes, P51245G)
{
	row("256 KiB file on UBIFS, ms", "-64k", "partitions=fs:2M", ubifs_write, NONE);
	ubi_on_pages = true;
	row("the same with ubiformat -O 192, ms", "-64k", "partitions=fs:2M", ubifs_write, NONE);
}

TEST(jobs, P51245G)
{
	row("job: flashcp of a padded 256 KiB image, ms", "", "", padded_image, NONE);
	row("job: slowest read during that update, ms", "", "", read_during_update, NONE);
	row("job: write 256 KiB to erased flash, ms", "", "fill=0", write_image, NONE);
	row("job: UBI attach of 16 MiB, ms", "-64k", "fill=0 partitions=fs:16M", ubi_attach, NONE);
}
