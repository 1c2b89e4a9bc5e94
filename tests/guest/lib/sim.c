// SPDX-License-Identifier: GPL-2.0
/* Making simulated chips, and looking at them from the hardware side. */

#include <glob.h>
#include <stdarg.h>
#include <sys/stat.h>

#include "test.h"

#define CONFIG		"/sys/kernel/config/mxsim"
#define DRIVER		"/sys/bus/spi/drivers/spi-nor"

static struct chip chips[8];
static unsigned int n_chips;

static void configure(const char *bus, const char *dir, char *spec)
{
	const char *properties = " ";
	char *word, *value, *comma;

	OK(mkdir(dir, 0755));
	OK(put(text("%s/part", dir), part->name));
	OK(put(text("%s/fill", dir), "1"));
	while ((word = strsep(&spec, " "))) {
		if (*word == '+')
			properties = text("%s %s%s", properties,
					  strcmp(word, "+no-wp") ? "macronix," : "", word + 1);
		if (!*word || *word == '+')
			continue;

		value = word;
		word = strsep(&value, "=");
		while ((comma = strchr(value, ',')))
			*comma = ' ';
		if (put(strncmp(word, "bus.", 4) ? text("%s/%s", dir, word) :
						   text("%s/%s", bus, word + 4), value))
			FAIL("cannot set %s to %s", word, value);
	}
	OK(put(text("%s/properties", dir), properties));
}

/*
 * A bus with a chip of the current part, filled with varied data. The words are
 * configfs attributes: "clock_hz=1000" for the chip and "bus.dtr=1" for the
 * controller, with commas for spaces; "+dtr-read" adds a property. "|" starts
 * the next chip select, which follows in the returned array.
 */
struct chip *chip_new(const char *format, ...)
{
	struct chip *chip, *first = &chips[n_chips];
	char *all, *rest, *spec, bus[64], dir[80];
	va_list args;

	va_start(args, format);
	CHECK(vasprintf(&all, format, args) >= 0);
	va_end(args);

	if (chip_is_in_qemu()) {
		if (n_chips++)
			skip("it needs several chips");
		put_chip_in_qemu(first, all);
		return first;
	}

	snprintf(bus, sizeof(bus), CONFIG "/bus%u", n_chips);
	OK(mkdir(bus, 0755));
	for (rest = all; (spec = strsep(&rest, "|")); n_chips++) {
		CHECK(n_chips < ARRAY_SIZE(chips));
		chip = &chips[n_chips];
		*chip = (struct chip){ .fd = -1, .control = -1 };
		strcpy(chip->bus, strrchr(bus, '/') + 1);
		snprintf(dir, sizeof(dir), "%s/cs%d", bus, (int)(chip - first));
		configure(bus, dir, spec);
		OK(put(text("%s/chip_select", dir), text("%d", (int)(chip - first))));
	}
	free(all);
	OK(put(text("%s/live", bus), "1"));

	for (chip = first; chip < chips + n_chips; chip++) {
		strcpy(chip->dir, text("/sys/kernel/debug/mxsim/%s/cs%d", chip->bus,
				       (int)(chip - first)));
		strcpy(chip->spi, get("%s/cs%d/device", bus, (int)(chip - first)));
		chip->array = open(text("%s/array", chip->dir), O_RDWR);
		attach(chip);
	}

	return first;
}

void buses_remove(void)
{
	glob_t found;
	size_t i;

	glob(CONFIG "/*/*/", GLOB_ONLYDIR, NULL, &found);
	glob(CONFIG "/*/", GLOB_ONLYDIR | GLOB_APPEND, NULL, &found);
	for (i = 0; i < found.gl_pathc; i++)
		rmdir(found.gl_pathv[i]);
	globfree(&found);
}

/* The verdict comes after unbind, so that it covers the way out as well. */
void chips_remove(void)
{
	fs_unmount();
	for (; n_chips; n_chips--) {
		unbind(&chips[n_chips - 1]);
		check_conduct(&chips[n_chips - 1]);
		close(chips[n_chips - 1].array);
	}
	buses_remove();
}

/*
 * Some kernels have no size for the ID C2 20 18. Their stock driver then fails to probe
 * such a chip without SFDP, and takes a die of MX25L25835E for 32 MiB and misaddresses it.
 * Call this before any chip is made; it leaves the driver "ours" loaded.
 */
void need_stock_sized_c22018(void)
{
	struct chip *chip;
	bool probes;

	use_driver("stock");
	chip = chip_new("part=mx25l25835e sfdp=ff tx_wires=1 rx_wires=1");
	chip->may_violate = true;
	probes = *chip->dev;
	chips_remove();
	use_driver("ours");
	if (!probes)
		skip("this kernel's stock driver does not know the size of C2 20 18");
}

