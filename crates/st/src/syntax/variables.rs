//! Variables, their types and their start values: tree and grammar.

use super::lexer::Token;
use super::{Argument, Checked, Expression, IgnoredAttribute, Name, Parser, problem};

/// How many variables one POU, struct or global list may declare.
const VARIABLE_LIMIT: usize = 20_000;

/// The pragmas before a declaration.
#[derive(Clone, Debug, Default)]
pub struct Pragmas(Vec<String>);

impl Pragmas {
    /// The value of `{attribute 'name' := 'value'}`, which is empty if it has none.
    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.0.iter().find_map(|pragma| {
            let mut parts = pragma.split('\'');
            let matches = parts.next()?.trim().eq_ignore_ascii_case("attribute")
                && parts.next()?.eq_ignore_ascii_case(name);
            matches.then(|| parts.nth(1).unwrap_or_default())
        })
    }

    pub fn has(&self, name: &str) -> bool {
        self.attribute(name).is_some()
    }
}

#[derive(Clone, Debug)]
pub enum TypeSpec {
    /// Without its namespace.
    Named(Name),
    Text {
        wide: bool,
        length: Option<Expression>,
    },
    /// A dimension without bounds is `*`.
    Array(Vec<Option<[Expression; 2]>>, Box<TypeSpec>),
    Pointer(Box<TypeSpec>),
    Reference(Box<TypeSpec>),
    Subrange(Name, Box<[Expression; 2]>),
    Enumeration(Enumeration),
    Structure(Structure),
}

#[derive(Clone, Debug)]
pub struct Enumeration {
    pub values: Vec<(Name, Option<Expression>)>,
    pub base: Option<Name>,
}

#[derive(Clone, Debug)]
pub struct Structure {
    pub is_union: bool,
    pub extends: Option<Name>,
    pub members: Vec<Variable>,
}

