// SPDX-License-Identifier: GPL-2.0
/* The layout of a flash, from the board's compiled device tree. */

#include <libfdt.h>

#include "files.h"

#define DTB_MAX		SZ_2M
#define NESTING_MAX	8

static bool has_property(const void *fdt, int node, const char *name)
{
	return fdt_getprop(fdt, node, name, NULL);
}

static bool is_enabled(const void *fdt, int node)
{
	return str_has_prefix(fdt_stringlist_get(fdt, node, "status", 0, NULL) ?: "ok", "ok");
}

/* Returns false if @node has no "reg" of the form that its @parent announces. */
static bool read_reg(const void *fdt, int parent, int node, struct mx_range *range)
{
	int address_cells = fdt_address_cells(fdt, parent),
	    size_cells = fdt_size_cells(fdt, parent);
	int length;
	const fdt32_t *reg = fdt_getprop(fdt, node, "reg", &length);

	if (!reg || address_cells < 1 || size_cells < 1 ||
	    length < (address_cells + size_cells) * (int)sizeof(*reg))
		return false;

	*range = RANGE(fdt32_ld(reg + address_cells - 1),
		       fdt32_ld(reg + address_cells + size_cells - 1));

	return true;
}

/* As Linux does, this cuts a partition off at the end of what holds it; size 0 means that end. */
static void add_partitions(const void *fdt, int parent, struct mx_range within, int depth,
			   struct hardware *layout)
{
	struct partition partition = { 0 };
	struct mx_range reg;
	const char *name;
	int node;

	fdt_for_each_subnode(node, fdt, parent) {
		if (!read_reg(fdt, parent, node, &reg) || reg.start >= within.len)
			continue;

		name = fdt_get_name(fdt, node, NULL) ?: "";
		partition.name = fdt_stringlist_get(fdt, node, "label", 0, NULL) ?:
				 format_text("%.*s", (int)strcspn(name, "@"), name);
		partition.range.start = within.start + reg.start;
		partition.range.len = min_not_zero(reg.len, within.len - reg.start);
		partition.read_only = has_property(fdt, node, "read-only");
		add_partition(layout, partition);
		if (depth < NESTING_MAX &&
		    !fdt_node_check_compatible(fdt, node, "fixed-partitions"))
			add_partitions(fdt, node, partition.range, depth + 1, layout);
	}
}

static void add_otp_cells(const void *fdt, int parent, struct hardware *layout)
{
	struct claim cell;
	int node;

	fdt_for_each_subnode(node, fdt, parent) {
		cell.by = fdt_get_name(fdt, node, NULL) ?: "";
		if (read_reg(fdt, parent, node, &cell.range))
			*APPEND(layout->otp_cells, layout->n_otp_cells) = cell;
	}
}

static void read_flash(const void *fdt, int flash, struct hardware *layout)
{
	int node, partitions = fdt_subnode_offset(fdt, flash, "partitions");

	add_partitions(fdt, partitions < 0 ? flash : partitions, whole_chip(layout), 0, layout);
	if (has_property(fdt, flash, "macronix,block-erasesize"))
		layout->erase_size = CHUNK;

	fdt_for_each_subnode(node, fdt, flash) {
		if (fdt_node_check_compatible(fdt, node, "user-otp"))
			continue;
		add_otp_cells(fdt, node, layout);
		if (fdt_subnode_offset(fdt, node, "nvmem-layout") >= 0)
			add_otp_cells(fdt, fdt_subnode_offset(fdt, node, "nvmem-layout"), layout);
	}
}

/*
 * Fill in @layout, of which only the size is known, from the SPI NOR node that has a partition
 * called @partition. If that is NULL, only one such node may have partitions.
 */
void dtb_parse(const void *blob, size_t size, const char *partition, struct hardware *layout)
{
	struct hardware candidate;
	unsigned int found = 0;
	int flash = -1;

	if (size < sizeof(struct fdt_header) || fdt_check_full(blob, size))
		stop(EXIT_USAGE,
		     "it is not a compiled device tree; for a source file, run dtc first");

	while ((flash = fdt_node_offset_by_compatible(blob, flash, "jedec,spi-nor")) >= 0) {
		candidate = (struct hardware){ .size = layout->size };
		read_flash(blob, flash, &candidate);
		if (!is_enabled(blob, flash) || !candidate.n_partitions ||
		    (partition && !find_partitions(&candidate, partition).len))
			continue;
		*layout = candidate;
		found++;
	}
	if (found != 1)
		stop(EXIT_USAGE, "%s enabled \"jedec,spi-nor\" node has %s",
		     found ? "more than one" : "no",
		     partition ? format_text("a partition '%s'", partition) : "partitions");
}

void dtb_read(const char *path, const char *partition, struct hardware *layout)
{
	const char *what = format_text("the device tree %s", path);
	void *blob = allocate(DTB_MAX + 1);
	ssize_t size = read_fully(open_input(path, what), blob, DTB_MAX + 1);

	if (size < 0 || size > DTB_MAX)
		stop(EXIT_USAGE, "cannot read %s: %s", what,
		     size < 0 ? strerror(errno) : "it is larger than 2 MiB");
	stop_context(path);
	dtb_parse(blob, size, partition, layout);
	stop_context(NULL);
}
