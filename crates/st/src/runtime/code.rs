//! The executable form: trees in which every name has become an address or an index.
//!
//! Every value is 64 bits: an integer, sign-extended if signed; the bits of an `f64`; or the
//! address of a string, an array or a struct.

use super::{Outcome, Run};
use crate::syntax::Position;

/// What an address counts from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Base {
    Zero,
    /// The PLC's region of the segment.
    Statics,
    /// The vendor library's globals.
    Globals,
    /// The running call's variables.
    Frame,
    This,
    /// The frame or instance to which arguments are being passed.
    Callee,
}

#[derive(Clone, Debug)]
pub struct Address {
    pub base: Base,
    pub offset: u64,
    /// A further offset, known only when it runs.
    pub computed: Option<Box<Node>>,
}

impl Address {
    pub fn new(base: Base, offset: usize) -> Self {
        Self { base, offset: offset as u64, computed: None }
    }

    /// Where the value of `pointer` leads.
    pub fn behind(pointer: Node) -> Self {
        match pointer {
            Node::Address(address) => address,
            pointer => Self::new(Base::Zero, 0).indexed(pointer),
        }
    }

    pub fn plus(mut self, offset: usize) -> Self {
        self.offset = self.offset.wrapping_add(offset as u64);
        self
    }

    pub fn indexed(mut self, offset: Node) -> Self {
        match (offset, self.computed.take()) {
            (Node::Constant(offset), computed) => Self { computed, ..self.plus(offset as usize) },
            (offset, None) => Self { computed: Some(Box::new(offset)), ..self },
            (offset, Some(first)) => {
                Self { computed: Some(Box::new(Node::binary(Operation::Add, *first, offset))), ..self }
            }
        }
    }
}

/// How a value lies in memory.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Width {
    Bool,
    U8,
    I8,
    U16,
    I16,
    U32,
    I32,
    F32,
    Full,
}

