// SPDX-License-Identifier: GPL-2.0
/*
 * The driver's core inside this program. Requests pass the same guards and the same dispatch as
 * the ioctls of the kernel's driver. The caller supplies the core's port, and has run the probe.
 */

#include <core/control/control.h>

#include "flash.h"

#define TEXT_MAX	1024

struct core {
	struct flash flash;
	struct mx_chip *chip;
	struct mx_session session;
	struct mx_permission permission;
	bool left_thawed;
};

#define CORE(pointer)	container_of(pointer, struct core, flash)

/* Evaluate @call as one exclusive request to @chip. Gives 0 or a positive errno. */
#define REQUEST(chip, call)	(-(mx_begin_exclusive(chip) ?: mx_end_exclusive(chip, call)))

static int core_request(struct flash *flash, unsigned int cmd, void *user)
{
	struct core *core = CORE(flash);
	const struct mx_control *control;
	size_t size = _IOC_SIZE(cmd);
	union mx_arg arg;
	int ret;

	memset(&arg, 0, sizeof(arg));
	if (!size)
		arg.number = (unsigned long)user;
	else if (_IOC_DIR(cmd) & _IOC_WRITE)
		memcpy(&arg, user, size);

	ret = mx_control_find(cmd, &control) ?:
	      mx_control_guard(core->chip, &core->permission, control, &arg) ?:
	      mx_control_run(core->chip, &core->session, control, &arg);
	if (!ret && mx_control_is_query(cmd))
		memcpy(user, &arg, size);
	else if (!mx_control_is_query(cmd))
		core->left_thawed = !ret && cmd == MXNOR_UNLOCK;
	explicit_bzero(&arg, sizeof(arg));

	return -ret;
}

static int core_read(struct flash *flash, struct mx_range range, u8 *data, bool by_chip)
{
	struct mx_range piece;
	int ret = 0;

	for (u32 done = 0; !ret && done < range.len; done += piece.len) {
		piece = RANGE(range.start + done, range.len - done);
		ret = mx_read(CORE(flash)->chip, &piece, data + done);
	}

	return -ret;
}

static int core_program(struct flash *flash, struct mx_range range, const u8 *data)
{
	struct mx_chip *chip = CORE(flash)->chip;
	u32 done;

	return REQUEST(chip, mx_write(chip, range, data, 0, &done));
}

static int core_erase(struct flash *flash, struct mx_range range)
{
	struct mx_chip *chip = CORE(flash)->chip;
	u64 fail_addr;

	return REQUEST(chip, mx_erase(chip, range, false, &fail_addr));
}

static int core_otp_read(struct flash *flash, u8 *data)
{
	struct mx_chip *chip = CORE(flash)->chip;

	return REQUEST(chip, mx_otp_read(chip, RANGE(0, flash->hw.otp_size), data));
}

static int core_otp_write(struct flash *flash, struct mx_range range, const u8 *data)
{
	struct mx_chip *chip = CORE(flash)->chip;

	return REQUEST(chip, mx_otp_write(chip, range, data));
}

static int core_otp_lock(struct flash *flash)
{
	struct mx_chip *chip = CORE(flash)->chip;

	return REQUEST(chip, mx_otp_lock(chip, RANGE(0, flash->hw.otp_size)));
}

static void open_session(struct core *core)
{
	const struct mx_part *part = core->chip->part;

	mx_session_init(&core->session, part, allocate(mx_session_memory(part)));
}

static void close_session(void *arg)
{
	struct core *core = arg;

	mx_session_close(core->chip, &core->session);
}

static void core_release(struct flash *flash)
{
	struct core *core = CORE(flash);
	void *memory = core->session.spbs;

	close_session(core);
	mx_session_init(&core->session, core->chip->part,
			memset(memory, 0, mx_session_memory(core->chip->part)));
}

static const char *core_attribute(struct flash *flash, const char *name)
{
	const struct mx_chip *chip = CORE(flash)->chip;
	char *text = allocate(TEXT_MAX);

	if (!strcmp(name, "spi-nor/jedec_id"))
		return flash->hw.jedec_id;
	if (!strcmp(name, "macronix/sfdp"))
		return to_hex((const u8 *)chip->identity.sfdp, chip->identity.sfdp_len);
	if (!strcmp(name, "macronix/likely_part"))
		return chip->identity.likely;
	if (!strcmp(name, "macronix/reason"))
		return chip->identity.reason;
	if (!flash->hw.part)
		return NULL;

	if (!strcmp(name, "macronix/level"))
		return "full";
	if (!strcmp(name, "spi-nor/partname"))
		return chip->part->name;
	if (!strcmp(name, "macronix/health"))
		mx_show_health(&chip->bus.health, text, TEXT_MAX);

	return *text ? text : NULL;
}

static const struct flash_ops core_ops = {
	.request = core_request,
	.read = core_read,
	.program = core_program,
	.erase = core_erase,
	.otp_read = core_otp_read,
	.otp_write = core_otp_write,
	.otp_lock = core_otp_lock,
	.release = core_release,
	.attribute = core_attribute,
};

/* End all use of the chip. That would end a password unlock, which "mxnor unlock" must leave. */
void core_hand_back(void *flash)
{
	struct core *core = CORE(flash);

	close_session(core);
	if (!core->left_thawed)
		mx_hand_back(core->chip, false);
}

/* If the probe has found no part for @chip, only the attributes work. */
struct flash *core_open(struct mx_chip *chip, const char *device, bool one_time)
{
	struct core *core = allocate(sizeof(*core));

	core->chip = chip;
	core->permission.one_time = one_time;
	core->flash.ops = &core_ops;
	core->flash.hw = (struct hardware){
		.device = device, .erase_size = SECTOR, .erase_size_unknown = true,
		.external = true, .raw_io = true, .one_time_on = one_time,
	};
	if (chip->part) {
		open_session(core);
		at_end(close_session, core);
		core->flash.hw.jedec_id = to_hex(chip->part->id, MX_ID_LEN);
		flash_describe(&core->flash, chip->part);
	}

	return &core->flash;
}
