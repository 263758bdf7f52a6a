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

/* Hands the filled `command_w` of a unit with a semaphore to the CNC. */
#define HLI_SEND(unit) (HLI_SET((unit).enable_w, 1), HLI_SET((unit).command_semaphor_rw, 1))

/* How long a wait spins before it sleeps. An engine on another core answers well within it. */
#define HLI_SPIN_SECONDS 20e-6

/* An engine that makes no progress for this long is reported as unresponsive. */
#define HLI_TIMEOUT_SECONDS 5.0
#define HLI_PATIENCE_SECONDS HLI_TIMEOUT_SECONDS /* another name, which programs may use */

enum {
    HLISIM_STATE_STOPPED = 2,           /* the header's `state` after the engine has ended in good order */
    HLISIM_CLOCK_STEPPED = 3,           /* the header's `clock` under `hlisim run --clock stepped` */
    HLISIM_ENGINE_BYTE = 0,             /* the byte of the file that a living engine keeps locked */
    HLISIM_START_POLL_US = 1000,        /* between two looks at the header of an engine that starts */
    HLISIM_LIVENESS_POLL_NS = 50000000, /* the longest sleep, because a dead engine wakes nobody */
};

/* A connection to one instance. Get it from hli_attach, and end it with hli_detach. */
typedef struct {
    const char *name;     /* of the instance */
    int file;             /* the segment's file, which holds this client's lock */
    HLISIM_HEADER *live;  /* the mapped segment */
    HLISIM_HEADER *copy;  /* the last snapshot */
    uint32_t stepper_pid; /* this process's ID once it has stepped the engine, and 0 before */
} hli_client;

/* gpCh[index]^ in `image`, which is a client's `live` or `copy`. */
static inline HIGH_LEVEL_INTERFACE_CH *hli_channel(HLISIM_HEADER *image, unsigned index) {
    assert(index < image->channel_count);
    return (HIGH_LEVEL_INTERFACE_CH *)((char *)image + image->channels_offset) + index;
}

/* gpAx[index]^ in `image`. */
static inline HIGH_LEVEL_INTERFACE_AX *hli_axis(HLISIM_HEADER *image, unsigned index) {
    assert(index < image->axis_count);
    return (HIGH_LEVEL_INTERFACE_AX *)((char *)image + image->axes_offset) + index;
}

/* Prints an error about the instance, and ends the process. */
static inline void hli_fail(const hli_client *client, const char *cause) {
    fprintf(stderr, "error: instance '%s': %s\n", client->name, cause);
    exit(2);
}

/* The time in seconds on a clock that never jumps. Only differences mean anything. */
static inline double hli_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

/* Gives fcntl a lock command for one byte of the file, and returns the lock type that it answers with. */
static inline short hli_lock(const hli_client *client, int command, short type, off_t byte) {
    struct flock lock = {.l_type = type, .l_whence = SEEK_SET, .l_start = byte, .l_len = 1};
    if (fcntl(client->file, command, &lock) != 0) hli_fail(client, strerror(errno));
    return lock.l_type;
}

/* Whether the engine holds its lock. The kernel drops that when the engine ends, however it ends. */
static inline bool hli_engine_lives(const hli_client *client) {
    return hli_lock(client, F_OFD_GETLK, F_WRLCK, HLISIM_ENGINE_BYTE) != F_UNLCK;
}

/* Fails if the engine has stopped or died. */
static inline void hli_check_alive(const hli_client *client) {
    /* The lock is asked for first, so that an engine that stops just now is not taken for dead. */
    bool holds_lock = hli_engine_lives(client);
    if (HLI_GET(client->live->state) == HLISIM_STATE_STOPPED) hli_fail(client, "the engine has stopped");
    if (!holds_lock) hli_fail(client, "the engine has died");
}

/* A checked copy of the header, for hli_attach. It waits for an engine that is still starting.
 * It reads the file, because touching a mapping past the file's end would crash the process. */
static inline HLISIM_HEADER hlisim_read_header(const hli_client *client) {
    HLISIM_HEADER header = {0};
    double start = hli_seconds();
    while (true) {
        if (pread(client->file, &header, sizeof header, 0) < 0) hli_fail(client, strerror(errno));

        /* The engine stores `magic` last. */
        bool is_starting = header.magic == 0 && hli_engine_lives(client);
        if (!is_starting || hli_seconds() - start > HLI_TIMEOUT_SECONDS) break;
        usleep(HLISIM_START_POLL_US);
    }

    if (header.magic != HLISIM_MAGIC) hli_fail(client, "this is not a finished hlisim segment");
    if (header.layout_version != HLISIM_LAYOUT_VERSION) hli_fail(client, "it has another segment layout");

    struct stat status;
    if (fstat(client->file, &status) != 0 || status.st_size < (off_t)sizeof header || status.st_size < header.size) {
        hli_fail(client, "the segment is truncated");
    }
    return header;
}

