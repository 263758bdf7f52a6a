//! The JSON that the panel sends to a page: the answers of the routes, and the WebSocket's frames.
//!
//! `docs/web.md` describes it for users, and `assets/protocol.js` has the same types for the page.
//! Fields are sent under their names and in their order here. Lengths are in mm or degrees, and
//! channels count from 1.

use serde::Serialize;
use serde_json::{Map, Value as Json};

/// The answer of `/api/machine`: what does not change from cycle to cycle.
#[derive(Serialize)]
pub struct MachineDescription {
    /// The instance's name.
    pub name: String,
    /// `realtime`, `fast` or `stepped`.
    pub clock: &'static str,
    /// The CNC's cycle time.
    pub cycle_time_us: u64,
    /// In the order of `gpCh`.
    pub channels: Vec<ChannelDescription>,
    /// The paths that a new page pins to its timeline.
    pub pins: Vec<String>,
}

/// What a page can operate in one channel.
#[derive(Serialize)]
pub struct ChannelDescription {
    /// The axes' names, by slot.
    pub axes: Vec<String>,
    /// The names of the programs that can be started.
    pub programs: Vec<String>,
}

/// The answer of `/api/state`: one channel in one cycle.
#[derive(Serialize)]
pub struct ChannelDisplay {
    /// The cycle that all fields come from.
    pub cycle: u64,
    /// The channel's number.
    pub channel: usize,
    /// `none`, `running`, `stopped` or `faulted`.
    pub plc: Option<&'static str>,
    /// The `*` of the `HLI_IMCM_*_MODE` in force.
    pub mode: Option<&'static str>,
    /// The `*` of the `HLI_IMCM_PROCESS_*` in force.
    pub state: Option<&'static str>,
    /// The `*` of each `HLI_SC_*` that is set in `stop_conditions_r`.
    pub stops: Vec<&'static str>,
    /// `area_mon_violation_detected_r`.
    pub flag: bool,
    /// `head.error_r`.
    pub error: bool,
    /// Whether motion is under way.
    pub moving: bool,
    /// The point of the violation, if one is known.
    pub violation: Option<[f64; 3]>,
    /// The control unit that lets a jog cross the areas' boundaries.
    pub unit: ControlUnitDisplay,
    /// The feed override, in %.
    #[serde(rename = "override")]
    pub feed_override: f64,
    /// The speed along the path, in mm/min.
    pub feed: f64,
    /// The file of the block being run.
    pub file: String,
    /// The line of that block, or 0 if there is none.
    pub line: u32,
    /// The text of that line.
    pub line_text: String,
    /// By slot.
    pub axes: Vec<AxisDisplay>,
    /// All areas that are defined, active or not.
    pub areas: Vec<AreaDisplay>,
}

/// The members of `suppress_area_mon_manual_mode`, under the vendor's names.
#[derive(Serialize)]
pub struct ControlUnitDisplay {
    /// Of the channel's head. Without it, the CNC ignores the PLC's side of every unit.
    pub plc_present_w: bool,
    /// What the HMI asks for.
    pub request_r: bool,
    /// Whether the PLC takes the unit over.
    pub enable_w: bool,
    /// What the PLC commands.
    pub command_w: bool,
    /// What is in force.
    pub state_r: bool,
}

/// One axis of a channel.
#[derive(Serialize)]
pub struct AxisDisplay {
    /// Its name in the channel.
    pub name: String,
    /// `active_position_acs_r`.
    pub position: f64,
    /// `w0_position_r`: the TCP's coordinate in this slot.
    pub tcp: f64,
    /// `following_error_r`.
    pub lag: f64,
    /// The negative and the positive software limit, while they are monitored.
    pub limits: Option<[f64; 2]>,
    /// `homing_done_r`.
    pub homed: bool,
    /// Whether it can be jogged now.
    pub released: bool,
}

/// A workspace or a protection area.
#[derive(Serialize)]
pub struct AreaDisplay {
    /// The ID that the NC program gave it.
    pub id: u32,
    /// Whether it is a protection area, and not a workspace.
    pub protection: bool,
    /// Whether it is monitored now.
    pub active: bool,
    /// One for each path.
    pub bodies: Vec<BodyDisplay>,
}

