//! Compiling all that the tasks reach, and joining it into a program.

use std::collections::{BTreeMap, HashMap};

use super::layout::Layout;
use super::names::{Item, MISSING};
use super::{Compiler, Job, Scope};
use crate::project::{Project, Task};
use crate::runtime::code::{Call, Node, Target};
use crate::syntax::{Checked, Declaration, Name, Position, PouKind, Problem, TypeSpec, problem};
use crate::{PlcError, Program, Scan};

/// How many problems are shown in full.
const SHOWN: usize = 20;

/// With `coverage`, each statement counts how often it runs.
pub fn compile(project: Project, coverage: bool) -> Result<Program, PlcError> {
    let counted = if coverage { project.statement_positions() } else { Vec::new() };
    let mut compiler = Compiler::new(&project, &counted);
    let default = [Task { cycle_time_us: None, priority: 0, programs: vec![compiler.default_program()?] }];
    let tasks = if project.tasks.is_empty() { &default[..] } else { &project.tasks };
    let scans: Vec<Scan> = tasks.iter().map(|task| compiler.scan(task)).collect();
    let slots = compiler.init_slots();
    compiler.drain();
    compiler.refuse_slot_methods();
    if !compiler.problems.is_empty() {
        return Err(report(&project, compiler.problems));
    }
    let has_suites = compiler.routines.iter().any(|routine| routine.name == "__RUN_SUITES");
    compiler.add_unused_globals();
    let symbols = compiler.symbols();
    if let Err(problem) = compiler.effort {
        return Err(report(&project, vec![problem]));
    }
    let mut starts: Vec<_> = (0..compiler.statics.len())
        .map(|index| (compiler.statics[index].rank, compiler.job_ids[&(2, index)]))
        .collect();
    starts.retain(|(_, routine)| {
        !compiler.failed.contains(routine) && !compiler.routines[*routine].body.is_empty()
    });
    starts.sort_unstable();
    let call = |target| Call {
        target,
        this: Node::Constant(0),
        into_instance: false,
        inputs: Vec::new(),
        outputs: Vec::new(),
        site: 0,
    };
    let task_info = compiler
        .statics
        .iter()
        .find(|entry| entry.field.name == "_TaskInfo" && compiler.is_library(entry.rank.1))
        .map(|entry| entry.field.offset);
    let caveats = compiler.caveats();
    let mut member_uses = compiler.member_uses;
    member_uses.retain(|used| used.position >= project.library_end);
    member_uses.sort_by_key(|used| used.position);
    let mut program = Program {
        caveats,
        member_uses,
        task_info,
        starts: starts
            .into_iter()
            .map(|(_, routine)| Node::Call(Box::new(call(Target::Routine(routine)))))
            .chain(slots)
            .collect(),
        scans,
        has_suites,
        symbols,
        size: compiler.static_memory.size,
        classes: compiler.records.iter().map(|record| record.name.clone()).collect(),
        dispatch: compiler.selectors.into_iter().map(|selector| selector.targets).collect(),
        routines: compiler.routines,
        literals: compiler.literals,
        library_end: project.library_end,
        file_count: project.files.len(),
        unread: project.unread().map(|problem| project.sources.show(problem)).collect(),
        ..Program::default()
    };
    (program.counted, program.sources) = (counted, project.sources);
    Ok(program)
}

fn report(project: &Project, mut problems: Vec<Problem>) -> PlcError {
    problems.retain(|problem| !problem.text.is_empty());
    problems.sort_by(|a, b| (a.position, &a.text).cmp(&(b.position, &b.text)));
    problems.dedup();
    let (missing, others): (Vec<_>, Vec<_>) =
        problems.iter().partition(|problem| problem.text.starts_with(MISSING));
    let mut parts: Vec<String> =
        others.iter().take(SHOWN).map(|problem| project.sources.show(problem)).collect();
    parts.extend(others.len().checked_sub(SHOWN + 1).map(|more| format!("and {} more problems", more + 1)));
    let mut first_uses = BTreeMap::new();
    for problem in &missing {
        let text = &problem.text[MISSING.len()..];
        let (name, hint) = text.split_at(text.find(';').unwrap_or(text.len()));
        first_uses.entry(name.to_uppercase()).or_insert_with(|| {
            format!(
                "\n    {}: {}{hint}",
                project.sources.locate(problem.position),
                hlisim_source::excerpt(name, 200)
            )
        });
    }
    if !missing.is_empty() {
        let (count, list) = (first_uses.len(), first_uses.into_values().collect::<String>());
        parts.push(format!("{count} symbol(s) are missing; if they belong to a library, declare stand-ins in a further --plc file:{list}"));
        // A list that does not parse may be where they are declared.
        let broken = project.declarations.iter().filter_map(|declaration| {
            if let Declaration::Broken(_, problem) = declaration { Some(problem) } else { None }
        });
        parts.extend(
            broken
                .filter(|problem| !others.contains(problem))
                .take(SHOWN)
                .map(|problem| project.sources.show(problem)),
        );
    }
    PlcError(parts.join("\n"))
}

