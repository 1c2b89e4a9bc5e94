/* SPDX-License-Identifier: GPL-2.0 */
/* The kernel's bitmaps, for programs. Include kernel.h rather than this. */
#ifndef __PORTABLE_BITMAP_H
#define __PORTABLE_BITMAP_H

#define BITS_TO_LONGS(bits)		DIV_ROUND_UP(bits, BITS_PER_LONG)
#define DECLARE_BITMAP(name, bits)	unsigned long name[BITS_TO_LONGS(bits)]

static inline bool test_bit(unsigned long bit, const unsigned long *map)
{
	return map[bit / BITS_PER_LONG] & BIT(bit % BITS_PER_LONG);
}

static inline void __set_bit(unsigned long bit, unsigned long *map)
{
	map[bit / BITS_PER_LONG] |= BIT(bit % BITS_PER_LONG);
}

static inline void __clear_bit(unsigned long bit, unsigned long *map)
{
	map[bit / BITS_PER_LONG] &= ~BIT(bit % BITS_PER_LONG);
}

static inline void __assign_bit(unsigned long bit, unsigned long *map, bool value)
{
	if (value)
		__set_bit(bit, map);
	else
		__clear_bit(bit, map);
}

static inline void bitmap_set(unsigned long *map, unsigned int start, unsigned int count)
{
	while (count--)
		__set_bit(start++, map);
}

static inline void bitmap_clear(unsigned long *map, unsigned int start, unsigned int count)
{
	while (count--)
		__clear_bit(start++, map);
}

static inline void bitmap_zero(unsigned long *map, unsigned int bits)
{
	memset(map, 0, BITS_TO_LONGS(bits) * sizeof(*map));
}

static inline void bitmap_fill(unsigned long *map, unsigned int bits)
{
	memset(map, 0xff, BITS_TO_LONGS(bits) * sizeof(*map));
}

static inline void bitmap_copy(unsigned long *to, const unsigned long *from, unsigned int bits)
{
	memcpy(to, from, BITS_TO_LONGS(bits) * sizeof(*to));
}

static inline void bitmap_complement(unsigned long *to, const unsigned long *from,
				     unsigned int bits)
{
	unsigned int i;

	for (i = 0; i < BITS_TO_LONGS(bits); i++)
		to[i] = ~from[i];
}

/* The first bit from @start on that is set in a word XORed with @flip, or @bits. */
static inline unsigned long __find_bit(const unsigned long *map, unsigned long bits,
				       unsigned long start, unsigned long flip)
{
	unsigned long rest;

	for (; start < bits; start = round_up(start + 1, BITS_PER_LONG)) {
		rest = (map[start / BITS_PER_LONG] ^ flip) >> start % BITS_PER_LONG;
		if (rest)
			return min(start + __ffs(rest), bits);
	}

	return bits;
}

#define find_next_bit(map, bits, start)		__find_bit(map, bits, start, 0)
#define find_next_zero_bit(map, bits, start)	__find_bit(map, bits, start, ~0UL)
#define find_first_bit(map, bits)		find_next_bit(map, bits, 0)
#define find_first_zero_bit(map, bits)		find_next_zero_bit(map, bits, 0)
#define bitmap_empty(map, bits)			(find_first_bit(map, bits) == (bits))
#define bitmap_full(map, bits)			(find_first_zero_bit(map, bits) == (bits))
#define for_each_set_bit(bit, map, bits) \
	for ((bit) = 0; ((bit) = find_next_bit(map, bits, bit)) < (bits); (bit)++)

static inline bool bitmap_equal(const unsigned long *a, const unsigned long *b, unsigned int bits)
{
	unsigned int whole = bits / BITS_PER_LONG, rest = bits % BITS_PER_LONG;

	return !memcmp(a, b, whole * sizeof(*a)) &&
	       (!rest || !((a[whole] ^ b[whole]) & (BIT(rest) - 1)));
}

#endif
