// SPDX-License-Identifier: GPL-2.0
/* The core's port, over the simulated controller and virtual time. */

#include "test.h"

static char log_text[64 * K];
static size_t log_len;
static char event_text[K];
static size_t event_len;

static struct chip *chip_of(struct mx_port *port)
{
	return container_of(port, struct chip, port);
}

static struct spi_mem_op translate(const struct mx_op *op)
{
	struct spi_mem_op mem = {
		.cmd = { op->opcode, 1, op->opcode_wires },
		.max_freq = op->own_clock ? op->hz : 0,
	};

	if (op->addr_bytes || op->dummy_bytes)
		mem.addr = (typeof(mem.addr)){ op->addr, op->addr_bytes, op->addr_wires, op->dtr };
	if (op->dummy_bytes)
		mem.dummy = (typeof(mem.dummy)){ op->dummy_bytes, op->dummy_wires, op->dtr };
	if (op->len)
		mem.data = (typeof(mem.data)){
			.buf.in = op->buf, .nbytes = op->len, .buswidth = op->data_wires,
			.dir = op->in ? SPI_MEM_DATA_IN : SPI_MEM_DATA_OUT, .dtr = op->dtr,
		};

	return mem;
}

bool mx_port_accepts(struct mx_port *port, struct mx_op *op)
{
	struct spi_mem_op mem = translate(op);

	if (!spi_supports(chip_of(port), &mem))
		return false;
	spi_adjust_size(chip_of(port), &mem);
	op->len = mem.data.nbytes;

	return true;
}

int mx_port_transfer(struct mx_port *port, struct mx_op *op)
{
	struct spi_mem_op mem = translate(op);
	struct chip *chip = chip_of(port);
	bool mapped = op->mapped && spi_maps(chip, &mem);
	int ret;

	CHECK(port->bus.taken);
	check_transfer_is_allowed(chip, op);
	if (op->hz && !op->own_clock && op->hz != chip->hz && spi_set_clock(chip, op->hz))
		return -ERANGE;
	if (op->divisible && !mapped) {
		spi_adjust_size(chip, &mem);
		op->len = mem.data.nbytes;
	}
	chip->op = *op;
	if (chip->failing_opcode == op->opcode)
		knob(chip, "fail_transfer", 1);
	if (chip->before_transfer)
		chip->before_transfer(chip);

	ret = spi_exec(chip, &mem, mapped);
	if (ret)
		note_failed_transfer(chip, op);

	return ret;
}

u64 mx_port_now(struct mx_port *port)
{
	return sim_now();
}

void mx_port_sleep(struct mx_port *port, u32 us)
{
	sleep_until(ktime_add_us(sim_now(), us));
}

bool mx_port_share(struct mx_port *port, u32 us)
{
	CHECK(port->change.taken);
	give(&port->bus);
	mx_port_sleep(port, us);
	take(&port->bus);

	return port->killed;
}

bool mx_port_yield(struct mx_port *port)
{
	if (!port->change.waiters.first)
		return false;

	give(&port->bus);
	give(&port->change);
	take(&port->change);
	take(&port->bus);

	return true;
}

/* When the log is full, its older half goes. */
void mx_port_log(struct mx_port *port, enum mx_severity severity, const char *fmt, va_list args)
{
	if (log_len > sizeof(log_text) - K) {
		log_len -= sizeof(log_text) / 2;
		memmove(log_text, log_text + sizeof(log_text) / 2, log_len);
	}
	log_len += vscnprintf(log_text + log_len, sizeof(log_text) - log_len, fmt, args);
	port->complaints += severity <= MX_LOG_REFUSAL;
}

void mx_port_trace(struct mx_port *port, enum mx_trace event, const char *what, int result)
{
	if (event == MX_TRACE_REPAIR)
		check_failure_is_reported(chip_of(port), result);
	event_len += scnprintf(event_text + event_len, sizeof(event_text) - event_len, "%s=%d ", what,
			       result);
}

/* All since forget_log(), which the start of each case calls. */
const char *kernel_log(void)
{
	return log_text;
}

unsigned int times_logged(const char *piece)
{
	return count_of(log_text, piece);
}

/* The first tracepoints since forget_log(), each as "what=result ". */
const char *events(void)
{
	return event_text;
}

void forget_log(void)
{
	event_len = 0;
	*event_text = '\0';
	log_len = 0;
	*log_text = '\0';
}