impl<'a> Compiler<'a> {
    fn new(project: &'a Project, counted: &'a [Position]) -> Self {
        let mut this = Self {
            project,
            counted,
            declarations: HashMap::new(),
            globals: HashMap::new(),
            enum_values: HashMap::new(),
            problems: Vec::new(),
            effort: Ok(super::BASE_EFFORT + 2 * project.sources.end() as usize),
            records: Vec::new(),
            record_ids: HashMap::new(),
            enums: Vec::new(),
            enum_ids: HashMap::new(),
            frames: HashMap::new(),
            constants: HashMap::new(),
            located: Vec::new(),
            statics: Vec::new(),
            static_ids: HashMap::new(),
            static_memory: Layout::default(),
            literals: Vec::new(),
            jobs: Vec::new(),
            job_ids: HashMap::new(),
            routines: Vec::new(),
            failed: Default::default(),
            selectors: Vec::new(),
            instantiated: Default::default(),
            member_uses: Vec::new(),
            left_out: Default::default(),
            scope: Scope::default(),
            frame: Layout::default(),
            largest_frame: 0,
            depth: 0,
            height: 0,
            loops: 0,
            labels: Vec::new(),
        };
        project.declarations.iter().for_each(|declaration| this.declare(declaration));
        for declaration in this.declarations.values() {
            if let Declaration::Type(
                declaration @ crate::syntax::TypeDeclaration {
                    spec: TypeSpec::Enumeration(enumeration), ..
                },
            ) = declaration
            {
                enumeration.values.iter().for_each(|(name, _)| {
                    this.enum_values.entry(name.key.clone()).or_default().push(declaration)
                });
            }
        }
        this.enum_values.values_mut().for_each(|holders| holders.sort_by_key(|holder| holder.name.position));
        this
    }

    fn declare(&mut self, declaration: &'a Declaration) {
        let name = declaration.name();
        let earlier = self
            .declarations
            .get(&name.key)
            .copied()
            .filter(|earlier| !self.is_library(earlier.name().position));
        // The list of a `.st` file is named after the file, and gives way to a POU of that name.
        match (earlier, declaration) {
            (Some(_), Declaration::Globals(_)) => {}
            (None | Some(Declaration::Globals(_)), _) => {
                self.declarations.insert(name.key.clone(), declaration);
            }
            (Some(earlier), _) => {
                let text = format!(
                    "{name} is already declared at {}",
                    self.project.sources.locate(earlier.name().position)
                );
                self.problems.push(Problem { position: name.position, text });
            }
        }
        if let Declaration::Globals(list) = declaration {
            for variable in &list.variables {
                let (name, holders) =
                    (&variable.name, self.globals.entry(variable.name.key.clone()).or_default());
                if holders.iter().any(|(holder, _)| holder.name.key == list.name.key) {
                    self.problems
                        .push(Problem { position: name.position, text: format!("{name} is declared twice") });
                }
                holders.push((list, variable));
            }
        }
    }

    /// Without a task: `MAIN`, or the only program there is.
    fn default_program(&self) -> Result<Name, PlcError> {
        let is_program = |declaration: &&&Declaration| matches!(declaration, Declaration::Pou(pou) if pou.kind == PouKind::Program);
        match (
            self.declarations.get("MAIN"),
            &self.declarations.values().filter(is_program).collect::<Vec<_>>()[..],
        ) {
            _ if self.project.tasks.iter().any(|task| !task.programs.is_empty()) => Ok(Name::default()),
            _ if !self.project.tasks.is_empty() => Err(PlcError(
                "no task of the PLC calls a PROGRAM; add a PouCall to its .TcTTO file".to_owned(),
            )),
            (Some(main), _) | (None, &[main]) => Ok(main.name().clone()),
            _ => {
                let unread: String = self
                    .project
                    .unread()
                    .take(SHOWN)
                    .map(|problem| format!("\n{}", self.project.sources.show(problem)))
                    .collect();
                Err(PlcError(format!("the PLC has no PROGRAM MAIN, and no task that names another{unread}")))
            }
        }
    }

    fn scan(&mut self, task: &Task) -> Scan {
        let mut calls = Vec::new();
        for name in &task.programs {
            match self.program_call(name) {
                Ok(call) => calls.push(call),
                Err(problem) => self.problems.push(problem),
            }
        }
        Scan { cycle_time_us: task.cycle_time_us, calls: Node::Sequence(calls) }
    }

