// SPDX-License-Identifier: GPL-2.0
/* Program and erase: their time, their suspension, and their failure. */

#include "chip.h"

u32 sim_work_us(const struct sim_chip *chip, enum sim_work work)
{
	const struct sim_model *model = chip->figures;

	if (chip->slowest)
		return model->maximum_us[work];
	if (chip->mode.factory && model->factory_us[work])
		return model->factory_us[work];

	return model->typical_us[work];
}

/* Set WIP for a job. The caller has put into chip->job what @commit will need. */
void sim_start_job(struct sim_chip *chip, const struct sim_xfer *x, enum sim_work work, u32 us,
		   void (*commit)(struct sim_chip *chip))
{
	struct sim_job *job = &chip->job;

	job->opcode = x->opcode;
	job->work = work;
	job->commit = commit;
	job->factory = chip->mode.factory;
	job->suspended = false;
	job->stop = 0;
	job->resumed = 0;
	job->reset_left_ns = 0;
	job->end = ktime_add_ns(x->end, (u64)us * 10 * chip->knobs.time_percent);

	if (sim_nth(&chip->knobs.cut_write))
		sim_kill(chip);
}

/* The erase that was suspended for a program becomes the job again. */
static void sim_drop_job(struct sim_chip *chip)
{
	chip->job.work = W_NONE;
	if (chip->held.work) {
		chip->job = chip->held;
		chip->held.work = W_NONE;
	}
}

void sim_finish_job(struct sim_chip *chip)
{
	bool keeps_wel;

	if (!chip->job.work)
		return;

	keeps_wel = chip->job.work == W_REGISTER && !(chip->flags[chip->job.opcode] & C_WEL);
	chip->job.commit(chip);
	sim_drop_job(chip);
	if (!chip->job.work)
		chip->security &= ~(SIM_ESB | SIM_PSB);
	if (!(chip->security & SIM_CP) && !keeps_wel)
		chip->status &= ~SIM_WEL;
}

/* End or suspend the job, if that is due by @now. */
void sim_run_job(struct sim_chip *chip, ktime_t now)
{
	struct sim_job *job = &chip->job;

	if (!sim_busy(chip))
		return;

	if (!job->stop || job->stop >= job->end) {
		if (now >= job->end)
			sim_finish_job(chip);
	} else if (now >= job->stop) {
		job->suspended = true;
		job->left_ns = job->end - job->stop;
		chip->status &= ~SIM_WEL;
		chip->security |= sim_erasing(job) ? SIM_ESB : SIM_PSB;
	}
}

static u8 *sim_page(struct sim_chip *chip, struct sim_array *array)
{
	u32 addr = chip->job.addr;

	return chip->job.otp ? chip->otp + addr % chip->otp_size : sim_array_at(array, addr);
}

static void sim_do_erase(struct sim_chip *chip, struct sim_array *array)
{
	const struct sim_job *job = &chip->job;
	u32 addr;

	if (job->work != W_CHIP && chip->cfg.block_erase_skips) {
		for (addr = job->addr; addr < job->addr + job->len; addr += SZ_4K)
			if (!sim_protected(chip, addr, SZ_4K))
				sim_array_erase(array, addr, SZ_4K);
	} else if (job->work != W_CHIP) {
		sim_array_erase(array, job->addr, job->len);
	} else if (!sim_protected(chip, 0, job->len)) {
		sim_array_free(array);
	} else {
		/* A block with even one locked sector is left out whole. */
		for (addr = 0; addr < job->len; addr += SZ_64K)
			if (!sim_protected(chip, addr, SZ_64K))
				sim_array_erase(array, addr, SZ_64K);
	}
}

static void sim_do_program(struct sim_chip *chip, struct sim_array *array)
{
	u8 *cells = sim_page(chip, array);
	unsigned int i;

	for (i = 0; i < chip->job.len; i += sizeof(long))
		*(unsigned long *)(cells + i) &= *(unsigned long *)(chip->job.data + i);
}

/* Leave the job's cells half done. A chip erase is torn in its first block. */
static void sim_tear(struct sim_chip *chip, struct sim_array *array)
{
	const struct sim_job *job = &chip->job;
	u32 i, choice = sim_random(chip);
	u8 *cells;

	if (job->work == W_PROGRAM) {
		/* Some bytes are done, and some bits of the others. */
		cells = sim_page(chip, array);
		for (i = 0; i < job->len; i++)
			cells[i] &= job->data[i] |
				    (i < choice % job->len ? 0 : sim_random(chip));
		return;
	}

	/* An erase first programs every cell, so the old data may be gone too. */
	for (i = 0; i < min_t(u32, job->len, SZ_64K); i += 4) {
		u32 *word = (u32 *)sim_array_at(array, job->addr + i);

		*word = (choice & 1 ? *word : 0) | sim_random(chip);
	}
}

