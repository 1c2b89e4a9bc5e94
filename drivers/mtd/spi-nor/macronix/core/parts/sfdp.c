// SPDX-License-Identifier: GPL-2.0
/*
 * Reading facts out of a chip's own SFDP tables. The layout is that of JESD216B, as
 * MX25L51245G rev. 1.6 prints it in tables 9 to 12.
 */

#include "parts.h"

#define MX_BASIC_TABLE_ID	0x00
/* JESD216 has given the basic table at least this many dwords from its first edition on. */
#define MX_BASIC_MIN_DWORDS	9

/* In the third dword of Macronix's own table. */
#define MX_VENDOR_UNIT_LOCKS	BIT(0)

/* No time is taken to be longer, so that sums of times still fit 32 bits. */
#define MX_LONGEST_US		3000000000U

/**
 * struct mx_table - where one parameter table lies
 * @id: what it is: MX_BASIC_TABLE_ID, or a maker's ID
 * @first: the index of its first dword
 * @n_dwords: its length
 */
struct mx_table {
	u8 id;
	unsigned int first;
	unsigned int n_dwords;
};

static u32 mx_dword(const __le32 *sfdp, unsigned int index)
{
	return le32_to_cpu(sfdp[index]);
}

/* Decode parameter header @n. Returns false if the chip has no such header. */
static bool mx_nth_table(const __le32 *sfdp, unsigned int n, struct mx_table *table)
{
	unsigned int header = 2 + 2 * n;

	if (!mx_has_signature(sfdp) || n > (mx_dword(sfdp, 1) >> 16 & 0xff) ||
	    4 * (header + 2) > MX_SFDP_HEADERS_LEN)
		return false;

	table->id = mx_dword(sfdp, header);
	table->n_dwords = mx_dword(sfdp, header) >> 24;
	table->first = (mx_dword(sfdp, header + 1) & 0xffffff) / 4;

	return true;
}

/* Find the table @id, if it lies within MX_SFDP_MAX and has at least @n_dwords. */
static const __le32 *mx_find_table(const __le32 *sfdp, u8 id, unsigned int n_dwords)
{
	struct mx_table table;
	unsigned int n;

	for (n = 0; mx_nth_table(sfdp, n, &table); n++)
		if (table.id == id && table.n_dwords >= n_dwords &&
		    4 * (table.first + table.n_dwords) <= MX_SFDP_MAX)
			return sfdp + table.first;

	return NULL;
}

/* How many bytes hold the headers and all tables, up to MX_SFDP_MAX; 0 without a signature. */
unsigned int mx_sfdp_len(const __le32 *sfdp)
{
	unsigned int n, len = 0;
	struct mx_table table;

	for (n = 0; mx_nth_table(sfdp, n, &table); n++)
		len = max3(len, 16 + 8 * n, 4 * (table.first + table.n_dwords));

	return min_t(unsigned int, len, MX_SFDP_MAX);
}

/*
 * Does the chip describe itself? MX25L12845E of 2009 gives the signature, but its tables are
 * from before JESD216 and say next to nothing, so that counts as no.
 */
bool mx_has_tables(const __le32 *sfdp)
{
	return mx_find_table(sfdp, MX_BASIC_TABLE_ID, MX_BASIC_MIN_DWORDS);
}

/* Does the chip say that it has WPSEL, and with it a lock for each unit? */
bool mx_declares_unit_locks(const __le32 *sfdp)
{
	const __le32 *vendor = mx_find_table(sfdp, MX_MAKER_ID, 3);

	return vendor && mx_has_tables(sfdp) && mx_dword(vendor, 2) & MX_VENDOR_UNIT_LOCKS;
}

/* A time field of @count_bits at @shift. Its value plus one counts the unit in the next bits. */
static u64 mx_decode_ns(u32 dword, unsigned int shift, unsigned int count_bits,
			const u64 *units_ns, unsigned int n_units)
{
	u32 count = dword >> shift & (BIT(count_bits) - 1);

	return (count + 1) * units_ns[dword >> (shift + count_bits) & (n_units - 1)];
}

#define MX_DECODE_US(dword, shift, count_bits, units) \
	div_u64(mx_decode_ns(dword, shift, count_bits, units, ARRAY_SIZE(units)) + 999, 1000)

/* The maximum is the typical time by a factor, which the low bits of @dword give. */
static void mx_take_slower(struct mx_time *time, u64 typ_us, u32 dword)
{
	u64 max_us = typ_us * 2 * ((dword & 0xf) + 1);

	time->typ_us = clamp_t(u64, typ_us, time->typ_us, MX_LONGEST_US);
	time->max_us = clamp_t(u64, max_us, time->max_us, MX_LONGEST_US);
}

/*
 * Make each time of @part and its @family the slower of the datasheet's and the chip's own.
 * The chip's erase types must be those of the part, which its fingerprint has shown.
 */
void mx_take_slower_times(struct mx_part *part, struct mx_family *family, const __le32 *sfdp)
{
	static const u64 erase_ns[] = { 1000000, 16000000, 128000000, 1000000000 };
	static const u64 chip_ns[] = { 16000000, 256000000, 4000000000ULL, 64000000000ULL };
	static const u64 latency_ns[] = { 128, 1000, 8000, 64000 };
	static const u64 page_ns[] = { 8000, 64000 }, byte_ns[] = { 1000, 8000 };
	static const u64 interval_ns[] = { 64000 };
	const __le32 *basic = mx_find_table(sfdp, MX_BASIC_TABLE_ID, 14);
	u32 erases, programs, suspend, power_down;
	unsigned int kind;

	/* The short form of the table has no times. */
	if (!basic)
		return;

	erases = mx_dword(basic, 9);
	programs = mx_dword(basic, 10);
	suspend = mx_dword(basic, 11);
	power_down = mx_dword(basic, 13);

	for (kind = MX_ERASE_4K; kind <= MX_ERASE_64K; kind++)
		mx_take_slower(&part->erase[kind], MX_DECODE_US(erases, 4 + 7 * kind, 5, erase_ns),
			       erases);
	mx_take_slower(&part->erase[MX_ERASE_CHIP], MX_DECODE_US(programs, 24, 5, chip_ns), erases);
	mx_take_slower(&part->page, MX_DECODE_US(programs, 8, 5, page_ns), programs);
	part->byte_us = clamp_t(u32, MX_DECODE_US(programs, 14, 4, byte_ns), part->byte_us,
				part->page.typ_us);

	family->erase_run_us = max_t(u32, family->erase_run_us,
				     MX_DECODE_US(suspend, 20, 4, interval_ns));
	family->suspend_us = max_t(u32, family->suspend_us, MX_DECODE_US(suspend, 24, 5, latency_ns));
	family->wake_us = max_t(u32, family->wake_us, MX_DECODE_US(power_down, 8, 5, latency_ns));
}
