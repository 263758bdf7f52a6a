//! Creating and removing variables: the lines between `#VAR` and `#ENDVAR`, and `#DELETE`.
//!
//! ```text
//! #VAR
//!   V.P.depth = 2.5
//!   V.L.holes[2][2] : SGN16 = [1, 2, 3, 4]
//! #ENDVAR
//! ```

use super::reference::VariableReference;
use super::store::VALUE_LIMIT;
use super::user_variable::{DeclaredType, UserVariable};
use crate::decode::expression::evaluator::Evaluator;
use crate::decode::expression::value::{STRING_LIMIT, whole_number};
use crate::decode::text::cursor::Cursor;
use crate::message::{Message, MessageDefinition, MessageValue, NcResult, id, refuse};

/// The characters of a `STRING` whose declaration gives no length.
const DEFAULT_STRING_LENGTH: usize = 126;

/// Runs the declarations on one line between `#VAR` and `#ENDVAR`.
pub fn declare_all(cursor: &mut Cursor<'_>, evaluator: &mut Evaluator<'_>) -> NcResult {
    while !cursor.is_done() {
        declare(cursor, evaluator)?;
    }
    Ok(())
}

/// Runs `#DELETE` on the variables that follow it.
pub fn delete_all(cursor: &mut Cursor<'_>, evaluator: &mut Evaluator<'_>) -> NcResult {
    loop {
        let reference = parse_user_variable(id::DELETE_DENIED, cursor, evaluator)?;
        evaluator.variables().store().delete(&reference)?;

        if !cursor.eat(b',') {
            return Ok(());
        }
    }
}

/// Runs one declaration. What would be indices elsewhere are the lengths of the dimensions here.
fn declare(cursor: &mut Cursor<'_>, evaluator: &mut Evaluator<'_>) -> NcResult {
    let reference = parse_user_variable(id::DECLARATION_DENIED, cursor, evaluator)?;
    evaluator.variables().store().check_undeclared(&reference)?;

    if reference.indices.contains(&0) {
        refuse!(DIMENSION_ZERO, [MessageValue::Count(0)], "{reference} would have no elements");
    }

    let count = reference.indices.iter().try_fold(1_usize, |count, &length| count.checked_mul(length));
    let Some(count @ 1..=VALUE_LIMIT) = count else {
        refuse!(OWN_LIMIT, "{reference} must have 1 to {VALUE_LIMIT} elements")
    };
    evaluator.work().charge_values(count);

    let declared_type = if cursor.eat(b':') { parse_type(cursor, evaluator)? } else { DeclaredType::Any };
    let mut variable = UserVariable::declared(declared_type, reference.indices.clone());
    if cursor.eat_assignment() {
        initialise(&mut variable, &reference, cursor, evaluator)?;
    }

    let holds_text = variable.holds_text();
    evaluator.variables().create(&reference.name, variable)?;
    if holds_text {
        evaluator.variables().note_text_without_type(&reference.name);
    }
    Ok(())
}

/// Takes the value after `=`. An array takes a list in brackets, which may be shorter than it.
fn initialise(
    variable: &mut UserVariable,
    reference: &VariableReference,
    cursor: &mut Cursor<'_>,
    evaluator: &mut Evaluator<'_>,
) -> NcResult {
    if variable.dimensions().is_empty() {
        return variable.set(0, evaluator.expression(cursor)?, reference);
    }

    if !cursor.eat(b'[') {
        refuse!(INITIAL_VALUES_WITHOUT_BRACKET, "the values of {reference} must stand in square brackets");
    }

    for element in 0..variable.element_count() {
        variable.set(element, evaluator.expression(cursor)?, reference)?;
        if !cursor.eat(b',') {
            return cursor.expect(b']');
        }
    }

    if !cursor.eat(b']') {
        refuse!(TOO_MANY_INITIAL_VALUES, "{reference} is given more values than it has elements");
    }
    Ok(())
}

/// Takes a variable of a class that programs can create. One of another class gives the error `denied`.
fn parse_user_variable(
    denied: &'static MessageDefinition,
    cursor: &mut Cursor<'_>,
    evaluator: &mut Evaluator<'_>,
) -> NcResult<VariableReference> {
    let start = *cursor;

    match evaluator.reference(cursor)? {
        Some(reference) if reference.name.is_user_defined() => Ok(reference),
        Some(reference) => {
            let text = format_args!("programs cannot create or delete {reference}");
            Err(Message::new(denied, text).into())
        }
        None => Err(start.unexpected("a P parameter or a V.L, V.CYC, V.P or V.S variable").into()),
    }
}

/// Takes the type after `:`.
fn parse_type(cursor: &mut Cursor<'_>, evaluator: &mut Evaluator<'_>) -> NcResult<DeclaredType> {
    let start = *cursor;

    Ok(match cursor.name().to_ascii_uppercase().as_str() {
        "REAL64" => DeclaredType::Real,
        "BOOLEAN" => integer_type(0, 1),
        "SGN08" => integer_type(i8::MIN, i8::MAX),
        "SGN16" => integer_type(i16::MIN, i16::MAX),
        "SGN32" => integer_type(i32::MIN, i32::MAX),
        "UNS08" => integer_type(u8::MIN, u8::MAX),
        "UNS16" => integer_type(u16::MIN, u16::MAX),
        "UNS32" => integer_type(u32::MIN, u32::MAX),
        "STRING" if cursor.peek() == b'[' => {
            let length = whole_number(evaluator.number_operand(cursor)?, STRING_LIMIT as u32, "STRING")?;
            DeclaredType::Text { max_characters: length as usize }
        }
        "STRING" => DeclaredType::Text { max_characters: DEFAULT_STRING_LENGTH },
        _ => return Err(start.unexpected("BOOLEAN, SGN08 to UNS32, REAL64 or STRING").into()),
    })
}

fn integer_type<T: Into<f64>>(min: T, max: T) -> DeclaredType {
    DeclaredType::Integer { min: min.into(), max: max.into() }
}
