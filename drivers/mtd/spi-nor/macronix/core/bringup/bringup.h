/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Bring-up and recovery: finding and identifying a chip in any state, setting it up for the
 * driver, and leaving it fit for a boot ROM.
 */
#ifndef __MACRONIX_NOR_BRINGUP_H
#define __MACRONIX_NOR_BRINGUP_H

#include "../chip.h"

/**
 * struct mx_wishes - the parts that the board wants driven in full
 * @list: as in spi_nor.macronix_parts: names, "default", "all" or "none"
 * @compatible: the strings of the node's compatible property
 * @n_compatible: the number of those strings
 */
struct mx_wishes {
	const char *list;
	const char *const *compatible;
	unsigned int n_compatible;
};

/* setup.c */
void mx_init(struct mx_chip *chip, struct mx_port *port, u8 *buf);
void mx_forget_setup(struct mx_chip *chip);
size_t mx_memory_size(const struct mx_part *part);
int mx_setup(struct mx_chip *chip, const struct mx_part *part, const struct mx_board *board,
	     void *memory);

/* choice.c */
bool mx_wants_stock(const struct mx_wishes *wishes);
void mx_report_unknown_names(const struct mx_chip *chip, const struct mx_wishes *wishes);
u32 mx_wanted_features(const struct mx_wishes *wishes, const u8 *id);
const struct mx_part *mx_choose_part(const struct mx_wishes *wishes, const u8 *id,
				     const __le32 *sfdp);
const struct mx_part *mx_choose_named_lot(const struct mx_wishes *wishes, const u8 *id,
					  const __le32 *sfdp);

/* identify.c */
int mx_identify(struct mx_chip *chip, const u8 *id, const struct mx_wishes *wishes,
		const struct mx_part **part);
int mx_find_part(struct mx_chip *chip, const struct mx_wishes *wishes, bool reset_pulsed, u8 *id,
		 const struct mx_part **part);

/* uncover.c */
int mx_read_tables(struct mx_chip *chip);
int mx_get_sfdp(struct mx_chip *chip, u32 features);
bool mx_uncover_unlisted(struct mx_chip *chip);
bool mx_still_gives_id(struct mx_chip *chip);
bool mx_shows_wpsel(struct mx_chip *chip);

/* find.c */
bool mx_ask_again(struct mx_chip *chip);
bool mx_find(struct mx_chip *chip, bool reset_pulsed);
int mx_find_again(struct mx_chip *chip);
int mx_wait_while_busy(struct mx_chip *chip, bool qpi, u8 idle);

/* recover.c */
int mx_get_idle(struct mx_chip *chip, u8 *security);
int mx_undo_leftovers(struct mx_chip *chip, u8 security, struct mx_regs *regs);
int mx_take_back(struct mx_chip *chip, struct mx_regs *regs);
int mx_recover(struct mx_chip *chip);

/* leave.c */
bool mx_may_try_again(const struct mx_chip *chip, unsigned int tries, u64 start);
void mx_hand_back(struct mx_chip *chip, bool reset);

#endif
