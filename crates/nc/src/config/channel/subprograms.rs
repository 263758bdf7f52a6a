//! The subprograms that a channel calls without an `L` word in the program.

use std::collections::BTreeMap;

use crate::config::list::ParameterList;
use crate::config::parameters::{Parameter, channel};

/// The G functions G80 to G89, each with the parameter that names its cycle.
const G80_CYCLES: [(u32, &Parameter); 10] = [
    (80, channel::G80_PROGRAM),
    (81, channel::G81_PROGRAM),
    (82, channel::G82_PROGRAM),
    (83, channel::G83_PROGRAM),
    (84, channel::G84_PROGRAM),
    (85, channel::G85_PROGRAM),
    (86, channel::G86_PROGRAM),
    (87, channel::G87_PROGRAM),
    (88, channel::G88_PROGRAM),
    (89, channel::G89_PROGRAM),
];

/// `g800_prog_file[i]` names the cycle of G800 + i, up to G839.
const G800_CYCLE_COUNT: usize = 40;

/// The file names of a channel's implicit subprograms. An empty name means that none is called.
#[derive(Clone, Debug, Default)]
pub struct SubprogramFiles {
    /// It runs first in each main program. `start_init_prog_file` (P-CHAN-00119).
    pub at_start: String,
    /// It runs before M02 or M30 of each main program. `final_prog_file` (P-CHAN-00252).
    pub at_end: String,
    /// M06 calls it. `m6_prog_file` (P-CHAN-00118).
    pub m6: String,
    /// A D word calls it. `d_prog_file` (P-CHAN-00429).
    pub d: String,
    /// The cycles by the numbers of their G functions. `g80_prog_file` to `g89_prog_file` (P-CHAN-00160
    /// to P-CHAN-00169), and `g800_prog_file[i]` (P-CHAN-00187).
    pub cycles: BTreeMap<u32, String>,
}

impl SubprogramFiles {
    pub(super) fn read(list: &ParameterList) -> Self {
        Self {
            at_start: list.text(channel::START_PROGRAM),
            at_end: list.text(channel::FINAL_PROGRAM),
            m6: list.text(channel::M6_PROGRAM),
            d: list.text(channel::D_PROGRAM),
            cycles: read_cycles(list),
        }
    }
}

/// The file of each cycle that the list names one for, by the number of its G function.
fn read_cycles(list: &ParameterList) -> BTreeMap<u32, String> {
    let mut cycles = BTreeMap::new();

    for (g_function, parameter) in G80_CYCLES {
        if list.is_set(parameter, &[]) {
            cycles.insert(g_function, list.text(parameter));
        }
    }
    for indices in list.indices(channel::G800_PROGRAM) {
        if indices[0] < G800_CYCLE_COUNT {
            cycles.insert(800 + indices[0] as u32, list.text_at(channel::G800_PROGRAM, &indices));
        }
    }

    cycles.retain(|_, file| !file.is_empty());
    cycles
}