/// An outline in a plane, extruded along a third axis.
#[derive(Serialize)]
pub struct BodyDisplay {
    /// The slots of the outline's two axes, and then that of the excursion.
    pub axes: [u32; 3],
    /// A polygon's corners, or a circle's centre.
    pub points: Vec<[f64; 2]>,
    /// 0 for a polygon.
    pub radius: f64,
    /// The lowest and the highest position along the third axis.
    pub excursion: [f64; 2],
}

/// What a live page is sent 25 times a second. The lists hold what is new since the last frame.
#[derive(Serialize)]
pub struct PanelFrame {
    /// The page's channel.
    pub state: ChannelDisplay,
    /// Of the pinned signals, oldest first.
    pub changes: Vec<SignalChange>,
    /// For how many cycles the changes were lost, because the engine ran too far ahead.
    pub skipped: u64,
    /// Of all channels, oldest first.
    pub messages: Vec<MessageDisplay>,
    /// Why messages of this page were not carried out.
    pub refusals: Vec<String>,
    /// The value of each watched path.
    pub values: Map<String, Json>,
}

/// A pinned signal's path, the cycle in which it changed, and its new value. A frame may carry
/// thousands, so it is sent as an array without field names.
#[derive(Serialize)]
pub struct SignalChange(pub String, pub u64, pub Json);

/// A message of the instance's log.
#[derive(Serialize)]
pub struct MessageDisplay {
    /// When it was raised.
    pub cycle: u64,
    /// 0 for the platform or the PLC.
    pub channel: u32,
    /// 0 if it has none.
    pub id: u32,
    /// `notice`, `warning` or `error`.
    pub severity: &'static str,
    /// As `hlisim run` prints it.
    pub text: String,
    /// Given if the catalogue has the ID.
    pub explanation: Option<MessageExplanation>,
}

/// What `hlisim explain` says about a message's ID.
#[derive(Serialize)]
pub struct MessageExplanation {
    /// The message's name.
    pub title: &'static str,
    /// When the CNC raises it.
    pub cause: &'static str,
    /// What to do about it.
    pub remedy: &'static str,
}

/// A member or a variable in the tree of symbols.
#[derive(Serialize)]
pub struct SymbolNode {
    /// Its full path.
    pub path: String,
    /// The name of its ST type.
    #[serde(rename = "type")]
    pub type_name: String,
    /// Whether it is elementary, and so has a value and no children.
    pub leaf: bool,
    /// Whether a page may set it.
    pub writable: bool,
}

/// Some nodes of the tree. This is the answer of `/api/search`.
#[derive(Serialize)]
pub struct SymbolList {
    /// In the order of their declaration.
    pub nodes: Vec<SymbolNode>,
    /// Whether some were left out because of a limit.
    pub more: bool,
}

/// The answer of `/api/symbols`.
#[derive(Serialize)]
pub struct SymbolBranch {
    /// The node that was asked for. The top of the tree is none.
    pub node: Option<SymbolNode>,
    /// Their fields stand beside `node` in the JSON.
    #[serde(flatten)]
    pub children: SymbolList,
}

/// The answer of `/api/scenario`.
#[derive(Serialize)]
pub struct ScenarioAnswer {
    /// The whole scenario file.
    pub text: String,
}

/// The answer of any route that fails.
#[derive(Serialize)]
pub struct ErrorAnswer {
    /// The cause, for the page to show.
    pub error: String,
}

#[cfg(test)]
mod tests {
    use serde_json::to_string;

    use super::*;

    #[test]
    fn a_change_is_an_array_of_path_cycle_and_value() {
        let change = SignalChange("a.b".to_owned(), 7, Json::Bool(true));

        assert_eq!(to_string(&change).unwrap(), r#"["a.b",7,true]"#);
    }

    #[test]
    fn a_branch_has_the_fields_of_docs_web_md() {
        let child =
            SymbolNode { path: "a".to_owned(), type_name: "BOOL".to_owned(), leaf: true, writable: false };
        let branch = SymbolBranch { node: None, children: SymbolList { nodes: vec![child], more: false } };

        assert_eq!(
            to_string(&branch).unwrap(),
            r#"{"node":null,"nodes":[{"path":"a","type":"BOOL","leaf":true,"writable":false}],"more":false}"#
        );
    }
}
