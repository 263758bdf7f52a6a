//! Running compiled code. It allocates nothing, and no program can make it panic or hang.

pub mod code;
mod fault;
mod memory;
pub mod natives;
pub mod suites;
pub mod text;

use std::sync::Mutex;

use arrayvec::ArrayVec;
use code::{Address, Base, Block, Call, Node, Step, Target};
pub use fault::{Cause, Fault};
pub use memory::PRIVATE_ADDRESS;

use super::Program;
use super::syntax::Position;
use hlisim_hli::cycle::Context;
use hlisim_hli::segment::layout::BASE_ADDRESS;
use hlisim_hli::segment::memory::Memory;
use hlisim_hli::symbols::Ownership;

/// How many statements one task may run in a cycle.
pub const WORK_LIMIT: i64 = 20_000_000;
pub const CALL_DEPTH_LIMIT: usize = 500;
pub const STACK_BYTES: usize = 1 << 20;
/// The sum of the heights of the routines that are running. It fits into `STACK_SIZE`.
const HEIGHT_LIMIT: usize = 16_000;

/// The first word of an instance is this plus its class.
pub const CLASS_TAG: u64 = 0x7654_0000_0000;

/// The PLC has stopped, and `State::fault` says why.
pub struct Stopped;

pub type Outcome<T> = Result<T, Stopped>;

#[derive(Clone, Copy, PartialEq)]
enum Flow {
    Next,
    Exit,
    Continue,
    Return,
    Jump,
}

/// What a PLC keeps outside the segment.
pub struct State {
    /// The string literals, then the stack.
    pub private: Vec<u8>,
    pub fault: Fault,
    /// For each statement, if coverage is on.
    pub counts: Vec<u64>,
    /// The statements whose write to the CNC's members has been reported.
    pub reported: ArrayVec<Position, 64>,
    /// The machine time at which the running task started.
    pub now_ns: u64,
    /// The running task, from 1.
    pub task: usize,
}

/// One pass through a routine and all it calls.
pub struct Run<'a, 'c> {
    program: &'a Program,
    state: &'a mut State,
    suites: &'a Mutex<suites::Suites>,
    context: &'a mut Context<'c>,
    memory: &'c Memory,
    ownership: &'static Ownership,
    /// The part of the segment that the PLC reads, and where the CNC's structs end in it.
    readable: std::ops::Range<usize>,
    vendor_end: usize,
    /// By `Base`.
    bases: [u64; 8],
    top: usize,
    depth: usize,
    height: usize,
    work_left: i64,
    /// The running statement, and the last call that the user's code made.
    position: Position,
    site: Position,
    label: Position,
}

impl<'a, 'c> Run<'a, 'c> {
    pub fn new(
        program: &'a Program,
        state: &'a mut State,
        suites: &'a Mutex<suites::Suites>,
        context: &'a mut Context<'c>,
    ) -> Self {
        let (interface, mut bases) = (context.interface, [0; 8]);
        let layout = &interface.layout;
        bases[Base::Statics as usize] = BASE_ADDRESS + layout.plc as u64;
        bases[Base::Globals as usize] = BASE_ADDRESS + layout.globals as u64;
        let (readable, vendor_end, top) = (
            layout.globals..layout.plc + layout.shape.plc,
            layout.variables,
            program.literals.len().next_multiple_of(8),
        );
        Self {
            program,
            state,
            suites,
            context,
            memory: &interface.memory,
            ownership: Ownership::get(),
            readable,
            vendor_end,
            bases,
            top,
            depth: 0,
            height: 0,
            work_left: WORK_LIMIT,
            position: 0,
            site: 0,
            label: 0,
        }
    }

    #[cold]
    fn stop<T>(&mut self, cause: Cause) -> Outcome<T> {
        self.state.fault = Fault::new(cause, self.position);
        Err(Stopped)
    }

    #[inline(always)]
    fn spend(&mut self, work: usize) -> Outcome<()> {
        self.work_left -= work as i64;
        if self.work_left < 0 { self.stop(Cause::Endless) } else { Ok(()) }
    }

