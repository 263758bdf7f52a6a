//! Program levels: calling subprograms and cycles, returning, and ending.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;

use super::block::Modes;
use super::cursor::Cursor;
use super::expression::{Value, whole};
use super::flow::{Control, Target};
use super::source::{Mark, Outline, Section};
use super::variables::{Name, Scope, Variable};
use super::{Action, Decoder, Progress, Sink, Source, library};
use crate::message::{Outcome, message, refuse};

const LEVEL_LIMIT: usize = 50;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CallKind {
    Main,
    Local,
    Global,
    /// P-CHAN-00252: the program ends when this returns.
    Final,
    /// M30 has been read, and only waits for the machine to report.
    Ending,
}

#[derive(Clone, Debug)]
pub struct Call {
    pub name: String,
    pub local: bool,
    /// Set for a cycle.
    pub arguments: Option<Vec<(u32, Value)>>,
}

pub struct Level {
    kind: CallKind,
    pub source: Arc<Source>,
    outline: Arc<Outline>,
    pub name: Arc<str>,
    pub start: Mark,
    pub next: Mark,
    pub end: usize,
    pub controls: Vec<Control>,
    /// The open `#IF`s.
    pub conditionals: usize,
    /// The jump targets, found at the first jump.
    pub targets: Option<HashMap<String, Target>>,
    pub scope: Scope,
    /// For a cycle, the modes of its caller.
    caller_modes: Option<Modes>,
}

impl Level {
    pub fn new(kind: CallKind, source: Arc<Source>, outline: Arc<Outline>, section: &Section) -> Self {
        Self {
            kind,
            source,
            outline,
            name: section.name.as_str().into(),
            start: section.start,
            next: section.start,
            end: section.end,
            controls: Vec::new(),
            conditionals: 0,
            targets: None,
            scope: Scope::new(),
            caller_modes: None,
        }
    }

    pub fn is_cycle(&self) -> bool {
        self.caller_modes.is_some()
    }
}

impl Decoder {
    pub(super) fn level(&mut self) -> &mut Level {
        self.levels.last_mut().expect("a running program has a level")
    }

    /// What follows an `L`.
    pub(super) fn call_word(&mut self, cursor: &mut Cursor<'_>) -> Outcome<Call> {
        let local = cursor.raw(0) == b'L' && b" \t".contains(&cursor.raw(1));
        cursor.skip(local.into());
        let mut ahead = *cursor;
        let mut call = Call { name: String::new(), local, arguments: None };
        if ahead.eat_words("SEQUENCE") && ahead.peek() == b'[' {
            refuse!(NOT_MODELLED, "hlisim does not model L SEQUENCE");
        } else if ahead.eat_words("CYCLE") && ahead.peek() == b'[' {
            *cursor = ahead;
            let mut arguments = Vec::new();
            self.keywords(cursor, &["NAME", "@P", "MODAL"], |decoder, keyword, cursor| {
                let number = if keyword == "@P" { cursor.number() } else { None };
                cursor.eat_assignment();
                match keyword {
                    "NAME" => call.name = decoder.called_name(cursor)?,
                    "@P" => arguments
                        .push((whole(number.unwrap_or(-1.0), 1000, "@P")?, decoder.expression(cursor)?)),
                    _ => refuse!(NOT_MODELLED, "hlisim does not model modal cycles"),
                }
                Ok(())
            })?;
            call.arguments = Some(arguments);
        } else {
            call.name = self.called_name(cursor)?;
        }
        if call.name.is_empty() {
            refuse!(SYNTAX, "the call names no program");
        } else if !cursor.is_done() {
            refuse!(WORDS_AFTER_CALL, "a call must end its block, and {} follows", cursor.found());
        }
        Ok(call)
    }

    /// A name, or a string variable or macro that holds one.
    fn called_name(&mut self, cursor: &mut Cursor<'_>) -> Outcome<String> {
        if ["V.E.", "V.P.", "V.L.", "V.S."].iter().any(|class| { *cursor }.eat_text(class)) {
            return self.expression(cursor)?.text();
        }
        let (quoted, name) = (cursor.peek() == b'"', cursor.file_name());
        Ok(self.macros.get(name).filter(|_| quoted).map_or(name, String::as_str).to_owned())
    }

    pub(super) fn enter(&mut self, level: Level) -> Outcome {
        if self.levels.len() == LEVEL_LIMIT {
            refuse!(CALLS_TOO_DEEP, "calls nest deeper than {LEVEL_LIMIT} levels");
        }
        self.levels.push(level);
        Ok(())
    }

