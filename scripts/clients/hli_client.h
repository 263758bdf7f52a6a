/* A small C client of a running hlisim instance, for gcc or clang on Linux. Include it first.
 * docs/segment.md describes the protocols. Any failure ends the process with status 2. */
#ifndef HLISIM_HLI_CLIENT_H
#define HLISIM_HLI_CLIENT_H

#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <linux/futex.h>
#include <sched.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

#include "../../plc_structs/hli.h"

/* The engine uses the live structs at any moment: go through these, one member at a time. */
#define HLI_GET(member) __atomic_load_n(&(member), __ATOMIC_ACQUIRE)
#define HLI_SET(member, value) __atomic_store_n(&(member), (value), __ATOMIC_RELEASE)

#define HLI_SPIN_SECONDS 20e-6
#define HLI_PATIENCE_SECONDS 5.0

typedef struct {
    const char *name;
    int file;
    HLISIM_HEADER *live; /* the mapped segment */
    HLISIM_HEADER *copy; /* the last snapshot */
    uint32_t stepper_pid;
} hli_client;

/* `image` is a client's `live` or `copy`. */
static inline HIGH_LEVEL_INTERFACE_CH *hli_channel(HLISIM_HEADER *image, unsigned index) {
    assert(index < image->channel_count);
    return (HIGH_LEVEL_INTERFACE_CH *)((char *)image + image->channels_offset) + index;
}

static inline HIGH_LEVEL_INTERFACE_AX *hli_axis(HLISIM_HEADER *image, unsigned index) {
    assert(index < image->axis_count);
    return (HIGH_LEVEL_INTERFACE_AX *)((char *)image + image->axes_offset) + index;
}

static inline void hli_fail(const hli_client *client, const char *cause) {
    fprintf(stderr, "error: instance '%s': %s\n", client->name, cause);
    exit(2);
}

static inline double hli_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static inline short hli_lock(const hli_client *client, int command, short type, off_t byte) {
    struct flock lock = {.l_type = type, .l_whence = SEEK_SET, .l_start = byte, .l_len = 1};
    if (fcntl(client->file, command, &lock) != 0) hli_fail(client, strerror(errno));
    return lock.l_type;
}

static inline bool hli_engine_lives(const hli_client *client) {
    return hli_lock(client, F_OFD_GETLK, F_WRLCK, 0) != F_UNLCK;
}

static inline void hli_check_alive(const hli_client *client) {
    bool lives = hli_engine_lives(client);
    if (HLI_GET(client->live->state) == 2) hli_fail(client, "the engine has stopped");
    if (!lives) hli_fail(client, "the engine has died");
}

/* Attaches to the instance `name`; with NULL to HLISIM_NAME, or else to "hlisim". */
static inline hli_client hli_attach(const char *name) {
    if (!name) name = getenv("HLISIM_NAME");
    hli_client client = {.name = name ? name : "hlisim"};
    char path[PATH_MAX];
    snprintf(path, sizeof path, "/dev/shm/hlisim.%s", client.name);
    client.file = open(path, O_RDWR | O_CLOEXEC);
    if (client.file < 0) hli_fail(&client, errno == ENOENT ? "it is not running" : strerror(errno));

    /* Read before mapping: touching a mapping past the file's end is a crash. */
    HLISIM_HEADER header = {0};
    struct stat status;
    for (double start = hli_seconds();; usleep(1000)) {
        if (pread(client.file, &header, sizeof header, 0) < 0) hli_fail(&client, strerror(errno));
        if (header.magic || !hli_engine_lives(&client) || hli_seconds() - start > HLI_PATIENCE_SECONDS) break;
    }
    if (header.magic != HLISIM_MAGIC) hli_fail(&client, "this is not a finished hlisim segment");
    if (header.layout_version != HLISIM_LAYOUT_VERSION) hli_fail(&client, "it has another segment layout");
    if (fstat(client.file, &status) != 0 || status.st_size < (off_t)sizeof header || status.st_size < header.size)
        hli_fail(&client, "the segment is truncated");

    client.live = mmap(NULL, header.size, PROT_READ | PROT_WRITE, MAP_SHARED, client.file, 0);
    client.copy = malloc(header.snapshot_size);
    if (client.live == MAP_FAILED || !client.copy) hli_fail(&client, strerror(errno));
    hli_check_alive(&client);
    return client;
}

