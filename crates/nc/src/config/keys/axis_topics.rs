//! The topics of the keys in `axis.tsv`, `manual.tsv`, `offsets.tsv` and `variables.tsv`.
//!
//! A function that hlisim lacks is a caveat at the key that switches it on. The keys that only tune it
//! are harmless as long as it is off, and add nothing once it is on.
//!
//! The default of P-AXIS-00734 and P-AXIS-00499 is what hlisim does, which the HLI manual (2.3.8) describes.

use super::setting::{Setting, is_one_of};
use super::topic::Topic;
use crate::config::parameters::parse_number;

/// The values of `getriebe[i].slep_ueberw_typ` (P-AXIS-00172) that switch lag monitoring on.
const LAG_MONITORING_TYPES: &str = "1|2|3|4";

/// Each topic under its tag.
#[rustfmt::skip]
pub const TOPICS: &[Topic] = &[
    // Keys that cannot change a result
    Topic::new("drive", "It adapts the controller to a drive, an encoder or a bus. Every drive is simulated."),
    Topic::new("simulated-drive", "It shapes the controller's model of a drive. hlisim has its own model."),
    Topic::new("obsolete", "Older lists hold it, and the controller no longer uses it."),
    Topic::new("list-update", "It concerns changing a list while the controller runs, which hlisim does not do."),
    Topic::new("spindle", "It acts on spindles and single axes only, and those stand still."),
    Topic::new("refused", "It serves an NC function that hlisim refuses."),
    Topic::new("feedforward", "It tunes the feedforward of acceleration and jerk, or the timing of its output."),
    Topic::new("lag-suppression", "It suppresses an error of lag monitoring, which hlisim does not raise."),
    Topic::new("error-filter", "It adds a real drive's diagnosis to a message."),
    Topic::new("variable-access", "It concerns the HMI's objects or the exported declarations, not the values."),
    Topic::new("variable-check", "It has the controller check the layout of the variables at start-up."),
    Topic::new("plcopen-tuning", "It tunes the PLCopen blocks, which are not modelled."),
    Topic::new("gantry-tuning", "It tunes a gantry, which kenngr.gantry_ax_nr (P-AXIS-00070) sets up."),
    Topic::new("coupling-tuning", "It tunes a coupling, which kenngr.multi_link[i].lead_axis (P-AXIS-00383) sets up."),
    Topic::new("compensation-tuning", "It tunes a compensation that another key switches on."),
    Topic::new("controller-tuning", "It tunes a part of the position controller that another key switches on."),
    Topic::new("filter-tuning", "It tunes a filter that another key switches on."),
    Topic::new("axis-transformation-tuning", "It belongs to an axis transformation that another key switches on."),
    Topic::new("dynamic-weighting-tuning", "It tunes what dynamic_weighting.enable (P-AXIS-00431) switches on."),

    // How axes depend on each other. These act on axes outside the channels too.
    Topic::new("clone", "The controller copies the other axis's parameters. Write them into this list.")
        .also_outside_channels(),
    Topic::new("link", "The controller lets several axes share one drive. hlisim gives each its own.")
        .also_outside_channels(),
    Topic::new("gantry", "On the controller the axis follows its gantry master. In hlisim it does not.")
        .also_outside_channels(),
    Topic::new("coupling", "On the controller the axis follows its lead axes. In hlisim it does not.")
        .also_outside_channels(),
    Topic::new("plcopen", "PLCopen blocks move the axis on the controller, and not in hlisim.")
        .also_outside_channels(),
    Topic::new("collision", "The controller stops two axes that come too close. hlisim does not."),
    Topic::new("collision-tuning", "It tunes the monitoring of axis collisions, which hlisim lacks.")
        .only_if(|setting| setting.is_on("kenngr.coll_check_ax_nr")),
    Topic::new("corner-blocks", "Under G41 and G42, the controller moves this axis along with the blocks that it \
        inserts at a corner. hlisim does not."),
    Topic::new("axis-transformation", "The controller transforms between axis and drive. hlisim does not."),

    // Speeds and accelerations
    Topic::new("jerk", "Jerk is not limited. The caveat stands at prog_start.slope.profile (P-CHAN-00071).")
        .only_if(|_| false),
    Topic::new("second-stage", "hlisim takes the lower of the two stages at every speed. If they differ, the \
        caveat stands at their accelerations.")
        .only_if(|_| false),
    Topic::new("deceleration", "With the step profile, hlisim brakes as it accelerates.")
        .only_if(differs_from_acceleration),
    Topic::new("weighting", "It caps the accelerations that G130 and G131 ask for on the controller."),
    Topic::new("dynamic-weighting", "The controller slows short rapid moves down. hlisim does not."),
    Topic::new("reduced-speed", "It acts through a control unit that is not modelled. Enabling that unit gives \
        the caveat.")
        .only_if(|_| false),
    Topic::new("filter", "The controller filters the setpoint, which delays it and rounds corners. hlisim does not.")
        .only_if(|setting| setting.is_on("filter[].enable") && setting.is_on("filter[].order")),
    Topic::new("fir-filter", "The controller smooths the setpoint, which delays it. hlisim does not."),

    // Monitoring
    Topic::new("lag", "The controller stops an axis that lags too far (70020). hlisim does not.")
        .only_if(monitors_lag),
    Topic::new("lag-tuning", "It tunes lag monitoring, and hlisim monitors no lag at all.").only_if(monitors_lag),
    Topic::new("speed-monitor", "The controller stops an axis that is too fast or lacks its enable. hlisim does not."),
    Topic::new("speed-monitor-tuning", "It sets the bound of speed monitoring, which hlisim lacks.")
        .only_if(|setting| setting.is_on("kenngr.enable_speed_monitoring")),
    Topic::new("dynamic-monitor", "The controller reports setpoints beyond this tolerance. hlisim does not."),
    Topic::new("rapid-window", "Rapid moves end in the window of getriebe[i].window (P-AXIS-00236)."),

    // The position controller and the drive's states
    Topic::new("controller", "hlisim's position controller has only a fixed gain, so the lag differs."),
    Topic::new("compensation", "The controller corrects the drive's position, and shows or demands that. hlisim \
        does not."),
    Topic::new("backlash", "The controller adds the backlash at each reversal. hlisim does not.")
        .only_if(|setting| setting.list.keys().any(|key| key.ends_with("].lose") && setting.is_on(key))),
    Topic::new("backlash-tuning", "It tunes the compensation of backlash, which hlisim lacks.")
        .only_if(|setting| setting.is_on("lr_param.anwahl_losekomp")),
    Topic::new("tracking", "When tracking ends in a job, hlisim returns the axis in one step, and gives 70091 beyond 1 mm."),
    Topic::new("automatic-tracking", "On the controller the setpoint does not follow a drive that is switched off. \
        In hlisim it does.")
        .only_if(|setting| is_one_of(setting.value_of("kenngr.antr_typ"), "3|PROFIDRIVE")),
    Topic::new("drive-enable", "The controller checks and removes the lag when a drive is enabled. hlisim does not."),
    Topic::new("drive-disable", "The controller may disable the drive after an error. hlisim never does."),
    Topic::new("start-position", "Every axis starts at 0."),
    Topic::new("start-position-value", "Every axis starts at 0.")
        .only_if(|setting| setting.is_on("antr.simu.use_initial_position")),
    Topic::new("encoder-offset", "The controller's simulated drive starts at this offset. In hlisim it starts at 0.")
        .only_if(|setting| setting.is_on("kenngr.abs_pos_gueltig") && has_simulated_drive(setting)),
    Topic::new("open-loop", "hlisim always closes the position loop."),
    Topic::new("additive", "It decides whether the axis catches up when add_cmd_values is enabled again."),
    Topic::new("additive-filter", "The controller smooths add_cmd_values. hlisim applies them at once."),

    // What the PLC is shown
    Topic::new("display-rate", "hlisim refreshes lr_state in every cycle."),
    Topic::new("lubrication", "hlisim counts no travel for lubrication pulses."),
    Topic::new("customer", "The controller shows the text in the axis's head. hlisim does not.")
        .only_if(|setting| setting.is_on(setting.key)),
    Topic::new("error-hiding", "The controller hides the errors that this filter names, or changes their class."),

    // Homing and measuring
    Topic::new("homing-type", "The controller refuses G74 for this axis, or skips it. hlisim homes it."),
    Topic::new("homing-search", "Homing travels straight to the reference position, without a search.")
        .only_if(|setting| !setting.is_on("kenngr.abs_pos_gueltig")),
    Topic::new("probe", "hlisim's probe has no delay, and a reset ends its search.")
        .only_if(|setting| setting.is_on("kenngr.messachse")),
    Topic::new("probe-state", "The controller starts G100 although the drive's probe signals, and hlisim raises 50052.")
        .only_if(|setting| setting.is_on("kenngr.messachse") && !has_simulated_drive(setting)),
    Topic::new("probe-simulation", "The controller's simulated drive triggers the probe by itself. In hlisim, \
        the scenario step `probe` does.")
        .only_if(simulates_probe),

    // Manual mode
    Topic::new("manual-deceleration", "Manual motion brakes with handbetrieb.hb.a_max (P-AXIS-00009)."),
    Topic::new("manual-jerk", "Jerk is not limited, so manual motion starts and stops sooner than on the controller."),
    Topic::new("handwheel-filter", "hlisim does not average a handwheel's increments over several cycles."),
    Topic::new("handwheel-mode", "The controller drops the rest when a handwheel stops. hlisim travels all of it.")
        .only_if(handwheel_exists),

    // External variables
    Topic::new("variable-overlap", "The controller lays the variable over another. hlisim gives it bytes of its own."),
];

