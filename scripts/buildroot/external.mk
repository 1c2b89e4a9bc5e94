# SPDX-License-Identifier: GPL-2.0

include $(sort $(wildcard $(BR2_EXTERNAL_MACRONIX_NOR_PATH)/package/*/*.mk))
