//! Control flow: the `$` commands, jumps, and `#IF`.

use std::collections::HashMap;

use super::cursor::Cursor;
use super::expression::{Value, is_true};
use super::source::{Mark, Source};
use super::variables::Reference;
use super::{Decoder, Sink};
use crate::message::{Entry, Message, Outcome, id, refuse};

const NESTING_LIMIT: usize = 256;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    If,
    Switch,
    For,
    While,
    Do,
    Repeat,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Role {
    Opens,
    Branches,
    Closes,
}

/// Each keyword's block, its role there, and the error when it stands elsewhere.
const KEYWORDS: [(&str, Kind, Role, &Entry); 16] = [
    ("IF", Kind::If, Role::Opens, id::SYNTAX),
    ("ELSEIF", Kind::If, Role::Branches, id::ELSEIF_STRAY),
    ("ELSE", Kind::If, Role::Branches, id::ELSE_STRAY),
    ("ENDIF", Kind::If, Role::Closes, id::ENDIF_STRAY),
    ("SWITCH", Kind::Switch, Role::Opens, id::SYNTAX),
    ("CASE", Kind::Switch, Role::Branches, id::CASE_STRAY),
    ("DEFAULT", Kind::Switch, Role::Branches, id::DEFAULT_STRAY),
    ("ENDSWITCH", Kind::Switch, Role::Closes, id::ENDSWITCH_STRAY),
    ("FOR", Kind::For, Role::Opens, id::SYNTAX),
    ("ENDFOR", Kind::For, Role::Closes, id::ENDFOR_STRAY),
    ("WHILE", Kind::While, Role::Opens, id::SYNTAX),
    ("ENDWHILE", Kind::While, Role::Closes, id::ENDWHILE_STRAY),
    ("DO", Kind::Do, Role::Opens, id::SYNTAX),
    ("ENDDO", Kind::Do, Role::Closes, id::ENDDO_STRAY),
    ("REPEAT", Kind::Repeat, Role::Opens, id::SYNTAX),
    ("UNTIL", Kind::Repeat, Role::Closes, id::UNTIL_STRAY),
];

/// An open control block.
#[derive(Clone, Debug)]
pub struct Control {
    kind: Kind,
    /// Its opening line, and the line after that.
    head: Mark,
    body: Mark,
    /// Whether it still looks for the branch to take.
    seeking: bool,
    /// The value of a `$SWITCH`.
    selector: Option<Value>,
    /// The counter, end and step of a `$FOR`.
    count: Option<(Reference, f64, f64)>,
}

/// A label, with the control blocks that are open around it.
#[derive(Clone, Debug)]
pub struct Target {
    mark: Mark,
    open: Vec<(Kind, Mark)>,
    twice: bool,
}

fn keyword(cursor: &mut Cursor<'_>) -> Option<(&'static str, Kind, Role, &'static Entry)> {
    KEYWORDS.into_iter().find(|(name, ..)| cursor.eat_text(name))
}

/// What a line does to the nesting, without running it.
fn structure(mut cursor: Cursor<'_>) -> Option<(Kind, Role)> {
    cursor.skip_prefix();
    let (name, kind, role, _) = cursor.eat(b'$').then(|| keyword(&mut cursor))??;
    let mut jumps = false;
    while name == "IF" && !jumps && !cursor.is_done() {
        jumps = cursor.eat_text("$GOTO");
        cursor.skip(cursor.rest().chars().next().map_or(0, char::len_utf8));
    }
    (!jumps).then_some((kind, role))
}

/// The lines from `mark` to `end` that are outside comment blocks.
fn lines(source: &Source, mut mark: Mark, end: usize) -> impl Iterator<Item = (Mark, Cursor<'_>)> {
    let all = std::iter::from_fn(move || {
        let (line, next) = (mark.offset < end).then(|| source.line_at(mark))?;
        Some((std::mem::replace(&mut mark, next), Cursor::new(line)))
    });
    let mut in_comment = false;
    all.filter(move |(_, cursor)| {
        in_comment = cursor.comment_switch().unwrap_or(in_comment);
        !in_comment
    })
}

impl Decoder {
    pub(super) fn control(&mut self, cursor: &mut Cursor<'_>, sink: &mut impl Sink) -> Outcome {
        cursor.skip(1);
        match keyword(cursor) {
            Some((_, kind, Role::Opens, _)) => self.open(kind, cursor, sink)?,
            Some((name, kind, role, stray)) => {
                match self.level().controls.pop().filter(|open| open.kind == kind) {
                    None => {
                        return Err(Message::new(
                            stray,
                            format_args!("${name} does not belong to the innermost open block"),
                        )
                        .into());
                    }
                    Some(open) if role == Role::Branches => self.branch(name, open, cursor)?,
                    Some(open) => self.close(open, cursor, sink)?,
                }
            }
            None if cursor.eat_text("BREAK") => self.leave(true)?,
            None if cursor.eat_text("CONTINUE") => self.leave(false)?,
            None => return Err(cursor.unexpected("a $ command").into()),
        }
        if cursor.is_done() {
            Ok(())
        } else {
            refuse!(CONTROL_NOT_ALONE, "a $ command must end its block, and {} follows", cursor.found())
        }
    }

