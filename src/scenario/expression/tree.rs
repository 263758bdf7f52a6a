//! An expression whose names are resolved, and its evaluation on an image of the segment.

use hlisim_hli::UNITS_PER_MM;
use hlisim_hli::symbols::{Image, Place, Value};
use hlisim_st::syntax::Operator;

use super::error::EvaluationError;
use super::operators;

/// An expression that is ready to be evaluated in every cycle.
#[derive(Clone, Debug)]
pub enum BoundExpression {
    /// A literal, or a constant such as `HLI_IMCM_MDI_MODE`.
    Constant(Value),
    /// A path, `pos(X)` or `actual(X)`.
    Signal(NamedSignal),
    Bit {
        operand: Box<Self>,
        bit: u32,
    },
    Not {
        operand: Box<Self>,
    },
    Negate {
        operand: Box<Self>,
    },
    Binary {
        operator: Operator,
        left: Box<Self>,
        right: Box<Self>,
    },
    Abs {
        operand: Box<Self>,
    },
    Sqrt {
        operand: Box<Self>,
    },
    Min {
        left: Box<Self>,
        right: Box<Self>,
    },
    Max {
        left: Box<Self>,
        right: Box<Self>,
    },
}

/// An elementary member of the interface or of the PLC that an expression reads.
#[derive(Clone, Debug)]
pub struct NamedSignal {
    /// What the expression calls it. The report of a failure shows its value under this name.
    pub name: String,
    /// Where it lies in the segment.
    pub place: Place,
    /// The unit in which the expression sees it.
    pub unit: SignalUnit,
}

/// The unit in which an expression sees a member.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SignalUnit {
    /// The member's own. A path gives this, so a position counts in 0.1 µm.
    AsStored,
    /// What `pos` and `actual` give.
    Millimetres,
}

impl NamedSignal {
    /// Its value in `image`.
    pub fn read(&self, image: &dyn Image) -> Result<Value, EvaluationError> {
        let stored = self.place.read(image).map_err(EvaluationError::Unreadable)?;
        match self.unit {
            SignalUnit::AsStored => Ok(stored),
            SignalUnit::Millimetres => Ok(Value::Real(operators::to_real(&stored)? / UNITS_PER_MM)),
        }
    }
}

impl BoundExpression {
    /// The signals that it reads, from left to right and as often as they are written.
    pub fn signals(&self) -> Vec<&NamedSignal> {
        match self {
            Self::Constant(_) => Vec::new(),
            Self::Signal(signal) => vec![signal],
            Self::Bit { operand, .. }
            | Self::Not { operand }
            | Self::Negate { operand }
            | Self::Abs { operand }
            | Self::Sqrt { operand } => operand.signals(),
            Self::Binary { left, right, .. } | Self::Min { left, right } | Self::Max { left, right } => {
                [left.signals(), right.signals()].concat()
            }
        }
    }

    /// Its value as a condition, which must be a `BOOL`.
    pub fn holds(&self, image: &dyn Image) -> Result<bool, EvaluationError> {
        match self.evaluate(image)? {
            Value::Bool(holds) => Ok(holds),
            value => Err(EvaluationError::NoCondition { value }),
        }
    }

    /// Its value, with the signals read from `image`.
    pub fn evaluate(&self, image: &dyn Image) -> Result<Value, EvaluationError> {
        match self {
            Self::Constant(value) => Ok(value.clone()),
            Self::Signal(signal) => signal.read(image),
            Self::Bit { operand, bit } => operators::bit_of(operand.evaluate(image)?, *bit),
            Self::Not { operand } => operators::not(operand.evaluate(image)?),
            Self::Negate { operand } => operators::negate(operand.evaluate(image)?),
            Self::Binary { operator, left, right } => evaluate_binary(*operator, left, right, image),
            Self::Abs { operand } => operators::abs(operand.evaluate(image)?),
            Self::Sqrt { operand } => operators::sqrt(operand.evaluate(image)?),
            Self::Min { left, right } => operators::min(left.evaluate(image)?, right.evaluate(image)?),
            Self::Max { left, right } => operators::max(left.evaluate(image)?, right.evaluate(image)?),
        }
    }
}

/// `AND_THEN` and `OR_ELSE` skip their right side once the left one decides, so that the left one
/// can guard against a null pointer or a division by zero.
fn evaluate_binary(
    operator: Operator,
    left: &BoundExpression,
    right: &BoundExpression,
    image: &dyn Image,
) -> Result<Value, EvaluationError> {
    let left = left.evaluate(image)?;
    match (operator, &left) {
        (Operator::AndThen, Value::Bool(false)) | (Operator::OrElse, Value::Bool(true)) => Ok(left),
        _ => operators::apply(operator, left, right.evaluate(image)?),
    }
}
