// SPDX-License-Identifier: GPL-2.0
/*
 * Parts that show the same ID and tables. A face is a part with the SFDP that its datasheet
 * or a read-out gives it. Whichever face is fitted, a board that names no part must get
 * nothing that is wrong for that part, and is never told the name of another.
 */

#include <glob.h>

#include "test.h"

static struct face {
	const char *source;
	const struct sim_model *model;
	uint8_t sfdp[SIM_SFDP];
} faces[96];

static unsigned int n_faces;

static struct face *add_face(const char *source, const struct sim_model *model)
{
	struct face *face = &faces[n_faces++];

	CHECK(n_faces <= ARRAY_SIZE(faces));
	face->source = strdup(source);
	face->model = model;
	memcpy(face->sfdp, chip_new("bind=0 part=%s", model->name)->sim.sfdp, SIM_SFDP);
	chips_remove();

	return face;
}

/* A package of two dies prints the density of both, but a real die may give its own. */
static void add_datasheets(void)
{
	const struct sim_model *model;

	n_faces = 0;
	for (unsigned int n = 0; (model = sim_nth_model(n)); n++) {
		add_face(model->name, model);
		if (model->extra_dies)
			add_face("one die's density", model)->sfdp[0x37] >>= 1;
	}
	add_face("one that declares no HOLD#", sim_find_model("mx25l3233f"))->sfdp[0x64] &= ~2;
}

static bool look_alike(const struct face *a, const struct face *b)
{
	if (memcmp(a->model->id, b->model->id, 3) || memcmp(a->sfdp, b->sfdp, 16))
		return false;
	if (memcmp(a->sfdp, "SFDP", 4))
		return true;

	for (const uint8_t *header = a->sfdp + 8; header < a->sfdp + 16 + 8 * a->sfdp[6]; header += 8) {
		unsigned int at = header[4] | header[5] << 8;

		if (memcmp(header, b->sfdp + (header - a->sfdp), 8) ||
		    memcmp(a->sfdp + at, b->sfdp + at, 4 * header[3]))
			return false;
	}

	return true;
}

static struct chip *fit(const struct face *face, const char *spec)
{
	struct chip *chip = chip_new("bind=0 part=%s %s", face->model->name, spec);

	memcpy(chip->sim.sfdp, face->sfdp, SIM_SFDP);
	forget_log();
	OK(rebind(chip));

	return chip;
}

/* Order codes of one part go by its name. */
static bool is_same_part(const struct sim_model *a, const struct sim_model *b)
{
	size_t len = strcspn(a->name, "-");

	return len == strcspn(b->name, "-") && !strncmp(a->name, b->name, len);
}

static void check_no_other_name(struct chip *chip)
{
	EACH_PART(other) {
		if (is_same_part(other->model, chip->sim.model))
			continue;
		CHECK(strcmp(driven_as(chip), other->name));
		CHECK(!strstr(kernel_log(), text("looks like %s;", other->name)));
	}
}

/* What is said to be locked is, and what is locked was asked for. */
static void check_locks_are_true(struct chip *chip)
{
	uint32_t size = chip->sim.model->size;

	for (uint32_t len = 64 * K; len <= size; len *= 2) {
		if (lock(chip, size - len, len))
			continue;
		CHECK(lock_at(chip, size - len) != '.');
		CHECK(len == size || lock_at(chip, size - len - 1) == '.');
		OK(unlock(chip, 0, size));
	}
	OK(lock(chip, 0, size));
	CHECK(!strchr(locks(chip), '.'));
	OK(unlock(chip, 0, size));
}

