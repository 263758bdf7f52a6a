//! What a user asks for: a machine, overrides of its parameters, assumptions and a cycle time.

use std::path::PathBuf;
use std::time::Duration;

/// Everything that decides which [`Machine`](super::Machine) is loaded. The default is the built-in
/// machine as it stands.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Setup {
    /// A start-up list, a `.tsproj`, or a folder with one of them. `None` is the built-in machine.
    pub machine: Option<PathBuf>,
    /// Values that replace those of the lists. Of two for one key, the later wins.
    pub overrides: Vec<OverrideText>,
    /// How hlisim behaves where the manuals leave it open.
    pub assumptions: Assumptions,
    /// The cycle time. `None` takes that of the project, or else 1 ms.
    pub cycle: Option<Duration>,
}

/// An override as a user wrote it. It is parsed when the machine is loaded.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct OverrideText {
    /// `[SCOPE:]KEY=VALUE`.
    pub text: String,
    /// Where it was given: an option, or the `file:line` of a scenario.
    pub origin: String,
}

/// The readings of the manuals that users can choose between, as `docs/fidelity.md` describes them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Assumptions {
    /// `flag-on-manual-stop`: `area_mon_violation_detected_r`, "the flag", is also TRUE while manual
    /// motion is held at an area's boundary.
    pub flag_on_manual_stop: bool,
    /// `flag-in-automatic`: the area violations of a program, 120483 to 120486, set the flag.
    pub flag_in_automatic: bool,
    /// `flag-latches`: once TRUE, the flag stays TRUE until a reset.
    pub flag_latches: bool,
    /// `flag-while-suppressed`: a violation sets the flag also while `suppress_area_mon_manual_mode`
    /// is in force.
    pub flag_while_suppressed: bool,
    /// `reset-on-leaving-manual`: leaving an active manual mode is an abort, which resets the channel.
    pub reset_on_leaving_manual: bool,
    /// `manual-keeps-tool`: manual mode keeps the tool and the offsets of the last program.
    pub manual_keeps_tool: bool,
    /// `unit-state-delay`: a control unit's `state_r` follows its value one cycle later.
    pub unit_state_delay: bool,
}

impl Default for Assumptions {
    fn default() -> Self {
        Self {
            flag_on_manual_stop: false,
            flag_in_automatic: true,
            flag_latches: false,
            flag_while_suppressed: true,
            reset_on_leaving_manual: false,
            manual_keeps_tool: false,
            unit_state_delay: false,
        }
    }
}

/// Leads from all assumptions to the field of one.
type Switch = fn(&mut Assumptions) -> &mut bool;

/// Each assumption under the name that users give it.
const SWITCHES: [(&str, Switch); 7] = [
    ("flag-on-manual-stop", |all| &mut all.flag_on_manual_stop),
    ("flag-in-automatic", |all| &mut all.flag_in_automatic),
    ("flag-latches", |all| &mut all.flag_latches),
    ("flag-while-suppressed", |all| &mut all.flag_while_suppressed),
    ("reset-on-leaving-manual", |all| &mut all.reset_on_leaving_manual),
    ("manual-keeps-tool", |all| &mut all.manual_keeps_tool),
    ("unit-state-delay", |all| &mut all.unit_state_delay),
];

/// Why a text does not set an assumption.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum AssumptionError {
    /// This name before the `=` is that of no assumption.
    #[error("there is no assumption '{0}': use one of {names}", names = Assumptions::names().join(", "))]
    UnknownName(String),
    /// This text names an assumption, but does not switch it on or off.
    #[error("'{0}' must end in =on or =off")]
    NeitherOnNorOff(String),
}

impl Assumptions {
    /// The names that [`set`](Self::set) takes.
    pub fn names() -> Vec<&'static str> {
        SWITCHES.iter().map(|(name, _)| *name).collect()
    }

    /// Applies `NAME=on` or `NAME=off`, in any letter case.
    pub fn set(&mut self, text: &str) -> Result<(), AssumptionError> {
        let lower_case = text.to_ascii_lowercase();
        let (name, value) = lower_case.split_once('=').unwrap_or((&lower_case, ""));

        let Some((_, switch)) = SWITCHES.iter().find(|(known, _)| *known == name.trim()) else {
            return Err(AssumptionError::UnknownName(name.to_owned()));
        };
        *switch(self) = match value.trim() {
            "on" => true,
            "off" => false,
            _ => return Err(AssumptionError::NeitherOnNorOff(text.to_owned())),
        };
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_assumption_is_switched_by_its_name_and_on_or_off() {
        let mut assumptions = Assumptions::default();

        assumptions.set("Flag-On-Manual-Stop = ON").unwrap();
        assumptions.set("flag-in-automatic=off").unwrap();

        let expected =
            Assumptions { flag_on_manual_stop: true, flag_in_automatic: false, ..Assumptions::default() };
        assert_eq!(assumptions, expected);
        assert!(matches!(assumptions.set("flag=on"), Err(AssumptionError::UnknownName(_))));
        assert!(matches!(assumptions.set("flag-in-automatic"), Err(AssumptionError::NeitherOnNorOff(_))));
    }
}