/* Attaches to the instance `name`; with NULL to HLISIM_NAME, or else to "hlisim". */
static inline hli_client hli_attach(const char *name) {
    if (!name) name = getenv("HLISIM_NAME");
    if (!name) name = "hlisim";
    hli_client client = {.name = name};

    char path[PATH_MAX];
    snprintf(path, sizeof path, "/dev/shm/hlisim.%s", name);
    client.file = open(path, O_RDWR | O_CLOEXEC);
    if (client.file < 0) hli_fail(&client, errno == ENOENT ? "it is not running" : strerror(errno));

    HLISIM_HEADER header = hlisim_read_header(&client);
    client.live = mmap(NULL, header.size, PROT_READ | PROT_WRITE, MAP_SHARED, client.file, 0);
    client.copy = malloc(header.snapshot_size);
    if (client.live == MAP_FAILED || !client.copy) hli_fail(&client, strerror(errno));

    hli_check_alive(&client);
    return client;
}

/* Ends the connection. Without this, the engine reports a client that has stepped it as dead. */
static inline void hli_detach(hli_client *client) {
    /* Takes this process's ID out of the header, unless another stepper's has replaced it. */
    __atomic_compare_exchange_n(&client->live->stepper_pid, &client->stepper_pid, 0, false, __ATOMIC_SEQ_CST,
                                __ATOMIC_RELAXED);

    munmap(client->live, client->live->size);
    free(client->copy);
    close(client->file);
}

/* Fills `client->copy` with the interface as it stood between two cycles. */
static inline void hli_snapshot(hli_client *client) {
    HLISIM_HEADER *live = client->live;
    double start = hli_seconds();
    while (hli_seconds() - start < HLI_TIMEOUT_SECONDS) {
        /* `sequence` is odd while the engine writes, and grows with each cycle. */
        uint64_t sequence = HLI_GET(live->sequence);
        memcpy(client->copy, live, live->snapshot_size);
        __atomic_thread_fence(__ATOMIC_ACQUIRE);
        bool is_whole = sequence % 2 == 0 && HLI_GET(live->sequence) == sequence;

        hli_check_alive(client);
        if (is_whole) return;
        sched_yield();
    }
    hli_fail(client, "the engine does not respond");
}

/* Sleeps until the engine has news, unless it has finished `cycle` already. For hli_wait_for_cycle. */
static inline void hlisim_sleep(HLISIM_HEADER *live, uint64_t cycle) {
    /* A token of its own, so that no other client can undo a wake-up that is meant for this one. */
    uint32_t token = (uint32_t)syscall(SYS_gettid);
    HLI_SET(live->clients_asleep, token);

    /* After the fence, either this client sees the new cycle or the engine sees the token. */
    __atomic_thread_fence(__ATOMIC_SEQ_CST);
    if (HLI_GET(live->cycle) < cycle) {
        struct timespec timeout = {.tv_nsec = HLISIM_LIVENESS_POLL_NS};
        syscall(SYS_futex, &live->clients_asleep, FUTEX_WAIT, token, &timeout);
    }
}

/* Waits until the engine has finished `cycle`: spins briefly, then sleeps. */
static inline void hli_wait_for_cycle(hli_client *client, uint64_t cycle) {
    HLISIM_HEADER *live = client->live;
    uint64_t last_cycle = HLI_GET(live->cycle);
    double start = hli_seconds();
    double last_progress = start;

    while (HLI_GET(live->cycle) < cycle) {
        if (hli_seconds() - start < HLI_SPIN_SECONDS) continue;
        hlisim_sleep(live, cycle);

        /* An engine that has just stopped may have reached the cycle before it did. */
        if (!hli_engine_lives(client) && HLI_GET(live->cycle) < cycle) hli_check_alive(client);

        if (HLI_GET(live->cycle) != last_cycle) {
            last_cycle = HLI_GET(live->cycle);
            last_progress = hli_seconds();
        }
        if (hli_seconds() - last_progress > HLI_TIMEOUT_SECONDS) hli_fail(client, "the engine does not respond");
    }
}

/* Whether the engine runs only the cycles that hli_step asks for. */
static inline bool hli_is_stepped(const hli_client *client) { return client->live->clock == HLISIM_CLOCK_STEPPED; }

/* Advances an instance on the stepped clock, and returns the cycle reached. */
static inline uint64_t hli_step(hli_client *client, uint32_t cycles) {
    HLISIM_HEADER *live = client->live;
    if (!hli_is_stepped(client)) hli_fail(client, "it runs by itself; use `hlisim run --clock stepped`");

    /* The lock ends with this process. By it the engine notices a stepper's death, and drops its cycles. */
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

#endif
