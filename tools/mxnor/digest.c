// SPDX-License-Identifier: GPL-2.0
/* The SHA-256 of an image, from the sha256sum of coreutils or BusyBox. */

#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "image.h"

/* It is fed the bytes that were read, since the file may have changed, or be a pipe. */
bool image_sha256(const struct image *image, char digits[SHA256_DIGITS + 1])
{
	sighandler_t before;
	int in[2], out[2];
	pid_t child;
	bool ok;

	if (pipe2(in, O_CLOEXEC) || pipe2(out, O_CLOEXEC))
		return false;

	child = fork();
	if (!child) {
		dup2(in[0], STDIN_FILENO);
		dup2(out[1], STDOUT_FILENO);
		execlp("sha256sum", "sha256sum", NULL);
		_exit(1);
	}
	close(in[0]);
	close(out[1]);

	before = signal(SIGPIPE, SIG_IGN);
	ok = write(in[1], image->data, image->length) == (ssize_t)image->length;
	close(in[1]);
	signal(SIGPIPE, before);

	memset(digits, 0, SHA256_DIGITS + 1);
	ok &= read(out[0], digits, SHA256_DIGITS) == SHA256_DIGITS;
	if (child > 0)
		waitpid(child, NULL, 0);
	close(out[0]);

	return ok && strspn(digits, "0123456789abcdef") == SHA256_DIGITS;
}
