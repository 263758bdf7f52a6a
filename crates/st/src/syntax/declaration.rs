//! POUs, types and global lists: tree and grammar.

use super::lexer::Token;
use super::{
    Checked, Initial, Name, Parser, Pragmas, Problem, Section, Statement, Structure, TypeSpec, Variable,
    problem,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum PouKind {
    Program,
    Function,
    Block,
    Interface,
    Method,
    Action,
    /// Only while parsing: a POU holds the accessors.
    Property,
    Getter,
    Setter,
}

/// A program, function, function block or interface, or a part of one.
#[derive(Clone, Debug)]
pub struct Pou {
    pub kind: PouKind,
    pub name: Name,
    /// `PRIVATE`, `ABSTRACT` and the like.
    pub modifiers: Vec<&'static str>,
    pub extends: Vec<Name>,
    pub implements: Vec<Name>,
    /// A result is an output named like the POU, and comes first.
    pub variables: Vec<Variable>,
    pub has_result: bool,
    /// A body that cannot run matters only if something reaches it.
    pub body: Checked<Vec<Statement>>,
    pub parts: Vec<Pou>,
    pub pragmas: Pragmas,
}

#[derive(Clone, Debug)]
pub struct TypeDeclaration {
    pub name: Name,
    pub spec: TypeSpec,
    pub initial: Option<Initial>,
    pub pragmas: Pragmas,
}

#[derive(Clone, Debug)]
pub struct GlobalList {
    pub name: Name,
    pub variables: Vec<Variable>,
    pub pragmas: Pragmas,
}

#[derive(Clone, Debug)]
pub enum Declaration {
    Pou(Pou),
    Type(TypeDeclaration),
    Globals(GlobalList),
    /// One that does not parse. It matters only if something names it.
    Broken(Name, Problem),
}

impl Declaration {
    pub fn name(&self) -> &Name {
        match self {
            Self::Pou(Pou { name, .. })
            | Self::Type(TypeDeclaration { name, .. })
            | Self::Globals(GlobalList { name, .. })
            | Self::Broken(name, _) => name,
        }
    }
}

impl Pou {
    pub fn new(kind: PouKind, name: Name) -> Self {
        Self {
            kind,
            name,
            modifiers: Vec::new(),
            extends: Vec::new(),
            implements: Vec::new(),
            variables: Vec::new(),
            has_result: false,
            body: Ok(Vec::new()),
            parts: Vec::new(),
            pragmas: Pragmas::default(),
        }
    }

    pub fn is(&self, modifier: &str) -> bool {
        self.modifiers.contains(&modifier)
    }
}

const KINDS: [(&str, PouKind); 7] = [
    ("PROGRAM", PouKind::Program),
    ("FUNCTION", PouKind::Function),
    ("FUNCTION_BLOCK", PouKind::Block),
    ("INTERFACE", PouKind::Interface),
    ("METHOD", PouKind::Method),
    ("ACTION", PouKind::Action),
    ("PROPERTY", PouKind::Property),
];

const MODIFIERS: [&str; 6] = ["PUBLIC", "PRIVATE", "PROTECTED", "INTERNAL", "ABSTRACT", "FINAL"];

impl Parser<'_> {
    /// A whole `.st` file. Its global variables form a list with the given name.
    pub fn declarations(&mut self, list: &Name) -> Checked<Vec<Declaration>> {
        let mut found = Vec::new();
        loop {
            while self.eat(";") {}
            if matches!(self.token(), Token::End) {
                return self.expect_end().map(|()| found);
            } else if self.sees("VAR_GLOBAL") {
                let (name, pragmas) =
                    (Name { position: self.position(), ..list.clone() }, self.take_pragmas());
                found.push(Declaration::Globals(GlobalList { name, pragmas, variables: self.blocks(true)? }));
            } else if self.sees("TYPE") {
                self.types(&mut found)?;
            } else if self.sees_part() {
                let Some(Declaration::Pou(owner)) = found.last_mut() else {
                    problem!(self.position(), "this belongs to no function block")
                };
                self.parts(owner)?;
            } else {
                found.push(Declaration::Pou(self.pou()?));
            }
        }
    }

    fn types(&mut self, found: &mut Vec<Declaration>) -> Checked<()> {
        self.expect("TYPE")?;
        while !self.eat("END_TYPE") {
            self.modifier(&MODIFIERS);
            let (pragmas, name) = (self.take_pragmas(), self.name()?);
            let extends = self.eat("EXTENDS").then(|| self.qualified_name()).transpose()?;
            self.expect(":")?;
            let spec = match ["STRUCT", "UNION"].into_iter().find(|word| self.eat(word)) {
                Some(word) => {
                    let mut members = Vec::new();
                    self.variables(Section::Member, false, &format!("END_{word}"), &mut members)?;
                    TypeSpec::Structure(Structure { is_union: word == "UNION", extends, members })
                }
                None => self.type_spec()?,
            };
            let initial = self.eat(":=").then(|| self.initial()).transpose()?;
            while self.eat(";") {}
            found.push(Declaration::Type(TypeDeclaration { name, spec, initial, pragmas }));
        }
        Ok(())
    }

    fn sees_part(&mut self) -> bool {
        KINDS[4..].iter().any(|(word, _)| self.sees(word)) && matches!(self.look(1).token, Token::Name(_))
    }

    fn pou(&mut self) -> Checked<Pou> {
        let mut pou = self.heading()?;
        self.parts(&mut pou)?;
        pou.body = Ok(self.statements()?);
        self.parts(&mut pou)?;
        self.end_of(&pou).map(|()| pou)
    }

    /// TwinCAT's editor shows no `END_…` for a POU, so it may be missing before the next one.
    pub fn end_of(&mut self, pou: &Pou) -> Checked<()> {
        let end =
            format!("END_{}", KINDS.iter().find(|(_, kind)| *kind == pou.kind).map_or("", |(word, _)| word));
        let mut starts =
            KINDS.iter().map(|(word, _)| *word).chain(["TYPE", "VAR_GLOBAL", "END_FUNCTION_BLOCK"]);
        if self.eat(&end) || matches!(self.token(), Token::End) || starts.any(|word| self.sees(word)) {
            return Ok(());
        }
        Err(self.unexpected(&format!("a statement or '{end}'")))
    }

    fn parts(&mut self, owner: &mut Pou) -> Checked<()> {
        while self.sees_part() {
            let mut part = self.heading()?;
            if part.kind == PouKind::Property {
                while let Some((word, kind)) = [("GET", PouKind::Getter), ("SET", PouKind::Setter)]
                    .into_iter()
                    .find(|(word, _)| self.eat(word))
                {
                    let mut accessor = self.accessor(&part, kind)?;
                    let is_bare = owner.kind == PouKind::Interface && !self.sees(&format!("END_{word}"));
                    if !is_bare {
                        accessor.body = Ok(self.statements()?);
                        self.expect(&format!("END_{word}"))?;
                    }
                    owner.parts.push(accessor);
                }
                self.end_of(&part)?;
            } else {
                part.body = Ok(self.statements()?);
                self.end_of(&part)?;
                owner.parts.push(part);
            }
            while self.eat(";") {}
        }
        Ok(())
    }

    /// The declaration part of a `Get` or `Set`.
    pub fn accessor(&mut self, property: &Pou, kind: PouKind) -> Checked<Pou> {
        let mut accessor = Pou { kind, has_result: kind == PouKind::Getter, ..property.clone() };
        accessor.modifiers.extend(std::iter::from_fn(|| self.modifier(&MODIFIERS)));
        let Some(value) = accessor.variables.first_mut() else {
            problem!(property.name.position, "the property has no type")
        };
        value.section = if kind == PouKind::Getter { Section::Output } else { Section::Input };
        accessor.variables.extend(self.blocks(false)?);
        Ok(accessor)
    }

    /// The declaration part of a POU, a method or a property.
    pub fn heading(&mut self) -> Checked<Pou> {
        let pragmas = self.take_pragmas();
        let Some((_, kind)) = KINDS.into_iter().find(|(word, _)| self.eat(word)) else {
            return Err(self.unexpected("PROGRAM, FUNCTION, FUNCTION_BLOCK, INTERFACE, TYPE or VAR_GLOBAL"));
        };
        let modifiers = std::iter::from_fn(|| self.modifier(&MODIFIERS)).collect();
        let mut pou = Pou { modifiers, pragmas, ..Pou::new(kind, self.name()?) };
        for (word, names) in [("EXTENDS", &mut pou.extends), ("IMPLEMENTS", &mut pou.implements)] {
            while self.eat(if names.is_empty() { word } else { "," }) && !matches!(self.token(), Token::End) {
                names.push(self.qualified_name()?);
            }
        }
        pou.has_result = self.eat(":") && kind != PouKind::Action;
        if pou.has_result {
            let (name, spec) = (pou.name.clone(), self.type_spec()?);
            pou.variables.push(Variable {
                name,
                section: Section::Output,
                constant: false,
                address: None,
                spec,
                arguments: Vec::new(),
                initial: None,
                is_path: false,
                ignored_attributes: Vec::new(),
            });
        }
        self.eat(";");
        pou.variables.extend(self.blocks(false)?);
        Ok(pou)
    }
}
