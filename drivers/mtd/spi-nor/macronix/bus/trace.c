// SPDX-License-Identifier: GPL-2.0
/* The tracepoints of all layers. */

#define CREATE_TRACE_POINTS
#include <trace/events/mxnor.h>
