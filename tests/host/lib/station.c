// SPDX-License-Identifier: GPL-2.0
/* Runs mxnor's commands on a simulated chip, in a directory of files that the cases fill. */

#include <dirent.h>
#include <linux/magic.h>
#include <nettle/sha2.h>
#include <nettle/version.h>
#include <setjmp.h>
#include <signal.h>
#include <sys/stat.h>
#include <sys/vfs.h>

#include <mxnor.h>

#include "station.h"

#define WORDS_MAX	32

struct station station;
char said[32 * K];

static char home[PATH_MAX];
static const struct flash_ops *real;
static struct flash_ops watched;
static jmp_buf death;
static bool unbound;

/* The cases' files need not outlast the host's power, and syncing would take most of the time. */
int __wrap_fsync(int fd)
{
	return 0;
}

int __wrap_statfs(const char *path, struct statfs *fs)
{
	*fs = (struct statfs){ .f_type = station.state_in_ram ? TMPFS_MAGIC : EXT4_SUPER_MAGIC };

	return 0;
}

static void empty_directory(const char *path)
{
	DIR *dir = opendir(path);
	struct dirent *file;

	while (dir && (file = readdir(dir)))
		unlinkat(dirfd(dir), file->d_name, 0);
	if (dir)
		closedir(dir);
}

static void remove_home(void)
{
	empty_directory("state");
	empty_directory(".");
	rmdir("state");
	rmdir(home);
}

static void go_home(void)
{
	if (!*home) {
		snprintf(home, sizeof(home), "%s/mxtest-XXXXXX", getenv("TMPDIR") ?: "/dev/shm");
		CHECK(mkdtemp(home) && !chdir(home));
		atexit(remove_home);
		setenv("MXNOR_STATE_DIR", "state", 1);
		unsetenv("MXNOR_STATE_LASTS");
	}
	empty_directory("state");
	empty_directory(".");
}

/* Returns false if the driver is gone. */
static bool before_request(void)
{
	station.requests++;
	if (station.meddle)
		station.meddle(station.chip);
	if (station.requests == station.mishap_at && station.mishap == MISHAP_KILL)
		longjmp(death, 1);
	if (station.requests == station.mishap_at && station.mishap == MISHAP_UNBIND) {
		mx_close_sessions(&station.chip->core);
		mx_hand_back(&station.chip->core, true);
		station.chip->binding = UNBOUND;
		unbound = true;
	}

	return !unbound;
}

/* The processor loses its power with the chip. */
static int after_request(int result)
{
	if (station.chip->sim.dead)
		longjmp(death, 1);

	return result;
}

#define WATCH(call)	(before_request() ? after_request(call) : ENODEV)

static void cut_when_due(struct chip *chip)
{
	if (station.cut_after_array_writes &&
	    chip->sim.counts.array_writes == station.cut_after_array_writes) {
		station.cut_after_array_writes = 0;
		sim_kill(&chip->sim);
	}
}

static struct mx_range as_placed(struct mx_range range)
{
	return RANGE(range.start + station.misplaced_by, range.len);
}

static int watch_request(struct flash *flash, unsigned int cmd, void *arg)
{
	return WATCH(real->request(flash, cmd, arg));
}

static int watch_read(struct flash *flash, struct mx_range range, u8 *data, bool by_chip)
{
	return WATCH(real->read(flash, by_chip ? range : as_placed(range), data, by_chip));
}

static int watch_program(struct flash *flash, struct mx_range range, const u8 *data)
{
	for (u32 at = range.start; station.weak_erases && at < mx_end(range); at += PAGE)
		station.programmed_weak |= station.weak[at / SECTOR];

	return WATCH(real->program(flash, as_placed(range), data));
}

static int erase_weakly(struct flash *flash, struct mx_range range)
{
	struct sim_chip *sim = &station.chip->sim;
	u32 aborted = sim->counts.aborted;
	int result = real->erase(flash, as_placed(range));
	bool torn = sim->dead && sim->counts.aborted != aborted;

	if (station.weak_erases && (torn || !result))
		memset(station.weak + range.start / SECTOR, torn, range.len / SECTOR);
	if (station.weak_erases && torn)
		sim_array_erase(&sim->array, range.start, range.len);

	return result;
}

