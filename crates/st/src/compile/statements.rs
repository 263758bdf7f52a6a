//! Statements.

use super::Compiler;
use super::expression::Value;
use super::names::Item;
use super::types::Ty;
use crate::runtime::code::{Block, Node, Step};
use crate::runtime::natives;
use crate::syntax::{Action, Checked, Expression, Label, Operator, Position, Statement, problem};

const ALWAYS: Node = Node::Constant(1);

/// A long expression counts as several statements, so that an endless loop around it ends as soon.
fn weighed<'e>(node: Node, sources: impl IntoIterator<Item = &'e Expression>) -> Node {
    match sources.into_iter().map(Expression::size).sum::<usize>() {
        ..32 => node,
        size => Node::Sequence(vec![Node::Native(natives::spend, vec![Node::number(size / 4)]), node]),
    }
}

impl<'a> Compiler<'a> {
    /// A statement that does not compile is noted, and the next is tried.
    pub(super) fn block(&mut self, statements: &'a [Statement]) -> Block {
        let (mut block, outer) = (Block::new(), self.labels.len());
        self.labels.extend(statements.iter().filter_map(|statement| match &statement.action {
            Action::Label(name) => Some((name, statement.position)),
            _ => None,
        }));
        for Statement { position, action } in statements {
            let (mut steps, frame) =
                (Vec::from_iter(self.counted.binary_search(position).ok().map(Step::Count)), self.frame.size);
            let outcome = self.deeper(*position, |this| this.action(action, *position, &mut steps));
            self.problems.extend(outcome.err());
            block.extend(steps.into_iter().map(|step| (*position, step)));
            self.frame.size = frame;
        }
        self.labels.truncate(outer);
        block
    }

    /// A problem in the condition is noted, so that the statements behind it are compiled too.
    fn condition(&mut self, expression: &Expression) -> Node {
        let node =
            self.value(expression).and_then(|value| self.coerce(value, &Ty::Bool, expression.position));
        weighed(node.map_err(|problem| self.problems.push(problem)).unwrap_or(ALWAYS), [expression])
    }

    fn loop_body(&mut self, statements: &'a [Statement]) -> Block {
        self.loops += 1;
        let body = self.block(statements);
        self.loops -= 1;
        body
    }

    fn action(&mut self, action: &'a Action, position: Position, steps: &mut Vec<Step>) -> Checked<()> {
        let step = match action {
            Action::Evaluate(expression) => match self.item(expression)? {
                Item::Value(value) => Step::Evaluate(weighed(value.node.discarded(), [expression])),
                item => return self.value_of(item, position).map(drop),
            },
            Action::If(arms, otherwise) => {
                let arms = arms
                    .iter()
                    .map(|(condition, body)| {
                        (condition.position, self.condition(condition), self.block(body))
                    })
                    .collect();
                Step::If(arms, self.block(otherwise))
            }
            Action::Case(selector, arms, otherwise) => {
                let blocks =
                    arms.iter().map(|arm| &arm.1).chain([otherwise]).map(|body| self.block(body)).collect();
                Step::Case {
                    selector: weighed(self.whole_number(selector)?.node, [selector]),
                    ranges: self.ranges(arms.iter().map(|arm| &arm.0[..]))?,
                    arms: blocks,
                }
            }
            Action::For(range, step, body) => {
                let body = self.loop_body(body);
                self.for_loop(range, step.as_ref(), body, steps)?
            }
            Action::While(condition, body) => {
                Step::Loop { before: self.condition(condition), body: self.loop_body(body), after: ALWAYS }
            }
            Action::Repeat(body, condition) => Step::Loop {
                before: ALWAYS,
                body: self.loop_body(body),
                after: self.condition(condition).map(|done| done ^ 1),
            },
            Action::Exit | Action::Continue if self.loops == 0 => {
                problem!(position, "this is allowed only in a loop")
            }
            Action::Exit => Step::Exit,
            Action::Continue => Step::Continue,
            Action::Return => Step::Return,
            Action::Label(_) => Step::Label,
            Action::Jump(name, condition) => {
                let Some(&(_, label)) = self.labels.iter().rfind(|label| label.0.key == name.key) else {
                    problem!(name.position, "there is no label {name} in this block or one around it");
                };
                let condition = condition.as_ref().map_or(ALWAYS, |condition| self.condition(condition));
                Step::If(vec![(position, condition, vec![(position, Step::Jump(label))])], Block::new())
            }
            Action::Try => problem!(position, "hlisim does not model __TRY"),
        };
        // A label comes before its count, so that a jump to it counts too.
        steps.insert(if matches!(step, Step::Label) { 0 } else { steps.len() }, step);
        Ok(())
    }

    fn ranges(&mut self, arms: impl Iterator<Item = &'a [Label]>) -> Checked<Vec<(i64, i64, usize)>> {
        let mut ranges = Vec::new();
        for (arm, labels) in arms.enumerate() {
            for (first, last) in labels {
                let lower = self.bounded(first, i64::MIN, i64::MAX)?;
                let upper = last.as_ref().map_or(Ok(lower), |last| self.bounded(last, lower, i64::MAX))?;
                ranges.push((lower, upper, arm, first.position));
            }
        }
        ranges.sort_unstable();
        if let Some(pair) = ranges.windows(2).find(|pair| pair[0].1 >= pair[1].0) {
            problem!(pair[0].3.max(pair[1].3), "the CASE has two labels for {}", pair[1].0);
        }
        Ok(ranges.into_iter().map(|(lower, upper, arm, _)| (lower, upper, arm)).collect())
    }

    /// The end and the step are evaluated on each pass, and the counter wraps, as in TwinCAT.
    fn for_loop(
        &mut self,
        [counter, start, end]: &[Expression; 3],
        step: Option<&Expression>,
        body: Block,
        steps: &mut Vec<Step>,
    ) -> Checked<Step> {
        let sources = [counter, start, end].into_iter().chain(step);
        let (position, place, current) =
            (counter.position, self.place(counter)?, self.whole_number(counter)?);
        let (start, end) = (self.whole_number(start)?, self.whole_number(end)?);
        let literal = |value| Value::untyped_integer(value).expect("it is small");
        let step = step.map_or_else(|| Ok(literal(1)), |step| self.whole_number(step))?;
        steps.push(Step::Evaluate(self.assign(place.clone(), start, position)?.node.discarded()));
        let descends = self.binary(Operator::Less, step.clone(), literal(0), position)?.node;
        let tests = [Operator::LessOrEqual, Operator::GreaterOrEqual]
            .map(|test| Ok(self.binary(test, current.clone(), end.clone(), position)?.node));
        let next = Value::new(place.ty.clone(), self.binary(Operator::Add, current, step, position)?.node);
        let after = Node::Sequence(vec![self.assign(place, next, position)?.node.discarded(), ALWAYS]);
        Ok(Step::Loop {
            before: weighed(Node::select(descends, tests.into_iter().collect::<Checked<_>>()?), sources),
            body,
            after,
        })
    }
}
