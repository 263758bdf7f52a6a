//! The manual mode list: the keys and handwheels that a PLC can link to axes.

use super::error::Result;
use super::list::ParameterList;
use super::parameters::manual;
use crate::message::{Message, MessageDefinition, MessageValue, id};

/// The highest index in `handwheel_incs`.
const LAST_COUNTER: usize = 5;

/// The keys and handwheels of the whole machine, and how manual mode treats them.
#[derive(Clone, Debug, Default)]
pub struct ControlElements {
    /// Manual motion warns when it stops at a limit or an area. `move_limit_warning` (P-MANU-00014).
    pub limit_warning: bool,
    /// The logical number of each key pair. `tasten_data[i].log_tasten_nr` (P-MANU-00009).
    pub keys: Vec<u16>,
    /// As many as `hr_anzahl` (P-MANU-00001) gives.
    pub handwheels: Vec<Handwheel>,
    /// Handwheel increments during a feedhold are dropped. `feedhold.hr_inkr_verwerfen` (P-MANU-00010).
    pub feedhold_drops_handwheel: bool,
    /// Incremental steps during a feedhold are dropped. `feedhold.jog_inkr_verwerfen` (P-MANU-00011).
    pub feedhold_drops_steps: bool,
}

/// One handwheel.
#[derive(Clone, Debug)]
pub struct Handwheel {
    /// The logical number by which the PLC names it. `hr_data[i].log_hr_nr` (P-MANU-00002).
    pub number: u16,
    /// The index of its counter in `handwheel_incs`. `hr_data[i].adr_hr_zaehler` (P-MANU-00004).
    pub counter: usize,
    /// The increments in one turn: `hr_data[i].hr_aufl_z` (P-MANU-00005) divided by
    /// `hr_data[i].hr_aufl_n` (P-MANU-00006).
    pub increments_per_turn: f64,
    /// The most increments in one cycle, or 0 for any number.
    /// `hr_data[i].max_inkr_pro_takt` (P-MANU-00007).
    pub max_increments_per_cycle: u32,
    /// The count at an activation moves the axis too. `hr_data[i].hr_abs_pos_init` (P-MANU-00012).
    pub counts_from_zero: bool,
}

impl ControlElements {
    /// The handwheel with this logical number.
    pub fn handwheel(&self, number: u16) -> Option<&Handwheel> {
        self.handwheels.iter().find(|handwheel| handwheel.number == number)
    }

    /// The faults in the logical numbers, for which the controller would not take the list over.
    /// hlisim goes on with it, so they are warnings.
    pub(super) fn faults(&self) -> Vec<Message> {
        let handwheels: Vec<u16> = self.handwheels.iter().map(|handwheel| handwheel.number).collect();

        let mut faults = number_faults(&handwheels, "handwheel", id::HANDWHEELS_MISSING, id::HANDWHEEL_TWICE);
        faults.extend(number_faults(&self.keys, "key", id::KEYS_MISSING, id::KEY_TWICE));
        faults
    }

    pub(super) fn read(list: &ParameterList) -> Result<Self> {
        let limit_warning = list.flag(manual::LIMIT_WARNING)?;

        let mut keys = Vec::new();
        for index in 0..list.number(manual::KEY_COUNT)? as usize {
            keys.push(list.number_at(manual::KEY_NUMBER, &[index])? as u16);
        }

        let mut handwheels = Vec::new();
        for index in 0..list.number(manual::HANDWHEEL_COUNT)? as usize {
            handwheels.push(Handwheel::read(list, index)?);
        }

        Ok(Self {
            limit_warning,
            keys,
            handwheels,
            feedhold_drops_handwheel: list.flag(manual::DROP_HANDWHEEL)?,
            feedhold_drops_steps: list.flag(manual::DROP_STEPS)?,
        })
    }
}

impl Handwheel {
    /// Reads `hr_data[index]`.
    fn read(list: &ParameterList, index: usize) -> Result<Self> {
        let number = list.number_at(manual::HANDWHEEL_NUMBER, &[index])? as u16;
        let counter = read_counter(list, index)?;

        // Both default to 0, which counts as 1 because each ends up as a divisor.
        let increments = list.number_at(manual::HANDWHEEL_INCREMENTS, &[index])?.max(1.0);
        let turns = list.number_at(manual::HANDWHEEL_TURNS, &[index])?.max(1.0);

        Ok(Self {
            number,
            counter,
            increments_per_turn: increments / turns,
            max_increments_per_cycle: list.number_at(manual::HANDWHEEL_MAX_INCREMENTS, &[index])? as u32,
            counts_from_zero: list.flag_at(manual::HANDWHEEL_ABSOLUTE, &[index])?,
        })
    }
}

/// The index in `handwheel_incs` at which `hr_data[index]` counts.
fn read_counter(list: &ParameterList, index: usize) -> Result<usize> {
    let counter = list.number_at(manual::HANDWHEEL_COUNTER, &[index])? as usize;

    if list.flag_at(manual::HANDWHEEL_ON_HARDWARE, &[index])? {
        let reason = "It has no counter module, and reads handwheel_incs at the index of this entry.";
        list.note_difference(manual::HANDWHEEL_ON_HARDWARE, &[index], "0", reason);
        return Ok(index);
    }

    if counter > LAST_COUNTER {
        let cause = format!("is '{counter}', but takes 0 to {LAST_COUNTER}");
        return Err(list.error(manual::HANDWHEEL_COUNTER, &[index], cause));
    }
    Ok(counter)
}

/// The warnings for elements of one `kind` that have no logical number, or the same as another.
fn number_faults(
    numbers: &[u16],
    kind: &str,
    missing: &'static MessageDefinition,
    twice: &'static MessageDefinition,
) -> Vec<Message> {
    let mut faults = Vec::new();

    let announced = numbers.len();
    let found = numbers.iter().filter(|&&number| number != 0).count();
    if found != announced {
        let text =
            format_args!("the manual mode list gives a {kind} count of {announced}, and numbers for {found}");
        let values = [announced, found].map(|count| MessageValue::Count(count as u32));
        faults.push(Message::new(missing, text).values(values).into_warning());
    }

    for (index, &number) in numbers.iter().enumerate() {
        if number != 0
            && let Some(first) = numbers[..index].iter().position(|&earlier| earlier == number)
        {
            let text = format_args!(
                "the manual mode list has {kind} number {number} at the indices {first} and {index}"
            );
            let values = [number.into(), first as u32, index as u32].map(MessageValue::Count);
            faults.push(Message::new(twice, text).values(values).into_warning());
        }
    }
    faults
}

#[cfg(test)]
mod tests {
    use super::*;

    fn fault_ids(text: &str) -> Vec<u32> {
        let elements = ControlElements::read(&ParameterList::from_text(text)).unwrap();
        elements.faults().iter().map(|fault| fault.id).collect()
    }

    #[test]
    fn each_key_and_handwheel_needs_a_number_of_its_own() {
        let keys = "tasten_anzahl 2\ntasten_data[0].log_tasten_nr 5\n";
        let handwheels = "hr_anzahl 2\nhr_data[0].log_hr_nr 5\n";

        assert!(fault_ids(&format!("{keys}tasten_data[1].log_tasten_nr 6\n")).is_empty());
        assert_eq!(fault_ids(keys), [150_089]);
        assert_eq!(fault_ids(handwheels), [150_088]);
        assert_eq!(fault_ids(&format!("{keys}tasten_data[1].log_tasten_nr 5\n")), [150_092]);
        assert_eq!(fault_ids(&format!("{handwheels}hr_data[1].log_hr_nr 5\n")), [150_091]);
    }
}