    #[inline(always)]
    fn address(&mut self, address: &Address) -> Outcome<u64> {
        let fixed = self.bases[address.base as usize].wrapping_add(address.offset);
        Ok(match &address.computed {
            None => fixed,
            Some(offset) => fixed.wrapping_add(self.evaluate(offset)?),
        })
    }

    /// Like `evaluate`, without a call for the two most common nodes.
    #[inline(always)]
    fn operand(&mut self, node: &Node) -> Outcome<u64> {
        match node {
            Node::Constant(value) => Ok(*value),
            Node::Load(address, width) => {
                self.address(address).and_then(|address| self.load(address, *width))
            }
            _ => self.evaluate(node),
        }
    }

    pub fn evaluate(&mut self, node: &Node) -> Outcome<u64> {
        match node {
            Node::Constant(value) => Ok(*value),
            Node::Address(address) => self.address(address),
            Node::Load(address, width) => {
                self.address(address).and_then(|address| self.load(address, *width))
            }
            Node::Store(address, width, value) => {
                let (value, address) = (self.operand(value)?, self.address(address)?);
                self.store(address, *width, value).map(|()| value)
            }
            Node::Binary(operation, operands) => {
                let (a, b) = (self.operand(&operands[0])?, self.operand(&operands[1])?);
                operation.apply(a, b).map_or_else(|| self.stop(Cause::DivisionByZero), Ok)
            }
            Node::Wrap(width, value) => Ok(width.wrap(self.evaluate(value)?)),
            Node::Map(function, value) => Ok(function(self.evaluate(value)?)),
            Node::Math(function, value) => {
                let operand = f64::from_bits(self.evaluate(value)?);
                let result = function(operand);
                if result.is_nan() && !operand.is_nan() {
                    self.stop(Cause::Undefined(operand))
                } else {
                    Ok(result.to_bits())
                }
            }
            Node::Index { index, lower, length, stride } => {
                let index = self.evaluate(index)?.cast_signed();
                Ok(self.check_index(index, *lower, *length)? * stride)
            }
            Node::Select(choice, options) => {
                let choice = (self.evaluate(choice)? as usize).min(options.len() - 1);
                self.evaluate(&options[choice])
            }
            Node::Sequence(nodes) => self.sequence(nodes),
            Node::Call(call) => self.call(call),
            Node::Native(function, arguments) => self.native(*function, arguments),
        }
    }

    /// The index, counted from 0.
    #[inline(always)]
    fn check_index(&mut self, index: i64, lower: i64, length: u64) -> Outcome<u64> {
        let place = index.wrapping_sub(lower).cast_unsigned();
        if place < length {
            Ok(place)
        } else {
            self.stop(Cause::Index(index, lower, lower.wrapping_add_unsigned(length).wrapping_sub(1)))
        }
    }

    #[inline(always)]
    fn sequence(&mut self, nodes: &[Node]) -> Outcome<u64> {
        nodes.iter().try_fold(0, |_, node| self.evaluate(node))
    }

    #[inline(never)]
    fn native(&mut self, function: code::Native, arguments: &[Node]) -> Outcome<u64> {
        let mut values = [0; 6];
        for (value, argument) in values.iter_mut().zip(arguments) {
            *value = self.evaluate(argument)?;
        }
        function(self, values)
    }

    /// The class of the instance at `this`.
    fn class(&mut self, this: u64) -> Outcome<usize> {
        let class = self.load(this, code::Width::Full)?.wrapping_sub(CLASS_TAG) as usize;
        if class < self.program.classes.len() { Ok(class) } else { self.stop(Cause::NoInstance(this)) }
    }