    pub(super) fn program_call(&mut self, name: &Name) -> Checked<Node> {
        let place = match self.declared(&name.key)? {
            Some(Declaration::Pou(pou)) if pou.kind == PouKind::Program => self.program_place(pou)?,
            _ => problem!(name.position, "the task calls {name}, and there is no such PROGRAM"),
        };
        let (receiver, _) = self.receiver(Item::Place(place), name.position)?;
        let callee = self.body_callee(receiver, name.position)?;
        Ok(self.finish(callee)?.node)
    }

    /// Compiles what waits, and the overrides that virtual calls can reach, until nothing is new.
    fn drain(&mut self) {
        loop {
            while let Some(&job) = self.jobs.get(self.routines.len()) {
                let routine = self.compile_job(job);
                self.routines.push(routine);
            }
            for (index, class) in self
                .instantiated
                .clone()
                .into_iter()
                .flat_map(|class| (0..self.selectors.len()).map(move |index| (index, class)))
                .collect::<Vec<_>>()
            {
                if self.selectors[index].targets.get(class).is_none_or(Option::is_none) {
                    let target = self
                        .implementation(index, class)
                        .map_err(|problem| self.problems.push(problem))
                        .ok()
                        .flatten();
                    let targets = &mut self.selectors[index].targets;
                    targets.resize(targets.len().max(class + 1), None);
                    targets[class] = target;
                }
            }
            if self.routines.len() == self.jobs.len() {
                return;
            }
        }
    }

    fn implementation(&mut self, selector: usize, class: usize) -> Checked<Option<usize>> {
        let (record, declared) = (self.selectors[selector].record, self.selectors[selector].declared);
        if !self.derives(class, record)? {
            return Ok(None);
        }
        let (Some(declared @ Scope { routine: Some(wanted), .. }), Some(block)) =
            (declared, self.records[class].pou())
        else {
            return Ok(Some(0));
        };
        if wanted.kind == PouKind::Block {
            return Ok(Some(self.routine(Scope { owner: Some(class), routine: Some(block), list: None })));
        }
        let found = self.find_part(class, &wanted.name.key, &[wanted.kind]);
        let Some(found @ Scope { routine: Some(part), .. }) = found?
            .filter(|scope| scope.routine.is_some_and(|part| !part.is("ABSTRACT")))
            .filter(|scope| scope.owner.is_some_and(|owner| self.records[owner].is_block()))
        else {
            problem!(block.name.position, "{} does not implement {}", block.name, wanted.name);
        };
        let parameters = |this: &mut Self, scope| {
            let layout = this.frame_layout(scope)?;
            let fields = layout
                .fields
                .iter()
                .filter(|field| field.source.is_some_and(|(variable, _)| variable.is_parameter()));
            Ok(fields.map(|field| (field.section(), field.offset, field.ty.clone())).collect::<Vec<_>>())
        };
        if parameters(self, found)? != parameters(self, declared)? {
            problem!(
                part.name.position,
                "the parameters of {} differ from those at {}",
                part.name,
                self.project.sources.locate(wanted.name.position)
            );
        }
        Ok(Some(self.routine(found)))
    }

    /// Globals that no code names still exist for scenarios and HMIs, if they compile.
    fn add_unused_globals(&mut self) {
        let project = self.project;
        for (name, problem) in &project.broken_lists {
            self.note_left_out(&format!("the list of globals {name}"), problem.position, Some(problem));
        }
        let lists = project.declarations.iter().filter_map(|declaration| match declaration {
            Declaration::Globals(list) if list.name.position >= project.library_end => Some(list),
            _ => None,
        });
        for (list, variable) in
            lists.flat_map(|list| list.variables.iter().map(move |variable| (list, variable)))
        {
            let (first_job, classes, selectors) =
                (self.jobs.len(), self.instantiated.clone(), self.selectors.len());
            let placed = self.static_place(Scope { list: Some(list), ..Scope::default() }, variable);
            while let Some(&job @ Job::Static(_)) = self.jobs.get(self.routines.len()) {
                let routine = self.compile_job(job);
                self.routines.push(routine);
            }
            if self.routines.len() < self.jobs.len() || classes.len() < self.instantiated.len() {
                self.drain();
            }
            let mut problems = std::mem::take(&mut self.problems);
            problems.extend(placed.err());
            if !problems.is_empty() {
                let name = &variable.name;
                let cause = problems.iter().find(|problem| !problem.text.is_empty());
                self.note_left_out(&format!("the global {}.{name}", list.name), name.position, cause);
                self.failed.extend(first_job..self.jobs.len());
                self.selectors.truncate(selectors);
                self.instantiated = classes;
            }
        }
    }
}
