/* SPDX-License-Identifier: GPL-2.0 */
/* Opcodes and register bits, beyond those in <linux/mtd/spi-nor.h>. */
#ifndef __MACRONIX_NOR_COMMANDS_H
#define __MACRONIX_NOR_COMMANDS_H

#include <linux/bits.h>

#define MX_OP_RDCR		0x15	/* not 35h, which enters QPI */
#define MX_OP_RDSCUR		0x2b
#define MX_OP_WRSCUR		0x2f	/* one-time: locks the OTP area */
#define MX_OP_ENSO		0xb1
#define MX_OP_EXSO		0xc1
#define MX_OP_WREAR		0xc5
#define MX_OP_RDEAR		0xc8
#define MX_OP_DP		0xb9
#define MX_OP_RDP		0xab
#define MX_OP_RSTQIO		0xf5
#define MX_OP_END_CONTINUOUS	0xff
#define MX_OP_SUSPEND		0xb0
#define MX_OP_RESUME		0x30	/* with MX_HAS_SUSPEND */
#define MX_OP_CLSR		0x30	/* with MX_HAS_STICKY_FAIL */
#define MX_OP_FMEN		0x41
#define MX_OP_WPSEL		0x68	/* one-time */
#define MX_OP_GBLK		0x7e
#define MX_OP_GBULK		0x98
#define MX_OP_RDSPB		0xe2
#define MX_OP_WRSPB		0xe3
#define MX_OP_ESSPB		0xe4
#define MX_OP_RDLR		0x2d
#define MX_OP_WRLR		0x2c	/* one-time */
#define MX_OP_RDSPBLK		0xa7
#define MX_OP_SPBLK		0xa6
#define MX_OP_RDPASS		0x27
#define MX_OP_WRPASS		0x28	/* one-time */
#define MX_OP_PASSULK		0x29
#define MX_OP_RDFBR		0x16
#define MX_OP_WRFBR		0x17
#define MX_OP_ESFBR		0x18

#define MX_SR_BP		GENMASK(5, 2)
#define MX_SR_QE		BIT(6)

#define MX_CR_TB		BIT(3)	/* one-time */
#define MX_CR_PBE		BIT(4)
#define MX_CR_4BYTE		BIT(5)
#define MX_CR_DC		GENMASK(7, 6)

#define MX_SCUR_FACTORY_LOCK	BIT(0)
#define MX_SCUR_LDSO		BIT(1)
#define MX_SCUR_PSB		BIT(2)
#define MX_SCUR_ESB		BIT(3)
#define MX_SCUR_RESERVED	BIT(4)
#define MX_SCUR_P_FAIL		BIT(5)
#define MX_SCUR_E_FAIL		BIT(6)
#define MX_SCUR_WPSEL		BIT(7)

/* Lock register: one-time bits, each of which takes effect when cleared. */
#define MX_LR_SOLID		BIT(1)
#define MX_LR_PASSWORD		BIT(2)
#define MX_LR_SPBLKDN		BIT(6)

#define MX_SPBLK_OPEN		BIT(0)
#define MX_WRAP_OFF		0x10

#endif
