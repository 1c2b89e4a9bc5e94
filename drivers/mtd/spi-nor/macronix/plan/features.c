// SPDX-License-Identifier: GPL-2.0
/* Which features of the part can be used here, and so which commands may be sent. */

#include "plan.h"

static void mx_list_commands(struct mx_plan *plan)
{
	const struct mx_family *family = plan->part->family;
	unsigned int i;

	for (i = 0; i < MX_CMDS; i++) {
		const struct mx_command *command = &mx_commands[i];

		plan->commands[i] = command->feature & ~plan->features ? NULL : command;
	}

	for (i = 0; i < family->n_own_commands; i++) {
		const struct mx_own_command *own = &family->own_commands[i];

		if (plan->commands[own->cmd])
			plan->commands[own->cmd] = &own->command;
	}
}

/* Return: 0, or -EOPNOTSUPP if the chip is better left to the stock entry. */
int mx_plan_features(struct mx_plan *plan)
{
	/* Some controllers, such as Intel's, pass only a fixed list of opcodes. */
	static const enum mx_cmd needed[] = { MX_CMD_READ_SECURITY, MX_CMD_READ_CONFIG };
	unsigned int i;

	plan->features = plan->part->family->features;
	mx_list_commands(plan);

	for (i = 0; i < ARRAY_SIZE(needed); i++) {
		const struct mx_command *command = plan->commands[needed[i]];

		if (command && !mx_can_send(plan->nor, plan->part, command)) {
			dev_info(plan->nor->dev,
				 "the controller cannot send %02Xh, using the generic entry\n",
				 command->opcode);
			return -EOPNOTSUPP;
		}
	}

	return 0;
}
