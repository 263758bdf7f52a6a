//! How a block names a variable: `P1`, `@P1`, `V.P.depth[2]`, `V.A.MENT.X`.

use std::fmt;

use crate::decode::expression::value::{WHOLE_TOLERANCE, whole_number_in};
use crate::decode::text::cursor::Cursor;
use crate::message::{MessageValue, NcResult, id, refuse};

/// Takes an operand that must be a number. Indices and the numbers of parameters are operands, so
/// the evaluator lends itself in this form.
pub type OperandParser<'a> = dyn FnMut(&mut Cursor<'_>) -> NcResult<f64> + 'a;

/// What the letter after `V.` stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum VariableClass {
    /// V.A: the controller's, for one axis.
    Axis,
    /// V.G: the controller's, for the channel.
    Channel,
    /// V.E: shared with the PLC.
    External,
    /// V.L: lasts until its program level returns.
    Local,
    /// V.CYC: lasts as long as V.L, and has names of its own.
    Cycle,
    /// V.P: lasts until the next program starts.
    Program,
    /// V.S: outlasts programs and resets.
    Static,
}

impl VariableClass {
    /// Takes the class after `V.`.
    fn parse(cursor: &mut Cursor<'_>) -> NcResult<Self> {
        let name = cursor.name().to_ascii_uppercase();

        Ok(match name.as_str() {
            "A" => Self::Axis,
            "G" => Self::Channel,
            "E" => Self::External,
            "L" => Self::Local,
            "CYC" => Self::Cycle,
            "P" => Self::Program,
            "S" => Self::Static,
            "SPDL" | "SPDL_PROG" | "TOOL" | "TLM" | "RTG" | "RTA" | "CH" | "I" | "GCM" | "STR" => {
                refuse!(NOT_MODELLED, "hlisim does not model V.{name} variables")
            }
            _ => refuse!(VARIABLE_UNKNOWN, "there are no V.{name} variables"),
        })
    }

    fn name(self) -> &'static str {
        match self {
            Self::Axis => "A",
            Self::Channel => "G",
            Self::External => "E",
            Self::Local => "L",
            Self::Cycle => "CYC",
            Self::Program => "P",
            Self::Static => "S",
        }
    }

    /// Whether programs create variables of this class themselves.
    fn is_user_defined(self) -> bool {
        matches!(self, Self::Local | Self::Cycle | Self::Program | Self::Static)
    }
}

/// A variable's name, without the values of its indices.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum VariableName {
    /// `P1`.
    Parameter(u32),
    /// `@P1`, an argument of a cycle.
    Argument(u32),
    /// A name that starts with `V.`.
    Dotted {
        class: VariableClass,
        /// The rest in upper case. For V.A, V.G and V.E, `[]` marks where each index stands, so
        /// `V.G.NP[1].V.X` has the path `NP[].V.X`.
        path: String,
    },
}

impl VariableName {
    /// Whether programs create this variable themselves.
    pub fn is_user_defined(&self) -> bool {
        match self {
            Self::Parameter(_) | Self::Argument(_) => true,
            Self::Dotted { class, .. } => class.is_user_defined(),
        }
    }

    /// Whether the variable belongs to a program level.
    pub fn is_local(&self) -> bool {
        matches!(
            self,
            Self::Argument(_) | Self::Dotted { class: VariableClass::Local | VariableClass::Cycle, .. }
        )
    }
}

/// A variable as a block names it, with its indices evaluated.
#[derive(Clone, Debug)]
pub struct VariableReference {
    pub name: VariableName,
    /// From left to right.
    pub indices: Vec<usize>,
}

