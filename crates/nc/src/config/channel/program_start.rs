//! The channel parameters that say how a program starts and ends.

use crate::config::error::Result;
use crate::config::list::ParameterList;
use crate::config::parameters::{Parameter, channel};

/// The G functions that select inches and millimetres.
const G_INCH: u32 = 70;
const G_METRIC: u32 = 71;

/// Switches diameter programming off, which in hlisim it always is.
const G_RADIUS_PROGRAMMING: u32 = 52;

/// The G functions that `prog_start.g_gruppe[group].nr` (P-CHAN-00063) may name.
fn permitted_start_functions(group: usize) -> &'static [u32] {
    match group {
        0 => &[0, 1, 2, 3, 4],
        4 => &[17, 18, 19],
        6 => &[25, 26],
        8 => &[51, 52],
        12 => &[70, 71],
        14 => &[90, 91],
        21 => &[135, 137],
        22 => &[138, 139, 236, 237, 238, 239],
        23 => &[161, 162],
        25 => &[164, 165],
        32 => &[140, 141],
        _ => &[],
    }
}

/// The numbers of the G functions that each program starts with. G70 or G71 comes first.
pub(super) fn read_start_functions(list: &ParameterList) -> Result<Vec<u32>> {
    let unit_function = if list.flag(channel::INCH)? { G_INCH } else { G_METRIC };

    let mut functions = vec![unit_function];
    for indices in list.indices(channel::START_G) {
        // -1 leaves the group at its usual function.
        let Ok(function) = u32::try_from(list.number_at(channel::START_G, &indices)? as i32) else {
            continue;
        };

        if !permitted_start_functions(indices[0]).contains(&function) {
            let reason = "The controller does not permit this G function in this group: it warns with \
                20819, and takes a permitted one.";
            list.note_difference(channel::START_G, &indices, "-1", reason);
        } else if function != G_RADIUS_PROGRAMMING {
            functions.push(function);
        }
    }
    Ok(functions)
}

/// The kinds of job in which the start program or the final program runs.
#[derive(Clone, Copy, Debug, Default)]
pub struct JobKinds {
    /// Main programs.
    automatic: bool,
    /// Manual blocks, and manual mode, which the controller runs as one.
    manual_block: bool,
}

impl JobKinds {
    pub(super) fn read(list: &ParameterList, parameter: &'static Parameter) -> Result<Self> {
        let bits = list.number(parameter)? as u32;
        Ok(Self { automatic: bits & channel::IN_AUTOMATIC != 0, manual_block: bits & channel::IN_MDI != 0 })
    }

    /// Whether a job is among them.
    pub fn include(self, is_manual_block: bool) -> bool {
        if is_manual_block { self.manual_block } else { self.automatic }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_function_of_its_own_group_starts_programs() {
        let list = ParameterList::from_text(
            "prog_start.g_gruppe[0].nr 18
             prog_start.g_gruppe[4].nr 19
             prog_start.g_gruppe[9].nr 159
             prog_start.g_gruppe[10].nr -1",
        );

        assert_eq!(read_start_functions(&list).unwrap(), [71, 19]);
        let refused: Vec<String> = list.differences().into_iter().map(|noted| noted.value).collect();
        assert_eq!(refused, ["18", "159"]);
    }
}
