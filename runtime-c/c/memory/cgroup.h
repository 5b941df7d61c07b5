/* The memory limit that control groups put on this process. */
#pragma once

#include <stddef.h>

/* The least limit of its group and of all that enclose it, in bytes, or SIZE_MAX. The system's files are looked for
 * under `root`, which is empty but in tests. */
size_t flc_cgroup_limit(const char *root);
