/* Preloaded, this makes a local disk behave as a cluster's file systems do.
 *
 * With NO_LOCKS set, flock fails. With NODE_LOCKS set, it succeeds at once, as
 * it does for a process on another node. A folder named "far" is another disk.
 * With SHOW_ORDER set, each rename and each sync is told on standard error.
 */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int flock(int file, int operation) {
    if (getenv("NO_LOCKS")) {
        errno = ENOLCK;
        return -1;
    }
    if (getenv("NODE_LOCKS")) return 0;
    int (*real)(int, int) = dlsym(RTLD_NEXT, "flock");
    return real(file, operation);
}

static int is_far(const char *path) {
    char copy[PATH_MAX], directory[PATH_MAX];
    snprintf(copy, sizeof copy, "%s", path);
    return realpath(dirname(copy), directory) && strstr(directory, "/far");
}

int rename(const char *from, const char *to) {
    if (is_far(from) != is_far(to)) {
        errno = EXDEV;
        return -1;
    }
    if (getenv("SHOW_ORDER")) dprintf(2, "rename %s\n", to);
    int (*real)(const char *, const char *) = dlsym(RTLD_NEXT, "rename");
    return real(from, to);
}

int fsync(int file) {
    char link[64], path[PATH_MAX];
    snprintf(link, sizeof link, "/proc/self/fd/%d", file);
    if (getenv("SHOW_ORDER") && realpath(link, path)) dprintf(2, "sync %s\n", basename(path));
    int (*real)(int) = dlsym(RTLD_NEXT, "fsync");
    return real(file);
}
