//! V.E variables, which lie in the memory that is shared with the PLC.
//!
//! An asynchronous variable is read and written when the block is decoded, ahead of the machine. A
//! synchronous one is written when the machine reaches the block, and a read of it first waits for
//! the machine (see `synchronous_reads.rs`).

use std::collections::HashMap;
use std::sync::Arc;

use hlisim_hli::segment::Interface;
use hlisim_hli::symbols::{self, Type, TypeKind, ValueError};

use super::reference::VariableReference;
use crate::config::{ChannelConfig, ExternalVariable, VariablePart};
use crate::decode::action::Action;
use crate::decode::expression::value::NcValue;
use crate::decode::output::Output;
use crate::decode::text::cursor::Cursor;
use crate::message::{MessageValue, NcResult, refuse};

/// The V.E variables of one channel. Each method takes the `path` of a reference to one.
pub struct ExternalVariables {
    config: Arc<ChannelConfig>,
    interface: Arc<Interface>,
    /// The synchronous writes that the machine has yet to carry out, by their offsets in the
    /// segment. The program must read back what it has written, not what still stands there.
    queued_writes: HashMap<usize, symbols::Value>,
}

impl ExternalVariables {
    pub fn new(config: Arc<ChannelConfig>, interface: Arc<Interface>) -> Self {
        Self { config, interface, queued_writes: HashMap::new() }
    }

    /// For when the machine has caught up with the decoder, or the program has been abandoned.
    pub fn forget_queued_writes(&mut self) {
        self.queued_writes.clear();
    }

    /// Whether the channel's list has the variable, with that member and element.
    pub fn exists(&self, path: &str, reference: &VariableReference) -> bool {
        locate(path, reference, &self.config, &self.interface).is_ok()
    }

    /// Whether the variable is an array or a structure.
    pub fn has_parts(&self, path: &str, reference: &VariableReference) -> bool {
        let Ok(part) = locate(path, reference, &self.config, &self.interface) else { return false };
        symbols::Value::read(part.ty, &self.interface.memory, part.offset).is_none()
    }

    /// The length of an array, or nothing for another type.
    pub fn dimensions(&self, path: &str, reference: &VariableReference) -> NcResult<Vec<usize>> {
        let part = locate(path, reference, &self.config, &self.interface)?;

        let TypeKind::Array { dimensions, .. } = &part.ty.kind else { return Ok(Vec::new()) };
        let (_first_index, length) = dimensions[0];
        Ok(vec![length])
    }

    /// The value of a variable, or of one of its members or elements.
    pub fn read(&self, path: &str, reference: &VariableReference) -> NcResult<NcValue> {
        let part = locate(path, reference, &self.config, &self.interface)?;
        if !part.variable.rights.readable {
            refuse!(READ_DENIED, "{reference} is write-only");
        }

        let Some(stored) = symbols::Value::read(part.ty, &self.interface.memory, part.offset) else {
            refuse!(VARIABLE_UNKNOWN, "{reference} is a {}; name one of its parts", part.ty.name)
        };
        let current = match self.queued_writes.get(&part.offset) {
            Some(queued) if part.variable.parts.is_empty() => queued.clone(),
            _ => stored,
        };

        Ok(match current {
            symbols::Value::Bool(holds) => holds.into(),
            symbols::Value::Int(number) => NcValue::Number(number as f64),
            symbols::Value::Real(number) => NcValue::Number(number),
            symbols::Value::Text(text) => NcValue::Text(text),
        })
    }

    /// Writes an asynchronous variable now, and has the machine write a synchronous one.
    pub fn write(
        &mut self,
        path: &str,
        reference: &VariableReference,
        value: NcValue,
        output: &mut Output<'_>,
    ) -> NcResult {
        let part = locate(path, reference, &self.config, &self.interface)?;
        if !part.variable.rights.writable {
            refuse!(WRITE_DENIED, "{reference} is read-only");
        }

        let value = match (value, part.ty.plain()) {
            (NcValue::Text(text), _) => symbols::Value::Text(text),
            (NcValue::Number(number), TypeKind::Real) => symbols::Value::Real(number),
            (NcValue::Number(number), _) => symbols::Value::Int(number as i128),
        };
        let bytes = encode(&value, part.ty, reference)?;

        if part.variable.rights.synchronous {
            self.queued_writes.insert(part.offset, value);
            output.action(Action::Write { offset: part.offset, bytes });
        } else {
            self.interface.memory.write(part.offset, &bytes);
        }
        Ok(())
    }
}

