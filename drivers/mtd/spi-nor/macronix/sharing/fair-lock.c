// SPDX-License-Identifier: GPL-2.0
/*
 * The locks of a chip. They are the kernel's mutexes, so lockdep checks them and PREEMPT_RT
 * gives them priority inheritance. This file adds the two things that a mutex lacks here.
 */

#include <linux/sched/signal.h>

#include "sharing.h"

/**
 * mx_lock_patiently() - lock a mutex, however long that takes
 * @mutex: the mutex
 *
 * One chip erase command takes minutes, and mutex_lock() would report every waiter as a hung
 * task. A killable wait is not reported. But no signal may fail a request: file systems
 * read and write in their users' processes, and take an error for a bad chip. So a task
 * that has been killed hides its signal, and goes on waiting.
 */
void mx_lock_patiently(struct mutex *mutex)
{
	bool hidden = false;

	while (mutex_lock_killable(mutex)) {
		if (test_and_clear_thread_flag(TIF_SIGPENDING))
			hidden = true;
		else
			schedule_timeout_idle(1);
	}
	if (hidden)
		set_thread_flag(TIF_SIGPENDING);
}

/**
 * mx_fair_lock() - take a lock, after whoever is waiting for it already
 * @lock: the lock
 *
 * A task that unlocks a mutex and locks it again usually gets it back before the waiter has
 * run. Here the first waiter holds a second mutex, which the previous holder has to pass.
 *
 * Return: how many microseconds the caller has waited; 0 only if the lock was free.
 */
u32 mx_fair_lock(struct mx_fair_lock *lock)
{
	ktime_t asked;

	if (!mx_is_contended(lock) && mutex_trylock(&lock->held))
		return 0;

	asked = ktime_get();
	mx_lock_patiently(&lock->next);
	mx_lock_patiently(&lock->held);
	mutex_unlock(&lock->next);

	return clamp_t(s64, ktime_us_delta(ktime_get(), asked), 1, S32_MAX);
}
