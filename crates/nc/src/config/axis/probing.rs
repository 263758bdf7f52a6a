//! How an axis takes part in measuring moves (G100).

use crate::config::error::Result;
use crate::config::list::ParameterList;
use crate::config::parameters::axis;

/// The values of `kenngr.measure.signal` (P-AXIS-00516) with which the PLC gives the probe's signal.
const SIGNALS_FROM_PLC: [&str; 3] = ["", "PLC", "PLC_FIRST_EVENT"];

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
    /// The control unit `probing_signal` is the probe. `kenngr.measure.signal` (P-AXIS-00516).
    pub signal_from_plc: bool,
    /// The probe triggers when its signal falls. `kenngr.measure.edge` (P-AXIS-00518).
    pub signal_low_active: bool,
}

impl ProbingConfig {
    pub(super) fn read(list: &ParameterList) -> Result<Self> {
        let signal = list.text(axis::PROBE_SIGNAL).to_ascii_uppercase();

        Ok(Self {
            enabled: list.flag(axis::MEASURES)?,
            type_2_speed: list.number(axis::MEASURE_SPEED)?,
            type_2_offset: list.number(axis::MEASURE_OFFSET)?,
            offset: list.number(axis::PROBING_OFFSET)?,
            signal_from_plc: SIGNALS_FROM_PLC.contains(&signal.as_str()),
            signal_low_active: list.flag(axis::PROBE_EDGE)?,
        })
    }
}