#[derive(Clone, Debug)]
pub enum Initial {
    Value(Expression),
    /// Each entry with its count; `3()` has no value.
    Array(Vec<(Option<Expression>, Option<Initial>)>),
    Members(Vec<(Name, Initial)>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Section {
    Input,
    Output,
    InOut,
    Local,
    Temporary,
    Static,
    Instance,
    External,
    Member,
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub name: Name,
    pub section: Section,
    pub constant: bool,
    /// What follows `AT`.
    pub address: Option<String>,
    pub spec: TypeSpec,
    /// For `FB_init`: one list for all instances, or one for each.
    pub arguments: Vec<Vec<Argument>>,
    pub initial: Option<Initial>,
    /// Whether it has the attribute `instance-path`.
    pub is_path: bool,
    pub ignored_attributes: Vec<&'static IgnoredAttribute>,
}

impl Variable {
    pub fn is_parameter(&self) -> bool {
        matches!(self.section, Section::Input | Section::Output | Section::InOut)
    }

    /// Whether it exists once, outside any instance or call.
    pub fn is_static(&self) -> bool {
        self.section == Section::Static || (self.constant && !self.is_parameter())
    }
}

const SECTIONS: [(&str, Section); 9] = [
    ("VAR", Section::Local),
    ("VAR_INPUT", Section::Input),
    ("VAR_OUTPUT", Section::Output),
    ("VAR_IN_OUT", Section::InOut),
    ("VAR_TEMP", Section::Temporary),
    ("VAR_STAT", Section::Static),
    ("VAR_INST", Section::Instance),
    ("VAR_EXTERNAL", Section::External),
    ("VAR_GLOBAL", Section::Static),
];

impl Parser<'_> {
    pub(super) fn take_pragmas(&mut self) -> Pragmas {
        Pragmas(std::mem::take(&mut self.pragmas))
    }

    /// The `VAR` blocks of a POU, or the `VAR_GLOBAL` blocks of a list.
    pub(super) fn blocks(&mut self, global: bool) -> Checked<Vec<Variable>> {
        let mut variables = Vec::new();
        loop {
            let allowed = |word: &str| (word == "VAR_GLOBAL") == global;
            let Some((_, section)) = SECTIONS.into_iter().find(|(word, _)| allowed(word) && self.eat(word))
            else {
                return Ok(variables);
            };
            let mut constant = false;
            while let Some(word) =
                self.modifier(&["CONSTANT", "RETAIN", "PERSISTENT", "NON_RETAIN", "INTERNAL"])
            {
                constant |= word == "CONSTANT";
            }
            self.variables(section, constant, "END_VAR", &mut variables)?;
            while self.eat(";") {}
        }
    }

    /// Takes one of `words`, unless it is the name that is being declared.
    pub(super) fn modifier(&mut self, words: &[&'static str]) -> Option<&'static str> {
        let is_name = self.sees_at(1, ":") || self.sees_at(1, ",");
        words.iter().copied().find(|word| !is_name && self.eat(word))
    }

    pub(super) fn variables(
        &mut self,
        section: Section,
        constant: bool,
        end: &str,
        out: &mut Vec<Variable>,
    ) -> Checked<()> {
        loop {
            while self.eat(";") {}
            if self.eat(end) {
                return Ok(());
            }
            let pragmas = self.take_pragmas();
            let mut names = Vec::new();
            if matches!(self.token(), Token::End) {
                return Err(self.unexpected(&format!("'{end}'")));
            }
            while names.is_empty() || self.eat(",") {
                names.push(if section == Section::External { self.qualified_name()? } else { self.name()? });
            }
            let start = self.position();
            if out.len() + names.len() > VARIABLE_LIMIT {
                problem!(start, "one POU, struct or list passes the limit of {VARIABLE_LIMIT} variables");
            }
            let address = self.eat("AT").then(|| self.address()).transpose()?;
            self.expect(":")?;
            let (spec, arguments) = (self.type_spec()?, self.init_arguments()?);
            let binds = self.sees("REF") && self.sees_at(1, "=") && self.eat("REF") && self.eat("=");
            let initial = (binds || self.eat(":=")).then(|| self.initial()).transpose()?;
            // Each further name gets a copy of the declaration.
            self.count((names.len() - 1) * (self.position() - start) as usize / 2, start)?;
            self.expect(";")?;
            let variable = Variable {
                name: Name::default(),
                section,
                constant,
                address,
                spec,
                arguments,
                initial,
                is_path: pragmas.has("instance-path"),
                ignored_attributes: pragmas.ignored_for_variable(),
            };
            out.extend(names.into_iter().map(|name| Variable { name, ..variable.clone() }));
        }
    }

    fn address(&mut self) -> Checked<String> {
        let Token::Address(address) = self.token().clone() else {
            return Err(self.unexpected("an address such as %I*"));
        };
        self.advance();
        Ok(address)
    }

    fn init_arguments(&mut self) -> Checked<Vec<Vec<Argument>>> {
        let list = |parser: &mut Self| parser.expect("(").and_then(|()| parser.list(")", Self::argument));
        match self.sees("(") {
            true => Ok(vec![list(self)?]),
            false if self.eat("[") => self.list("]", list),
            false => Ok(Vec::new()),
        }
    }

    /// The last part of `Library.Name`.
    pub(super) fn qualified_name(&mut self) -> Checked<Name> {
        let mut name = self.name()?;
        while self.eat(".") {
            name = self.name()?;
        }
        Ok(name)
    }

    fn bounds(&mut self) -> Checked<[Expression; 2]> {
        let low = self.ranked(0)?;
        self.expect("..")?;
        Ok([low, self.ranked(0)?])
    }

    pub(super) fn type_spec(&mut self) -> Checked<TypeSpec> {
        self.nested(|parser| {
            if parser.eat("(") {
                return parser.enumeration();
            }
            let name = parser.qualified_name()?;
            Ok(match name.key.as_str() {
                "POINTER" if parser.eat("TO") => TypeSpec::Pointer(Box::new(parser.type_spec()?)),
                "REFERENCE" if parser.eat("TO") => TypeSpec::Reference(Box::new(parser.type_spec()?)),
                "ARRAY" => {
                    parser.expect("[")?;
                    let bounds =
                        parser.list("]", |parser| (!parser.eat("*")).then(|| parser.bounds()).transpose())?;
                    if bounds.is_empty() || bounds.iter().any(|each| each.is_some() != bounds[0].is_some()) {
                        problem!(
                            name.position,
                            "an ARRAY needs bounds, or a *, in all of its dimensions alike"
                        );
                    }
                    parser.expect("OF")?;
                    TypeSpec::Array(bounds, Box::new(parser.type_spec()?))
                }
                "STRING" | "WSTRING" => {
                    let close = [("(", ")"), ("[", "]")].into_iter().find(|(open, _)| parser.eat(open));
                    let length = close.map(|_| parser.ranked(0)).transpose()?;
                    close.map_or(Ok(()), |(_, close)| parser.expect(close))?;
                    TypeSpec::Text { wide: name.key == "WSTRING", length }
                }
                key if is_integer(key) && parser.eat("(") => {
                    let bounds = Box::new(parser.bounds()?);
                    parser.expect(")")?;
                    TypeSpec::Subrange(name, bounds)
                }
                _ => TypeSpec::Named(name),
            })
        })
    }

    fn enumeration(&mut self) -> Checked<TypeSpec> {
        if self.sees(")") {
            return Err(self.unexpected("a name"));
        }
        let values = self.list(")", |parser| {
            Ok((parser.name()?, parser.eat(":=").then(|| parser.ranked(0)).transpose()?))
        })?;
        let has_base = matches!(self.token(), Token::Name(name) if is_integer(&name.key));
        Ok(TypeSpec::Enumeration(Enumeration { values, base: has_base.then(|| self.name()).transpose()? }))
    }

    pub(super) fn initial(&mut self) -> Checked<Initial> {
        self.nested(|parser| {
            if parser.eat("[") {
                return parser.list("]", Self::array_entry).map(Initial::Array);
            }
            if (parser.sees_at(1, "(") && parser.eat("STRUCT"))
                || (parser.sees("(") && (parser.sees_at(2, ":=") || parser.sees_at(1, ")")))
            {
                let member = |parser: &mut Self| {
                    let name = parser.name()?;
                    parser.expect(":=")?;
                    Ok((name, parser.initial()?))
                };
                parser.advance();
                return parser.list(")", member).map(Initial::Members);
            }
            parser.ranked(0).map(Initial::Value)
        })
    }

    fn array_entry(&mut self) -> Checked<(Option<Expression>, Option<Initial>)> {
        if !matches!(self.token(), Token::Literal(_)) || !self.sees_at(1, "(") {
            return Ok((None, Some(self.initial()?)));
        }
        let count = self.postfix()?;
        self.advance();
        let value = (!self.sees(")")).then(|| self.initial()).transpose()?;
        self.expect(")").map(|()| (Some(count), value))
    }
}

fn is_integer(key: &str) -> bool {
    "SINT INT DINT LINT USINT UINT UDINT ULINT BYTE WORD DWORD LWORD".split(' ').any(|name| name == key)
}
