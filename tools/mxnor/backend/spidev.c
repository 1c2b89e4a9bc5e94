// SPDX-License-Identifier: GPL-2.0
/*
 * A chip on /dev/spidevB.C of any Linux, through a clip or in a socket. This file is the port of
 * the driver's core: it sends each command on one wire, and tests the wiring before the probe.
 */

#include <core/core.h>
#include <fcntl.h>
#include <linux/spi/spidev.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

#include "flash.h"

/* Slow enough for a clip and 20 cm of loose wires. */
#define CAUTIOUS_MHZ	1
#define MHZ_MAX		200
/* The default of spidev's parameter bufsiz, which limits the bytes of one message. */
#define USUAL_BUFSIZ	4096
/* spidev rounds each transfer up to the cache line size before it compares with that limit. */
#define ALIGNMENT	128
#define HEADER_MAX	16
#define READ_ID		0x9f
#define READ_SFDP	0x5a
#define STEADY_READS	32

struct mx_port {
	int fd;
	u32 hz;
	u32 limit;			/* of the data of one command */
	struct mx_chip chip;
	u8 buffer[MX_BUFFER_SIZE];
};

bool mx_port_accepts(struct mx_port *port, struct mx_op *op)
{
	bool has_address = op->addr_bytes, has_dummy = op->dummy_bytes, has_data = op->len;

	op->len = min(op->len, port->limit);

	return !op->dtr && op->opcode_wires == 1 && (!has_address || op->addr_wires == 1) &&
	       (!has_dummy || op->dummy_wires == 1) && (!has_data || op->data_wires == 1);
}

int mx_port_transfer(struct mx_port *port, struct mx_op *op)
{
	u32 hz = min_not_zero(op->hz, port->hz), asked = op->len;
	u8 header[HEADER_MAX];
	struct spi_ioc_transfer transfers[2] = {
		{ .tx_buf = (uintptr_t)header, .len = 1 + op->addr_bytes + op->dummy_bytes,
		  .speed_hz = hz },
		{ .speed_hz = hz },
	};

	if (!mx_port_accepts(port, op) || (op->len < asked && !op->divisible))
		return -EOPNOTSUPP;

	memset(header, 0xff, sizeof(header));
	header[0] = op->opcode;
	for (unsigned int i = 0; i < op->addr_bytes; i++)
		header[op->addr_bytes - i] = op->addr >> 8 * i;
	transfers[1].len = op->len;
	if (op->in)
		transfers[1].rx_buf = (uintptr_t)op->buf;
	else
		transfers[1].tx_buf = (uintptr_t)op->buf;

	if (ioctl(port->fd, op->len ? SPI_IOC_MESSAGE(2) : SPI_IOC_MESSAGE(1), transfers) < 0)
		return -errno;

	return 0;
}

u64 mx_port_now(struct mx_port *port)
{
	struct timespec time;

	clock_gettime(CLOCK_BOOTTIME, &time);

	return (u64)time.tv_sec * NSEC_PER_SEC + time.tv_nsec + 1;
}

void mx_port_sleep(struct mx_port *port, u32 us)
{
	struct timespec time = { us / USEC_PER_SEC, us % USEC_PER_SEC * NSEC_PER_USEC };

	while (us && nanosleep(&time, &time))
		;
}

bool mx_port_share(struct mx_port *port, u32 us)
{
	mx_port_sleep(port, us);

	return false;
}

bool mx_port_yield(struct mx_port *port)
{
	return false;
}

/* There is no kernel log to look the cause up in. mxnor explains the refusals by itself. */
void mx_port_log(struct mx_port *port, enum mx_severity severity, const char *fmt, va_list args)
{
	if (severity != MX_LOG_FAULT && severity != MX_LOG_WARNING)
		return;

	progress_end();
	fprintf(stderr, "%s: ", program_invocation_short_name);
	vfprintf(stderr, fmt, args);
}

void mx_port_trace(struct mx_port *port, enum mx_trace event, const char *what, int result)
{
}

