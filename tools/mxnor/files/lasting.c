// SPDX-License-Identifier: GPL-2.0
/* Will a file in a directory still be there after a power cut? */

#include <linux/magic.h>
#include <mntent.h>
#include <sys/sysmacros.h>
#include <sys/vfs.h>

#include "files.h"

/* An overlay on an overlay is as deep as the kernel lets file systems stack. */
#define STACK_MAX	2

/* Where the overlay that holds @dir keeps its changes; NULL if that cannot be found. */
static const char *upper_directory(const char *dir)
{
	FILE *mounts = setmntent("/proc/self/mounts", "re");
	const char *upper = NULL, *option;
	char path[PATH_MAX] = "";
	struct mntent *mount;
	size_t longest = 0;

	if (!mounts)
		return NULL;

	/* The last of the longest mount points above @dir is the one that shows. */
	while ((*path || realpath(dir, path)) && (mount = getmntent(mounts))) {
		size_t length = strcmp(mount->mnt_dir, "/") ? strlen(mount->mnt_dir) : 0;

		if (length < longest || strncmp(path, mount->mnt_dir, length) ||
		    (path[length] && path[length] != '/'))
			continue;
		longest = length;
		option = strstr(mount->mnt_opts, "upperdir=");
		option = option ? option + strlen("upperdir=") : NULL;
		upper = option ? format_text("%.*s", (int)strcspn(option, ","), option) : NULL;
	}
	endmntent(mounts);

	return upper;
}

static bool is_on_ram_disk(const char *dir)
{
	char device[PATH_MAX];
	struct stat status;

	return !stat(dir, &status) &&
	       realpath(format_text("/sys/dev/block/%u:%u", major(status.st_dev),
				    minor(status.st_dev)), device) &&
	       (strstr(device, "/block/zram") || strstr(device, "/block/ram"));
}

/* NULL if it does last. OpenWrt's root is an overlay on flash, and Yocto's may be one on RAM. */
const char *why_directory_does_not_last(const char *dir)
{
	const char *store = dir;
	struct statfs fs;

	for (int depth = 0; depth <= STACK_MAX && store && !statfs(store, &fs); depth++) {
		if ((u32)fs.f_type == TMPFS_MAGIC || (u32)fs.f_type == RAMFS_MAGIC ||
		    is_on_ram_disk(store))
			return format_text("%s is in RAM", dir);
		if ((u32)fs.f_type != OVERLAYFS_SUPER_MAGIC)
			return NULL;
		store = upper_directory(store);
	}

	return format_text("%s is on an overlay that may be in RAM", dir);
}