    #[inline(never)]
    fn call(&mut self, call: &Call) -> Outcome<u64> {
        let (program, this) = (self.program, self.evaluate(&call.this)?);
        let index = match call.target {
            Target::Routine(index) => index,
            Target::Virtual(entry) => match program.dispatch[entry].get(self.class(this)?) {
                Some(&Some(index)) => index,
                _ => return self.stop(Cause::NoInstance(this)),
            },
        };
        let (routine, start, position) = (&program.routines[index], self.top, self.position);
        self.top += routine.frame_size;
        (self.depth, self.height) = (self.depth + 1, self.height + routine.height);
        if self.top > self.state.private.len() || self.depth > CALL_DEPTH_LIMIT || self.height > HEIGHT_LIMIT
        {
            return self.stop(if self.top > self.state.private.len() {
                Cause::StackFull
            } else {
                Cause::Recursion
            });
        }
        if routine.frame_size > 0 {
            self.work_left -= routine.frame_size as i64 / 64;
            self.state.private[start..self.top].fill(0);
        }
        let (frame, outer_callee) = (PRIVATE_ADDRESS + start as u64, self.bases[Base::Callee as usize]);
        let inside = |run: &mut Self, block: &Block| {
            let outer = (run.bases[Base::Frame as usize], run.bases[Base::This as usize]);
            (run.bases[Base::Frame as usize], run.bases[Base::This as usize]) = (frame, this);
            run.block(block).inspect_err(|_| run.state.fault.leave(index, position))?;
            (run.bases[Base::Frame as usize], run.bases[Base::This as usize]) = outer;
            run.position = position;
            Ok(())
        };
        if !routine.defaults.is_empty() {
            inside(self, &routine.defaults)?;
        }
        self.bases[Base::Callee as usize] = if call.into_instance { this } else { frame };
        self.sequence(&call.inputs)?;
        self.site = if call.site == 0 { self.site } else { call.site };
        inside(self, &routine.body)?;
        let value = self.sequence(&call.outputs)?;
        self.bases[Base::Callee as usize] = outer_callee;
        (self.top, self.depth, self.height) = (start, self.depth - 1, self.height - routine.height);
        Ok(value)
    }

    fn block(&mut self, block: &Block) -> Outcome<Flow> {
        self.spend(block.len() + 1)?;
        let mut steps = block.iter();
        while let Some((position, step)) = steps.next() {
            self.position = *position;
            let flow = match step {
                Step::Evaluate(node) => {
                    self.evaluate(node)?;
                    continue;
                }
                Step::If(arms, otherwise) => self.branch(arms, otherwise)?,
                Step::Case { selector, ranges, arms } => {
                    let value = self.evaluate(selector)?.cast_signed();
                    let range = ranges
                        .get(ranges.partition_point(|range| range.1 < value))
                        .filter(|range| range.0 <= value);
                    self.block(&arms[range.map_or(arms.len() - 1, |range| range.2)])?
                }
                Step::Loop { before, body, after } => self.repeat(before, body, after)?,
                Step::Exit => Flow::Exit,
                Step::Continue => Flow::Continue,
                Step::Return => Flow::Return,
                Step::Jump(label) => {
                    self.label = *label;
                    Flow::Jump
                }
                Step::Label => continue,
                Step::Count(index) => {
                    self.state.counts[*index] += 1;
                    continue;
                }
            };
            if flow != Flow::Next {
                let is_target = |(position, step): &(Position, Step)| {
                    matches!(step, Step::Label) && *position == self.label
                };
                let Some(target) = (flow == Flow::Jump).then(|| block.iter().position(is_target)).flatten()
                else {
                    return Ok(flow);
                };
                self.spend(block.len())?;
                steps = block[target..].iter();
            }
        }
        Ok(Flow::Next)
    }

    #[inline(always)]
    fn branch(&mut self, arms: &[(Position, Node, Block)], otherwise: &Block) -> Outcome<Flow> {
        for (position, condition, body) in arms {
            self.position = *position;
            if self.evaluate(condition)? != 0 {
                return self.block(body);
            }
        }
        if otherwise.is_empty() { Ok(Flow::Next) } else { self.block(otherwise) }
    }

    #[inline(never)]
    fn repeat(&mut self, before: &Node, body: &Block, after: &Node) -> Outcome<Flow> {
        let position = self.position;
        while self.evaluate(before)? != 0 {
            match self.block(body)? {
                Flow::Exit => break,
                Flow::Next | Flow::Continue => self.position = position,
                flow => return Ok(flow),
            }
            if self.evaluate(after)? == 0 {
                break;
            }
        }
        Ok(Flow::Next)
    }
}