    fn open(&mut self, kind: Kind, cursor: &mut Cursor<'_>, sink: &mut impl Sink) -> Outcome {
        let (head, body) = (self.origin.mark, self.level().next);
        let mut open = Control { kind, head, body, seeking: false, selector: None, count: None };
        let enters = match kind {
            Kind::If | Kind::While => is_true(self.number(cursor)?),
            Kind::Switch => (open.selector = Some(self.expression(cursor)?), false).1,
            Kind::Do | Kind::Repeat => true,
            Kind::For => {
                let counter =
                    self.variable(cursor)?.ok_or_else(|| cursor.unexpected("the loop's variable"))?;
                let mut value = |mark| cursor.expect(mark).and_then(|()| self.number(cursor));
                let (start, end, step) = (value(b'=')?, value(b',')?, value(b',')?);
                self.write(&counter, Value::Number(start), sink)?;
                open.count = Some((counter, end, step));
                within(start, end, step)
            }
        };
        if kind == Kind::If && cursor.eat_text("$GOTO") {
            let label = self.jump_target(cursor)?;
            return if enters { self.jump(&label) } else { Ok(()) };
        }
        if self.level().controls.len() == NESTING_LIMIT {
            refuse!(NESTING_TOO_DEEP, "control blocks nest deeper than {NESTING_LIMIT}");
        }
        match kind {
            _ if enters => self.level().controls.push(open),
            Kind::If | Kind::Switch => self.seek(open)?,
            _ => self.skip_past(&open)?,
        }
        Ok(())
    }

    fn branch(&mut self, name: &str, mut open: Control, cursor: &mut Cursor<'_>) -> Outcome {
        let matches = match (name, &open.selector) {
            _ if !open.seeking => {
                cursor.take_while(|_| true);
                // A `$CASE` without `$BREAK` falls through to the next.
                if open.kind != Kind::Switch {
                    return self.skip_past(&open);
                }
                self.level().controls.push(open);
                return Ok(());
            }
            ("ELSEIF", _) => is_true(self.number(cursor)?),
            ("CASE", Some(Value::Number(selector))) => (self.number(cursor)? - selector).abs() < 0.001,
            ("CASE", selector) => Some(self.expression(cursor)?) == *selector,
            _ => true,
        };
        if !matches {
            return self.seek(open);
        }
        open.seeking = false;
        self.level().controls.push(open);
        Ok(())
    }

    fn close(&mut self, open: Control, cursor: &mut Cursor<'_>, sink: &mut impl Sink) -> Outcome {
        let again = match (open.kind, &open.count) {
            (Kind::While, _) => {
                self.level().next = open.head;
                return Ok(());
            }
            (Kind::Do | Kind::Repeat, _) => is_true(self.number(cursor)?) == (open.kind == Kind::Do),
            (_, Some((counter, end, step))) => {
                let value = self.read(counter)?.number()? + step;
                self.write(counter, Value::Number(value).checked()?, sink)?;
                within(value, *end, *step)
            }
            _ => false,
        };
        if again {
            self.level().next = open.body;
            self.level().controls.push(open);
        }
        Ok(())
    }

    /// `$BREAK`, or else `$CONTINUE`.
    fn leave(&mut self, breaks: bool) -> Outcome {
        let controls = &mut self.level().controls;
        match controls.iter().rposition(|open| open.kind != Kind::If && (breaks || open.kind != Kind::Switch))
        {
            None if breaks => refuse!(BREAK_STRAY, "$BREAK stands in no loop or $SWITCH"),
            None => refuse!(CONTINUE_STRAY, "$CONTINUE stands in no loop"),
            Some(index) => {
                let open = controls[index].clone();
                controls.truncate(index + usize::from(!breaks));
                if breaks {
                    self.skip_past(&open)
                } else {
                    self.find(&open, open.body, false).map(|mark| self.level().next = mark)
                }
            }
        }
    }

    /// Goes to the block's next branch or its end, which then runs like any line.
    fn seek(&mut self, open: Control) -> Outcome {
        let from = self.level().next;
        self.level().next = self.find(&open, from, true)?;
        self.level().controls.push(Control { seeking: true, ..open });
        Ok(())
    }

    fn skip_past(&mut self, open: &Control) -> Outcome {
        let end = self.find(open, open.body, false)?;
        self.level().next = self.level().source.line_at(end).1;
        Ok(())
    }

    /// The line that closes `open`, or with `branches` the next that branches it.
    fn find(&mut self, open: &Control, from: Mark, branches: bool) -> Outcome<Mark> {
        let (source, end) = (self.level().source.clone(), self.level().end);
        let mut depth = 0_usize;
        for (mark, cursor) in lines(&source, from, end) {
            self.count_line()?;
            match structure(cursor).filter(|(kind, _)| *kind == open.kind) {
                Some((_, Role::Opens)) => depth += 1,
                Some((_, Role::Closes)) if depth > 0 => depth -= 1,
                Some((_, role)) if depth == 0 && (branches || role == Role::Closes) => return Ok(mark),
                _ => {}
            }
        }
        let closer = KEYWORDS
            .iter()
            .find(|(_, kind, role, _)| *kind == open.kind && *role == Role::Closes)
            .map_or("", |found| found.0);
        refuse!(SYNTAX, "the block that line {} opens lacks its ${closer}", open.head.line)
    }

