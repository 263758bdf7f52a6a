//! Conditional compilation: `{define X}`, `{IF defined (X)}`, `{ELSIF …}`, `{ELSE}`, `{END_IF}`.

#[derive(Clone, Copy, PartialEq)]
enum Branch {
    Taken,
    /// No branch so far has been taken.
    Waiting,
    Past,
}

#[derive(Default)]
pub struct Conditions {
    /// In upper case.
    pub defined: Vec<String>,
    open: Vec<Branch>,
}

impl Conditions {
    pub fn is_active(&self) -> bool {
        self.open.last().is_none_or(|branch| *branch == Branch::Taken)
    }

    pub fn is_open(&self) -> bool {
        !self.open.is_empty()
    }

    /// Acts on a pragma, if it is one of these.
    pub fn apply(&mut self, pragma: &str) -> Result<(), String> {
        let text = pragma.to_uppercase().replace(['(', ')'], " ");
        let words: Vec<&str> = text.split_whitespace().collect();
        let next = match words[..] {
            ["IF", ..] if !self.is_active() => Branch::Past,
            ["IF", ..] => self.choose(pragma, &words[1..])?,
            [word @ ("ELSIF" | "ELSE" | "END_IF"), ..] => match (word, self.open.pop()) {
                (_, None) => return Err(format!("{{{word}}} has no {{IF}}")),
                ("END_IF", _) => return Ok(()),
                ("ELSE", Some(Branch::Waiting)) => Branch::Taken,
                (_, Some(Branch::Waiting)) => self.choose(pragma, &words[1..])?,
                _ => Branch::Past,
            },
            [word @ ("DEFINE" | "UNDEFINE"), name, ..] if self.is_active() => {
                self.defined.retain(|known| known != name);
                self.defined.extend((word == "DEFINE").then(|| name.to_owned()));
                return Ok(());
            }
            ["ERROR", ..] if self.is_active() => return Err(format!("the source says {{{pragma}}}")),
            _ => return Ok(()),
        };
        self.open.push(next);
        Ok(())
    }

    fn choose(&self, pragma: &str, words: &[&str]) -> Result<Branch, String> {
        let holds = |term: &[&str]| match term {
            ["DEFINED", name] | ["NOT", "DEFINED", name] if !name.contains(':') => {
                Some(self.defined.iter().any(|known| known == name) == (term.len() == 2))
            }
            _ => None,
        };
        let all = |terms: &[&str]| {
            terms.split(|word| *word == "AND").try_fold(true, |all, term| Some(all & holds(term)?))
        };
        let any = words.split(|word| *word == "OR").try_fold(false, |any, terms| Some(any | all(terms)?));
        // Brackets were dropped, so they may only be those of `defined`, unless there is one term.
        let terms = words.iter().filter(|word| **word == "DEFINED").count();
        match any.filter(|_| terms == 1 || pragma.matches('(').count() == terms) {
            Some(true) => Ok(Branch::Taken),
            Some(false) => Ok(Branch::Waiting),
            None => {
                Err("hlisim evaluates only conditions made of defined (NAME), NOT, AND and OR".to_owned())
            }
        }
    }
}