static int watch_erase(struct flash *flash, struct mx_range range)
{
	if ((range.start | range.len) % flash->hw.erase_size)
		return EINVAL;

	return WATCH(erase_weakly(flash, range));
}

static int watch_otp_read(struct flash *flash, u8 *data)
{
	return station.otp_unreadable ? EIO : WATCH(real->otp_read(flash, data));
}

static int watch_otp_write(struct flash *flash, struct mx_range range, const u8 *data)
{
	return WATCH(real->otp_write(flash, range, data));
}

static int watch_otp_lock(struct flash *flash)
{
	return WATCH(real->otp_lock(flash));
}

static void add_partitions(struct hardware *hw)
{
	const struct partition layout[] = {
		{ "boot", { BOOT, 64 * K } }, { "spare", { SPARE, 64 * K } },
		{ "kernel", { KERNEL, 128 * K } }, { "env", { ENV, 64 * K } },
		{ "data", { DATA, TOP - DATA } }, { "top", { TOP, 64 * K } },
	};

	if (station.no_partitions)
		return add_partition(hw, (struct partition){ "spi0.0", whole_chip(hw), true,
							     !!station.read_only });

	EACH(each, layout) {
		struct partition partition = *each;

		partition.read_only = !strcmp(partition.name, station.read_only ?: "");
		if (strcmp(partition.name, station.missing ?: ""))
			add_partition(hw, partition);
		if (!strcmp(partition.name, station.mounted ?: ""))
			*APPEND(hw->users, hw->n_users) =
				(struct claim){ partition.range, "it is mounted on /mnt" };
	}
}

static struct flash *open_model(const char *device, const struct spidev_settings *spidev,
				enum access access)
{
	struct flash *flash = core_open(&station.chip->core, spidev ? "spidev0.0" : "spi0.0",
					spidev ? spidev->one_time : !station.one_time_off);
	struct hardware *hw = &flash->hw;

	real = flash->ops;
	watched = (struct flash_ops){
		watch_request, watch_read, watch_program, watch_erase, watch_otp_read,
		watch_otp_write, watch_otp_lock, real->release, real->attribute,
	};
	flash->ops = &watched;
	if (spidev)
		return flash;

	hw->external = false;
	hw->erase_size = station.erase_size;
	hw->erase_size_unknown = false;
	hw->raw_io = !station.not_root;
	add_partitions(hw);
	if (station.basic) {
		hw->basic = true;
		hw->part = NULL;
		hw->features = 0;
	}
	if (device && strcmp(device, hw->device)) {
		flash->window = find_partitions(hw, device);
		flash->named_by_partition = true;
	}
	if (!flash->window.len)
		stop(EXIT_NO_DEVICE, "no partition is called '%s'", device);

	return flash;
}

/* The words are separated by spaces. Returns the exit code, or DIED. */
int mxnor(const char *format, ...)
{
	char *argv[WORDS_MAX] = { "mxnor" }, *line = FORMAT(format);
	FILE *out = stdout, *err = stderr, *capture = fmemopen(said, sizeof(said), "w");
	static int argc, code;
	sigset_t signals;

	for (argc = 1; argc < WORDS_MAX - 1 && line; argc += !!*argv[argc])
		argv[argc] = strsep(&line, " ");
	argv[argc] = NULL;

	*said = '\0';
	station.requests = 0;
	station.programmed_weak = false;
	unbound = false;
	sigprocmask(SIG_SETMASK, NULL, &signals);
	station.chip->before_transfer = cut_when_due;
	enter(station.chip);
	stdout = capture;
	stderr = capture;
	if (setjmp(death)) {
		code = DIED;
		/* This closes the session, as the kernel does for a process that has died. */
		end_command();
	} else {
		code = run_command(argc, argv, open_model);
	}
	stdout = out;
	stderr = err;
	fclose(capture);
	leave(station.chip);
	sigprocmask(SIG_SETMASK, &signals, NULL);
	signal(SIGPIPE, SIG_DFL);

	station.mishap = MISHAP_NONE;
	if (unbound)
		OK(rebind(station.chip));

	return station.chip->sim.dead ? DIED : code;
}

void reboot_station(void)
{
	knob(station.chip, "cut_transfer", 0);
	knob(station.chip, "cut_write", 0);
	if (station.chip->sim.dead)
		crash(station.chip);
	else
		power_cycle(station.chip);
	if (station.state_in_ram)
		empty_directory("state");
}

