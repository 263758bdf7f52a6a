//! TwinCAT's XML files: `.TcPOU`, `.TcGVL`, `.TcDUT`, `.TcIO` and `.TcTTO`.

use roxmltree::Node;

use super::{Project, Task};
use crate::PlcError;
use crate::syntax::{Checked, Declaration, Name, Parser, Pou, PouKind, Statement, TOKEN_LIMIT, problem};

struct Reader<'a> {
    project: &'a mut Project,
    file: &'a str,
    /// The offset of each line break in the file.
    breaks: Vec<usize>,
}

fn child<'a, 'x>(node: Node<'a, 'x>, name: &str) -> Option<Node<'a, 'x>> {
    node.children().find(|child| child.tag_name().name() == name)
}

impl Project {
    pub(super) fn add_objects(&mut self, file: &str, content: &str) -> Result<(), PlcError> {
        let document =
            hlisim_source::parse_xml(content).map_err(|cause| PlcError(format!("{file}: {cause}")))?;
        let mut reader =
            Reader { project: self, file, breaks: content.match_indices('\n').map(|(at, _)| at).collect() };
        let is_object = |node: &Node<'_, '_>| {
            ["POU", "Itf", "DUT", "GVL", "ParameterList", "Task"].contains(&node.tag_name().name())
        };
        let Some(object) = document.root_element().children().find(is_object) else {
            return Err(PlcError(format!(
                "{file}: the file holds no POU, interface, type, global list or task"
            )));
        };
        let name = reader.name(object, object.attribute("Name"));
        let found = match object.tag_name().name() {
            "Task" => return reader.task(object),
            "POU" | "Itf" => reader.pou(object).map(|pou| vec![Declaration::Pou(pou)]),
            _ => reader
                .parse(child(object, "Declaration").unwrap_or(object), |parser| parser.declarations(&name)),
        };
        if self.tokens > TOKEN_LIMIT {
            return Err(PlcError(format!(
                "{file}: the PLC's sources pass the limit of {TOKEN_LIMIT} words and signs"
            )));
        }
        if let Err(problem) = &found
            && object.tag_name().name() == "GVL"
        {
            self.broken_lists.push((name.clone(), problem.clone()));
        }
        self.declarations.extend(found.unwrap_or_else(|problem| vec![Declaration::Broken(name, problem)]));
        Ok(())
    }
}

impl Reader<'_> {
    fn line(&self, node: Node<'_, '_>) -> usize {
        self.breaks.partition_point(|&at| at < node.range().start) + 1
    }

    /// A name that the XML gives, with a position at its element.
    fn name(&mut self, node: Node<'_, '_>, text: Option<&str>) -> Name {
        let (line, text) = (self.line(node), text.unwrap_or_default().trim());
        Name::new(text, self.project.sources.add(self.file, line, text))
    }

    /// Parses all of an element's text.
    fn parse<T>(
        &mut self,
        node: Node<'_, '_>,
        grammar: impl FnOnce(&mut Parser<'_>) -> Checked<T>,
    ) -> Checked<T> {
        let content: String = node.children().filter(Node::is_text).filter_map(|part| part.text()).collect();
        let line = self.line(node.first_child().unwrap_or(node));
        let base = self.project.sources.add(self.file, line, &content);
        self.project.parse(&content, base, grammar)
    }

    fn heading(&mut self, node: Node<'_, '_>) -> Checked<Pou> {
        self.parse(child(node, "Declaration").unwrap_or(node), |parser| {
            let pou = parser.heading()?;
            parser.end_of(&pou).map(|()| pou)
        })
    }

    fn body(&mut self, node: Node<'_, '_>) -> Checked<Vec<Statement>> {
        let Some(body) = child(node, "Implementation").and_then(|node| node.first_element_child()) else {
            return Ok(Vec::new());
        };
        let language = match body.tag_name().name() {
            "ST" => return self.parse(body, |parser| parser.statements()),
            "NWL" => "ladder or FBD",
            other => other,
        };
        let name = self.name(body, node.attribute("Name"));
        problem!(
            name.position,
            "the body of {name} is written in {language}, and hlisim runs only Structured Text"
        )
    }

    fn pou(&mut self, node: Node<'_, '_>) -> Checked<Pou> {
        let mut pou = Pou { body: self.body(node), ..self.heading(node)? };
        for part in node.children() {
            let heading = match part.tag_name().name() {
                "Method" | "Property" => self.heading(part)?,
                "Action" => Pou::new(PouKind::Action, self.name(part, part.attribute("Name"))),
                _ => continue,
            };
            if heading.kind != PouKind::Property {
                pou.parts.push(Pou { body: self.body(part), ..heading });
                continue;
            }
            for (tag, kind) in [("Get", PouKind::Getter), ("Set", PouKind::Setter)] {
                let Some(node) = child(part, tag) else { continue };
                let accessor = self.parse(child(node, "Declaration").unwrap_or(node), |parser| {
                    parser.accessor(&heading, kind)
                })?;
                pou.parts.push(Pou { body: self.body(node), ..accessor });
            }
        }
        Ok(pou)
    }

    fn task(&mut self, node: Node<'_, '_>) -> Result<(), PlcError> {
        let number = |name| child(node, name)?.text()?.trim().parse::<u32>().ok();
        let Some(cycle_time_us @ 50..) = number("CycleTime") else {
            return Err(PlcError(format!(
                "{}:{}: the task needs a CycleTime of at least 50 µs",
                self.file,
                self.line(node)
            )));
        };
        let calls = node
            .children()
            .filter(|call| call.has_tag_name("PouCall"))
            .filter_map(|call| child(call, "Name"));
        let programs = calls.map(|name| self.name(name, name.text())).collect();
        self.project.tasks.push(Task {
            cycle_time_us: Some(cycle_time_us),
            priority: number("Priority").unwrap_or(20),
            programs,
        });
        Ok(())
    }
}
