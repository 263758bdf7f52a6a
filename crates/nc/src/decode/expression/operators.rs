//! The binary operators of expressions: how they are written, how tightly they bind, what they do.

use super::functions::is_at_call;
use super::value::{NcValue, bits, is_true};
use crate::decode::text::cursor::Cursor;
use crate::message::{MessageValue, NcResult, refuse};

/// How tightly an operator binds, from the loosest to the tightest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precedence {
    /// Below every operator.
    Lowest,
    Or,
    Xor,
    And,
    Comparison,
    BitOr,
    BitXor,
    BitAnd,
    Sum,
    Product,
    Power,
}

/// An operator between two values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NcOperator {
    Power,
    Multiply,
    Divide,
    Modulo,
    Add,
    Subtract,
    BitAnd,
    BitXor,
    BitOr,
    Compare(Relation),
    And,
    Xor,
    Or,
}

/// What a comparison asks of two numbers, or of two strings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Equal,
    Unequal,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

/// The first that fits is taken, so where one spelling starts another, the longer comes first.
/// [`may_start_operator`] must know the first letters of each.
const SPELLINGS: [(&str, NcOperator); 20] = [
    ("**", NcOperator::Power),
    ("*", NcOperator::Multiply),
    ("/", NcOperator::Divide),
    ("MOD", NcOperator::Modulo),
    ("+", NcOperator::Add),
    ("-", NcOperator::Subtract),
    ("&&", NcOperator::And),
    ("&", NcOperator::BitAnd),
    ("^", NcOperator::BitXor),
    ("||", NcOperator::Or),
    ("|", NcOperator::BitOr),
    ("==", NcOperator::Compare(Relation::Equal)),
    ("!=", NcOperator::Compare(Relation::Unequal)),
    ("<=", NcOperator::Compare(Relation::LessOrEqual)),
    (">=", NcOperator::Compare(Relation::GreaterOrEqual)),
    ("<", NcOperator::Compare(Relation::Less)),
    (">", NcOperator::Compare(Relation::Greater)),
    ("AND", NcOperator::And),
    ("XOR", NcOperator::Xor),
    ("OR", NcOperator::Or),
];

/// The assignments that combine a variable's value with a new one.
const COMPOUND_ASSIGNMENTS: [(&str, NcOperator); 4] = [
    ("+=", NcOperator::Add),
    ("-=", NcOperator::Subtract),
    ("*=", NcOperator::Multiply),
    ("/=", NcOperator::Divide),
];

/// Whether an operator could start at the cursor. Most values are followed by the next word, and
/// this tells that quickly: `M3` is no `MOD`, `X1` no `XOR` and `A90` no `AND`.
#[inline(always)]
pub fn may_start_operator(cursor: &mut Cursor<'_>) -> bool {
    match cursor.peek() {
        b'M' | b'X' => cursor.byte_at(1) == b'O',
        b'A' => cursor.byte_at(1) == b'N',
        b'O' | b'*' | b'/' | b'+' | b'-' | b'&' | b'^' | b'|' | b'=' | b'!' | b'<' | b'>' => true,
        _ => false,
    }
}

/// Whether the letters at the very next byte start an operand, as after the `MOD` of `7MODP1`. If
/// not, that `MOD` was only the start of the next keyword, such as `MODE` or `MODAL`.
fn letters_start_operand(cursor: Cursor<'_>) -> bool {
    let is_numbered = matches!(cursor.byte_at(0), b'P' | b'R') && cursor.byte_at(1).is_ascii_digit();
    let is_named =
        ["V.", "PP", "P[", "PV.", "PI", "TRUE", "FALSE"].iter().any(|start| cursor.sees_text(start));

    is_numbered || is_named || is_at_call(cursor)
}

