//! The topics of the keys in `channel.tsv`, `startup.tsv` and `tools.tsv`.
//!
//! The default of P-CHAN-00092 in those tables is what hlisim does, because the controller's own default
//! is a value that hardly any machine keeps.

use super::setting::Setting;
use super::topic::Topic;

/// The flags of `error_protocol_mode` (P-STUP-00167) that hold messages back from the PLC.
const SILENCING_FLAGS: [&str; 3] = ["SEND_TO_PLC_NONE", "SEND_TO_PLC_NO_WARNINGS", "NO_WARNINGS"];

/// Each topic under its tag.
pub const TOPICS: &[Topic] = &[
    // Why a key is harmless.
    Topic::new("size", "It only sizes a buffer or a table of the controller."),
    Topic::new("log", "It shapes logs, traces or diagnosis files, which neither a program nor the PLC sees."),
    Topic::new("system", "It sets up the controller's tasks, buses or files, which hlisim does not have."),
    Topic::new(
        "label",
        "It is only a name or a number for something, and nothing that hlisim runs looks it up.",
    ),
    Topic::new(
        "enabling",
        "It enables functions of the controller. Those that hlisim lacks are refused or give a caveat \
            where they are used.",
    ),
    Topic::new("dynamics", "It tunes accelerations, jerk or the look-ahead a little, and moves no target."),
    Topic::new("refused", "It serves an NC command or a variable that hlisim refuses."),
    Topic::new("kinematic-type", "It serves a type of kinematic that hlisim refuses."),
    Topic::new("hsc", "It tunes the smoothing of #HSC, within the tolerance that the program gives."),
    Topic::new(
        "unit",
        "It serves a control unit or an operating mode that hlisim does not model, which is reported when \
            the PLC uses it.",
    ),
    Topic::new("objects", "It serves CNC objects that hlisim does not have, and a request for them fails."),
    Topic::new("detail", "It tunes a function that another key switches on, and that key gives the caveat."),
    Topic::new(
        "spindle",
        "It serves a spindle. spdl_anzahl (P-CHAN-00082) gives the caveat for all of them.",
    ),
    Topic::new(
        "tool-management",
        "It serves the PLC's tool management. ext_wzv_vorhanden (P-CHAN-00016) gives the caveat.",
    ),
    Topic::new("exchange", "It serves the exchange or the coupling of axes, which hlisim refuses."),
    Topic::new("estimate", "It only goes into the controller's estimate of machining time."),
    Topic::new("syntax-check", "It steers the controller's own syntax check, and no run of a program."),
    Topic::new("picture", "It describes the tool for a simulation's picture."),
    Topic::new("compensation", "It corrects errors of the mechanics, which hlisim's axes do not have."),
    Topic::new("two-path-radius", "It serves G41 and G42 with two paths, which hlisim refuses."),
    // What the controller does with a key that matters.
    Topic::new("resolution", "The controller scales programmed positions by it."),
    Topic::new("gradians", "The controller reads angles in gradians, of which 400 make a turn."),
    Topic::new("groups", "The controller permits one group of axes only."),
    Topic::new("single-block", "The controller stops at other blocks in single-block mode."),
    Topic::new(
        "axis-function",
        "The controller sends this M or H function to the axis, and hlisim sends it to the channel.",
    ),
    Topic::new(
        "pre-output",
        "The controller sends this M or H function ahead of its block, and hlisim sends it in its block.",
    ),
    Topic::new(
        "no-radius-compensation",
        "Without this key at 1, the controller refuses G41 and G42 with 20777.",
    ),
    Topic::new(
        "masking",
        "The controller looks ahead for contours that the tool's radius would damage, and hlisim does \
            not.",
    ),
    Topic::new(
        "weakest-axis",
        "The controller gives F to the axis that takes longest, so moves take another time.",
    ),
    Topic::new("radial-limit", "The controller also slows down on arcs for the ACC of #VECTOR LIMIT."),
    Topic::new(
        "weighted-side",
        "On the controller, G130 and G131 weight only speeding up or only braking. In hlisim they weight both.",
    ),
    Topic::new(
        "short-blocks",
        "The controller merges short blocks into their neighbours, and hlisim drives each.",
    ),
    Topic::new(
        "long-blocks",
        "The controller splits long blocks, so the targets and the distances to go that it shows may differ.",
    ),
    Topic::new(
        "flush-place",
        "The controller rounds the corner at a #FLUSH CONTINUE, and hlisim drives through its point.",
    ),
    // With a tool management, its own key gives the caveat.
    Topic::new("tool-flush", "The controller ends contouring at each T word, as #FLUSH CONTINUE does.")
        .only_if(|setting| !setting.is_on("ext_wzv_vorhanden")),
    Topic::new(
        "contouring",
        "Without FCT_DEFAULT or FCT_POLY the controller has no G61 or G261, and hlisim rounds the corners.",
    )
    .only_if(switches_contouring_off),
    Topic::new("capacity", "The controller refuses a program that needs more than this, and hlisim runs it.")
        .only_if(|setting| setting.is_below_default()),
    Topic::new("override-timing", "The controller follows a changed override more slowly than hlisim does."),
    Topic::new(
        "weighting",
        "The controller limits speed and acceleration by its table, so moves take another time.",
    ),
    Topic::new(
        "speed-limit-signal",
        "The controller tells the PLC ahead of time that the speed drops, and hlisim does not.",
    ),
    Topic::new(
        "edges",
        "The controller slows down, waits and signals at sharp corners, and hlisim does not.",
    ),
    Topic::new(
        "preview",
        "The controller tells the PLC the time that the next stretch of path takes, and hlisim does not.",
    ),
    Topic::new("display", "The controller shows other positions or feeds on the interface than hlisim does."),
    Topic::new(
        "program-display",
        "The controller hides blocks of subprograms from the display and from single-block mode.",
    ),
    Topic::new("for-plc", "The controller hands this value to the PLC, which reads 0 from hlisim."),
    Topic::new("axis-words", "The controller accepts axis words in a form that hlisim reports as an error."),
    Topic::new(
        "empty-measurement",
        "The controller accepts a G100 that has no length, and hlisim raises 50067.",
    ),
    Topic::new(
        "measured-axes",
        "The controller gives measured values for more axes, or needs the signal on fewer.",
    ),
    Topic::new(
        "look-ahead",
        "The controller decodes fewer blocks ahead, so it reads V.E variables later and may move slower.",
    ),
    Topic::new(
        "in-position",
        "The controller waits for the position window at fewer points than hlisim does.",
    ),
    Topic::new(
        "error-stop",
        "After an axis error, the controller brakes each axis by itself and leaves the path.",
    ),
    Topic::new("manual-end", "The controller raises an error if an axis still moves when manual mode ends."),
    Topic::new(
        "manual-dynamics",
        "The controller limits manual motion under #TRAFO ON by it, and hlisim by the axes' values.",
    ),
    Topic::new(
        "streaming",
        "The controller takes a program of this name from a data stream, and hlisim looks for a file.",
    ),
    Topic::new("encryption", "The controller decrypts programs with this extension, and hlisim cannot."),
    Topic::new(
        "cycle-arguments",
        "The controller raises 20394 when a cycle reads an @P parameter that it was not given.",
    ),
    Topic::new(
        "messages",
        "The controller sends #MSG texts elsewhere, drops them, or raises a message for them.",
    ),
    Topic::new(
        "error-filter",
        "The controller hides the errors that this filter names, or changes their class.",
    ),
    Topic::new(
        "error-output",
        "The controller keeps warnings or errors from the PLC, and hlisim hands over all of them.",
    )
    .only_if(keeps_messages_from_plc),
    Topic::new(
        "stored-system",
        "The controller knows this coordinate system from the start, and hlisim does not.",
    ),
    Topic::new("system-rules", "The controller places or displays axes otherwise under #CS."),
    Topic::new(
        "start-transformation",
        "The controller starts each program under this stack of transformations.",
    ),
    Topic::new(
        "kinematic-name",
        "The controller picks the kinematic by this name, and hlisim takes the first with its ID.",
    ),
    Topic::new(
        "kinematic-gaps",
        "The controller allows #TRAFO ON with too few axes, and hlisim raises an error.",
    ),
    Topic::new(
        "process-control",
        "The controller adapts the path or the feed by an outside calculation, and hlisim does not.",
    ),
    Topic::new(
        "alignment",
        "The controller lays V.E variables out with this alignment, so the PLC finds them elsewhere.",
    ),
    Topic::new(
        "wide-objects",
        "The controller gives positions in CNC objects as 64-bit values of a finer resolution.",
    ),
    Topic::new(
        "tool-type",
        "The controller compensates a turning tool, a grinding disc or a wire otherwise than a milling \
            tool.",
    ),
    Topic::new(
        "sister-tool",
        "The controller tells sister tools and variants apart, and D in hlisim selects the first record.",
    )
    .only_if(|setting| setting.is_on("tool_data_with_id")),
];

