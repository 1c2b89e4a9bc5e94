/* SPDX-License-Identifier: GPL-2.0 */
/* The oddities of controllers, boards and chips from which both suites draw random mixes. */
#ifndef QUIRKS_H
#define QUIRKS_H

#define COMMON_QUIRKS \
	"bus.data_wires=2", "bus.address_wires=1", "bus.send_wires=1", "bus.quad_only=1", \
	"bus.one_wire_opcode=1", "bus.address_bytes=3", "bus.wide_dummy=1", "bus.wide_dummy=2", \
	"bus.usual_dummies=1", "bus.no_wide_write_alone=1", "bus.dtr=1 +dtr-read", \
	"bus.dtr=2 +dtr-read", "+set-dummy-cycles", "+no-read-back", \
	"bus.refuse_opcodes=c0,c1,c8", "bus.refuse_opcodes=52,5c", "bus.refuse_opcodes=b0", \
	"bus.refuse_opcodes=30", "bus.refuse_opcodes=b1", "bus.refuse_opcodes=2b", \
	"bus.refuse_opcodes=15", "bus.refuse_opcodes=c7", "bus.refuse_opcodes=d8,dc", \
	"bus.refuse_opcodes=03,13", "bus.refuse_opcodes=3e", "bus.refuse_opcodes=66,99", \
	"bus.max_transfer=60", "bus.max_write=64", "bus.write_burst=128", "bus.read_burst=16", \
	"bus.command_bytes=7", "bus.fixed_clock=1", "bus.ignores_clock=1", \
	"bus.ignores_clock=2", "bus.halves_clock=1", "bus.per_op_clock=1", \
	"bus.mapped_opcode=0x0b bus.slow_hz=5000000", "bus.aligned_reads=1", \
	"bus.direct_mapping=1", "bus.split_reads=4", "bus.garbles_dual=1", \
	"bus.narrow_writes=1", "bus.swallows_wren=1", "bus.adds_wren=1", "bus.polls_itself=1", \
	"bus.polls_itself=2", "bus.plain=1", "status=0x40", "security=0x80"

#endif
