//! Why a PLC stopped, and where.

use std::fmt;

use arrayvec::ArrayVec;

use super::suites::TEST_WORK_LIMIT;
use super::{CALL_DEPTH_LIMIT, STACK_BYTES, WORK_LIMIT};
use crate::Program;
use crate::syntax::Position;
use hlisim_hli::segment::layout::BASE_ADDRESS;

#[derive(Clone, Copy, Debug, Default)]
pub enum Cause {
    Pointer(u64),
    ReadOnly(u64),
    NoInstance(u64),
    /// The index and the bounds.
    Index(i64, i64, i64),
    DivisionByZero,
    Undefined(f64),
    Recursion,
    StackFull,
    #[default]
    Endless,
}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Pointer(address) if address < BASE_ADDRESS / 256 => {
                write!(f, "a null pointer or reference is used")
            }
            Self::Pointer(address) => {
                write!(f, "a wild pointer leads to 16#{address:X}, outside the PLC's memory")
            }
            Self::ReadOnly(address) => write!(f, "a pointer writes to 16#{address:X}, which is read-only"),
            Self::NoInstance(address) => {
                write!(f, "there is no instance of the right type at 16#{address:X}")
            }
            Self::Index(index, lower, upper) => {
                write!(f, "index {index} is outside the bounds {lower}..{upper}")
            }
            Self::DivisionByZero => write!(f, "division by zero"),
            Self::Undefined(operand) => write!(f, "the function is not defined for {operand}"),
            Self::Recursion => {
                write!(f, "runaway recursion: calls nest too deep (the limit is {CALL_DEPTH_LIMIT})")
            }
            Self::StackFull => write!(
                f,
                "the running calls need more than the stack's {} KiB; is this runaway recursion?",
                STACK_BYTES >> 10
            ),
            Self::Endless => write!(
                f,
                "endless loop: the cycle passed the limit of {WORK_LIMIT} statements ({TEST_WORK_LIMIT} in a unit test)"
            ),
        }
    }
}

#[derive(Default)]
pub struct Fault {
    cause: Cause,
    /// The position within the routine that is left next.
    position: Position,
    /// The innermost routines, each with the statement it had reached.
    stack: ArrayVec<(usize, Position), 8>,
    further: usize,
}

impl Fault {
    pub fn new(cause: Cause, position: Position) -> Self {
        Self { cause, position, ..Self::default() }
    }

    /// Notes a routine on the way out, and the statement that called it.
    pub fn leave(&mut self, routine: usize, caller: Position) {
        let reached = std::mem::replace(&mut self.position, caller);
        self.further += usize::from(self.stack.try_push((routine, reached)).is_err());
    }

    /// The innermost statement of the user's own code.
    pub fn position(&self, program: &Program) -> Position {
        self.stack
            .iter()
            .map(|entry| entry.1)
            .find(|&position| position >= program.library_end)
            .unwrap_or(self.position)
    }

    pub fn describe(&self, program: &Program) -> impl fmt::Display {
        fmt::from_fn(move |f| {
            write!(
                f,
                "the PLC stopped at {}: {}; call stack:",
                program.sources.locate(self.position(program)),
                self.cause
            )?;
            for (index, &(routine, position)) in self.stack.iter().enumerate() {
                let at = program.sources.locate(position);
                let file = at.file.rsplit(['/', '\\']).next().unwrap_or_default();
                write!(
                    f,
                    "{} {} ({file}:{})",
                    if index == 0 { "" } else { " <" },
                    program.routines[routine].name,
                    at.line
                )?;
            }
            if self.further > 0 { write!(f, " and {} more", self.further) } else { Ok(()) }
        })
    }
}