/* Cut the power in the first erase or program of the array, or in a @later one. */
void cut_in_array_write(const char *command, uint32_t later)
{
	station.cut_after_array_writes = station.chip->sim.counts.array_writes + 1 + later;
	EQ(mxnor("%s", command), DIED);
	reboot_station();
}

bool has_journal(void)
{
	DIR *dir = opendir("state");
	struct dirent *file;
	bool found = false;

	while (dir && (file = readdir(dir)))
		found |= !!strstr(file->d_name, ".json");
	if (dir)
		closedir(dir);

	return found;
}

void put_file(const char *name, const void *data, size_t len)
{
	int fd = open(name, O_WRONLY | O_CREAT | O_TRUNC, 0644);

	CHECK(fd >= 0 && write(fd, data, len) == (ssize_t)len && !close(fd));
}

void put_text(const char *name, const char *format, ...)
{
	const char *contents = FORMAT(format);

	put_file(name, contents, strlen(contents));
}

/* The versions differ in their first and third sector. Little of an image is not FFh. */
const uint8_t *image(uint32_t version)
{
	static uint8_t images[4][IMAGE];
	uint8_t *data = images[version];

	if (data[IMAGE / 3] != 0xff) {
		memset(data, 0xff, IMAGE);
		memcpy(data, pattern(version, 300), 300);
		memcpy(data + 4 * K, pattern(0, 200), 200);
		memcpy(data + IMAGE - 100, pattern(version, 100), 100);
	}

	return data;
}

const char *digest_of(const void *data, size_t len)
{
	uint8_t digest[SHA256_DIGEST_SIZE];
	struct sha256_ctx sha256;
	const char *hex = "";

	sha256_init(&sha256);
	sha256_update(&sha256, len, data);
#if NETTLE_VERSION_MAJOR < 4
	sha256_digest(&sha256, sizeof(digest), digest);
#else
	sha256_digest(&sha256, digest);
#endif
	EACH(byte, digest)
		hex = text("%s%02x", hex, *byte);

	return hex;
}

/* Another chip in the same station, which keeps its files and its journals. */
void replace_chip(const char *spec)
{
	chips_remove();
	part = find_part(part->name);
	station.chip = chip_new("shrunk=1 fill=0 %s", spec);
	station.chip->one_time = -1;
	knob(station.chip, "time_percent", 1);
	memset(station.weak, 0, sizeof(station.weak));
}

/* A blank chip of 512 KiB; the images v1, v2 and v3; a password, a wrong one and a master key. */
struct chip *new_station(const char *spec)
{
	go_home();
	station = (struct station){ .erase_size = 4 * K };
	replace_chip(spec);
	for (uint32_t version = 1; version <= 3; version++)
		put_file(text("v%u", version), image(version), IMAGE);
	put_text("pw", "0123456789abcdef\n");
	put_text("wrong", "0123456789abcdee\n");
	put_text("key", "000102030405060708090a0b0c0d0e0f\r\n");

	return station.chip;
}

/* The image, and blank cells for the rest of 64 KiB. */
bool has_image(uint32_t addr, uint32_t version)
{
	return holds(station.chip, addr, image(version), IMAGE) &&
	       blank(station.chip, addr + IMAGE, 64 * K - IMAGE);
}

bool has_spb(uint32_t addr)
{
	return strchr("sb", lock_at(station.chip, addr));
}

bool is_sealed(void)
{
	const struct sim_chip *sim = &station.chip->sim;

	return sim_lock_bit_burnt(sim, SIM_LR_PASSWORD | SIM_LR_LOCKDOWN);
}

long writes(void)
{
	const struct sim_counts *counts = &station.chip->sim.counts;

	return counts->array_writes + counts->register_writes + counts->one_time_writes;
}

/* One file of each format, as version 1 wrote it. */
const char *kept_files(void)
{
	return KEPT;
}

const char *for_good(void)
{
	return text("--irreversible=%s", station.chip->core.part->name);
}

/* The output must have @piece, which is JSON without white space and with ' for ". */
void has_json(const char *piece)
{
	char *dense = keep(strdup(said)), *to = dense;

	for (const char *from = said; *from; from++)
		if (*from != ' ' && *from != '\n')
			*to++ = *from == '"' ? '\'' : *from;
	*to = '\0';
	HAS(dense, piece);
}