/* Takes leave, so that the engine does not report a stepper's death. */
static inline void hli_detach(hli_client *client) {
    __atomic_compare_exchange_n(&client->live->stepper_pid, &client->stepper_pid, 0, false, __ATOMIC_SEQ_CST,
                                __ATOMIC_RELAXED);
    munmap(client->live, client->live->size);
    free(client->copy);
    close(client->file);
}

/* Fills `client->copy` with the interface as it stood between two cycles. */
static inline void hli_snapshot(hli_client *client) {
    for (double start = hli_seconds(); hli_seconds() - start < HLI_PATIENCE_SECONDS; sched_yield()) {
        uint64_t before = HLI_GET(client->live->sequence);
        memcpy(client->copy, client->live, client->live->snapshot_size);
        __atomic_thread_fence(__ATOMIC_ACQUIRE);
        bool whole = before % 2 == 0 && HLI_GET(client->live->sequence) == before;
        hli_check_alive(client);
        if (whole) return;
    }
    hli_fail(client, "the engine does not respond");
}

/* Waits until the engine has finished `cycle`: spins briefly, then sleeps. */
static inline void hli_wait_for_cycle(hli_client *client, uint64_t cycle) {
    HLISIM_HEADER *live = client->live;
    uint64_t seen = HLI_GET(live->cycle);
    double start = hli_seconds(), last_sign = start;
    while (HLI_GET(live->cycle) < cycle) {
        if (hli_seconds() - start < HLI_SPIN_SECONDS) continue;
        struct timespec nap = {.tv_nsec = 50000000};
        /* A token of its own, so that no other client can undo a wake-up that is meant for this one. */
        uint32_t token = (uint32_t)syscall(SYS_gettid);
        HLI_SET(live->clients_asleep, token);
        __atomic_thread_fence(__ATOMIC_SEQ_CST);
        if (HLI_GET(live->cycle) < cycle) syscall(SYS_futex, &live->clients_asleep, FUTEX_WAIT, token, &nap);
        if (!hli_engine_lives(client) && HLI_GET(live->cycle) < cycle) hli_check_alive(client);
        if (HLI_GET(live->cycle) != seen) {
            seen = HLI_GET(live->cycle);
            last_sign = hli_seconds();
        }
        if (hli_seconds() - last_sign > HLI_PATIENCE_SECONDS) hli_fail(client, "the engine does not respond");
    }
}

static inline bool hli_is_stepped(const hli_client *client) { return client->live->clock == 3; }

/* Advances an instance on the stepped clock, and returns the cycle reached. */
static inline uint64_t hli_step(hli_client *client, uint32_t cycles) {
    HLISIM_HEADER *live = client->live;
    if (!hli_is_stepped(client)) hli_fail(client, "it runs by itself; use `hlisim run --clock stepped`");
    if (!client->stepper_pid) {
        hli_lock(client, F_OFD_SETLK, F_RDLCK, offsetof(HLISIM_HEADER, stepper_pid));
        client->stepper_pid = (uint32_t)getpid();
    }
    HLI_SET(live->stepper_pid, client->stepper_pid);
    uint64_t target = __atomic_add_fetch(&live->step_target, cycles, __ATOMIC_SEQ_CST);
    if (__atomic_load_n(&live->engine_asleep, __ATOMIC_SEQ_CST)) {
        HLI_SET(live->engine_asleep, 0);
        syscall(SYS_futex, &live->engine_asleep, FUTEX_WAKE, 1);
    }
    hli_wait_for_cycle(client, target);
    return target;
}

/* Hands the filled `command_w` of a unit with a semaphore to the CNC. */
#define HLI_SEND(unit) (HLI_SET((unit).enable_w, 1), HLI_SET((unit).command_semaphor_rw, 1))

#endif
