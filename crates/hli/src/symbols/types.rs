//! Descriptions of types: enough to find, print and export any member.

use std::collections::BTreeSet;
use std::sync::Arc;

#[derive(Debug)]
pub struct Type {
    /// As ST writes it: `DINT`, `STRING(19)`, `ARRAY [0..2] OF DINT`.
    pub name: String,
    pub size: usize,
    pub kind: Kind,
}

#[derive(Debug)]
pub enum Kind {
    Bool,
    Signed,
    Unsigned,
    Real,
    String,
    WideString,
    /// Each dimension has its lower bound and its length.
    Array {
        dimensions: Vec<(i64, usize)>,
        element: Arc<Type>,
    },
    Struct(Vec<Member>),
    Alias(Arc<Type>),
    Enum {
        base: Arc<Type>,
        values: Vec<(String, i64)>,
    },
    /// By the target's name, because types may point to themselves.
    Pointer(String),
}

#[derive(Clone, Debug)]
pub struct Member {
    pub name: String,
    pub offset: usize,
    pub ty: Arc<Type>,
}

impl Member {
    pub fn new(name: &str, offset: usize, ty: Arc<Type>) -> Self {
        Self { name: name.to_owned(), offset, ty }
    }

    /// Whether the vendor keeps this member as padding or in reserve.
    pub fn is_filler(&self) -> bool {
        let starts = ["fill_up", "fillup", "spare", "STR_EndInfo"];
        starts.iter().any(|start| self.name.starts_with(start))
            || self.name.split('_').skip(1).any(|word| word == "free")
    }
}

impl Type {
    pub fn new(name: &str, size: usize, kind: Kind) -> Arc<Self> {
        Arc::new(Self { name: name.to_owned(), size, kind })
    }

    pub fn structure(name: &str, size: usize, members: Vec<Member>) -> Arc<Self> {
        Self::new(name, size, Kind::Struct(members))
    }

    pub fn alias(name: &str, target: Arc<Self>) -> Arc<Self> {
        Self::new(name, target.size, Kind::Alias(target))
    }

    pub fn pointer(target: &str) -> Arc<Self> {
        Self::new(&format!("POINTER TO {target}"), 8, Kind::Pointer(target.to_owned()))
    }

    pub fn array(dimensions: &[(i64, usize)], element: Arc<Self>) -> Arc<Self> {
        let ranges: Vec<String> =
            dimensions.iter().map(|&(lower, len)| format!("{lower}..{}", lower + len as i64 - 1)).collect();
        let name = format!("ARRAY [{}] OF {}", ranges.join(","), element.name);
        let size = dimensions.iter().map(|&(_, len)| len).product::<usize>() * element.size;
        Self::new(&name, size, Kind::Array { dimensions: dimensions.to_vec(), element })
    }

    /// The kind behind any aliases.
    pub fn plain(&self) -> &Kind {
        match &self.kind {
            Kind::Alias(target) => target.plain(),
            kind => kind,
        }
    }

    pub fn members(&self) -> &[Member] {
        match self.plain() {
            Kind::Struct(members) => members,
            _ => &[],
        }
    }

    pub fn member(&self, name: &str) -> Option<&Member> {
        self.members().iter().find(|member| member.name.eq_ignore_ascii_case(name))
    }

    pub fn is_scalar(&self) -> bool {
        !matches!(self.plain(), Kind::Struct(_) | Kind::Array { .. })
    }

    /// The given types and all that they contain, each once, and parts before wholes.
    pub fn closure(roots: impl IntoIterator<Item = Arc<Self>>) -> Vec<Arc<Self>> {
        fn visit(ty: &Arc<Type>, seen: &mut BTreeSet<String>, out: &mut Vec<Arc<Type>>) {
            if !seen.insert(ty.name.clone()) {
                return;
            }
            match &ty.kind {
                Kind::Struct(members) => members.iter().for_each(|member| visit(&member.ty, seen, out)),
                Kind::Array { element: part, .. } | Kind::Alias(part) | Kind::Enum { base: part, .. } => {
                    visit(part, seen, out);
                }
                _ => {}
            }
            out.push(ty.clone());
        }
        let (mut seen, mut out) = (BTreeSet::new(), Vec::new());
        roots.into_iter().for_each(|root| visit(&root, &mut seen, &mut out));
        out
    }
}