impl NcOperator {
    /// Takes the operator at the cursor, if there is one that binds more tightly than `floor`.
    pub fn take_above(cursor: &mut Cursor<'_>, floor: Precedence) -> Option<Self> {
        if !may_start_operator(cursor) {
            return None;
        }

        let mut ahead = *cursor;
        let &(spelling, operator) = SPELLINGS.iter().find(|(spelling, _)| ahead.eat_text(spelling))?;
        if operator.precedence() <= floor {
            return None;
        }

        let is_word = spelling.starts_with(char::is_alphabetic);
        if is_word && ahead.is_at_letter() && !letters_start_operand(ahead) {
            return None;
        }

        *cursor = ahead;
        Some(operator)
    }

    /// Takes `+=`, `-=`, `*=` or `/=`.
    pub fn take_compound_assignment(cursor: &mut Cursor<'_>) -> Option<Self> {
        let &(_, operator) = COMPOUND_ASSIGNMENTS.iter().find(|(spelling, _)| cursor.eat_text(spelling))?;
        Some(operator)
    }

    pub fn precedence(self) -> Precedence {
        match self {
            Self::Power => Precedence::Power,
            Self::Multiply | Self::Divide | Self::Modulo => Precedence::Product,
            Self::Add | Self::Subtract => Precedence::Sum,
            Self::BitAnd => Precedence::BitAnd,
            Self::BitXor => Precedence::BitXor,
            Self::BitOr => Precedence::BitOr,
            Self::Compare(_) => Precedence::Comparison,
            Self::And => Precedence::And,
            Self::Xor => Precedence::Xor,
            Self::Or => Precedence::Or,
        }
    }

    /// The result for two values. Two strings can be joined or compared; all else takes numbers.
    pub fn apply(self, left: NcValue, right: NcValue) -> NcResult<NcValue> {
        match (self, left, right) {
            (Self::Add, NcValue::Text(left), NcValue::Text(right)) => NcValue::Text(left + &right).checked(),
            (Self::Compare(relation), NcValue::Text(left), NcValue::Text(right)) => {
                Ok(relation.holds(&left, &right).into())
            }
            (_, left, right) => self.apply_to_numbers(left.into_number()?, right.into_number()?)?.checked(),
        }
    }

    /// [`Self::apply`] for an assignment such as `P1 /= 2`, whose faults have IDs of their own.
    pub fn apply_in_assignment(self, stored: NcValue, value: NcValue) -> NcResult<NcValue> {
        if matches!(stored, NcValue::Text(_)) && !matches!(self, Self::Add) {
            refuse!(STRING_ASSIGNMENT, "a string variable takes only = and +=");
        }
        if matches!(self, Self::Divide) && value == NcValue::Number(0.0) {
            refuse!(DIVIDING_ASSIGNMENT_BY_ZERO, [MessageValue::Number(0.0)], "/= divides by 0");
        }
        self.apply(stored, value)
    }

    fn apply_to_numbers(self, left: f64, right: f64) -> NcResult<NcValue> {
        Ok(match self {
            Self::Divide | Self::Modulo if right == 0.0 => {
                refuse!(DIVISION_BY_ZERO, [MessageValue::Number(right)], "{left} is divided by 0")
            }
            Self::Power => NcValue::Number(left.powf(right)),
            Self::Multiply => NcValue::Number(left * right),
            Self::Divide => NcValue::Number(left / right),
            Self::Modulo => NcValue::Number(left % right),
            Self::Add => NcValue::Number(left + right),
            Self::Subtract => NcValue::Number(left - right),
            Self::BitAnd => (bits(left)? & bits(right)?).into(),
            Self::BitXor => (bits(left)? ^ bits(right)?).into(),
            Self::BitOr => (bits(left)? | bits(right)?).into(),
            Self::Compare(relation) => relation.holds(&left, &right).into(),
            Self::And => (is_true(left) && is_true(right)).into(),
            Self::Xor => (is_true(left) != is_true(right)).into(),
            Self::Or => (is_true(left) || is_true(right)).into(),
        })
    }
}

impl Relation {
    fn holds<T: PartialOrd>(self, left: &T, right: &T) -> bool {
        match self {
            Self::Equal => left == right,
            Self::Unequal => left != right,
            Self::Less => left < right,
            Self::LessOrEqual => left <= right,
            Self::Greater => left > right,
            Self::GreaterOrEqual => left >= right,
        }
    }
}
