//! From syntax trees to executable code. Only what the tasks reach has to compile.

mod attributes;
mod builtins;
mod calls;
mod caveats;
mod convert;
mod expression;
mod initial;
mod layout;
mod link;
mod names;
mod operators;
mod statements;
mod symbols;
mod types;

use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

use expression::{Place, Value};
use layout::{Field, Layout, Located, Origin, Record};
pub use link::compile;
use types::{Enum, Ty};

use super::member_use::MemberUse;
use super::project::Project;
use super::runtime::code::{Address, Base, Block, Routine};
use super::syntax::{
    Checked, Declaration, GlobalList, Name, Position, Pou, PouKind, Problem, Section, TypeDeclaration,
    Variable, problem,
};

/// How many bytes a PLC's variables may take.
const MEMORY_LIMIT: usize = 256 << 20;

/// How deep expressions, statements, types and constants may nest, all together.
const DEPTH_LIMIT: usize = 2000;

/// The steps that compiling may take: these, and two for each byte of the sources.
const BASE_EFFORT: usize = 1_000_000;

/// Where a name is looked up.
#[derive(Clone, Copy, Default)]
struct Scope<'a> {
    /// The record of the function block or program.
    owner: Option<usize>,
    routine: Option<&'a Pou>,
    list: Option<&'a GlobalList>,
}

/// A routine that is still to be compiled.
#[derive(Clone, Copy)]
enum Job<'a> {
    Body(Scope<'a>),
    /// The start values of a record's members.
    Members(usize),
    /// The start value of an entry of `statics`.
    Static(usize),
}

/// A variable or a program instance in the PLC's region of the segment.
struct Static<'a> {
    field: Field<'a>,
    /// Orders the start: globals before programs, and each as declared.
    rank: (bool, Position),
}

/// The methods of one name that a call through a base type can reach.
struct Selector<'a> {
    record: usize,
    /// `None` only asks whether a class derives from the record.
    declared: Option<Scope<'a>>,
    /// By class.
    targets: Vec<Option<usize>>,
}

struct Compiler<'a> {
    project: &'a Project,
    declarations: HashMap<String, &'a Declaration>,
    globals: HashMap<String, Vec<(&'a GlobalList, &'a Variable)>>,
    enum_values: HashMap<String, Vec<&'a TypeDeclaration>>,
    /// The statements that coverage counts.
    counted: &'a [Position],
    problems: Vec<Problem>,
    /// The steps that remain, or the problem of having run out of them.
    effort: Checked<usize>,

    records: Vec<Record<'a>>,
    record_ids: HashMap<(String, bool), usize>,
    enums: Vec<Enum<'a>>,
    enum_ids: HashMap<Position, usize>,
    frames: HashMap<*const Pou, Rc<Layout<'a>>>,
    constants: HashMap<Position, Checked<Option<Value>>>,
    located: Vec<Located>,

    statics: Vec<Static<'a>>,
    static_ids: HashMap<Position, usize>,
    static_memory: Layout<'a>,
    literals: Vec<u8>,
    /// One for each routine; those from `routines.len()` on are waiting.
    jobs: Vec<Job<'a>>,
    job_ids: HashMap<(u8, usize), usize>,
    routines: Vec<Routine>,
    /// Routines that did not compile for a global that nothing uses.
    failed: BTreeSet<usize>,
    selectors: Vec<Selector<'a>>,
    instantiated: BTreeSet<usize>,
    member_uses: Vec<MemberUse>,
    /// The globals and the range checks that are left out.
    left_out: caveats::Remarks,

    // The routine that is being compiled.
    scope: Scope<'a>,
    frame: Layout<'a>,
    largest_frame: usize,
    depth: usize,
    height: usize,
    loops: usize,
    labels: Vec<(&'a Name, Position)>,
}

impl<'a> Compiler<'a> {
    fn is_library(&self, position: Position) -> bool {
        position < self.project.library_end
    }

    /// Bounds the work on declarations that multiply each other.
    fn spend(&mut self, steps: usize, position: Position) -> Checked<()> {
        let left = self.effort.clone()?.checked_sub(steps);
        let text = "compiling passes the limit of its work here; the declarations multiply each other";
        self.effort = left.ok_or_else(|| Problem { position, text: text.to_owned() });
        self.effort.clone().map(drop)
    }

    fn deeper<T>(&mut self, position: Position, work: impl FnOnce(&mut Self) -> Checked<T>) -> Checked<T> {
        self.spend(1, position)?;
        if self.depth >= DEPTH_LIMIT {
            problem!(position, "this refers to itself, or nests deeper than the limit of {DEPTH_LIMIT}");
        }
        self.depth += 1;
        self.height = self.height.max(self.depth);
        let result = work(self);
        self.depth -= 1;
        result
    }

    fn within<T>(&mut self, scope: Scope<'a>, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.scope, scope);
        let result = work(self);
        self.scope = outer;
        result
    }

    /// Room in the running call, until the end of the statement.
    fn temporary(&mut self, ty: &Ty, position: Position) -> Checked<Place> {
        let size = self.measure(ty, position)?.0;
        let at = Address::new(Base::Frame, self.frame.reserve(size, 8));
        self.largest_frame = self.largest_frame.max(self.frame.size);
        Ok(Place::new(ty.clone(), at))
    }