/* Open the devices of chip->spi, if it is bound. */
void attach(struct chip *chip)
{
	glob_t found;

	*chip->dev = '\0';
	chip->fd = -1;
	if (!glob(text("/sys/bus/spi/devices/%s/mtd/mtd*[0-9]", chip->spi), 0, NULL, &found)) {
		strcpy(chip->dev, text("/dev%s", strrchr(found.gl_pathv[0], '/')));
		chip->fd = open(chip->dev, O_RDWR | O_CLOEXEC);
		globfree(&found);
	}
	chip->control = open(text("/dev/mxnor-%s", chip->spi), O_RDWR | O_CLOEXEC);
}

/* The core frees an MTD at unbind even if it is open. */
void detach(struct chip *chip)
{
	close(chip->fd);
	close(chip->control);
	chip->fd = -1;
	chip->control = -1;
	*chip->dev = '\0';
}

void unbind(struct chip *chip)
{
	detach(chip);
	put(DRIVER "/unbind", chip->spi);
}

int rebind(struct chip *chip)
{
	int ret;

	unbind(chip);
	ret = put(DRIVER "/bind", chip->spi);
	attach(chip);

	return ret;
}

void power_cycle(struct chip *chip)
{
	unbind(chip);
	control(chip, "power-cycle");
	OK(rebind(chip));
}

/* One of the chip's files in debugfs */
const char *view(struct chip *chip, const char *file)
{
	if (chip_is_in_qemu())
		return keep(ask_qemu("show %s", strcmp(file, "state") ? file : "status"));

	return get("%s/%s", chip->dir, file);
}

long state(struct chip *chip, const char *key)
{
	return strtoul(state_text(chip, key), NULL, 0);
}

int try_control(struct chip *chip, const char *line)
{
	if (chip_is_in_qemu())
		return keep(ask_qemu("control %s", line)) ? 0 : -EINVAL;

	return put(text("%s/control", chip->dir), line);
}

/* How often the chip has seen @opcode since clear(). */
long sent(struct chip *chip, unsigned int opcode)
{
	return state(chip, text("op_%02x", opcode));
}

char lock_at(struct chip *chip, uint32_t addr)
{
	uint32_t last = part->size - 64 * K;

	if (addr < 64 * K)
		return locks(chip)[addr / (4 * K)];

	return locks(chip)[15 + addr / (64 * K) + (addr > last ? (addr - last) / (4 * K) : 0)];
}

void knob(struct chip *chip, const char *name, unsigned int value)
{
	if (!chip_is_in_qemu())
		OK(put(text("%s/%s", chip->dir, name), text("%u", value)));
	else if (strcmp(name, "fail_transfer"))
		control(chip, text("%s %u", name, value));
	else
		skip("it needs a controller that fails");
}

unsigned int knob_left(struct chip *chip, const char *name)
{
	return strtoul(view(chip, name), NULL, 0);
}

const char *sysfs(struct chip *chip, const char *file)
{
	return get("/sys/bus/spi/devices/%s/%s", chip->spi, file);
}

const uint8_t *cells(struct chip *chip, uint32_t addr, size_t len)
{
	uint8_t *data;
	size_t done;
	ssize_t got;

	if (chip_is_in_qemu())
		return bytes_from_qemu(text("cells %u %zu", addr, len), len);

	data = scratch(len);
	be_late();
	for (done = 0; done < len; done += got) {
		got = pread(chip->array, data + done, len - done, addr + done);
		CHECK(got > 0);
	}

	return data;
}

const uint8_t *otp_cells(struct chip *chip)
{
	uint8_t *data = scratch(1024);
	int fd;

	if (chip_is_in_qemu())
		return bytes_from_qemu("otp", part->otp_size);

	fd = open(text("%s/otp", chip->dir), O_RDONLY);
	CHECK(read(fd, data, 1024) >= 512);
	close(fd);

	return data;
}

/* What a chip at the basic level must share with stock. The core's flags differ, to avoid 35h. */
char *describe(struct chip *chip)
{
	OK(sh("cd /sys/class/mtd/%s && cat name size erasesize writesize flags && %s && %s && %s",
	      chip->dev + strlen("/dev/"),
	      text("cd /sys/bus/spi/devices/%s && ls . spi-nor | grep -vx macronix", chip->spi),
	      "grep -s . spi-nor/[jmp]* power/runtime_status",
	      text(CORE_PARAMETERS, chip->spi)));

	return strdup(output);
}
