//! Writes a panel's action as the step of a scenario that does the same.

use hlisim_hli::segment::command::JogDirection;

use super::action::PanelAction;
use super::recording::RecordedStep;

/// The step that replays `action`.
pub fn scenario_step(action: &PanelAction<'_>) -> RecordedStep {
    let text = match action {
        PanelAction::Manual => without_waiting("manual"),
        PanelAction::Hold => without_waiting("hold"),
        PanelAction::Resume => without_waiting("resume"),
        PanelAction::Reset => without_waiting("reset"),
        PanelAction::Continue => without_waiting("continue"),
        PanelAction::Mdi { block } => format!("mdi {block}"),
        PanelAction::Start { absolute_path, .. } => format!("start {absolute_path}"),
        PanelAction::Jog { axis, direction, speed_mm_per_min, .. } => {
            jog(axis, *direction, *speed_mm_per_min)
        }
        PanelAction::Set { path, value, .. } => format!("set {path} := {value}"),
        PanelAction::Request { path, value, .. } => format!("request {path} := {value}"),
    };

    // `set` only writes. Every other step also runs the cycle in which its command acts.
    let cycles = match action {
        PanelAction::Set { .. } => 0,
        _ => 1,
    };
    RecordedStep { text, cycles }
}

/// By itself, such a step waits until the channel has followed. The user went on without waiting, and
/// so must the replay, or all later steps would come late.
fn without_waiting(step: &str) -> String {
    format!("{step} within 0 cycles")
}

fn jog(axis: &str, direction: JogDirection, speed_mm_per_min: Option<f64>) -> String {
    let direction = match direction {
        JogDirection::Negative => "-",
        JogDirection::Stop => "stop",
        JogDirection::Positive => "+",
    };

    match speed_mm_per_min {
        Some(speed) => format!("jog {axis} {direction} {speed}"),
        None => format!("jog {axis} {direction}"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_action_has_its_step_and_its_cycles() {
        let jog_x = |direction, speed_mm_per_min| PanelAction::Jog {
            axis: "X",
            slot: 0,
            direction,
            speed_mm_per_min,
        };
        let start =
            PanelAction::Start { short_name: "a.nc".to_owned(), absolute_path: "/nc/a.nc".to_owned() };

        for (action, text, cycles) in [
            (PanelAction::Reset, "reset within 0 cycles", 1),
            (PanelAction::Mdi { block: "G00 X1" }, "mdi G00 X1", 1),
            (start, "start /nc/a.nc", 1),
            (jog_x(JogDirection::Negative, Some(1200.0)), "jog X - 1200", 1),
            (jog_x(JogDirection::Stop, None), "jog X stop", 1),
            (PanelAction::Set { path: "a", value: "TRUE", records: Vec::new() }, "set a := TRUE", 0),
            (PanelAction::Request { path: "a", value: "5", offset: 0, number: 5.0 }, "request a := 5", 1),
        ] {
            let step = scenario_step(&action);
            assert_eq!(step.text, text);
            assert_eq!(step.cycles, cycles, "{text}");
        }
    }
}
