//! A compiled program as the engine's PLC: its tasks, its state and its faults.

use std::sync::{Arc, Mutex};

use super::Program;
use super::runtime::code::Node;
use super::runtime::suites::Suites;
use super::runtime::{Run, STACK_BYTES, State};
use hlisim_hli::cycle::Context;
use hlisim_hli::cycle::Plc;
use hlisim_hli::segment::command::{PlcCommand, Reply};
use hlisim_hli::segment::header::PlcState;
use hlisim_hli::segment::log::Severity;
use hlisim_hli::symbols::{InstanceSymbols, Ownership};

/// The size of `PlcTaskSystemInfo`, and the length of `_TaskInfo`, as the library declares them.
const TASK_INFO_SIZE: usize = 16;
const TASK_INFO_COUNT: usize = 16;

pub struct Controller {
    program: Arc<Program>,
    state: State,
    pub suites: Arc<Mutex<Suites>>,
    mode: PlcState,
    /// For each task, the machine time in ns of its next scan, and how many it has had.
    schedule: Vec<(u64, u32)>,
    cycle_ns: u64,
    is_counted: bool,
}

impl Controller {
    pub fn new(program: &Arc<Program>) -> Box<Self> {
        // Built now, so that no cycle has to.
        Ownership::get();
        let (private, counts) = (
            vec![0; program.literals.len().next_multiple_of(8) + STACK_BYTES],
            vec![0; program.counted.len()],
        );
        let state = State {
            private,
            counts,
            fault: Default::default(),
            reported: Default::default(),
            now_ns: 0,
            task: 0,
        };
        Box::new(Self {
            program: program.clone(),
            state,
            suites: Arc::default(),
            mode: PlcState::Absent,
            schedule: vec![(0, 0); program.scans.len()],
            cycle_ns: 0,
            is_counted: true,
        })
    }

    /// For a machine that is only looked at: what it runs adds nothing to the coverage.
    pub fn uncounted(mut self: Box<Self>) -> Box<Self> {
        self.is_counted = false;
        self
    }

    fn set_mode(&mut self, context: &mut Context<'_>, mode: PlcState) {
        self.mode = mode;
        context.interface.header().plc_state().set(mode as u32);
    }
}

/// Runs one tree, and says whether it came to its end.
#[inline]
fn execute(
    program: &Program,
    state: &mut State,
    suites: &Mutex<Suites>,
    context: &mut Context<'_>,
    node: &Node,
) -> bool {
    let ended = Run::new(program, state, suites, context).evaluate(node).is_ok();
    if !ended {
        context.log(0, 0, Severity::Error, format_args!("{}", state.fault.describe(program)));
    }
    ended
}

impl Plc for Controller {
    fn describe(&self) -> (usize, InstanceSymbols) {
        (self.program.size, self.program.symbols.clone())
    }

    fn start(&mut self, context: &mut Context<'_>) {
        let (program, state) = (&*self.program, &mut self.state);
        self.cycle_ns = (context.cycle_time * 1e6).round() as u64 * 1000;
        state.now_ns = context.cycle.saturating_sub(1) * self.cycle_ns;
        state.private[..program.literals.len()].copy_from_slice(&program.literals);
        self.schedule.fill((state.now_ns, 0));
        let started =
            program.starts.iter().all(|start| execute(program, state, &self.suites, context, start));
        self.set_mode(context, if started { PlcState::Running } else { PlcState::Faulted });
    }

    /// A task runs at the start of the CNC cycle into which its time falls.
    fn scan(&mut self, context: &mut Context<'_>) {
        let (program, end) = (&*self.program, context.cycle.wrapping_mul(self.cycle_ns));
        for (index, (scan, (due, count))) in program.scans.iter().zip(&mut self.schedule).enumerate() {
            let period = scan.cycle_time_us.map_or(self.cycle_ns, |time| u64::from(time) * 1000);
            while *due < end {
                (self.state.now_ns, self.state.task) = (std::mem::replace(due, *due + period), index + 1);
                if self.mode != PlcState::Running {
                    continue;
                }
                *count = count.wrapping_add(1);
                if let Some(offset) = program.task_info.filter(|_| index < TASK_INFO_COUNT) {
                    let (memory, at) = (
                        &context.interface.memory,
                        context.interface.layout.plc + offset + index * TASK_INFO_SIZE,
                    );
                    [period / 100, (*count).into(), (*count == 1).into()]
                        .into_iter()
                        .zip([0, 4, 8])
                        .for_each(|(value, member)| memory.store(at + member, 4, value));
                }
                if !execute(program, &mut self.state, &self.suites, context, &scan.calls) {
                    self.mode = PlcState::Faulted;
                    context.interface.header().plc_state().set(PlcState::Faulted as u32);
                }
            }
        }
    }

    fn control(&mut self, context: &mut Context<'_>, command: PlcCommand) -> Reply {
        match command {
            PlcCommand::Restart => {
                let (interface, zeros) = (context.interface, [0; 256]);
                let region = interface.layout.plc..interface.layout.plc + self.program.size;
                region
                    .clone()
                    .step_by(zeros.len())
                    .for_each(|at| interface.memory.write(at, &zeros[..zeros.len().min(region.end - at)]));
                self.start(context);
                if self.mode != PlcState::Faulted {
                    self.set_mode(context, PlcState::Stopped);
                }
            }
            // Only a restart ends a fault.
            _ if self.mode == PlcState::Faulted => return Reply::Malformed,
            PlcCommand::Run => self.set_mode(context, PlcState::Running),
            PlcCommand::Stop => self.set_mode(context, PlcState::Stopped),
        }
        Reply::Done
    }
}

impl Drop for Controller {
    fn drop(&mut self) {
        let mut total = self.program.counts.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
        total.resize(self.state.counts.len(), 0);
        total
            .iter_mut()
            .zip(&self.state.counts)
            .filter(|_| self.is_counted)
            .for_each(|(total, count)| *total += count);
    }
}
