//! The symbols as a tree to browse and to search.

use serde_json::{Value as Json, json};

use super::Panel;
use hlisim_hli::symbols::{Kind, Owner, Place, Type};

/// How many children are listed, and how many hits a search gives.
const CHILD_LIMIT: usize = 500;
const HIT_LIMIT: usize = 100;

fn node(panel: &Panel, place: &Place) -> Json {
    // A reference stands for what it refers to.
    let referred = place
        .ty
        .name
        .starts_with("REFERENCE TO ")
        .then(|| panel.symbols.place(&place.path, 0).ok())
        .flatten();
    let place = referred.as_ref().unwrap_or(place);
    let is_leaf = place.ty.is_scalar();
    json!({"path": place.path, "type": place.ty.name, "leaf": is_leaf, "writable": is_leaf && place.owner == Owner::Plc})
}

fn roots(panel: &Panel) -> Vec<Place> {
    let shape = panel.symbols.layout.shape;
    let plc = panel.symbols.extra.plc.iter().map(|member| member.name.clone());
    let hli = (0..shape.channels)
        .map(|index| format!("gpCh[{index}]^"))
        .chain((0..shape.axes).map(|index| format!("gpAx[{index}]^")));
    plc.chain(hli)
        .chain(["gpPform^".to_owned()])
        .filter_map(|path| panel.symbols.place(&path, 0).ok())
        .collect()
}

pub fn children(panel: &Panel, path: &str) -> anyhow::Result<Json> {
    let own = (!path.is_empty()).then(|| panel.symbols.place(path, 0)).transpose()?;
    let places =
        own.as_ref().map_or_else(|| roots(panel), |place| place.children().take(CHILD_LIMIT + 1).collect());
    Ok(
        json!({"node": own.as_ref().map(|place| node(panel, place)), "nodes": places.iter().take(CHILD_LIMIT).map(|place| node(panel, place)).collect::<Json>(), "more": places.len() > CHILD_LIMIT}),
    )
}

/// The members whose path contains every word of `text`. Of an array, only the first element counts.
pub fn search(panel: &Panel, text: &str) -> Json {
    fn visit(place: &Place, words: &[&str], budget: &mut usize, hits: &mut Vec<Place>) {
        if hits.len() > HIT_LIMIT || *budget == 0 {
            return;
        }
        *budget -= 1;
        let path = place.path.to_lowercase();
        if words.iter().all(|word| path.contains(word)) {
            return hits.push(place.clone());
        }
        place
            .children()
            .take(if is_array(&place.ty) { 1 } else { usize::MAX })
            .for_each(|child| visit(&child, words, budget, hits));
    }
    let (text, mut hits, mut budget) = (text.to_lowercase(), Vec::new(), 1_000_000);
    roots(panel)
        .iter()
        .for_each(|root| visit(root, &text.split_whitespace().collect::<Vec<_>>(), &mut budget, &mut hits));
    let more = hits.len() > HIT_LIMIT || budget == 0;
    hits.truncate(HIT_LIMIT);
    json!({"nodes": hits.iter().map(|place| node(panel, place)).collect::<Json>(), "more": more})
}

fn is_array(ty: &Type) -> bool {
    matches!(ty.plain(), Kind::Array { .. })
}
