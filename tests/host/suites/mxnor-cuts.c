// SPDX-License-Identifier: GPL-2.0
/* The power fails at every single transfer of a provision, and of an update. */

#include "operator.h"

#define ITEM(at, version)	{ at, 64 * K, image(version), IMAGE, true, .guard = BY_SPB }

static void put_board(uint32_t version)
{
	put_text("board", "version = 1; part = \"%s\"; seal = \"%s\"; lock_otp = true;\n"
		 "partitions = ({ name = \"spare\"; image = \"v%u\"; protection = \"spb\"; },\n"
		 "  { name = \"env\"; copy_of = \"spare\"; });\n"
		 "otp = ({ type = \"serial\"; }, { type = \"mac\"; name = \"mac\"; offset = 40; },\n"
		 "  { type = \"bytes\"; name = \"rev\"; offset = 48; length = 1; value = \"13\"; });",
		 part->name, is(SEALABLE) ? "password" : "forever", version);
}

static struct order provision_order(void)
{
	struct order order = {
		.verb = DO_PROVISION, .flags = IRREVERSIBLE, .seals = true, .serial = "SN-1",
		.revision = 0x13, .n_items = 2, .items = { ITEM(SPARE, 1), ITEM(ENV, 1) },
	};

	put_board(1);
	sprintf(order.line,
		"provision --board=board --serial=SN-1 --set mac=02:00:00:00:00:2a %s %s",
		is(SEALABLE) ? PASSWORD : "", for_good());

	return order;
}

/* Returns false once the command ends before the transfer @cut. */
static bool cut_and_finish(const struct order *order, unsigned int cut)
{
	context("cut in transfer %u", cut);
	control(station.chip, text("seed %u", part_seed() + cut));
	knob(station.chip, "cut_transfer", cut);
	if (!give_order(order))
		return false;

	CHECK(order->verb == DO_PROVISION || has_image(SPARE, 1) || has_image(SPARE, 2) ||
	      has_image(ENV, 1) || has_image(ENV, 2));
	OK(give_order(order));
	OK(mxnor("verify --board=board --serial=SN-1 --set mac=02:00:00:00:00:2a"));

	return true;
}

TEST(in_a_provision, HAS_LOCK_REGISTER | ONE_PER_FAMILY)
{
	unsigned int cut = 0, step = is(P51245G) || is(P25645G) ? 1 : 37;
	struct order order;

	do {
		new_station("tx_wires=1 rx_wires=1");
		station.weak_erases = cut % 2;
		new_referee();
		order = provision_order();
	} while (cut_and_finish(&order, cut += step));

	printf("# done before transfer %u\n", cut);
	CHECK(cut > 500);
}

TEST(in_an_update, SEALABLE | ONE_PER_FAMILY)
{
	unsigned int cut = 0, step = is(P51245G) ? 1 : 37;
	uint32_t version = 1;
	struct order order;

	new_station("");
	new_referee();
	order = provision_order();
	OK(give_order(&order));

	do {
		put_board(version = 3 - version);
		station.weak_erases = cut % 2;
		order = (struct order){
			"update --board=board " PASSWORD, DO_UPDATE, .revision = 0x13, .n_items = 2,
			.items = { ITEM(SPARE, version), ITEM(ENV, version) },
		};
	} while (cut_and_finish(&order, cut += step));

	printf("# done before transfer %u\n", cut);
	CHECK(cut > 500);
}