static void open_port(struct mx_port *port, const struct spidev_settings *settings)
{
	u32 bufsiz = USUAL_BUFSIZ, mhz = CAUTIOUS_MHZ;
	u8 mode, bits = 8;

	if (settings->clock && (!parse_number(settings->clock, &mhz) || !mhz || mhz > MHZ_MAX))
		stop(EXIT_USAGE, "--clock takes whole megahertz, from 1 to %d", MHZ_MAX);
	port->hz = mhz * HZ_PER_MHZ;

	port->fd = close_at_end(open(settings->path, O_RDWR | O_CLOEXEC));
	if (port->fd < 0)
		stop(errno == EACCES ? EXIT_PERMISSION : EXIT_NO_DEVICE, "%s: %s", settings->path,
		     strerror(errno));
	if (ioctl(port->fd, SPI_IOC_RD_MODE, &mode))
		stop(EXIT_NO_DEVICE, "%s is not a spidev device", settings->path);

	/* Each command runs its own probe, so even two that only look must not mix. */
	flock(port->fd, LOCK_EX);
	mode &= ~(SPI_CPHA | SPI_CPOL | SPI_LSB_FIRST);
	if (ioctl(port->fd, SPI_IOC_WR_MODE, &mode) ||
	    ioctl(port->fd, SPI_IOC_WR_BITS_PER_WORD, &bits))
		stop(EXIT_UNSUPPORTED, "%s cannot use SPI mode 0 with 8-bit words: %s",
		     settings->path, strerror(errno));

	read_number("/sys/module/spidev/parameters", "bufsiz", &bufsiz);
	if (bufsiz < 2 * ALIGNMENT)
		stop(EXIT_UNSUPPORTED, "spidev.bufsiz is %u; make it %u at least", bufsiz,
		     2 * ALIGNMENT);
	port->limit = round_down(bufsiz, ALIGNMENT) - ALIGNMENT;
}

/* Does the chip give the same answer to @op every time? */
static bool is_steady(struct mx_port *port, struct mx_op op)
{
	u8 first[PAGE] = { 0 }, again[PAGE] = { 0 };

	for (unsigned int i = 0; i < STEADY_READS; i++) {
		op.buf = i ? again : first;
		if (mx_port_transfer(port, &op) || (i && memcmp(first, again, op.len)))
			return false;
	}

	return true;
}

/* A loose clip gives a right answer now and then. Nothing is changed over such a contact. */
static void check_wiring(struct mx_port *port, const char *path, const u8 *id, int probed)
{
	struct mx_op op = {
		.opcode = READ_ID, .opcode_wires = 1, .addr_wires = 1, .dummy_wires = 1,
		.data_wires = 1, .in = true, .divisible = true, .len = MX_ID_LEN,
	};
	bool steady = is_steady(port, op);

	if (steady && port->chip.identity.sfdp_len) {
		op.opcode = READ_SFDP;
		op.addr_bytes = 3;
		op.dummy_bytes = 1;
		op.len = min_t(u32, port->chip.identity.sfdp_len, PAGE);
		steady = is_steady(port, op);
	}
	if (!steady)
		stop(EXIT_CHIP,
		     "%s gives unsteady data; seat the clip again, shorten the wires or lower --clock, and hold the board's processor in reset",
		     path);
	if (probed || is_all(id, MX_ID_LEN, 0xff) || is_all(id, MX_ID_LEN, 0))
		stop(EXIT_NO_DEVICE,
		     "no chip answers on %s; check pin 1, the supply and all six wires, and pull WP# and HOLD# high",
		     path);
}

static void start_chip(struct mx_port *port, const struct mx_part *part)
{
	/* The core takes the supply for the lowest that the part allows, as it cannot know. */
	struct mx_board board = {
		.hz = port->hz, .op_clock = true, .fast_read = true, .read_back = true,
	};
	struct mx_chip *chip = &port->chip;

	if (mx_setup(chip, part, &board, allocate(mx_memory_size(part))))
		stop(EXIT_CHIP,
		     "cannot set the chip up; check the wiring, and try a lower --clock");

	/* After WPSEL the chip powers up fully locked. Open those volatile locks, as Linux does. */
	chip->board.unlock_at_boot = chip->protect.wpsel;
	mx_start(chip);
	mx_apply_boot_locks(chip, allocate(mx_sector_set_size(part)));
}

struct flash *spidev_open(const struct spidev_settings *settings, enum access access)
{
	struct mx_wishes wishes = { "all", &settings->part, !!settings->part };
	struct mx_port *port = allocate(sizeof(*port));
	const struct mx_part *part = NULL;
	u8 id[MX_ID_LEN] = { 0 };
	struct flash *flash;
	int probed;

	open_port(port, settings);
	mx_init(&port->chip, port, port->buffer);
	probed = mx_find_part(&port->chip, &wishes, false, id, &part);
	check_wiring(port, settings->path, id, probed);
	if (!part && access != ACCESS_ATTRIBUTES)
		stop(EXIT_UNSUPPORTED,
		     "the chip on %s, with the ID %s, is no part that the driver is sure of; see 'mxnor identify', and name the part with --part",
		     settings->path, to_hex(id, MX_ID_LEN));

	if (part && settings->part && !is_same_part(part->name, settings->part))
		stop(EXIT_USAGE, "the chip is %s, not %s; check the board and the device",
		     part->name, settings->part);

	if (part)
		start_chip(port, part);
	flash = core_open(&port->chip, last_component(settings->path), settings->one_time);
	flash->hw.jedec_id = to_hex(id, MX_ID_LEN);
	if (part)
		at_end(core_hand_back, flash);

	return flash;
}