void sim_abort_job(struct sim_chip *chip)
{
	while (chip->job.work) {
		if (chip->job.work <= W_CHIP)
			sim_tear(chip, &chip->array);
		sim_drop_job(chip);
		chip->counts.aborted++;
	}
}

/* What a power cut leaves of the job: mostly torn cells, but at times nothing or all. */
static void sim_interrupt(struct sim_chip *chip, struct sim_array *array)
{
	u32 when = sim_random(chip) % 8;

	if (when > 1)
		sim_tear(chip, array);
	else if (when && sim_erasing(&chip->job))
		sim_do_erase(chip, array);
	else if (when)
		sim_do_program(chip, array);
}

/* The power goes, and the chip is silent until the next power cycle. */
void sim_kill(struct sim_chip *chip)
{
	chip->dead = true;
	chip->knobs.silent = 1;
	while (chip->job.work) {
		if (chip->job.work <= W_CHIP)
			sim_interrupt(chip, &chip->array);
		sim_drop_job(chip);
		chip->counts.aborted++;
	}
}

/*
 * Remember the array as a power cut would leave it now. The chip keeps working, so that the test
 * can unmount its file system. The next power cycle restores the remembered array.
 */
static void sim_snapshot(struct sim_chip *chip)
{
	if (chip->cut || chip->job.otp)
		return;

	sim_array_copy(&chip->at_cut, &chip->array);
	chip->cut = true;
	sim_interrupt(chip, &chip->at_cut);
	if (chip->held.work) {
		swap(chip->job, chip->held);
		sim_interrupt(chip, &chip->at_cut);
		swap(chip->job, chip->held);
	}
}

/* Count down to the faults of the program or erase that @x has just started. */
static void sim_plan_faults(struct sim_chip *chip, const struct sim_xfer *x, u32 *fail, u32 *reset,
			    u32 *cut)
{
	struct sim_job *job = &chip->job;

	job->fails = sim_nth(fail);
	if (sim_nth(reset))
		job->reset_left_ns = (job->end - x->end) / 2 + 1;
	if (!sim_nth(cut))
		return;

	if (chip->knobs.cut_kills)
		sim_kill(chip);
	else
		sim_snapshot(chip);
}

static void sim_commit(struct sim_chip *chip)
{
	bool erase = sim_erasing(&chip->job);
	u8 flag = erase ? SIM_E_FAIL : SIM_P_FAIL;

	chip->mode.factory = false;
	if (chip->job.fails) {
		sim_tear(chip, &chip->array);
		chip->security |= flag;
		return;
	}

	if (erase)
		sim_do_erase(chip, &chip->array);
	else
		sim_do_program(chip, &chip->array);
	if (!sim_has(chip, F_STICKY_FLAGS))
		chip->security &= ~flag;
	if (chip->job.work == W_CHIP && chip->cfg.skipped_blocks_fail &&
	    sim_protected(chip, 0, chip->job.len))
		chip->security |= flag;
}

/*
 * Refuse a program or erase of a protected address. The command was legal, so this is no
 * violation.
 */
const char *sim_refuse(struct sim_chip *chip, u8 flag)
{
	chip->security |= flag;
	if (!chip->cfg.keeps_wel && !chip->family->keeps_wel)
		chip->status &= ~SIM_WEL;

	return NULL;
}

static u32 sim_program_us(const struct sim_chip *chip, u32 len)
{
	const struct sim_model *model = chip->figures;
	u32 steps, page = sim_work_us(chip, W_PROGRAM);

	if (chip->slowest)
		return page;

	steps = DIV_ROUND_UP(len, model->short_program.step_bytes);

	return min(page, model->short_program.base_us + steps * model->short_program.step_us);
}

const char *sim_program(struct sim_chip *chip, struct sim_xfer *x)
{
	struct sim_knobs *knobs = &chip->knobs;
	struct sim_job *job = &chip->job;
	u32 i;

	/* The chip is not busy, so a job can only be a suspended erase. */
	if (job->work && !chip->mode.otp && round_down(x->addr, job->len) == job->addr)
		return "program of the suspended block";
	if (sim_page_protected(chip, x->addr))
		return sim_refuse(chip, SIM_P_FAIL);
	if (job->work)
		chip->held = *job;

	/* Data wraps within the page, or within a smaller OTP area, and the last bytes count. */
	job->len = chip->mode.otp ? min_t(u32, chip->otp_size, SIM_PAGE) : SIM_PAGE;
	job->addr = round_down(x->addr, job->len);
	if (x->len == job->len && x->addr == job->addr) {
		memcpy(job->data, x->out, x->len);
	} else {
		memset(job->data, 0xff, SIM_PAGE);
		for (i = 0; i < x->len; i++)
			job->data[(x->addr + i) & (job->len - 1)] = x->out[i];
	}
	job->otp = chip->mode.otp;
	sim_start_job(chip, x, W_PROGRAM, sim_program_us(chip, x->len), sim_commit);

	if (job->otp) {
		chip->counts.one_time_writes++;
		chip->counts.otp_programs++;
	} else {
		chip->counts.array_writes++;
	}
	sim_plan_faults(chip, x, &knobs->fail_program, &knobs->reset_program, &knobs->cut_program);

	return NULL;
}