/* The model counts as a violation whatever the fitted part's datasheet does not allow. */
static void check_conduct_on(const struct face *face, const char *wiring)
{
	struct chip *chip = fit(face, text("%s clock_hz=%u000000 +sleep-power-down", wiring,
					   face->model->limits[L_PLAIN].mhz[0]));
	struct eraser eraser;

	check_no_other_name(chip);
	if (*wiring)
		EQ(state(chip, "register_writes"), 0);
	if (chip->binding == OURS) {
		erase_start(&eraser, chip, 32 * K, 32 * K);
		CHECK(reads_true(chip, 0, K));
		OK(erase_finish(&eraser));
		OK(system_sleep());
		exercise(chip, face->model->size - 4 * K);
		check_locks_are_true(chip);
	} else {
		/* Its twins may hide their tables, so it is asked to show them. */
		chip->may_violate = memcmp(face->sfdp, "SFDP", 4);
	}
	chips_remove();
}

static void check_face(const struct face *face)
{
	static const char *const lists[] = { "default", "all" };

	EACH(list, lists) {
		context("%s with the tables of %s, and %s", face->model->name, face->source, *list);
		take_parts(*list);
		check_conduct_on(face, "");
		check_conduct_on(face, "tx_wires=1 rx_wires=1");
	}
}

/* Once the board names the part, it gets that part. */
static void check_named(const struct face *face)
{
	const char *name = text("%.*s", (int)strcspn(face->model->name, "-"), face->model->name);

	context("%s with the tables of %s, and its name", face->model->name, face->source);
	take_parts(text("all,%s", name));
	STREQ(driven_as(fit(face, "clock_hz=25000000")), name);
	chips_remove();
}

TEST(every_pair_of_parts, ONCE)
{
	unsigned int pairs = 0;

	add_datasheets();
	for (struct face *a = faces; a < faces + n_faces; a++) {
		for (struct face *b = faces; b < a; b++)
			pairs += !is_same_part(a->model, b->model) && look_alike(a, b);
		check_face(a);
		check_named(a);
	}

	/* MX25L6433F and MX25L6436F-08Q; MX25L12835E and a die of MX25L25835E; the two 32x3F. */
	EQ(pairs, 3);
}

TEST(field_29_a_second_source_gets_no_wrong_name_and_keeps_its_pins, ONCE)
{
	static const char *const lists[] = { "default", "all" };

	add_datasheets();
	EACH(list, lists) {
		struct chip *chip;

		take_parts(*list);
		chip = fit(&faces[n_faces - 1], "");
		check_no_other_name(chip);
		if (chip->binding == OURS)
			exercise(chip, 0);
		EQ(state(chip, "status") + state(chip, "register_writes"), 0);
	}
}

/* A read-out of a part that has no model is no part of ours, whatever ID comes with it. */
static void check_stranger(const char *name, const uint8_t *sfdp)
{
	take_parts("all");
	EACH_PART(p) {
		struct face face = { name, p->model };
		struct chip *chip;

		context("%s under the ID of %s", name, p->name);
		memcpy(face.sfdp, sfdp, SIM_SFDP);
		chip = fit(&face, "clock_hz=25000000");
		chip->may_violate = true;
		CHECK(chip->binding != OURS);
		chips_remove();
	}
}

/* Each file is named after the part that it was read from, up to any hyphen. */
TEST(every_read_out_of_a_real_chip, ONCE)
{
	glob_t found;

	if (glob(text("%s/*.hex", folder("TWIN_SFDP")), 0, NULL, &found))
		skip("no read-outs of real chips; see TWIN_SFDP");

	for (size_t i = 0; i < found.gl_pathc; i++) {
		const char *file = strrchr(found.gl_pathv[i], '/') + 1;
		char *digits = strdup(get("%s", found.gl_pathv[i]));
		struct face face = { file };

		face.model = sim_find_model(text("%.*s", (int)strcspn(file, "-."), file));
		for (char *end; (end = strchr(digits, '\n'));)
			*end = ',';
		memcpy(face.sfdp, chip_new("bind=0 sfdp=%s", digits)->sim.sfdp, SIM_SFDP);
		chips_remove();

		if (face.model) {
			check_face(&face);
			check_named(&face);
		} else {
			check_stranger(file, face.sfdp);
		}
	}
}
