// SPDX-License-Identifier: GPL-2.0
/*
 * Reads of the array, cut into pieces so that other tasks can use the bus in between.
 *
 * A transfer cannot be stopped once it has begun, so the size of a piece has to be chosen
 * before anybody waits. It follows from how likely it is that somebody will.
 */

#include <linux/log2.h>
#include <linux/sched/rt.h>
#include <linux/sched/signal.h>

#include "../../lifetime.h"
#include "sharing.h"

/* Bus time of a piece while the reader has the device to itself, and while others could come. */
#define MX_LONE_PIECE_MS	256
#define MX_SHARED_PIECE_MS	2
/* While others do come, a piece is this many times smaller still. */
#define MX_CONTENDED_DIVISOR	8
/* However slow the bus is, a file system's read of one page of memory stays in one piece. */
#define MX_MIN_PIECE		((u32)SZ_4K)
/* For how long after a task has had to wait the chip counts as contended, and as shared. */
#define MX_CONTENDED_FOR	HZ
#define MX_SHARED_FOR		(60 * HZ)
/* The clock to reckon with if the controller names none. */
#define MX_USUAL_HZ		50000000

/* A long read gives way to a burst of other requests, and gets one piece in each of these. */
#define MX_GIVE_WAY_US		4000
#define MX_GIVE_WAY_PAUSE_US	200
/* What goes on for longer than this is no burst, and the long read then takes equal turns. */
#define MX_BURST_FOR		(HZ / 10)

/* About how much the bus reads in @ms: a power of two, so that pieces stay aligned. */
static u32 mx_bytes_in(const struct mx_nor *mx, u32 ms)
{
	const struct mx_reads *reads = &mx->chip.modes.reads;
	u32 bits_per_clock = reads->main.op.data_wires << reads->main.op.dtr;
	u32 per_ms = (reads->hz ?: MX_USUAL_HZ) / (BITS_PER_BYTE * 1000) * bits_per_clock;

	return rounddown_pow_of_two(max(per_ms * ms, MX_MIN_PIECE));
}

static bool mx_was_within(const unsigned long *moment, unsigned long span)
{
	return jiffies - READ_ONCE(*moment) < span;
}

static bool mx_is_contended_lately(const struct mx_sharing *sharing)
{
	return mx_was_within(&sharing->contended_at, MX_CONTENDED_FOR);
}

/* How much to read with the bus held. */
static u32 mx_piece_limit(struct mx_nor *mx)
{
	u32 shared = mx_bytes_in(mx, MX_SHARED_PIECE_MS);
	const struct mx_sharing *sharing = &mx->sharing;

	/* The core limits a read during an erase by itself. */
	if (mx->chip.array.phase != MX_NO_ERASE)
		return U32_MAX;
	if (mx_is_contended_lately(sharing))
		return max(shared / MX_CONTENDED_DIVISOR, MX_MIN_PIECE);
	/* The other threads of the reader's process can use its open file. */
	if (spi_nor_holders(mx->port.nor) > 1 || !thread_group_empty(current) ||
	    mx_was_within(&sharing->contended_at, MX_SHARED_FOR) ||
	    mx_was_within(&sharing->long_reads_met_at, MX_SHARED_FOR))
		return shared;

	return mx_bytes_in(mx, MX_LONE_PIECE_MS);
}

/* Read one piece of @range from offset @done on, with the bus held, and move @done on. */
static int mx_read_piece(struct mx_nor *mx, struct mx_range range, u8 *buf, size_t *done)
{
	struct mx_range piece = mx_between(range.start + *done, mx_end(range));
	int ret;

	if (piece.len > MX_MIN_PIECE)
		piece.len = min(piece.len, mx_piece_limit(mx));

	ret = mx_check_stage(mx);
	if (!ret)
		ret = mx_read(&mx->chip, &piece, buf + *done);
	if (!ret)
		*done += piece.len;

	return ret;
}

/* Long reads ask for the bus one at a time, so that any number of them delay others as one. */
static void mx_take_bus_for_long_read(struct mx_sharing *sharing)
{
	if (!mutex_trylock(&sharing->long_read)) {
		WRITE_ONCE(sharing->long_reads_met_at, jiffies);
		mx_lock_patiently(&sharing->long_read);
	}

	if (atomic_read(&sharing->demand) == sharing->demand_seen) {
		sharing->in_burst = false;
	} else if (mx_is_contended_lately(sharing) && !rt_task(current)) {
		if (!sharing->in_burst)
			sharing->burst_began = jiffies;
		sharing->in_burst = true;
		if (mx_was_within(&sharing->burst_began, MX_BURST_FOR))
			mx_give_way(sharing, MX_GIVE_WAY_PAUSE_US, MX_GIVE_WAY_US);
	}

	/* Before the wait, since a writer that hands the bus over asks for it again at once. */
	sharing->demand_seen = atomic_read(&sharing->demand);
	if (mx_fair_lock(&sharing->bus))
		WRITE_ONCE(sharing->contended_at, jiffies);
}

/* Read one piece. During an erase that takes a suspend, and @done may stay where it is. */
static int mx_read_on_bus(struct mx_nor *mx, struct mx_range range, u8 *buf, size_t *done)
{
	bool is_long = range.len > MX_MIN_PIECE && range.len > mx_bytes_in(mx, MX_SHARED_PIECE_MS);
	struct mx_sharing *sharing = &mx->sharing;
	int ret;

	if (is_long)
		mx_take_bus_for_long_read(sharing);
	else
		mx_take_bus(sharing);

	ret = mx_read_piece(mx, range, buf, done);
	mx_restore_stage(mx);

	mx_fair_unlock(&sharing->bus);
	if (is_long)
		mutex_unlock(&sharing->long_read);

	return ret;
}

/* Where a suspend cannot serve the read: wait for the erase command, and read for a turn. */
static int mx_read_between_erases(struct mx_nor *mx, struct mx_range range, u8 *buf, size_t *done)
{
	int ret;

	mx_hold_chip(mx);
	for (;;) {
		ret = mx_read_piece(mx, range, buf, done);
		if (ret || *done == range.len || mx_must_end_turn(&mx->sharing))
			break;
		mx_offer_bus(&mx->sharing);
	}
	mx_release_chip(mx);

	return ret;
}

/* Read @range into @buf. @done says how much was read, after an error too. */
int mx_request_read(struct mx_nor *mx, struct mx_range range, u8 *buf, size_t *done)
{
	size_t before;
	int ret = 0;

	/* Nothing reads in a panic, and the locks may be held for good. */
	if (mx_in_panic(&mx->port))
		return -EBUSY;

	mx_keep_awake(mx);
	for (*done = 0; !ret && *done < range.len;) {
		before = *done;
		ret = mx_read_on_bus(mx, range, buf, done);
		if (!ret && *done == before)
			ret = mx_read_between_erases(mx, range, buf, done);
	}
	mx_allow_idle(mx);

	return ret;
}
