// SPDX-License-Identifier: GPL-2.0
/*
 * The chip's hardware side, for test suites that run in the guest. They send a line of text
 * through a register, and read the answer from it. tests/guest/lib/board-chip.c is the other end.
 *
 *   new PART SETTINGS    replace the chip by one as it is shipped
 *   control COMMANDS     as through QMP
 *   show NAME            a view, or the value of a knob
 *   cells ADDRESS COUNT  bytes of the array
 *   otp                  the OTP area
 */

#include "model.h"

static bool replace_chip(struct flash *flash, const char *words)
{
	g_auto(GStrv) parts = g_strsplit(words, " ", 2);
	g_autofree char *cause = NULL;

	sim_chip_stop(&flash->chip);
	*flash = (struct flash){ .board = flash->board, .own_supply = true };
	cause = flash_start(flash, parts[0], parts[1]);
	if (cause)
		g_error("%s", cause);

	return true;
}

static bool show(struct flash *flash, const char *name, GByteArray *answer)
{
	const struct sim_setting *knob = sim_find_setting(sim_knob_settings, name);
	g_autofree char *text = NULL;

	if (knob)
		text = g_strdup_printf("%u", *(u32 *)((u8 *)&flash->chip.knobs + knob->offset));
	else
		text = flash_show(flash, name);
	g_byte_array_append(answer, (u8 *)text, strlen(text));

	return true;
}

/* Returns whether the @request has been carried out. */
bool flash_serve(struct flash *flash, const char *request, GByteArray *answer)
{
	struct sim_chip *chip = &flash->chip;
	g_autofree char *cause = NULL;
	u32 addr, len;

	flash_tick(flash);
	if (str_has_prefix(request, "new ") && !flash->state_file)
		return replace_chip(flash, request + strlen("new "));
	if (str_has_prefix(request, "show "))
		return show(flash, request + strlen("show "), answer);
	if (str_has_prefix(request, "control ")) {
		cause = flash_control(flash, request + strlen("control "));
		return !cause;
	}
	if (!strcmp(request, "otp")) {
		g_byte_array_append(answer, chip->otp, chip->otp_size);
		return true;
	}
	if (sscanf(request, "cells %u %u", &addr, &len) != 2 || (u64)addr + len > flash_size(flash))
		return false;

	g_byte_array_set_size(answer, len);
	sim_array_read(&chip->array, addr, answer->data, len);

	return true;
}