    /// The label after `$GOTO`.
    pub(super) fn jump_target(&mut self, cursor: &mut Cursor<'_>) -> Outcome<String> {
        if let Some(label) = cursor.label() {
            return Ok(label);
        }
        if !cursor.eat(b'N') {
            return Ok(format!("[{}]", self.expression(cursor)?.text()?.to_ascii_uppercase()));
        }
        let number = self.number(cursor)?;
        cursor.eat(b':');
        Ok(format!("N{number}"))
    }

    pub(super) fn jump(&mut self, label: &str) -> Outcome {
        if self.level().targets.is_none() {
            self.level().targets = Some(self.find_targets()?);
        }
        let level = self.level();
        let target = match level.targets.as_ref().and_then(|targets| targets.get(label)) {
            None => refuse!(
                LABEL_MISSING,
                "the program has no label {label}{}",
                if label.starts_with('N') { ":" } else { "" }
            ),
            Some(target) if target.twice => refuse!(LABEL_TWICE, "the label {label} stands twice"),
            Some(target) => target,
        };
        let still_open =
            |&(kind, head): &(Kind, Mark)| match level.controls.iter().find(|open| open.head == head) {
                Some(open) => Ok(open.clone()),
                None if kind == Kind::If => Ok(Control {
                    kind,
                    head,
                    body: level.source.line_at(head).1,
                    seeking: false,
                    selector: None,
                    count: None,
                }),
                None => refuse!(
                    SYNTAX,
                    "{label} lies inside the loop or $SWITCH of line {}, which a jump cannot enter",
                    head.line
                ),
            };
        (level.controls, level.next) =
            (target.open.iter().map(still_open).collect::<Outcome<_>>()?, target.mark);
        Ok(())
    }

    fn find_targets(&mut self) -> Outcome<HashMap<String, Target>> {
        let (source, start, end) = (self.level().source.clone(), self.level().start, self.level().end);
        let (mut targets, mut open) = (HashMap::<String, Target>::new(), Vec::new());
        for (mark, cursor) in lines(&source, start, end) {
            self.count_line()?;
            for label in { cursor }.skip_prefix() {
                targets.entry(label).and_modify(|known| known.twice = true).or_insert_with(|| Target {
                    mark,
                    open: open.clone(),
                    twice: false,
                });
            }
            match structure(cursor) {
                _ if targets.len() > 100_000 => {
                    refuse!(OWN_LIMIT, "the program has more than the limit of 100000 labels")
                }
                Some((_, Role::Opens)) if open.len() == NESTING_LIMIT => {
                    refuse!(NESTING_TOO_DEEP, "control blocks nest deeper than {NESTING_LIMIT}")
                }
                Some((kind, Role::Opens)) => open.push((kind, mark)),
                Some((_, Role::Closes)) => drop(open.pop()),
                _ => {}
            }
        }
        Ok(targets)
    }

    /// `#IF`, `#ELSE` or `#ENDIF`.
    pub(super) fn conditional(&mut self, name: &str, cursor: &mut Cursor<'_>) -> Outcome {
        let skips = match (name, self.level().conditionals) {
            ("IF", _) => !is_true(self.number(cursor)?),
            ("ELSE", 0) => refuse!(CONDITIONAL_ELSE_STRAY, "no #IF is open here"),
            (_, 0) => refuse!(CONDITIONAL_END_STRAY, "no #IF is open here"),
            _ => name == "ELSE",
        };
        let level = self.level();
        level.conditionals = level.conditionals + usize::from(name == "IF") - usize::from(name == "ENDIF");
        let (source, from, end) = (level.source.clone(), level.next, level.end);
        let mut depth = 0_usize;
        for (mark, mut cursor) in lines(&source, from, end).take_while(|_| skips) {
            self.count_line()?;
            cursor.skip_prefix();
            match cursor
                .eat(b'#')
                .then(|| ["IF", "ELSE", "ENDIF"].into_iter().find(|word| cursor.eat_words(word)))
                .flatten()
            {
                Some("IF") => depth += 1,
                Some("ENDIF") if depth > 0 => depth -= 1,
                Some("ENDIF") => {
                    self.level().next = mark;
                    return Ok(());
                }
                Some(_) if depth == 0 => {
                    self.level().next = source.line_at(mark).1;
                    return Ok(());
                }
                _ => {}
            }
        }
        if skips { refuse!(CONDITIONAL_OPEN, "the program ends before #ENDIF") } else { Ok(()) }
    }
}

/// Whether a `$FOR` makes another pass. Fractional steps may miss the end by rounding noise.
fn within(value: f64, end: f64, step: f64) -> bool {
    (value - end) * step.signum() <= 1e-9 * step.abs() || step == 0.0
}