/// Whether a value of `error_protocol_mode` has one of the [`SILENCING_FLAGS`].
fn keeps_messages_from_plc(setting: &Setting<'_>) -> bool {
    setting.has_any_flag(&SILENCING_FLAGS)
}

/// Whether the functions of path preparation (P-CHAN-00600) lack polynomial contouring in an ordinary run.
fn switches_contouring_off(setting: &Setting<'_>) -> bool {
    // The second set is for another mode of running, such as block search (P-CHAN-00606).
    let is_for_another_mode = setting.key.ends_with("fct_enable[1]");

    !is_for_another_mode && !setting.has_any_flag(&["FCT_DEFAULT", "FCT_POLY"])
}

#[cfg(test)]
mod tests {
    use crate::config::keys::{KeyReview, ListUse};
    use crate::config::list::ParameterList;
    use crate::config::parameters::ListKind::{self, Channel, Startup, Tools};

    fn caveat_count(kind: ListKind, text: &str) -> usize {
        let mut review = KeyReview::default();
        review.add(&ParameterList::from_text(text), kind, ListUse::Whole);

        let (_, caveats) = review.finish();
        caveats.len()
    }

    #[test]
    fn a_key_gives_a_caveat_only_with_a_value_that_changes_results() {
        for (kind, text, expected) in [
            (Channel, "resolution_factor 10000", 0),
            (Channel, "resolution_factor 1000", 1),
            (Channel, "m_pre_outp[20] 5000\nm_pre_outp[21] 5000", 1),
            (Channel, "edge_machining.enable 0\nedge_machining.wait_time 9000", 0),
            (Channel, "edge_machining.f_enable 1\nedge_machining.wait_time 9000", 1),
            (Channel, "configuration.decoder.p_param_number 5000", 0),
            (Channel, "configuration.decoder.p_param_number 500", 1),
            (Channel, "configuration.path_preparation.function FCT_DEFAULT|FCT_PTP", 0),
            (Channel, "configuration.path_preparation.function FCT_SPLINE | FCT_POLY", 0),
            (Channel, "configuration.path_preparation.function FCT_PTP", 1),
            (Channel, "configuration.path_preparation.fct_enable[1] FCT_PTP", 0),
            (Startup, "configuration.channel[1].path_preparation.function FCT_PTP", 1),
            (Startup, "error_protocol_mode LOG | PRINT_NO_WARNINGS", 0),
            (Startup, "error_protocol_mode LOG | NO_WARNINGS", 1),
            (Tools, "wz[1].tool_id.sister 2", 0),
            (Tools, "wz[1].tool_id.sister 2\ntool_data_with_id 1", 1),
            (Tools, "wz[1].type 1\nwz[1].srk_lage 3", 1),
        ] {
            assert_eq!(caveat_count(kind, text), expected, "{text}");
        }
    }
}