impl Width {
    /// What remains of `value` once it is stored and loaded again.
    #[inline(always)]
    pub fn wrap(self, value: u64) -> u64 {
        match self {
            Self::Bool => (value != 0).into(),
            Self::U8 => value as u8 as u64,
            Self::I8 => value as i8 as u64,
            Self::U16 => value as u16 as u64,
            Self::I16 => value as i16 as u64,
            Self::U32 => value as u32 as u64,
            Self::I32 => value as i32 as u64,
            Self::F32 => f64::from(f64::from_bits(value) as f32).to_bits(),
            Self::Full => value,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operation {
    Add,
    Subtract,
    Multiply,
    Divide,
    DivideUnsigned,
    Modulo,
    ModuloUnsigned,
    And,
    Or,
    Xor,
    ShiftLeft,
    ShiftRight,
    ShiftRightSigned,
    Equal,
    Unequal,
    /// The comparisons that remain, by the orders for which they hold: 1 less, 2 equal, 4 greater.
    Compare(u8),
    CompareUnsigned(u8),
    CompareReals(u8),
    AddReals,
    SubtractReals,
    MultiplyReals,
    DivideReals,
    Power,
}

impl Operation {
    /// `None` for a division by zero.
    #[inline(always)]
    pub fn apply(self, a: u64, b: u64) -> Option<u64> {
        let (i, j, x, y) = (a.cast_signed(), b.cast_signed(), f64::from_bits(a), f64::from_bits(b));
        let holds = |orders: u8, order: std::cmp::Ordering| u64::from(orders >> (order as i8 + 1) & 1);
        Some(match self {
            Self::Add => a.wrapping_add(b),
            Self::Subtract => a.wrapping_sub(b),
            Self::Multiply => a.wrapping_mul(b),
            Self::Divide => (b != 0).then(|| i.wrapping_div(j))?.cast_unsigned(),
            Self::DivideUnsigned => a.checked_div(b)?,
            Self::Modulo => (b != 0).then(|| i.wrapping_rem(j))?.cast_unsigned(),
            Self::ModuloUnsigned => a.checked_rem(b)?,
            Self::And => a & b,
            Self::Or => a | b,
            Self::Xor => a ^ b,
            Self::ShiftLeft => a.unbounded_shl(b.min(64) as u32),
            Self::ShiftRight => a.unbounded_shr(b.min(64) as u32),
            Self::ShiftRightSigned => (i >> b.min(63)).cast_unsigned(),
            Self::Equal => (a == b).into(),
            Self::Unequal => (a != b).into(),
            Self::Compare(orders) => holds(orders, i.cmp(&j)),
            Self::CompareUnsigned(orders) => holds(orders, a.cmp(&b)),
            Self::CompareReals(orders) => {
                x.partial_cmp(&y).map_or((orders == 5).into(), |order| holds(orders, order))
            }
            Self::AddReals => (x + y).to_bits(),
            Self::SubtractReals => (x - y).to_bits(),
            Self::MultiplyReals => (x * y).to_bits(),
            Self::DivideReals => (y != 0.0).then(|| x / y)?.to_bits(),
            Self::Power => x.powf(y).to_bits(),
        })
    }
}

/// A function of the runtime. Arguments that a call does not give are 0.
pub type Native = fn(&mut Run<'_, '_>, [u64; 6]) -> Outcome<u64>;

#[derive(Clone, Debug)]
pub enum Node {
    Constant(u64),
    Address(Address),
    Load(Address, Width),
    /// Yields the value as it was before storing.
    Store(Address, Width, Box<Node>),
    Binary(Operation, Box<[Node; 2]>),
    Wrap(Width, Box<Node>),
    Map(fn(u64) -> u64, Box<Node>),
    /// Faults where the function is not defined.
    Math(fn(f64) -> f64, Box<Node>),
    /// An element's offset. Faults outside the bounds.
    Index {
        index: Box<Node>,
        lower: i64,
        length: u64,
        stride: u64,
    },
    /// Evaluates only the chosen one; the last, if the choice is beyond it.
    Select(Box<Node>, Vec<Node>),
    /// Yields the value of the last.
    Sequence(Vec<Node>),
    Call(Box<Call>),
    Native(Native, Vec<Node>),
}

impl Node {
    pub fn constant(&self) -> Option<u64> {
        if let Self::Constant(value) = self { Some(*value) } else { None }
    }

    pub fn number(value: usize) -> Self {
        Self::Constant(value as u64)
    }

    pub fn binary(operation: Operation, left: Self, right: Self) -> Self {
        if matches!(
            (operation, right.constant()),
            (Operation::Multiply | Operation::DivideUnsigned, Some(1)) | (Operation::Subtract, Some(0))
        ) {
            return left;
        }
        let folded = left.constant().zip(right.constant()).and_then(|(a, b)| operation.apply(a, b));
        folded.map_or_else(|| Self::Binary(operation, Box::new([left, right])), Self::Constant)
    }

    pub fn wrap(self, width: Width) -> Self {
        match self {
            Self::Constant(value) => Self::Constant(width.wrap(value)),
            Self::Load(_, loaded) if loaded == width => self,
            _ if width == Width::Full => self,
            _ => Self::Wrap(width, Box::new(self)),
        }
    }

    pub fn map(self, function: fn(u64) -> u64) -> Self {
        self.constant()
            .map_or_else(|| Self::Map(function, Box::new(self)), |value| Self::Constant(function(value)))
    }

    pub fn select(choice: Self, mut options: Vec<Self>) -> Self {
        match choice.constant() {
            Some(choice) => options.swap_remove((choice as usize).min(options.len() - 1)),
            None => Self::Select(Box::new(choice), options),
        }
    }

    /// Without the work that only its value needs.
    pub fn discarded(self) -> Self {
        if let Self::Wrap(_, inner) = self { *inner } else { self }
    }

    pub fn store(at: Address, width: Width, value: Self) -> Self {
        Self::Store(at, width, Box::new(value))
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Target {
    Routine(usize),
    /// An entry of `Program::dispatch`: the instance's class decides.
    Virtual(usize),
}

#[derive(Clone, Debug)]
pub struct Call {
    pub target: Target,
    pub this: Node,
    /// Whether the arguments go into the instance, as for a function block's body.
    pub into_instance: bool,
    pub inputs: Vec<Node>,
    /// Evaluated after the body. The last gives the call's value.
    pub outputs: Vec<Node>,
    /// Where the user's code makes the call; 0 within the library.
    pub site: Position,
}

pub type Block = Vec<(Position, Step)>;

#[derive(Clone, Debug)]
pub enum Step {
    Evaluate(Node),
    /// Each condition has the position of its own line.
    If(Vec<(Position, Node, Block)>, Block),
    /// The ranges are sorted, and each names its arm. The last arm is the ELSE.
    Case {
        selector: Node,
        ranges: Vec<(i64, i64, usize)>,
        arms: Vec<Block>,
    },
    /// Runs while `before` holds ahead of each pass, and `after` behind it.
    Loop {
        before: Node,
        body: Block,
        after: Node,
    },
    Exit,
    Continue,
    Return,
    Jump(Position),
    /// A target of jumps, known by its position.
    Label,
    /// Counts for coverage.
    Count(usize),
}

#[derive(Clone, Debug, Default)]
pub struct Routine {
    pub name: String,
    pub frame_size: usize,
    /// How deep its trees are, which is what it takes of the host's stack.
    pub height: usize,
    /// The start values of its inputs.
    pub defaults: Block,
    pub body: Block,
}
