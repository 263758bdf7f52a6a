//! Paths as ST writes them, and the steps that they take through types.

use super::{Kind, Owner, Place, Symbols};

#[derive(Clone, Debug, PartialEq)]
pub enum Step<'a> {
    Member(&'a str),
    Index(Vec<i64>),
    Deref,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    Unknown,
    IndexOutOfRange,
}

#[derive(Debug, thiserror::Error)]
#[error("{text}")]
pub struct PathError {
    pub cause: Cause,
    pub text: String,
}

impl PathError {
    pub(super) fn unknown(text: String) -> Self {
        Self { cause: Cause::Unknown, text }
    }
}

pub fn parse(path: &str) -> Result<Vec<Step<'_>>, PathError> {
    let malformed = |cause: &str| PathError::unknown(format!("'{path}' is no path: {cause}"));
    let mut steps = Vec::new();
    let mut rest = path.trim();
    let mut wants_name = true;
    while wants_name || !rest.is_empty() {
        if std::mem::take(&mut wants_name) {
            let end = rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len());
            if end == 0 {
                return Err(malformed("a name is missing"));
            }
            steps.push(Step::Member(&rest[..end]));
            rest = &rest[end..];
        } else if let Some(after) = rest.strip_prefix('.') {
            (rest, wants_name) = (after, true);
        } else if let Some(after) = rest.strip_prefix('^') {
            steps.push(Step::Deref);
            rest = after;
        } else if let Some(after) = rest.strip_prefix('[') {
            let (inside, after) = after.split_once(']').ok_or_else(|| malformed("']' is missing"))?;
            let indices = inside.split(',').map(|index| index.trim().parse()).collect::<Result<_, _>>();
            steps.push(Step::Index(indices.map_err(|_| malformed("an index must be a whole number"))?));
            rest = after;
        } else {
            return Err(malformed(&format!("'{rest}' is unexpected")));
        }
        rest = rest.trim_start();
    }
    Ok(steps)
}

impl Symbols {
    /// Takes `steps` from `place`. With `lenient`, a member behind a pointer needs no `^`.
    pub(super) fn walk(
        &self,
        mut place: Place,
        steps: &[Step<'_>],
        lenient: bool,
    ) -> Result<Place, PathError> {
        for step in steps {
            if lenient && *step != Step::Deref && matches!(place.ty.plain(), Kind::Pointer(_)) {
                place = self.deref(place)?;
            }
            place = match step {
                Step::Member(name) => member(&place, name)?,
                Step::Index(indices) => element(&place, indices)?,
                Step::Deref => self.deref(place)?,
            };
            if place.ty.name.starts_with("REFERENCE TO ") {
                place = Place { path: place.path.clone(), ..self.deref(place)? };
            }
        }
        Ok(place)
    }

    /// What a pointer leads to. The library's own pointers never change, so they are followed now.
    pub fn deref(&self, mut place: Place) -> Result<Place, PathError> {
        let path = &place.path;
        let Kind::Pointer(target) = place.ty.plain() else {
            return Err(PathError::unknown(format!("{path} is a {}, and no pointer", place.ty.name)));
        };
        let unknown = || PathError::unknown(format!("{path} points to {target}, which hlisim does not hold"));
        let ty = self.find_type(target).ok_or_else(unknown)?;
        match place.fixed_offset().and_then(|offset| self.library_target(offset)) {
            Some(Some(offset)) => place.offset = offset,
            Some(None) => {
                let shape = self.layout.shape;
                let text = format!(
                    "{path} is a null pointer: the machine has {} channel(s) and {} axes",
                    shape.channels, shape.axes
                );
                return Err(PathError { cause: Cause::IndexOutOfRange, text });
            }
            None => place.hops.push(std::mem::take(&mut place.offset)),
        }
        let vendor = super::vendor_types().iter().any(|known| known.name == ty.name);
        Ok(Place { path: place.path + "^", ty, owner: Owner::Plc, behind_pointer: true, vendor, ..place })
    }
}

fn member(place: &Place, name: &str) -> Result<Place, PathError> {
    if let Some(member) = place.ty.member(name) {
        return Ok(place.member(member));
    }
    let hint = match place.ty.plain() {
        Kind::Array { .. } => format!("; it is an {} and needs an index", place.ty.name),
        Kind::Struct(members) => suggest(name, members.iter().map(|member| member.name.as_str())),
        _ => format!("; it is a {}", place.ty.name),
    };
    Err(PathError::unknown(format!("{} has no member '{name}'{hint}", place.path)))
}

fn element(place: &Place, indices: &[i64]) -> Result<Place, PathError> {
    let (path, name) = (&place.path, &place.ty.name);
    let Kind::Array { dimensions, element } = place.ty.plain() else {
        return Err(PathError::unknown(format!("{path} is a {name}, and no array")));
    };
    if indices.len() != dimensions.len() {
        return Err(PathError::unknown(format!(
            "{path} is an {name}, and takes {} indices",
            dimensions.len()
        )));
    }
    let mut flat = 0;
    for (&index, &(lower, len)) in indices.iter().zip(dimensions) {
        if !(lower..lower + len as i64).contains(&index) {
            let text = format!("index {index} is outside {path}, an {name}");
            return Err(PathError { cause: Cause::IndexOutOfRange, text });
        }
        flat = flat * len + (index - lower) as usize;
    }
    Ok(place.element(dimensions, element, flat))
}

/// `; did you mean …?` with the names closest to `wrong`, or nothing.
pub fn suggest<'a>(wrong: &str, names: impl IntoIterator<Item = &'a str>) -> String {
    let wrong = wrong.to_lowercase();
    let score = |name: &str| {
        let name = name.to_lowercase();
        let part = if wrong.len() > 3 && name.contains(&wrong) { 0.75 } else { 0.0 };
        strsim::normalized_damerau_levenshtein(&wrong, &name).max(part)
    };
    let mut close: Vec<(f64, &str)> = names.into_iter().map(|name| (score(name), name)).collect();
    close.sort_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(b.1)));
    close.dedup();
    let best = close.first().map_or(0.0, |&(score, _)| score);
    let names: Vec<&str> =
        close.iter().take(3).filter(|c| c.0 >= (best - 0.1).max(0.55)).map(|c| c.1).collect();
    if names.is_empty() { String::new() } else { format!("; did you mean {}?", names.join(" or ")) }
}
