//! The `init` lines of a variable list, such as `init V.E.tools[1].length = 5`.

use hlisim_hli::symbols::{Value, ValueError};

use super::variable::{ExternalVariable, InitialValue};

/// Why an `init` line cannot be applied.
#[derive(Debug, thiserror::Error)]
pub enum InitError {
    #[error("it takes V.E.name = value")]
    NoAssignment,
    #[error("there is no variable {path}")]
    UnknownVariable { path: String },
    #[error("hlisim takes a plain number or string here, not '{word}'")]
    NoPlainValue { word: String },
    /// The value does not fit the variable's type.
    #[error("{0}")]
    DoesNotFit(ValueError),
}

/// Adds the value of `assignment` to the initial values of the variable that it names.
pub fn apply_init_line(variables: &mut [ExternalVariable], assignment: &str) -> Result<(), InitError> {
    let (path, value) = assignment.split_once('=').ok_or(InitError::NoAssignment)?;
    let path = path.trim();
    let unknown = || InitError::UnknownVariable { path: path.to_owned() };

    // The first two pieces are the `V` and the `E`.
    let mut pieces = path.split(['.', '[', ']']).filter(|piece| !piece.is_empty()).skip(2);
    let name = pieces.next().ok_or_else(unknown)?;
    let named = variables.iter_mut().find(|variable| variable.member.name.eq_ignore_ascii_case(name));
    let variable = named.ok_or_else(unknown)?;

    let mut part = variable.whole();
    for piece in pieces {
        let inner = match piece.parse() {
            Ok(index) => part.element(index),
            Err(_) => part.member(piece),
        };
        part = inner.ok_or_else(unknown)?;
    }

    let offset = part.offset;
    let bytes = parse_value(value)?.encode(part.ty).map_err(InitError::DoesNotFit)?;
    variable.initial_values.push(InitialValue { offset, bytes });
    Ok(())
}

/// A string in quotes, or else the first word as a number, TRUE or FALSE.
fn parse_value(text: &str) -> Result<Value, InitError> {
    if let Some(quoted) = text.split('"').nth(1) {
        return Ok(Value::from(quoted));
    }

    match text.split_whitespace().next().unwrap_or_default() {
        // As whole numbers, 0 and 1 also fit a BOOLEAN.
        "TRUE" | "1" => Ok(Value::Int(1)),
        "FALSE" | "0" => Ok(Value::Int(0)),
        word => word.parse().map(Value::Real).map_err(|_| InitError::NoPlainValue { word: word.to_owned() }),
    }
}
