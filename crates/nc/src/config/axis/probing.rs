//! How an axis takes part in measuring moves (G100).

use hlisim_hli::constants::{HLI_DRIVE_SIMU, HLI_DRIVE_VIRTUELL};

use crate::config::error::Result;
use crate::config::list::ParameterList;
use crate::config::parameters::{Parameter, axis};

/// The keys that `kenngr.measure.signal` (P-AXIS-00516) has replaced, each with the value that it stands
/// for. If a list sets several, the first wins.
const OLDER_SIGNAL_KEYS: [(&Parameter, &str); 6] = [
    (axis::PROBE_BY_PLC_OLD, "PLC"),
    (axis::PROBE_FIRST_EVENT_OLD, "PLC_FIRST_EVENT"),
    (axis::PROBE_FIXED_STOP_OLD, "FIXED_STOP"),
    (axis::PROBE_BY_DRIVE_OLD, "DRIVE"),
    (axis::PROBE_BY_SERCOS_OLD, "DRIVE"),
    (axis::PROBE_BY_HARDWARE_OLD, "DRIVE"),
];

/// Where the probe's signal comes from. `kenngr.measure.signal` (P-AXIS-00516).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ProbeSignal {
    /// DRIVE: only a scenario's step `probe` triggers it.
    Drive,
    /// PLC: the control unit `probing_signal` latches this axis.
    Plc,
    /// PLC_FIRST_EVENT: the control unit `probing_signal` latches all axes of the move.
    PlcFirstEvent,
}

/// The measuring parameters of an axis.
#[derive(Clone, Copy, Debug)]
pub struct ProbingConfig {
    /// The axis may move in a measuring move. `kenngr.messachse` (P-AXIS-00118).
    pub enabled: bool,
    /// The speed of measuring type 2, in mm/s. `kenngr.vb_messen` (P-AXIS-00215).
    pub type_2_speed: f64,
    /// How far measuring type 2 goes past its target if [`offset`](Self::offset) is 0, in mm.
    /// `kenngr.mess_offset` (P-AXIS-00114).
    pub type_2_offset: f64,
    /// How far measuring types 1, 2 and 4 go past their target, in mm.
    /// `kenngr.probing_offset` (P-AXIS-00467).
    pub offset: f64,
    /// The distance within which measuring types 2 and 4 must be able to brake, in mm.
    /// `kenngr.hub_messtaster` (P-AXIS-00086).
    pub stroke: f64,
    /// Where the probe's signal comes from.
    pub signal: ProbeSignal,
    /// The probe triggers when its signal falls. `kenngr.measure.edge` (P-AXIS-00518).
    pub signal_low_active: bool,
}

impl ProbingConfig {
    /// Reads the parameters of an axis with this `drive_type`.
    pub(super) fn read(list: &ParameterList, drive_type: u32) -> Result<Self> {
        let enabled = list.flag(axis::MEASURES)?;

        let (key, name) = read_signal_name(list)?;
        let signal = signal_named(&name, drive_type);
        if signal.is_none() && enabled {
            let runs_as = if key.is_text() { "DRIVE" } else { "0" };
            list.note_difference(key, &[], runs_as, "Only a scenario's step `probe` triggers this probe.");
        }

        Ok(Self {
            enabled,
            type_2_speed: list.number(axis::MEASURE_SPEED)?,
            type_2_offset: list.number(axis::MEASURE_OFFSET)?,
            offset: list.number(axis::PROBING_OFFSET)?,
            stroke: list.number(axis::PROBE_STROKE)?,
            signal: signal.unwrap_or(ProbeSignal::Drive),
            signal_low_active: read_low_active(list)?,
        })
    }
}

/// A blank is the documented default of `kenngr.measure.edge` (P-AXIS-00518), so a list may write that.
fn read_low_active(list: &ParameterList) -> Result<bool> {
    let has_edge = list.written(axis::PROBE_EDGE.key).is_some_and(|value| !value.text.is_empty());
    list.flag(if has_edge { axis::PROBE_EDGE } else { axis::PROBE_EDGE_OLD })
}

/// The key that selects the source of the signal, and that source's name in upper case.
fn read_signal_name(list: &ParameterList) -> Result<(&'static Parameter, String)> {
    let name = list.text(axis::PROBE_SIGNAL).to_ascii_uppercase();
    if let Some(first_word) = name.split_whitespace().next() {
        return Ok((axis::PROBE_SIGNAL, first_word.to_owned()));
    }

    for (key, name) in OLDER_SIGNAL_KEYS {
        if list.is_set(key, &[]) && list.flag(key)? {
            return Ok((key, name.to_owned()));
        }
    }
    Ok((axis::PROBE_SIGNAL, "PLC".to_owned()))
}

/// The source with this name, if hlisim models it.
fn signal_named(name: &str, drive_type: u32) -> Option<ProbeSignal> {
    let has_no_real_drive = drive_type == HLI_DRIVE_SIMU || drive_type == HLI_DRIVE_VIRTUELL;

    match name {
        "PLC" => Some(ProbeSignal::Plc),
        "PLC_FIRST_EVENT" => Some(ProbeSignal::PlcFirstEvent),
        "DRIVE_TYPE_DEFAULT" if has_no_real_drive => Some(ProbeSignal::PlcFirstEvent),
        "DRIVE" | "DRIVE_TYPE_DEFAULT" => Some(ProbeSignal::Drive),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use hlisim_hli::constants::HLI_DRIVE_SERCOS;

    use super::*;

    #[test]
    fn the_signal_comes_from_its_key_or_an_older_one_or_the_type_of_drive() {
        for (lines, drive_type, signal) in [
            ("kenngr.mess_signal_achs_steuer 1", HLI_DRIVE_SIMU, ProbeSignal::PlcFirstEvent),
            ("kenngr.mess_signal_sercos 1", HLI_DRIVE_SERCOS, ProbeSignal::Drive),
            ("kenngr.mess_signal_sercos 1\nkenngr.measure.signal PLC", HLI_DRIVE_SERCOS, ProbeSignal::Plc),
            ("kenngr.measure.signal DRIVE_TYPE_DEFAULT", HLI_DRIVE_SIMU, ProbeSignal::PlcFirstEvent),
            ("kenngr.measure.signal DRIVE_TYPE_DEFAULT", HLI_DRIVE_SERCOS, ProbeSignal::Drive),
        ] {
            let config = ProbingConfig::read(&ParameterList::from_text(lines), drive_type).unwrap();

            assert_eq!(config.signal, signal, "{lines}");
        }
    }
}
