// SPDX-License-Identifier: GPL-2.0
/*
 * Is the WP# pin low? With WPSEL set, a low pin protects the whole array, unless QE has made it
 * a data line. Before WPSEL it shows in just one way: once SRWD is set, it cannot be cleared.
 */

#include <errno.h>
#include <sys/ioctl.h>

#include "tool.h"

const char wp_test_cost[] =
	"With WPSEL, a low WP# pin would make the whole flash unwritable. So the pin\n"
	"is tested first, by setting SRWD and clearing it. If it is low, SRWD stays\n"
	"set and holds the BP bits as they are, until the pin is raised.";

static _Noreturn void fail_untestable(const char *why)
{
	fail(EXIT_STATE, "cannot test the WP# pin, since %s. %s; %s", why,
	     "If it is low, WPSEL makes the whole flash unwritable",
	     "check the board, and add --wp-is-high");
}

bool wp_needs_test(const struct chip *chip, const struct options *options)
{
	if (has_state(chip, MXNOR_STATE_QE) || options->value[OPT_WP_IS_HIGH])
		return false;
	if (!(chip->info.features & MXNOR_FEATURE_SRWD))
		fail_untestable("the device tree says no-wp");

	return true;
}

static void set_srwd(const struct chip *chip, bool on)
{
	struct mxnor_value srwd = { .value = on };

	if (!ioctl(chip->fd, MXNOR_SET_SRWD, &srwd))
		return;

	if (errno == EROFS)
		fail(EXIT_STATE,
		     "the WP# pin is low, so WPSEL would make the whole flash unwritable. %s",
		     "Nothing one-time was done; SRWD stays set until the pin is raised");
	if (errno == EBUSY)
		fail_untestable("the driver has changed the dummy cycles");
	fail_ioctl(chip, MXNOR_SET_SRWD, errno);
}

/* Fails if the pin is low. SRWD ends up as it was. */
void wp_test(struct chip *chip, const struct options *options)
{
	/* The driver may have set QE by now, once there was data to prove quad reads by. */
	chip_ioctl(chip, MXNOR_GET_INFO, &chip->info);
	if (!wp_needs_test(chip, options))
		return;

	set_srwd(chip, !has_state(chip, MXNOR_STATE_SRWD));
	set_srwd(chip, has_state(chip, MXNOR_STATE_SRWD));
}