fn monitors_lag(setting: &Setting<'_>) -> bool {
    is_one_of(setting.value_of("getriebe[].slep_ueberw_typ"), LAG_MONITORING_TYPES)
        && !setting.is_on("lr_param.suppress_pos_lag_error")
}

/// Each deceleration `d_*` of the step profile has an acceleration `a_*` of the same name.
fn differs_from_acceleration(setting: &Setting<'_>) -> bool {
    let acceleration = setting.value_of(&setting.key.replace(".d_", ".a_"));
    !is_one_of(setting.value.text, acceleration)
}

fn has_simulated_drive(setting: &Setting<'_>) -> bool {
    is_one_of(setting.value_of("kenngr.antr_typ"), "|4|SIMULATION|16|VIRTUAL")
        || setting.is_on("kenngr.drive_simulation")
}

/// `meas_simu.*` acts where a simulated drive is the source of the probe's signal (P-AXIS-00516).
fn simulates_probe(setting: &Setting<'_>) -> bool {
    let old_keys = ["kenngr.mess_signal_taster", "kenngr.mess_signal_sercos", "kenngr.meas_signal_drive"];
    let drive_signals = is_one_of(setting.value_of("kenngr.measure.signal"), "DRIVE")
        || old_keys.iter().any(|key| setting.is_on(key));

    setting.is_on("kenngr.messachse") && has_simulated_drive(setting) && drive_signals
}

/// Whether the entry `hr_data[i]` is among the first `hr_anzahl` (P-MANU-00001).
fn handwheel_exists(setting: &Setting<'_>) -> bool {
    let count = parse_number(setting.value_of("hr_anzahl")).unwrap_or(0.0);
    setting.indices().first().is_some_and(|&index| (index as f64) < count)
}