    fn static_place(&mut self, scope: Scope<'a>, variable: &'a Variable) -> Checked<Place> {
        let ty = |this: &mut Self| this.within(scope, |this| this.resolve(&variable.spec));
        let place = self.allocate(&variable.name, Some((variable, scope)), ty)?;
        Ok(Place { locked: variable.constant.then_some("it is a constant"), ..place })
    }

    fn program_place(&mut self, pou: &'a Pou) -> Checked<Place> {
        self.allocate(&pou.name, None, |this| Ok(Ty::Record(this.record(&pou.name.text, Origin::Pou(pou)))))
    }

    fn allocate(
        &mut self,
        name: &Name,
        source: Option<(&'a Variable, Scope<'a>)>,
        ty: impl FnOnce(&mut Self) -> Checked<Ty>,
    ) -> Checked<Place> {
        if !self.static_ids.contains_key(&name.position) {
            let ty = ty(self)?;
            let (size, align) = self.measure(&ty, name.position)?;
            source.map_or(Ok(()), |(variable, _)| self.claim_address(variable, size))?;
            if self.static_memory.size + size > MEMORY_LIMIT {
                problem!(name.position, "the PLC's variables pass the limit of {} MiB", MEMORY_LIMIT >> 20);
            }
            let field = Field {
                name: name.text.clone(),
                ty,
                offset: self.static_memory.reserve(size, align),
                bit: None,
                source,
            };
            self.static_ids.insert(name.position, self.statics.len());
            self.statics.push(Static { field, rank: (source.is_none(), name.position) });
        }
        let index = self.static_ids[&name.position];
        self.job(Job::Static(index));
        let field = &self.statics[index].field;
        Ok(Place::new(field.ty.clone(), Address::new(Base::Statics, field.offset)))
    }

    fn routine(&mut self, scope: Scope<'a>) -> usize {
        self.job(Job::Body(scope))
    }

    /// The routine that a job gives. It is compiled once, and later.
    fn job(&mut self, job: Job<'a>) -> usize {
        let key = match job {
            Job::Body(scope) => (0, scope.routine.map_or(0, |routine| std::ptr::from_ref(routine).addr())),
            Job::Members(record) => (1, record),
            Job::Static(index) => (2, index),
        };
        let id = *self.job_ids.entry(key).or_insert(self.jobs.len());
        self.jobs.extend((id == self.jobs.len()).then_some(job));
        self.problems.extend(self.failed.contains(&id).then(Problem::silent));
        id
    }

    fn selector(&mut self, record: usize, declared: Option<Scope<'a>>) -> usize {
        let routine =
            |scope: Option<Scope<'a>>| scope.and_then(|scope| scope.routine).map(std::ptr::from_ref);
        let known = self.selectors.iter().position(|selector| {
            selector.record == record && routine(selector.declared) == routine(declared)
        });
        known.unwrap_or_else(|| {
            self.selectors.push(Selector { record, declared, targets: Vec::new() });
            self.selectors.len() - 1
        })
    }

    fn compile_job(&mut self, job: Job<'a>) -> Routine {
        (self.frame, self.largest_frame, self.height, self.scope) =
            (Layout::default(), 0, 1, Scope::default());
        let mut routine = Routine::default();
        let outcome = match job {
            Job::Body(scope) => self.compile_body(scope, &mut routine),
            Job::Members(record) => {
                routine.name = format!("the start of {}", self.records[record].name);
                self.members_routine(record).map(|body| routine.body = body)
            }
            Job::Static(index) => {
                let (field, position) = (self.statics[index].field.clone(), self.statics[index].rank.1);
                routine.name = format!("the start of {}", field.name);
                let named = self.instance_paths(&field, position, &mut routine.body);
                match (field.source, &field.ty) {
                    (None, Ty::Record(program)) => {
                        let call = self.start_members(*program, Address::new(Base::Statics, field.offset));
                        routine.body.push((position, super::runtime::code::Step::Evaluate(call)));
                    }
                    _ => self.start_field(&field, Base::Statics, &mut routine.body),
                }
                named
            }
        };
        self.problems.extend(outcome.err());
        Routine { frame_size: self.largest_frame.next_multiple_of(8), height: self.height + 2, ..routine }
    }

    fn compile_body(&mut self, scope: Scope<'a>, routine: &mut Routine) -> Checked<()> {
        let pou = scope.routine.expect("a body belongs to a routine");
        let owner = scope.owner.filter(|_| !matches!(pou.kind, PouKind::Block | PouKind::Program));
        routine.name = owner.map_or_else(
            || pou.name.text.clone(),
            |owner| format!("{}.{}", self.records[owner].name, pou.name),
        );
        let (layout, mut starts) = (self.frame_layout(scope)?, Block::new());
        (self.scope, self.frame.size, self.largest_frame) = (scope, layout.size, layout.size);
        for field in &layout.fields {
            // An input that is an instance is a copy of another one.
            let is_input = field.section() == Section::Input;
            if !is_input
                || field.source.is_some_and(|(variable, _)| variable.initial.is_some())
                || matches!(field.ty, Ty::Record(id) if self.records[id].is_block())
            {
                self.start_field(
                    field,
                    Base::Frame,
                    if is_input { &mut routine.defaults } else { &mut starts },
                );
            }
        }
        starts.extend(self.block(pou.body.as_ref().map_err(Problem::clone)?));
        routine.body = starts;
        Ok(())
    }
}
