//! The kinematic transformations that a channel can switch on with `#TRAFO`.
//!
//! A transformation has two steps, 0 and 1, which are applied one after the other. The list defines
//! kinematics for each step, and `#KIN ID` selects among them.

use crate::config::error::Result;
use crate::config::list::ParameterList;
use crate::config::parameters::channel;
use crate::kinematics::PARAMETER_COUNT;

/// A channel can chain two kinematics. Step 0 is the one next to the axes.
const STEP_COUNT: usize = 2;

/// A kinematic in the old form becomes `trafo[j]` with `j` this much above its ID. That puts it behind
/// those in today's form, which count from 0.
const OLD_FORM_FIRST_INDEX: usize = 1000;

/// One kinematic: `kin_step[i].trafo[j]`.
#[derive(Clone, Debug)]
pub struct KinematicConfig {
    /// The step that it belongs to: the `i` in its keys.
    pub step: usize,
    /// The number by which programs select it. `kin_step[i].trafo[j].id` (P-CHAN-00262).
    pub id: u32,
    /// The vendor's number for the kind of machine. `kin_step[i].trafo[j].type` (P-CHAN-00829), or the
    /// ID if that is 0.
    pub kinematic_type: u32,
    /// Its lengths in mm and angles in degrees. `kin_step[i].trafo[j].param[k]` (P-CHAN-00263), plus
    /// `corr[k]` (P-CHAN-00438).
    pub values: [f64; PARAMETER_COUNT],
}

/// A channel's kinematics, and when it switches its transformation by itself.
#[derive(Clone, Debug, Default)]
pub struct TransformationConfig {
    /// Every kinematic that the list defines, step by step.
    pub kinematics: Vec<KinematicConfig>,
    /// The ID that each step has at start-up, or 0 for none. `default_id_of_kin_step[i]` (P-CHAN-00264).
    /// For step 0, `kinematik_id` (P-CHAN-00032) applies if that is 0.
    pub default_ids: [u32; STEP_COUNT],
    /// Each program starts with `#TRAFO ON`. `auto_enable_kin_trafo` (P-CHAN-00151).
    pub on_at_start: bool,
    /// Each program ends with `#TRAFO OFF`. `auto_disable_kin_trafo` (P-CHAN-00152).
    pub off_at_end: bool,
}

impl TransformationConfig {
    /// Reads the parameters. The list must have been through [`adopt_old_form`].
    pub(super) fn read(list: &ParameterList) -> Result<Self> {
        let mut kinematics = Vec::new();
        for indices in list.indices(channel::TRAFO_ID) {
            kinematics.push(KinematicConfig::read(list, indices[0], indices[1])?);
        }

        let first_id = match list.number_at(channel::STEP_KINEMATIC, &[0])? as u32 {
            0 => list.number(channel::KINEMATIC)? as u32,
            id => id,
        };
        let second_id = list.number_at(channel::STEP_KINEMATIC, &[1])? as u32;

        Ok(Self {
            kinematics,
            default_ids: [first_id, second_id],
            on_at_start: list.flag(channel::TRAFO_AT_START)?,
            off_at_end: list.flag(channel::TRAFO_OFF_AT_END)?,
        })
    }
}

impl KinematicConfig {
    /// Reads `kin_step[step].trafo[index]`.
    fn read(list: &ParameterList, step: usize, index: usize) -> Result<Self> {
        if step >= STEP_COUNT {
            let cause = "names a third step; there are steps 0 and 1";
            return Err(list.error(channel::TRAFO_ID, &[step, index], cause));
        }

        let id = list.number_at(channel::TRAFO_ID, &[step, index])? as u32;
        let kinematic_type = match list.number_at(channel::TRAFO_TYPE, &[step, index])? as u32 {
            0 => id,
            given => given,
        };

        let mut values = [0.0; PARAMETER_COUNT];
        for (position, value) in values.iter_mut().enumerate() {
            let indices = [step, index, position];
            *value = list.number_at(channel::TRAFO_VALUE, &indices)? + read_correction(list, &indices);
        }
        Ok(Self { step, id, kinematic_type, values })
    }
}

/// What calibration adds to one value of a kinematic. The vendor's cycles write it encrypted, and
/// that counts as 0, with a caveat.
fn read_correction(list: &ParameterList, indices: &[usize]) -> f64 {
    if !list.is_set(channel::TRAFO_CORRECTION, indices) {
        return 0.0;
    }

    list.number_at(channel::TRAFO_CORRECTION, indices).unwrap_or_else(|_| {
        let reason = "hlisim cannot decrypt a calibration result, so positions under #TRAFO ON lack it. \
            Give it as a plain number in 0.1 µm with --param.";
        list.note_difference(channel::TRAFO_CORRECTION, indices, "0", reason);
        0.0
    })
}

/// Rewrites each `kinematik[id].param[k]` as a key of step 0, so that only one form has to be read.
pub(super) fn adopt_old_form(list: &mut ParameterList) {
    let keys: Vec<String> = list.keys().map(str::to_owned).collect();

    for key in keys {
        let Some((id, rest)) = split_old_key(&key) else { continue };
        let index = OLD_FORM_FIRST_INDEX + usize::from(id);

        list.rename(&key, format!("kin_step[0].trafo[{index}]{rest}"));
        list.set_implied(channel::TRAFO_ID.key_at(&[0, index]), id.to_string());
    }
}

/// Splits `kinematik[9].param[0]` into 9 and `.param[0]`.
fn split_old_key(key: &str) -> Option<(u16, &str)> {
    let (id, rest) = key.strip_prefix("kinematik[")?.split_once(']')?;
    Some((id.parse().ok()?, rest))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_kinematic_in_the_old_form_follows_those_in_the_new() {
        let mut list =
            ParameterList::from_text("kinematik[9].param[1] 25000\ntrafo[0].id 34\nkinematik_id 9");

        adopt_old_form(&mut list);
        let config = TransformationConfig::read(&list).unwrap();

        let types: Vec<u32> = config.kinematics.iter().map(|kinematic| kinematic.kinematic_type).collect();
        assert_eq!(types, [34, 9]);
        assert_eq!(config.kinematics[1].values[1], 2.5);
        assert_eq!(config.default_ids, [9, 0]);
    }

    #[test]
    fn a_plain_correction_is_added_and_an_encrypted_one_is_noted() {
        let list = ParameterList::from_text(
            "trafo[0].id 9
             trafo[0].param[0] 1000000
             trafo[0].corr[0] -2500
             trafo[0].param[1] 30000
             trafo[0].corr[1] 0A1B2C3D4E5F60718293A4B5",
        );

        let config = TransformationConfig::read(&list).unwrap();

        assert_eq!(config.kinematics[0].values[..2], [99.75, 3.0]);
        let noted: Vec<String> = list.differences().into_iter().map(|noted| noted.key).collect();
        assert_eq!(noted, ["kin_step[0].trafo[0].corr[1]"]);
    }
}
