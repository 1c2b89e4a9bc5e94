// SPDX-License-Identifier: GPL-2.0
/*
 * Virtual time. Each task is a thread, but only one of them runs. When it waits, the
 * clock jumps to the task that is due first.
 */

#include <pthread.h>
#include <semaphore.h>

#include "test.h"

#define TASKS		8
#define NEVER		S64_MAX

struct task {
	void (*run)(void *arg);
	void *arg;
	pthread_t thread;
	sem_t turn;
	ktime_t due;
	uint64_t ticket;	/* the order among those that are due at one time */
	bool ended;
	struct task *next;	/* in a queue */
	struct queue joiners;
};

static struct task main_task, *tasks[TASKS], *running;
static unsigned int n_tasks;
static uint64_t tickets;
static ktime_t clock_ns;
static bool task_has_failed;

/* The tasks of a failed case are never given another turn. */
void start_time(void)
{
	sem_init(&main_task.turn, 0, 0);
	running = &main_task;
	tasks[0] = running;
	n_tasks = 1;
	task_has_failed = false;
	clock_ns = NSEC_PER_SEC;
}

void set_time(ktime_t time)
{
	clock_ns = time;
}

ktime_t sim_now(void)
{
	return clock_ns;
}

double now(void)
{
	return clock_ns / 1e9;
}

static void make_due(struct task *task, ktime_t time)
{
	task->due = max(time, clock_ns);
	task->ticket = tickets++;
}

static void await_turn(struct task *self)
{
	while (sem_wait(&self->turn))
		;
	if (task_has_failed)
		fail(NULL, 0, "in another task");
}

static void pass_turn(void)
{
	struct task *self = running, *first = tasks[0];
	bool ended = self->ended;

	for (unsigned int i = 1; i < n_tasks; i++)
		if (tasks[i]->due < first->due ||
		    (tasks[i]->due == first->due && tasks[i]->ticket < first->ticket))
			first = tasks[i];
	if (first->due == NEVER)
		FAIL("every task waits for another");

	clock_ns = first->due;
	if (first == self)
		return;
	running = first;
	sem_post(&first->turn);
	if (!ended)
		await_turn(self);
}

void sleep_until(ktime_t time)
{
	if (n_tasks == 1) {
		clock_ns = max(time, clock_ns);
		return;
	}

	make_due(running, time);
	pass_turn();
}

void sim_wait(ktime_t start, ktime_t end)
{
	sleep_until(end);
}

void wait_in(struct queue *queue)
{
	struct task **last = &queue->first;

	while (*last)
		last = &(*last)->next;
	*last = running;
	running->next = NULL;
	running->due = NEVER;
	pass_turn();
}

/* False if nobody waits. */
bool wake_first(struct queue *queue)
{
	struct task *task = queue->first;

	if (task) {
		queue->first = task->next;
		make_due(task, clock_ns);
	}

	return task;
}

void take(struct mutex *mutex)
{
	if (mutex->taken)
		wait_in(&mutex->waiters);
	mutex->taken = true;
}

/* Hand the mutex straight to its first waiter. */
void give(struct mutex *mutex)
{
	mutex->taken = wake_first(&mutex->waiters);
}

static void *run_task(void *arg)
{
	struct task *self = arg;

	await_turn(self);
	self->run(self->arg);
	free_buffers();
	self->ended = true;
	self->due = NEVER;
	wake_first(&self->joiners);
	pass_turn();

	return NULL;
}

/* The task starts when the caller next waits. */
struct task *spawn(void (*run)(void *arg), void *arg)
{
	struct task *task = calloc(1, sizeof(*task));
	pthread_attr_t attr;

	CHECK(n_tasks < TASKS);
	task->run = run;
	task->arg = arg;
	sem_init(&task->turn, 0, 0);
	make_due(task, clock_ns);
	tasks[n_tasks++] = task;

	/* Keep the stack small: ASan clears its whole shadow for each thread. */
	pthread_attr_init(&attr);
	pthread_attr_setstacksize(&attr, 256 * K);
	OK(pthread_create(&task->thread, &attr, run_task, task));

	return task;
}

void join(struct task *task)
{
	if (!task->ended)
		wait_in(&task->joiners);
	OK(pthread_join(task->thread, NULL));

	for (unsigned int i = 1; i < n_tasks; i++)
		if (tasks[i] == task)
			tasks[i] = tasks[--n_tasks];
	free(task);
}

/* Only the main task can end a case. Another task wakes the main task here, and never returns. */
void leave_for_main_task(void)
{
	if (running == &main_task)
		return;

	task_has_failed = true;
	running = &main_task;
	sem_post(&main_task.turn);
	pthread_exit(NULL);
}