    pub(super) fn call(&mut self, Call { name, local, arguments }: Call) -> Outcome {
        if self.progress == Progress::Finished {
            return Ok(());
        } else if local {
            let (source, outline) = (self.level().source.clone(), self.level().outline.clone());
            let Some(section) =
                outline.locals.iter().find(|section| section.name.eq_ignore_ascii_case(&name))
            else {
                refuse!(LOCAL_NOT_FOUND, "the file has no local subprogram %L {name} before its main program")
            };
            self.enter(Level::new(CallKind::Local, source, outline.clone(), section))?;
        } else {
            self.call_global(&name, CallKind::Global)?;
        }
        if let Some(arguments) = arguments {
            self.level().caller_modes = Some(self.modes);
            self.level().scope.extend(
                arguments
                    .into_iter()
                    .map(|(number, value)| (Name::Argument(number), Variable::scalar(value))),
            );
        }
        Ok(())
    }

    pub(super) fn call_global(&mut self, name: &str, kind: CallKind) -> Outcome {
        let key = (self.level().source.folder.clone(), name.to_owned());
        if !self.files.contains_key(&key) {
            let own = [&key.0, &self.levels[0].source.folder];
            let folders = self.config.sub_folders.iter().chain(own).map(PathBuf::as_path);
            let source = library::search(name, folders).and_then(|path| library::read(&path));
            let source = source.map_err(|cause| message!(GLOBAL_NOT_FOUND, "{cause}"))?;
            let outline = Arc::new(source.outline()?);
            self.files.insert(key.clone(), (source, outline));
        }
        let (source, outline) = self.files[&key].clone();
        let Some(main) = outline.main.clone() else {
            refuse!(GLOBAL_NOT_FOUND, "{} holds only %L subprograms", source.name)
        };
        self.enter(Level::new(kind, source, outline, &main))
    }

    /// M17 or M29.
    pub(super) fn return_from_call(&mut self, sink: &mut impl Sink) -> Outcome {
        if self.levels.len() == 1 {
            self.warn(sink, message!(RETURN_IN_MAIN, "M17 or M29 has no effect in a main program"));
            return Ok(());
        }
        let level = self.levels.pop().expect("there is a level to leave");
        if let Some(caller) = level.caller_modes.filter(|_| !self.config.cycles_change_modes) {
            let Modes {
                beside_contour, t_number, superimposed, measure_type, measure_error, rounding, ..
            } = self.modes;
            self.modes = Modes {
                beside_contour,
                t_number,
                superimposed,
                measure_type,
                measure_error,
                rounding,
                ..caller
            };
            self.update_frames(sink)?;
        }
        if level.kind == CallKind::Final { self.finish(sink) } else { Ok(()) }
    }

    pub(super) fn end_of_text(&mut self, sink: &mut impl Sink) -> Outcome {
        let (kind, conditionals) = (self.level().kind, self.level().conditionals);
        match kind {
            _ if self.in_comment => refuse!(COMMENT_OPEN, "the file ends before #COMMENT END"),
            _ if conditionals > 0 => refuse!(CONDITIONAL_OPEN, "the program ends before #ENDIF"),
            CallKind::Local => self.return_from_call(sink),
            CallKind::Ending => self.finish(sink),
            CallKind::Main if self.level().source.manual_block => self.finish(sink),
            CallKind::Main => refuse!(END_MISSING, "the program ends without M02 or M30"),
            CallKind::Global | CallKind::Final => {
                refuse!(RETURN_MISSING, "the subprogram ends without M17 or M29")
            }
        }
    }

    /// M02 or M30.
    pub(super) fn end_program(&mut self, sink: &mut impl Sink) -> Outcome {
        if self.levels.len() > 1 {
            self.warn(sink, message!(END_IN_SUBPROGRAM, "M02 or M30 in a subprogram ends the whole program"));
        }
        let done = self.levels[0].source.manual_block
            || self.levels.iter().any(|level| level.kind == CallKind::Final);
        if done || self.config.final_program.is_empty() {
            return self.finish(sink);
        }
        self.call_global(&self.config.final_program.clone(), CallKind::Final)
    }

    fn finish(&mut self, sink: &mut impl Sink) -> Outcome {
        if let Some(definition) = &self.definition {
            return Err(definition.unfinished().into());
        }
        if self.progress == Progress::Waiting {
            // The block that ends the program also waits for the machine; the end follows that.
            self.level().next.offset = usize::MAX;
            self.level().kind = CallKind::Ending;
            return Ok(());
        }
        if std::mem::take(&mut self.modes.beside_contour) {
            self.warn(
                sink,
                message!(
                    COMPENSATION_AT_END,
                    "the program ends beside the contour; G40 and a linear block are missing"
                ),
            );
        }
        self.emit(sink, Action::Flush(true));
        self.coordinates.end_program();
        self.coordinates.transforming &= !self.config.trafo_off_at_end;
        self.update_frames(sink)?;
        self.emit(sink, Action::End);
        self.words.jump = None;
        self.abort(false);
        Ok(())
    }
}
