//! The PLC's variables and the HLI's members as a tree, which a page browses and searches.

use hlisim_hli::symbols::{Owner, Place, Symbols, TypeKind};

use super::outgoing::{SymbolBranch, SymbolList, SymbolNode};

/// The channel that a path without `gpCh[i]` means. The tree's own paths are all complete.
const FIRST_CHANNEL: usize = 0;

/// The most children of one node that are listed.
const CHILD_LIMIT: usize = 500;

/// The most nodes that a search gives.
const HIT_LIMIT: usize = 100;

/// The most nodes that a search looks at. Nested structs can multiply into far more.
const VISIT_LIMIT: usize = 1_000_000;

/// The node at `path` and its children. An empty path gives the roots.
pub fn branch(symbols: &Symbols, path: &str) -> anyhow::Result<SymbolBranch> {
    if path.is_empty() {
        return Ok(SymbolBranch { node: None, children: list(symbols, &roots(symbols), CHILD_LIMIT) });
    }

    // One child more than is listed shows whether any are left out.
    let place = symbols.place(path, FIRST_CHANNEL)?;
    let children: Vec<_> = place.children().take(CHILD_LIMIT + 1).collect();
    Ok(SymbolBranch { node: Some(node(symbols, &place)), children: list(symbols, &children, CHILD_LIMIT) })
}

/// The topmost nodes whose path contains every word of `text`, in any letter case.
pub fn search(symbols: &Symbols, text: &str) -> SymbolList {
    let text = text.to_lowercase();
    let mut search =
        SymbolSearch { words: text.split_whitespace().collect(), visits_left: VISIT_LIMIT, hits: Vec::new() };
    for root in roots(symbols) {
        search.visit(root);
    }

    let mut found = list(symbols, &search.hits, HIT_LIMIT);
    if search.visits_left == 0 {
        found.more = true;
    }
    found
}

/// A depth-first search through the tree.
struct SymbolSearch<'a> {
    /// In lower case.
    words: Vec<&'a str>,
    visits_left: usize,
    /// Up to one more than [`HIT_LIMIT`], which shows that some are left out.
    hits: Vec<Place>,
}

impl SymbolSearch<'_> {
    fn visit(&mut self, place: Place) {
        if self.hits.len() > HIT_LIMIT || self.visits_left == 0 {
            return;
        }
        self.visits_left -= 1;

        // All paths below a hit contain the words too, and would only crowd the list.
        let path = place.path.to_lowercase();
        if self.words.iter().all(|word| path.contains(word)) {
            self.hits.push(place);
            return;
        }

        // An array's elements all have the same members, so the first stands for them all.
        let is_array = matches!(place.ty.plain(), TypeKind::Array { .. });
        let child_count = if is_array { 1 } else { usize::MAX };
        for child in place.children().take(child_count) {
            self.visit(child);
        }
    }
}

/// The PLC's programs and variable lists, and then the HLI's channels, axes and platform.
fn roots(symbols: &Symbols) -> Vec<Place> {
    let shape = symbols.layout.shape;

    let mut paths: Vec<_> = symbols.instance.plc.iter().map(|member| member.name.clone()).collect();
    paths.extend((0..shape.channels).map(|index| format!("gpCh[{index}]^")));
    paths.extend((0..shape.axes).map(|index| format!("gpAx[{index}]^")));
    paths.push("gpPform^".to_owned());

    paths.iter().filter_map(|path| symbols.place(path, FIRST_CHANNEL).ok()).collect()
}

/// The first `limit` of `places`, as nodes.
fn list(symbols: &Symbols, places: &[Place], limit: usize) -> SymbolList {
    let nodes = places.iter().take(limit).map(|place| node(symbols, place)).collect();
    SymbolList { nodes, more: places.len() > limit }
}

fn node(symbols: &Symbols, place: &Place) -> SymbolNode {
    // A reference is shown as what it refers to. Looking its path up anew follows it.
    let is_reference = place.ty.name.starts_with("REFERENCE TO ");
    let referred = if is_reference { symbols.place(&place.path, FIRST_CHANNEL).ok() } else { None };
    let place = referred.as_ref().unwrap_or(place);

    let is_leaf = place.ty.is_scalar();
    SymbolNode {
        path: place.path.clone(),
        type_name: place.ty.name.to_string(),
        leaf: is_leaf,
        writable: is_leaf && place.owner == Owner::Plc,
    }
}
