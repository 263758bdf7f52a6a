/* A PLC in C: a key switch lets the operator jog out of the workspace. It works on the
 * real-time and on the stepped clock.
 *
 *     gcc -Wall -Wextra -o key_switch scripts/clients/key_switch.c
 *     hlisim run &
 *     ./key_switch "$PWD/examples/key-switch/areas.nc"
 */
#include "hli_client.h"

#define UNITS_PER_MM 1e4 /* the interface counts in 0.1 µm */

enum {
    AXIS_NUMBER = 1,        /* the logical number of X */
    KEY_NUMBER = 1,         /* the logical number of the jog key */
    SPEED_UM_PER_S = 40000, /* of the jog */
    NEAR_BOUNDARY_MM = 39,  /* the workspace ends at X40 */
    TIMEOUT_CYCLES = 20000, /* for each wait */
};

/* The PLC writes to the live channel, and reads from the last snapshot. */
static hli_client cnc;
static HIGH_LEVEL_INTERFACE_CH *live;
static HIGH_LEVEL_INTERFACE_CH *seen;
static STATE_LR *seen_x_axis;

/* The setpoint of X, in mm. */
static double x_position(void) { return seen_x_axis->active_position_acs_r / UNITS_PER_MM; }

static bool is_area_violated(void) { return seen->bahn_state.area_mon_violation_detected_r; }

static void give_up(void) {
    hli_detach(&cnc);
    exit(1);
}

/* Lets one cycle pass and takes a snapshot. It gives up after an error of the CNC, or after the cycle `deadline`. */
static void next_cycle(uint64_t deadline, const char *awaited) {
    if (hli_is_stepped(&cnc)) {
        hli_step(&cnc, 1);
    } else {
        hli_wait_for_cycle(&cnc, HLI_GET(cnc.live->cycle) + 1);
    }
    hli_snapshot(&cnc);

    if (seen->head.error_r) {
        fprintf(stderr, "error: the CNC reports %u\n", seen->mc_error.satz_r.kopf.error_id);
        give_up();
    }
    if (cnc.copy->cycle > deadline) {
        fprintf(stderr, "error: timed out waiting for %s\n", awaited);
        give_up();
    }
}

/* Lets cycles pass, at least one, until `condition` holds. */
#define AWAIT(condition)                                      \
    do {                                                      \
        uint64_t deadline = cnc.copy->cycle + TIMEOUT_CYCLES; \
        do {                                                  \
            next_cycle(deadline, #condition);                 \
        } while (!(condition));                               \
    } while (0)

/* Sends a unit's command, and waits until the CNC has taken it. */
#define SEND(unit)                              \
    do {                                        \
        HLI_SEND(live->unit);                   \
        AWAIT(!seen->unit.command_semaphor_rw); \
    } while (0)

/* Takes the channel to the active state of a mode. `parameter` names the program, if the mode needs one. */
static void start_mode(uint32_t mode, const char *parameter) {
    HLI_PROC_TRANS_TO_MODE_STATE command = {.to_mode = mode, .to_state = HLI_IMCM_PROCESS_ACTIVE};
    snprintf(command.parameter, sizeof command.parameter, "%s", parameter);

    live->channel_mc_control.mode_and_state.command_w = command;
    SEND(channel_mc_control.mode_and_state);
}

/* Enters manual mode, and links X to the key for continuous jog, which the vendor calls "tip". */
static void prepare_jog(void) {
    start_mode(HLI_IMCM_MANUAL_MODE, "");
    /* The CNC refuses the link until manual mode has released the axis. */
    AWAIT(seen->bahn_state.coord_r[0].hb_display_r.state != 0);

    /* A speed counts only from the next activation, so it is sent first. */
    live->hb_mc_control.tip_parameter.command_w =
        (HLI_HB_TIP_PARAMETER){.log_achs_nr = AXIS_NUMBER, .speed = SPEED_UM_PER_S};
    SEND(hb_mc_control.tip_parameter);

    live->hb_mc_control.activation.command_w = (HLI_HB_ACTIVATION){
        .log_achs_nr = AXIS_NUMBER, .control_element = KEY_NUMBER, .operation_mode = HLI_MANM_TIP};
    SEND(hb_mc_control.activation);
}

/* Presses the jog key in a direction HLI_KEY_DIR_*. It stays pressed until the next such command. */
static void press_key(int16_t direction) {
    live->hb_mc_control.key[0].command_w = (HLI_HB_KEY){.log_key_nr = KEY_NUMBER, .direction = direction};
    SEND(hb_mc_control.key[0]);
}

/* Lets go of the jog key, and waits until the axis rests. */
static void release_key(void) {
    press_key(HLI_KEY_DIR_NONE);
    AWAIT(seen->bahn_state.axes_in_position_r && !seen_x_axis->is_moving_r);
}

static void report(const char *event) {
    printf("%s: X %.3f, flag %s\n", event, x_position(), is_area_violated() ? "TRUE" : "FALSE");
}

/* Jogs against the workspace's boundary, turns the key switch, and jogs out and back in. */
static void tell_story(const char *program) {
    MC_CONTROL_BOOL_UNIT *key_switch = &live->bahn_mc_control.suppress_area_mon_manual_mode;

    /* Until this is set, the CNC ignores all that the PLC commands. */
    HLI_SET(live->head.plc_present_w, 1);

    start_mode(HLI_IMCM_AUTOMATIC_MODE, program);
    AWAIT(seen->channel_mc_control.mode_and_state.state_r.state == HLI_IMCM_PROCESS_SELECTED);
    report("areas defined");

    prepare_jog();
    press_key(HLI_KEY_DIR_POS);
    AWAIT(x_position() > NEAR_BOUNDARY_MM && !seen_x_axis->is_moving_r);
    release_key();
    report("stopped at the boundary");

    HLI_SET(key_switch->command_w, 1);
    HLI_SET(key_switch->enable_w, 1);
    AWAIT(seen->bahn_mc_control.suppress_area_mon_manual_mode.state_r);
    report("key turned");

    press_key(HLI_KEY_DIR_POS);
    AWAIT(is_area_violated());
    report("outside");

    press_key(HLI_KEY_DIR_NEG);
    AWAIT(!is_area_violated());
    report("back inside");

    release_key();
    HLI_SET(key_switch->command_w, 0);
}

int main(int argc, char **argv) {
    if (argc != 2) {
        fprintf(stderr, "usage: %s PROGRAM, which activates a workspace that ends at X40\n", argv[0]);
        return 2;
    }

    cnc = hli_attach(NULL);
    hli_snapshot(&cnc);
    live = hli_channel(cnc.live, 0);
    seen = hli_channel(cnc.copy, 0);
    seen_x_axis = &hli_axis(cnc.copy, 0)->lr_state;

    tell_story(argv[1]);
    hli_detach(&cnc);
    return 0;
}
