//! The technology functions of a channel: the M, H and T words, which the PLC carries out.

use std::collections::BTreeMap;

use crate::config::error::Result;
use crate::config::list::ParameterList;
use crate::config::parameters::Parameter;
use crate::config::parameters::channel::{self, NO_SYNCH, NOT_VALID};

/// The value FAW_D of `flush.d_cmd` (P-CHAN-00271).
const FLUSH_BEFORE_D: f64 = 1.0;

/// One M, H or T function.
#[derive(Clone, Copy, Debug)]
pub struct TechnoFunctionConfig {
    /// Its handshake with the PLC, such as MVS_SVS, as bits. `m_synch[i]` (P-CHAN-00041),
    /// `h_synch[i]` (P-CHAN-00027) or `tool.synch` (P-CHAN-00086).
    pub synchronisation: u32,
    /// Its expected duration in µs, which is passed to the PLC. `m_prozess_zeit[i]` (P-CHAN-00040) or
    /// `h_prozess_zeit[i]` (P-CHAN-00026).
    pub time_us: i32,
}

/// The M and H functions that a channel has, and how it changes tools.
#[derive(Clone, Debug, Default)]
pub struct TechnologyConfig {
    /// By their numbers. `m_synch[i]` (P-CHAN-00041).
    pub m_functions: BTreeMap<u32, TechnoFunctionConfig>,
    /// By their numbers. `h_synch[i]` (P-CHAN-00027).
    pub h_functions: BTreeMap<u32, TechnoFunctionConfig>,
    /// The handshake of the T word, as bits. `tool.synch` (P-CHAN-00086).
    pub tool_synchronisation: u32,
    /// M03 to M05 and M19 are spindle functions. `spdl_anzahl` (P-CHAN-00082) is not 0, and
    /// `spindle_m_fct_free` (P-CHAN-00098) is 0.
    pub has_spindles: bool,
    /// They are ordinary M functions. `spindle_m_fct_free` (P-CHAN-00098).
    pub spindle_functions_free: bool,
    /// T also selects the tool record of its number, as D does. `einrechnen_mit_t` (P-CHAN-00014).
    pub t_selects_d: bool,
    /// D moves the axes by the change of offsets at once, and not when each is next programmed.
    /// `move_tool_offsets_directly` (P-CHAN-00100).
    pub tool_moves_at_once: bool,
    /// The tool length stays on the third main axis when the plane changes. `remain_tool_length_in_ax`
    /// (P-CHAN-00420).
    pub tool_length_stays: bool,
    /// The least length of a tool that D may select in mm, or 0 for any. `tool.minimum_length`
    /// (P-CHAN-00156).
    pub minimum_tool_length: f64,
    /// The same for its radius. `tool.minimum_radius` (P-CHAN-00157).
    pub minimum_tool_radius: f64,
    /// The machine catches up before each D word. `flush.d_cmd` (P-CHAN-00271).
    pub flushes_before_d: bool,
    /// The PLC holds the tool records. hlisim takes them from the tool list all the same.
    /// `ext_wzv_vorhanden` (P-CHAN-00016).
    pub external_tools: bool,
}

impl TechnologyConfig {
    pub(super) fn read(list: &ParameterList) -> Result<Self> {
        note_what_is_not_modelled(list)?;

        Ok(Self {
            m_functions: read_functions(list, channel::M_SYNCH, channel::M_TIME)?,
            h_functions: read_functions(list, channel::H_SYNCH, channel::H_TIME)?,
            // Unlike an M or H function, T always exists.
            tool_synchronisation: match list.number(channel::T_SYNCH)? as u32 {
                NOT_VALID => NO_SYNCH,
                synchronisation => synchronisation,
            },
            has_spindles: list.flag(channel::SPINDLE_COUNT)?
                && !list.flag(channel::SPINDLE_FUNCTIONS_FREE)?,
            spindle_functions_free: list.flag(channel::SPINDLE_FUNCTIONS_FREE)?,
            t_selects_d: list.flag(channel::T_SELECTS_D)?,
            tool_moves_at_once: list.flag(channel::TOOL_MOVES_AT_ONCE)?,
            tool_length_stays: list.flag(channel::TOOL_LENGTH_STAYS)?,
            minimum_tool_length: list.number(channel::TOOL_MINIMUM_LENGTH)?,
            minimum_tool_radius: list.number(channel::TOOL_MINIMUM_RADIUS)?,
            flushes_before_d: list.number(channel::FLUSH_AT_D)? == FLUSH_BEFORE_D,
            external_tools: list.flag(channel::EXTERNAL_TOOLS)?,
        })
    }
}

/// Notes a caveat each for spindles and for tools that the PLC holds. They stand for all keys that
/// tune those two.
fn note_what_is_not_modelled(list: &ParameterList) -> Result<()> {
    if list.flag(channel::SPINDLE_COUNT)? {
        let reason = "Spindles do not turn, and the handshakes of spindel[i] do not reach the PLC.";
        list.note_difference(channel::SPINDLE_COUNT, &[], "0", reason);
    }
    if list.flag(channel::EXTERNAL_TOOLS)? {
        let reason =
            "The PLC is never asked for a tool, so the tool list must hold those that programs select.";
        list.note_difference(channel::EXTERNAL_TOOLS, &[], "0", reason);
    }
    Ok(())
}

/// The M or the H functions. A function exists if the list gives it a valid `handshake`.
fn read_functions(
    list: &ParameterList,
    handshake: &'static Parameter,
    duration: &'static Parameter,
) -> Result<BTreeMap<u32, TechnoFunctionConfig>> {
    let mut functions = BTreeMap::new();

    for indices in list.indices(handshake) {
        let synchronisation = list.number_at(handshake, &indices)? as u32;

        // Only a duration that is set is read, or `hlisim params` would list one for each function.
        // The list gives it unsigned, and the interface has the same 32 bits with a sign.
        let time_us = if list.is_set(duration, &indices) {
            list.number_at(duration, &indices)? as u32 as i32
        } else {
            0
        };

        let Ok(number) = u16::try_from(indices[0]) else {
            return Err(list.error(handshake, &indices, "has an index above 65535"));
        };
        if synchronisation != NOT_VALID {
            functions.insert(number.into(), TechnoFunctionConfig { synchronisation, time_us });
        }
    }
    Ok(functions)
}
