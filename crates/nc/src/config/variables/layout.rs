//! Giving each variable of a list its offset in memory.
//!
//! A channel sees two blocks of memory: its own, and the global one that all channels share. A
//! variable lies where the list places it, or else behind the variables before it in its block.

use super::declaration::DeclarationReader;
use super::init_lines::apply_init_line;
use super::variable::{ExternalVariable, MEMORY_LIMIT};
use crate::config::error::{ConfigError, Result};
use crate::config::list::ParameterList;
use crate::config::parameters::variables;

/// `var[i].index` (P-EXTV-00038) counts in steps of this many bytes.
const BYTES_PER_INDEX: f64 = 24.0;

/// Places the variables of one block of memory, one after the other.
struct BlockLayout {
    /// The next variable without an offset of its own goes here, or as soon after as it is aligned.
    next_free: usize,
    /// Whether variables with an offset of their own move `next_free` too, as `auto_memory_mode` chooses.
    continues_after_placed: bool,
}

impl BlockLayout {
    /// Sets the offset of `variable`, which is `var[index]` of `list`.
    fn place(&mut self, variable: &mut ExternalVariable, list: &ParameterList, index: usize) -> Result<()> {
        let given_offset = read_given_offset(list, index)?;
        variable.member.offset = given_offset.unwrap_or(self.next_free.next_multiple_of(variable.alignment));

        if given_offset.is_none() || self.continues_after_placed {
            self.next_free = self.next_free.max(variable.end());
        }
        if variable.end() > MEMORY_LIMIT {
            let cause = format!("ends beyond the limit of {MEMORY_LIMIT} bytes");
            return Err(list.error(variables::NAME, &[index], cause));
        }
        Ok(())
    }
}

/// Reads a channel's variables.
///
/// `globals` holds the global variables of the channels before it. One that this list declares again
/// keeps its offset, and new ones are added.
pub fn read_variables(
    list: &ParameterList,
    globals: &mut Vec<ExternalVariable>,
) -> Result<Vec<ExternalVariable>> {
    let continues_after_placed = list.flag(variables::PLACEMENT_MODE)?;
    let end_of_globals = globals.iter().map(ExternalVariable::end).max().unwrap_or(0);
    let mut global_block = BlockLayout { next_free: end_of_globals, continues_after_placed };
    let mut channel_block = BlockLayout { next_free: 0, continues_after_placed };

    let mut declarations = DeclarationReader::new(list);
    let mut declared: Vec<ExternalVariable> = Vec::new();
    for index in 0..list.number(variables::COUNT)? as usize {
        if !list.is_set(variables::NAME, &[index]) {
            continue;
        }

        let mut variable = declarations.read_variable(index)?;
        let name = &variable.member.name;
        if declared.iter().any(|other| other.member.name.eq_ignore_ascii_case(name)) {
            return Err(list.error(
                variables::NAME,
                &[index],
                format!("gives the name {name} a second time"),
            ));
        }

        variable.global = list.flag_at(variables::SCOPE, &[index])?;
        if !variable.global {
            channel_block.place(&mut variable, list, index)?;
        } else if let Some(known) = globals.iter().find(|known| known.member.name == *name) {
            check_same_type(&variable, known, list, index)?;
            variable.member.offset = known.member.offset;
        } else {
            global_block.place(&mut variable, list, index)?;
            globals.push(variable.clone());
        }
        declared.push(variable);
    }

    for line in list.init_lines() {
        apply_init_line(&mut declared, &line.assignment)
            .map_err(|cause| ConfigError::at(&line.origin, format!("init: {cause}")))?;
    }
    Ok(declared)
}

/// The offset in bytes that the list gives `var[index]`, if any. Both of its keys are -1 when unused.
fn read_given_offset(list: &ParameterList, index: usize) -> Result<Option<usize>> {
    let by_bytes = list.number_at(variables::OFFSET, &[index])?;
    let by_index = list.number_at(variables::INDEX, &[index])? * BYTES_PER_INDEX;

    let given = [by_bytes, by_index].into_iter().find(|&offset| offset >= 0.0);
    Ok(given.map(|offset| offset as usize))
}

/// Two channels that share a global variable must agree on its type, since they share its bytes.
fn check_same_type(
    variable: &ExternalVariable,
    known: &ExternalVariable,
    list: &ParameterList,
    index: usize,
) -> Result<()> {
    let own_type = &variable.member.ty;
    let known_type = &known.member.ty;
    if own_type.name != known_type.name || own_type.size != known_type.size {
        let cause = "differs from the global variable of this name in another channel";
        return Err(list.error(variables::TYPE, &[index], cause));
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::config::variables::InitialValue;

    /// Reads the variables A, B and C, which are UNS32 unless `lines` says otherwise.
    fn read_abc(lines: &str, globals: &mut Vec<ExternalVariable>) -> Result<Vec<ExternalVariable>> {
        let names = "number_used_variables 3\nvar[0].name A\nvar[1].name B\nvar[2].name C";
        read_variables(&ParameterList::from_text(&format!("{names}\n{lines}")), globals)
    }

    fn offsets(variables: &[ExternalVariable]) -> Vec<usize> {
        variables.iter().map(|variable| variable.member.offset).collect()
    }

    #[test]
    fn each_variable_lies_where_it_is_placed_or_aligned_behind_the_one_before() {
        for (lines, expected) in [
            ("", [0, 4, 8]),
            ("var[0].type UNS08\nvar[1].type REAL64", [0, 8, 16]),
            ("var[1].scope GLOBAL", [0, 0, 4]),
            ("var[1].byte_offset 101", [0, 101, 4]),
            ("var[1].index 2", [0, 48, 4]),
            ("var[1].byte_offset 101\nauto_memory_mode LAST_USED_ADDRESS", [0, 101, 108]),
        ] {
            let variables = read_abc(lines, &mut Vec::new()).unwrap();

            assert_eq!(offsets(&variables), expected, "{lines}");
        }
    }

    #[test]
    fn a_later_channel_shares_the_globals_of_an_earlier_one() {
        let mut globals = Vec::new();
        read_abc("var[1].scope GLOBAL", &mut globals).unwrap();

        let second = read_abc("var[0].scope GLOBAL\nvar[1].scope GLOBAL", &mut globals).unwrap();
        assert_eq!(offsets(&second), [4, 0, 0]);

        let other_type = read_abc("var[1].scope GLOBAL\nvar[1].type REAL64", &mut globals).unwrap_err();
        assert!(other_type.to_string().contains("differs from the global variable"));
    }

    #[test]
    fn an_init_line_gives_bytes_at_the_offset_of_its_element() {
        let variables = read_abc("var[1].array_elements 3\ninit V.E.b[2] = 258", &mut Vec::new()).unwrap();

        assert_eq!(
            variables[1].initial_values,
            [InitialValue { offset: 4 + 2 * 4, bytes: vec![2, 1, 0, 0] }]
        );
    }
}
