/* SPDX-License-Identifier: GPL-2.0 */
/*
 * How a controller can differ from one that does just as it is asked: TEXT(name),
 * NUMBER(name, most) and RARE(name, most). Whoever includes this list defines the
 * three. Documentation/simulator.md says what each quirk means.
 */

NUMBER(data_wires, 4)
NUMBER(address_wires, 4)
NUMBER(address_bytes, 4)
NUMBER(send_wires, 4)
NUMBER(receive_wires, 4)
NUMBER(quad_only, 1)
NUMBER(wide_dummy, SIM_DUMMY_AS_DATA)
NUMBER(dtr, SIM_DTR_FALSE_CLAIM)
NUMBER(max_transfer, U32_MAX)
NUMBER(direct_mapping, SIM_MAP_UNCALIBRATED)
NUMBER(refuse_opcode, U8_MAX)
TEXT(refuse_opcodes)
TEXT(only_opcodes)
NUMBER(plain, 1)
NUMBER(gpio_cs, 1)
NUMBER(bus_hz, SIM_MAX_HZ)
NUMBER(command_ns, NSEC_PER_MSEC)

/* While all of these are zero, operations skip their checks, which keeps the benchmark true. */
RARE(one_wire_opcode, 1)
RARE(exact_address, 1)
RARE(usual_dummies, 1)
RARE(no_wide_write_alone, 1)
RARE(command_bytes, U8_MAX)
RARE(max_write, U32_MAX)
RARE(read_burst, SZ_4K)
RARE(write_burst, SIM_PAGE)
RARE(per_op_clock, 1)
RARE(fixed_clock, 1)
RARE(ignores_clock, SIM_IGNORES_IF_FAST)
RARE(halves_clock, 1)
RARE(mapped_opcode, U8_MAX)
RARE(aligned_reads, 1)
RARE(slow_hz, SIM_MAX_HZ)
RARE(garbles_dual, 1)
RARE(narrow_writes, 1)
RARE(split_reads, U32_MAX)
RARE(swallows_wren, 1)
RARE(adds_wren, 1)
RARE(polls_itself, SIM_POLLS_ERASES_TOO)

#undef TEXT
#undef NUMBER
#undef RARE
