/* SPDX-License-Identifier: GPL-2.0 */
/* A flash operation under the names that spi-mem gives its fields, for programs. */
#ifndef __PORTABLE_SPI_MEM_H
#define __PORTABLE_SPI_MEM_H

#include "kernel.h"

enum spi_mem_data_dir { SPI_MEM_NO_DATA, SPI_MEM_DATA_IN, SPI_MEM_DATA_OUT };

struct spi_mem_op {
	struct {
		u16 opcode;
		u8 nbytes, buswidth;
		bool dtr;
	} cmd;
	struct {
		u64 val;
		u8 nbytes, buswidth;
		bool dtr;
	} addr;
	struct {
		u8 nbytes, buswidth;
		bool dtr;
	} dummy;
	struct {
		union {
			void *in;
			const void *out;
		} buf;
		unsigned int nbytes;
		enum spi_mem_data_dir dir;
		u8 buswidth;
		bool dtr;
	} data;
	unsigned int max_freq;
};

#endif
