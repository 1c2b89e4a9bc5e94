// SPDX-License-Identifier: GPL-2.0
/*
 * The QEMU devices mxsim-PART, one for each part that the chip model has.
 *
 * Boards take their flash for an m25p80, so that is the parent type. Only its "drive"
 * is used; all of its methods are replaced.
 */

#include "qemu/osdep.h"
#include "exec/address-spaces.h"
#include "exec/memory.h"
#include "hw/block/flash.h"
#include "hw/irq.h"
#include "hw/qdev-properties.h"
#include "hw/ssi/ssi.h"
#include "migration/vmstate.h"
#include "qapi/error.h"
#include "qapi/visitor.h"
#include "qemu/units.h"
#include "system/block-backend.h"

#include "flash.h"

#define TYPE_MXSIM	"mxsim"
/* The abstract m25p80 has no "drive", so the parent must be one of its parts. */
#define TYPE_PARENT	"mx25l12805d"

struct mxsim {
	/* m25p80.c keeps its structure to itself. QOM checks that it fits into ours. */
	union {
		SSIPeripheral ssi;
		char m25p80[2 * KiB];
	};
	struct flash *flash;
	char *settings;
	char *state_file;

	/* See hatch.c. It has a register for data, and one for the answer's length. */
	uint32_t hatch_address;
	MemoryRegion hatch;
	GString *request;
	GByteArray *answer;
	uint32_t answer_at;
	bool served;
};

#define to_mxsim(object)	OBJECT_CHECK(struct mxsim, object, TYPE_MXSIM)

static uint32_t mxsim_transfer(SSIPeripheral *ssi, uint32_t byte)
{
	return flash_exchange(container_of(ssi, struct mxsim, ssi)->flash, byte);
}

static int mxsim_set_cs(SSIPeripheral *ssi, bool high)
{
	if (high)
		flash_deselect(container_of(ssi, struct mxsim, ssi)->flash);

	return 0;
}

static void mxsim_set_wp(void *opaque, int line, int level)
{
	flash_set_wp(to_mxsim(opaque)->flash, !level);
}

static void mxsim_tick(void *opaque)
{
	flash_tick(to_mxsim(opaque)->flash);
}

static void mxsim_reset(DeviceState *dev)
{
	flash_board_reset(to_mxsim(dev)->flash);
}

static void mxsim_control(Object *object, const char *commands, Error **errp)
{
	g_autofree char *cause = flash_control(to_mxsim(object)->flash, commands);

	if (cause)
		error_setg(errp, "%s", cause);
}

static void mxsim_show(Object *object, Visitor *visitor, const char *name, void *unused,
		       Error **errp)
{
	g_autofree char *text = flash_show(to_mxsim(object)->flash, name);

	visit_type_str(visitor, name, &text, errp);
}

static uint64_t mxsim_hatch_read(void *opaque, hwaddr reg, unsigned int size)
{
	struct mxsim *sim = opaque;
	uint64_t word = 0;
	unsigned int i;

	if (reg)
		return sim->served ? sim->answer->len : UINT32_MAX;

	for (i = 0; i < size && sim->answer_at < sim->answer->len; i++)
		word |= (uint64_t)sim->answer->data[sim->answer_at++] << 8 * i;

	return word;
}

static void mxsim_hatch_write(void *opaque, hwaddr reg, uint64_t letter, unsigned int size)
{
	struct mxsim *sim = opaque;

	if (letter) {
		g_string_append_c(sim->request, letter);
		return;
	}

	sim->answer_at = 0;
	g_byte_array_set_size(sim->answer, 0);
	sim->served = flash_serve(sim->flash, sim->request->str, sim->answer);
	g_string_truncate(sim->request, 0);
}

static void mxsim_open_hatch(struct mxsim *sim)
{
	static const MemoryRegionOps ops = {
		.read = mxsim_hatch_read,
		.write = mxsim_hatch_write,
		.endianness = DEVICE_LITTLE_ENDIAN,
	};

	sim->request = g_string_new(NULL);
	sim->answer = g_byte_array_new();
	memory_region_init_io(&sim->hatch, OBJECT(sim), &ops, sim, "mxsim-hatch", 8);
	memory_region_add_subregion_overlap(get_system_memory(), sim->hatch_address,
					    &sim->hatch, 1);
}

