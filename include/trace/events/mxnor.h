/* SPDX-License-Identifier: GPL-2.0 */
/* Tracepoints of the Macronix SPI NOR driver. Addresses count from the start of the chip. */
#undef TRACE_SYSTEM
#define TRACE_SYSTEM mxnor

#if !defined(_TRACE_MXNOR_H) || defined(TRACE_HEADER_MULTI_READ)
#define _TRACE_MXNOR_H

#include <linux/device.h>
#include <linux/string.h>
#include <linux/tracepoint.h>

#define MXNOR_TRACE_NAME_LEN	24

/* A request begins. For an ioctl, @addr is its number. */
TRACE_EVENT(mxnor_request,
	TP_PROTO(struct device *dev, const char *what, u32 addr, u32 len),
	TP_ARGS(dev, what, addr, len),
	TP_STRUCT__entry(
		__array(char, dev, MXNOR_TRACE_NAME_LEN)
		__array(char, what, MXNOR_TRACE_NAME_LEN)
		__field(u32, addr)
		__field(u32, len)
	),
	TP_fast_assign(
		strscpy_pad(__entry->dev, dev_name(dev), MXNOR_TRACE_NAME_LEN);
		strscpy_pad(__entry->what, what, MXNOR_TRACE_NAME_LEN);
		__entry->addr = addr;
		__entry->len = len;
	),
	TP_printk("%s %s 0x%x+0x%x", __entry->dev, __entry->what, __entry->addr, __entry->len)
);

DECLARE_EVENT_CLASS(mxnor_result,
	TP_PROTO(struct device *dev, const char *what, int result),
	TP_ARGS(dev, what, result),
	TP_STRUCT__entry(
		__array(char, dev, MXNOR_TRACE_NAME_LEN)
		__array(char, what, MXNOR_TRACE_NAME_LEN)
		__field(int, result)
	),
	TP_fast_assign(
		strscpy_pad(__entry->dev, dev_name(dev), MXNOR_TRACE_NAME_LEN);
		strscpy_pad(__entry->what, what, MXNOR_TRACE_NAME_LEN);
		__entry->result = result;
	),
	TP_printk("%s %s result=%d", __entry->dev, __entry->what, __entry->result)
);

/* The request of this task has ended. */
DEFINE_EVENT(mxnor_result, mxnor_done,
	TP_PROTO(struct device *dev, const char *what, int result),
	TP_ARGS(dev, what, result)
);

/* An erase has been told to "suspend" or to "resume". */
DEFINE_EVENT(mxnor_result, mxnor_suspend,
	TP_PROTO(struct device *dev, const char *what, int result),
	TP_ARGS(dev, what, result)
);

/* The driver has tried to bring something back that the chip may have lost. */
DEFINE_EVENT(mxnor_result, mxnor_repair,
	TP_PROTO(struct device *dev, const char *what, int result),
	TP_ARGS(dev, what, result)
);

#endif

#include <trace/define_trace.h>