impl VariableReference {
    /// Takes a variable's name and indices, if one stands at the cursor.
    pub fn parse(cursor: &mut Cursor<'_>, operand: &mut OperandParser<'_>) -> NcResult<Option<Self>> {
        let mut indices = Vec::new();

        let name = if cursor.eat_text("@P") {
            if cursor.byte_at(0) == b'L' {
                refuse!(NOT_MODELLED, "hlisim does not model @PL parameters");
            }
            VariableName::Argument(parse_number_and_indices(cursor, operand, &mut indices)?)
        } else if is_at_parameter(cursor) {
            cursor.skip(1);
            VariableName::Parameter(parse_number_and_indices(cursor, operand, &mut indices)?)
        } else if is_at_dotted_name(cursor) {
            cursor.skip("V.".len());
            let class = VariableClass::parse(cursor)?;
            VariableName::Dotted { class, path: parse_path(cursor, class, operand, &mut indices)? }
        } else {
            return Ok(None);
        };

        Ok(Some(Self { name, indices }))
    }
}

impl fmt::Display for VariableReference {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut indices = self.indices.iter();

        match &self.name {
            VariableName::Parameter(number) => write!(formatter, "P{number}")?,
            VariableName::Argument(number) => write!(formatter, "@P{number}")?,
            VariableName::Dotted { class, path } => {
                let mut pieces = path.split("[]");
                write!(formatter, "V.{}.{}", class.name(), pieces.next().unwrap_or_default())?;

                for (piece, index) in pieces.zip(&mut indices) {
                    write!(formatter, "[{index}]{piece}")?;
                }
            }
        }

        for index in indices {
            write!(formatter, "[{index}]")?;
        }
        Ok(())
    }
}

/// Whether a P parameter starts at the very next byte: `P1`, `PP1`, `P[1+1]` or `PV.P.n`, but not `PI`.
fn is_at_parameter(cursor: &Cursor<'_>) -> bool {
    cursor.byte_at(0) == b'P' && matches!(cursor.byte_at(1), b'0'..=b'9' | b'P' | b'[' | b'V' | b'"')
}

/// Whether a `V.` name starts at the very next byte. `V.5` is the axis V with the value 0.5.
#[inline]
pub fn is_at_dotted_name(cursor: &Cursor<'_>) -> bool {
    cursor.byte_at(0) == b'V' && cursor.byte_at(1) == b'.' && cursor.byte_at(2).is_ascii_alphabetic()
}

/// Takes what follows `P` or `@P`, and returns the parameter's number.
fn parse_number_and_indices(
    cursor: &mut Cursor<'_>,
    operand: &mut OperandParser<'_>,
    indices: &mut Vec<usize>,
) -> NcResult<u32> {
    let number = whole_number_in(
        operand(cursor)?,
        0..=u32::MAX,
        id::PARAMETER_NUMBER_WRITTEN,
        "a parameter's number",
    )?;

    while cursor.byte_at(0) == b'[' {
        indices.push(parse_index(cursor, operand)?);
    }
    Ok(number)
}

/// Takes what follows the class of a `V.` name, and returns the path.
fn parse_path(
    cursor: &mut Cursor<'_>,
    class: VariableClass,
    operand: &mut OperandParser<'_>,
    indices: &mut Vec<usize>,
) -> NcResult<String> {
    let mut path = String::new();

    while cursor.byte_at(0) == b'.' {
        cursor.skip(1);
        if !path.is_empty() {
            path.push('.');
        }

        // These signs belong to the names V.A.+SWE, V.A.-SWE and V.G.@P[1].VALID.
        path += cursor.take_while(|byte| b"+-@".contains(&byte));
        cursor.skip_blanks();
        path += &cursor.variable_name().to_ascii_uppercase();

        while cursor.byte_at(0) == b'[' {
            indices.push(parse_index(cursor, operand)?);
            if !class.is_user_defined() {
                path += "[]";
            }
        }
    }

    if path.is_empty() {
        return Err(cursor.unexpected("a variable's name").into());
    }
    Ok(path)
}

/// Takes an index in its brackets. A fraction is cut off, unless it is just short of a whole number.
fn parse_index(cursor: &mut Cursor<'_>, operand: &mut OperandParser<'_>) -> NcResult<usize> {
    let index = operand(cursor)?;

    if index <= -WHOLE_TOLERANCE {
        refuse!(
            INDEX_FORMAT,
            [MessageValue::Number(index), MessageValue::Count(0), MessageValue::Count(u32::MAX)],
            "the index {index} is negative"
        );
    }
    Ok((index + WHOLE_TOLERANCE) as usize)
}