static bool mxsim_load(struct mxsim *sim, BlockBackend *drive, Error **errp)
{
	uint32_t at, size = flash_size(sim->flash);
	g_autofree uint8_t *cells = g_malloc(64 * KiB);
	int ret;

	if (blk_set_perm(drive, BLK_PERM_CONSISTENT_READ | BLK_PERM_WRITE, BLK_PERM_ALL, errp) < 0)
		return false;
	if (blk_getlength(drive) != size) {
		error_setg(errp, "the flash image has %" PRId64 " bytes, and the chip %u",
			   blk_getlength(drive), size);
		return false;
	}

	for (at = 0; at < size; at += 64 * KiB) {
		ret = blk_pread(drive, at, 64 * KiB, cells, 0);
		if (ret < 0) {
			error_setg_errno(errp, -ret, "cannot read the flash image");
			return false;
		}
		flash_load(sim->flash, at, cells, 64 * KiB);
	}

	return true;
}

/* For QMP: /machine/flash0 and so on, with a property for each control and view. */
static void mxsim_publish(Object *object)
{
	static const char * const views[] = { "status", "locks", "trace" };
	static unsigned int chips;
	g_autofree char *name = g_strdup_printf("flash%u", chips++);
	size_t i;

	object_property_add_const_link(qdev_get_machine(), name, object);
	object_property_add_str(object, "control", NULL, mxsim_control);
	for (i = 0; i < ARRAY_SIZE(views); i++)
		object_property_add(object, views[i], "string", mxsim_show, NULL, NULL, NULL);
}

static void mxsim_realize(SSIPeripheral *ssi, Error **errp)
{
	const char *part = object_get_typename(OBJECT(ssi)) + strlen(TYPE_MXSIM "-");
	BlockBackend *drive = m25p80_get_blk(DEVICE(ssi));
	struct mxsim *sim = to_mxsim(ssi);
	g_autofree char *cause = flash_new(&sim->flash, board_new(sim, mxsim_tick), part,
					   sim->settings, sim->state_file);

	if (cause) {
		error_setg(errp, "%s", cause);
		return;
	}
	if (drive && sim->hatch_address) {
		error_setg(errp, "a chip with a hatch can be replaced, and so takes no image");
		return;
	}
	if (drive && !mxsim_load(sim, drive, errp))
		return;
	if (sim->hatch_address)
		mxsim_open_hatch(sim);

	qdev_init_gpio_in_named(DEVICE(ssi), mxsim_set_wp, "WP#", 1);
	mxsim_publish(OBJECT(ssi));
}

static const Property mxsim_properties[] = {
	DEFINE_PROP_STRING("settings", struct mxsim, settings),
	DEFINE_PROP_STRING("state", struct mxsim, state_file),
	DEFINE_PROP_UINT32("hatch", struct mxsim, hatch_address, 0),
};

static const VMStateDescription mxsim_vmstate = {
	.name = TYPE_MXSIM,
	.unmigratable = true,
};

static void mxsim_class_init(ObjectClass *class, void *unused)
{
	SSIPeripheralClass *ssi = SSI_PERIPHERAL_CLASS(class);
	DeviceClass *device = DEVICE_CLASS(class);

	ssi->realize = mxsim_realize;
	ssi->transfer = mxsim_transfer;
	ssi->set_cs = mxsim_set_cs;
	device->desc = "Macronix serial NOR flash, by its datasheet";
	device->vmsd = &mxsim_vmstate;
	device_class_set_legacy_reset(device, mxsim_reset);
	device_class_set_props(device, mxsim_properties);
}

static void mxsim_register_types(void)
{
	static const TypeInfo base = {
		.name = TYPE_MXSIM,
		.parent = TYPE_PARENT,
		.instance_size = sizeof(struct mxsim),
		.class_init = mxsim_class_init,
		.abstract = true,
	};
	unsigned int n;

	type_register_static(&base);
	for (n = 0; flash_part_name(n); n++) {
		g_autofree char *name = g_strconcat(TYPE_MXSIM "-", flash_part_name(n), NULL);

		type_register_static(&(TypeInfo){ .name = name, .parent = TYPE_MXSIM });
	}
}

type_init(mxsim_register_types)
