/* SPDX-License-Identifier: GPL-2.0 */
/*
 * How a chip is made and wired: TEXT(name, size, default) and NUMBER(name, most,
 * default). Whoever includes this list defines the two. Documentation/simulator.md
 * says what each setting means.
 */

TEXT(part, SIM_TEXT, "mx25l51245g")
TEXT(id, SIM_TEXT, "")
TEXT(sfdp, 2 * SIM_SFDP + 1, "")
TEXT(timing, SIM_TEXT, "typical")
NUMBER(millivolts, 3600, SIM_USUAL_SUPPLY)
NUMBER(fill, U32_MAX, 0)
NUMBER(status, U8_MAX, 0)
NUMBER(config, SIM_UNSET, SIM_UNSET)
NUMBER(security, U8_MAX, 0)
NUMBER(lock_register, U16_MAX, U16_MAX)
NUMBER(fast_boot, U32_MAX, U32_MAX)
NUMBER(factory_mode, 1, 0)
NUMBER(high_performance, 1, 0)
NUMBER(pins, 16, 16)

/* The board */
TEXT(properties, SIM_TEXT, "")
TEXT(partitions, SIM_TEXT, "")
NUMBER(chip_select, SIM_CHIP_SELECTS - 1, 0)
NUMBER(clock_hz, SIM_MAX_HZ, 50000000)
NUMBER(tx_wires, 4, 4)
NUMBER(rx_wires, 4, 4)
NUMBER(quad_unwired, 1, 0)
NUMBER(reset_gpio, 1, 0)
NUMBER(vcc_supply, 1, 0)
NUMBER(bind, 1, 1)

/* Where the evidence allows two behaviours */
NUMBER(sfdp_hidden, 1, 1)
NUMBER(keeps_wel, 1, 0)
NUMBER(resume_sets_wel, 1, 1)
NUMBER(register_flags, 1, 1)
NUMBER(wpsel_clears_srwd, 1, 1)
NUMBER(password_freezes, 1, 1)
NUMBER(password_keeps_fail, 1, 0)
NUMBER(reset_keeps_otp, 1, 0)
NUMBER(reset_keeps_freeze, 1, 0)
NUMBER(locks_cover_otp, 1, 0)
NUMBER(skipped_blocks_fail, 1, 0)
NUMBER(reset_wakes, 1, 1)
NUMBER(refused_erase_fails, 1, 1)
NUMBER(chip_erase_skips, 1, 0)
NUMBER(otp_locks_whole, 1, 0)
NUMBER(lock_address_padded, 1, 0)
NUMBER(bp_stops_chip_erase, 1, 0)
NUMBER(block_erase_skips, 1, 0)
NUMBER(wpsel_ends_bp, 1, 1)
NUMBER(commands_end_continuous, 1, 1)
NUMBER(sfdp_wraps, 1, 1)

#undef TEXT
#undef NUMBER