/// The bytes that store `value` in a variable of type `ty`, or the error for why it does not fit.
fn encode(value: &symbols::Value, ty: &Type, reference: &VariableReference) -> NcResult<Vec<u8>> {
    let cause = match value.encode(ty) {
        Ok(bytes) => return Ok(bytes),
        Err(cause) => cause,
    };

    let (min, max) = match (&cause, value) {
        (&ValueError::TooLong { length, .. }, _) => {
            // The last byte of a string is its end.
            let limit = MessageValue::count(ty.size - 1);
            refuse!(STRING_TOO_LONG, [MessageValue::count(length), limit], "{reference}: {cause}")
        }
        (ValueError::NotText { .. }, _) => refuse!(STRING_EXPECTED, "{reference}: {cause}"),
        (ValueError::NotScalar { .. }, _) => refuse!(VARIABLE_UNKNOWN, "{reference}: {cause}"),
        (_, symbols::Value::Text(_)) => refuse!(EXPRESSION, "{reference}: {cause}"),
        (&ValueError::OutOfRange { min, max, .. }, _) => (min as f64, max as f64),
        (ValueError::NotBool { .. }, _) => (0.0, 1.0),
        _ => (f32::MIN.into(), f32::MAX.into()),
    };
    refuse!(
        VARIABLE_RANGE,
        [MessageValue::Number(value.as_number()), MessageValue::Number(min), MessageValue::Number(max)],
        "{reference}: {cause}"
    )
}

/// The variable with this name in the channel's list, in any letter case.
pub fn listed_variable<'a>(config: &'a ChannelConfig, name: &str) -> Option<&'a ExternalVariable> {
    config.variables.iter().find(|variable| variable.member.name.eq_ignore_ascii_case(name))
}

/// Gives a caveat if the V.E variable at the cursor is not in the letter case of its list. hlisim finds
/// it all the same, and the controller does not (P-EXTV-00001).
pub fn note_other_spelling(mut cursor: Cursor<'_>, config: &ChannelConfig, output: &mut Output<'_>) {
    cursor.eat_text("V.E.");
    let name = cursor.variable_name();

    if let Some(variable) = listed_variable(config, name)
        && variable.member.name != name
    {
        let listed = &variable.member.name;
        let explanation = format!("is spelt {listed} in its list, and letter case counts on the controller");
        output.caveat(&format!("V.E.{name}"), &explanation);
    }
}

/// Follows `path` through members and elements. The offset of the result counts from the start of
/// the segment.
fn locate<'a>(
    path: &str,
    reference: &VariableReference,
    config: &'a ChannelConfig,
    interface: &Interface,
) -> NcResult<VariablePart<'a>> {
    let mut indices = reference.indices.iter();
    let mut reached: Option<VariablePart<'a>> = None;

    for step in path.split('.') {
        let name = step.trim_end_matches("[]");
        let named = match &reached {
            None => whole_variable(name, config, interface),
            Some(outer) => outer.member(name),
        };
        let Some(mut part) = named else {
            refuse!(VARIABLE_UNKNOWN, "{reference} is not in the channel's list of external variables")
        };

        for &index in indices.by_ref().take(step.matches("[]").count()) {
            let TypeKind::Array { dimensions, .. } = &part.ty.kind else {
                refuse!(INDEX_SURPLUS, "{reference} has an index, and a {} is no array", part.ty.name)
            };
            let Some(element) = part.element(index) else {
                let (_first_index, length) = dimensions[0];
                refuse!(
                    INDEX_RANGE,
                    [MessageValue::count(index), MessageValue::count(length.saturating_sub(1))],
                    "{reference} lies outside {}",
                    part.ty.name
                )
            };
            part = element;
        }
        reached = Some(part);
    }

    Ok(reached.expect("a path has a first step"))
}

/// The variable `name`, in the channel's block of the segment or in the global one.
fn whole_variable<'a>(
    name: &str,
    config: &'a ChannelConfig,
    interface: &Interface,
) -> Option<VariablePart<'a>> {
    let variable = listed_variable(config, name)?;

    let channel_index = if variable.global { None } else { Some(config.number - 1) };
    let block_offset = interface.layout.variable_block(channel_index);
    Some(VariablePart { offset: block_offset + variable.member.offset, ..variable.whole() })
}