static enum sim_work sim_erase_work(const struct sim_chip *chip, u8 opcode)
{
	switch (opcode) {
	case 0x20:
	case 0x21:
		return W_4K;
	case 0x52:
	case 0x5c:
		return chip->family->work_of_52h;
	case 0xd8:
	case 0xdc:
		return W_64K;
	default:
		return W_CHIP;
	}
}

static bool sim_bp_stops_chip_erase(const struct sim_chip *chip)
{
	return chip->status & SIM_BP && (!(chip->security & SIM_WPSEL) || chip->cfg.bp_stops_chip_erase);
}

/* Does the erase @work run all the same if it meets a locked unit, and leave that unit out? */
static bool sim_erase_skips_locks(const struct sim_chip *chip, enum sim_work work)
{
	const struct sim_family *family = chip->family;

	if (!(chip->security & SIM_WPSEL))
		return false;
	if (work != W_CHIP)
		return work != W_4K && chip->cfg.block_erase_skips;

	return family->chip_erase_skips_locks ||
	       (family->chip_erase_may_skip && chip->cfg.chip_erase_skips);
}

static const char *sim_refuse_erase(struct sim_chip *chip)
{
	bool quiet = chip->family->erase_flag_unsure && !chip->cfg.refused_erase_fails;

	return sim_refuse(chip, quiet ? 0 : SIM_E_FAIL);
}

const char *sim_erase(struct sim_chip *chip, struct sim_xfer *x)
{
	static const u32 sizes[W_COUNT] = { [W_4K] = SZ_4K, [W_32K] = SZ_32K, [W_64K] = SZ_64K };
	enum sim_work work = sim_erase_work(chip, x->opcode);
	struct sim_knobs *knobs = &chip->knobs;
	struct sim_job *job = &chip->job;
	bool skips_locks;

	job->len = work == W_CHIP ? chip->model->size : sizes[work];
	job->addr = round_down(x->addr, job->len);
	skips_locks = sim_erase_skips_locks(chip, work);
	if ((work == W_CHIP && sim_bp_stops_chip_erase(chip)) ||
	    (!skips_locks && sim_protected(chip, job->addr, job->len)))
		return sim_refuse_erase(chip);

	job->otp = false;
	sim_start_job(chip, x, work, sim_work_us(chip, work), sim_commit);

	chip->counts.array_writes++;
	sim_plan_faults(chip, x, &knobs->fail_erase, &knobs->reset_erase, &knobs->cut_erase);

	return NULL;
}

const char *sim_suspend(struct sim_chip *chip, struct sim_xfer *x)
{
	const struct sim_suspend_times *times = &chip->family->suspend;
	struct sim_job *job = &chip->job;
	s64 needed_us = sim_erasing(job) ? times->erase_run_us : times->program_run_us;

	if (!sim_busy(chip) || job->stop)
		return NULL;
	if (job->work >= W_CHIP || chip->held.work)
		return "this operation cannot be suspended";
	if (job->factory)
		return "suspend in factory mode";
	if (times->least_run_ns && job->resumed && x->end - job->resumed < times->least_run_ns)
		return "suspend too soon after a resume";

	chip->counts.suspends++;
	job->stop = ktime_add_us(x->end, chip->knobs.suspend_us);
	if (chip->knobs.finish_on_suspend) {
		job->end = x->end;
	} else if (job->resumed && ktime_us_delta(x->end, job->resumed) < needed_us) {
		chip->counts.early_suspends++;
		job->end = job->stop + job->left_ns;
	}

	return NULL;
}

const char *sim_resume(struct sim_chip *chip, struct sim_xfer *x)
{
	struct sim_job *job = &chip->job;

	if (chip->held.work)
		return "resume during a program";
	if (!job->work || !job->suspended)
		return NULL;

	job->suspended = false;
	job->stop = 0;
	job->resumed = x->end;
	job->end = x->end + job->left_ns;
	chip->security &= ~(SIM_ESB | SIM_PSB);
	if (chip->cfg.resume_sets_wel)
		chip->status |= SIM_WEL;

	return NULL;
}
