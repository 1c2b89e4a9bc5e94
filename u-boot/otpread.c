// SPDX-License-Identifier: GPL-2.0
/* "sf otpread ADDRESS OFFSET LENGTH". Writing and locking the area are left to Linux. */

#include <command.h>
#include <lmb.h>
#include <macronix_nor.h>
#include <mapmem.h>
#include <asm/io.h>

#include "features.h"
#include "flash.h"

static bool mx_parse_hex(const char *text, ulong *value)
{
	char *end;

	*value = hextoul(text, &end);

	return *text && !*end;
}

/* As "sf read" checks it, in the releases where it does. */
static bool mx_is_reserved(ulong addr, ulong len)
{
#if defined(MX_HAVE_LMB_READ_CHECK) && CONFIG_IS_ENABLED(LMB)
	return lmb_read_check(addr, len);
#else
	return false;
#endif
}

int macronix_nor_do_otpread(struct spi_nor *nor, int argc, char *const argv[])
{
	struct mtd_info *mtd = &nor->mtd;
	ulong addr, offset, len;
	size_t done;
	void *buf;
	int ret;

	if (argc != 4 || !mx_parse_hex(argv[1], &addr) || !mx_parse_hex(argv[2], &offset) ||
	    !mx_parse_hex(argv[3], &len))
		return CMD_RET_USAGE;

	if (!mtd->_read_user_prot_reg) {
		puts("ERROR: no OTP area is known on this flash\n");
		return CMD_RET_FAILURE;
	}
	if (mx_is_reserved(addr, len)) {
		puts("ERROR: that memory is reserved\n");
		return CMD_RET_FAILURE;
	}

	buf = map_sysmem(addr, len);
	ret = mtd->_read_user_prot_reg(mtd, offset, len, &done, buf);
	unmap_sysmem(buf);

	return ret ? CMD_RET_FAILURE : CMD_RET_SUCCESS;
}
