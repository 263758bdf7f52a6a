//! Finds the blocks that read what only the machine knows once it has got there: `V.A.ACT_POS` and
//! synchronous V.E variables.
//!
//! The decoder has to wait before it runs such a block. It cannot stop halfway through, since
//! assignments take effect as they are read, so the text is searched beforehand.

use std::collections::HashSet;

use super::external::listed_variable;
use super::macros::{EXPANSION_LIMIT, MacroTable};
use crate::config::{ChannelConfig, ExternalVariable};
use crate::decode::text::cursor::Cursor;

/// Whether `block` has a synchronous read, itself or in a macro that it uses.
#[inline]
pub fn has_synchronous_read(block: &str, macros: &MacroTable, config: &ChannelConfig) -> bool {
    text_has_read(block, config) || (!macros.is_empty() && macros_have_read(block, macros, config))
}

/// Searches the macros that `block` names, and those that they name in turn.
fn macros_have_read(block: &str, macros: &MacroTable, config: &ChannelConfig) -> bool {
    let mut pending = vec![block];
    let mut searched = HashSet::new();

    while let Some(text) = pending.pop() {
        // Any text after a quote is tried as a name. A wrong guess only costs a needless wait.
        for name in text.split('"').skip(1) {
            let Some(code) = macros.get(name) else { continue };
            if searched.len() >= EXPANSION_LIMIT || !searched.insert(name) {
                continue;
            }

            if text_has_read(code, config) {
                return true;
            }
            pending.push(code);
        }
    }
    false
}

/// Searches `text` itself. Most blocks have no V at all, which is quick to find out.
#[inline]
fn text_has_read(text: &str, config: &ChannelConfig) -> bool {
    memchr::memchr2_iter(b'V', b'v', text.as_bytes())
        .any(|offset| starts_with_read(&text[offset..], config) && !ends_in_comment(&text[..offset]))
}

/// Whether `text` starts with a synchronous read.
fn starts_with_read(text: &str, config: &ChannelConfig) -> bool {
    let mut cursor = Cursor::new(text);
    if cursor.eat_text("V.A.ACT_POS") {
        return true;
    }
    if !cursor.eat_text("V.E.") {
        return false;
    }

    let name = cursor.name();
    let is_written = Cursor::new(after_members_and_indices(cursor.rest())).eat_assignment();
    !is_written && listed_variable(config, name).is_some_and(has_synchronous_part)
}

/// What follows the members and indices, such as `[P1+1].depth`, at the start of `text`.
fn after_members_and_indices(text: &str) -> &str {
    let mut depth = 0_usize;

    for (offset, character) in text.char_indices() {
        match character {
            '[' => depth += 1,
            ']' if depth > 0 => depth -= 1,
            '.' | '_' => {}
            _ if depth > 0 || character.is_ascii_alphanumeric() => {}
            _ => return &text[offset..],
        }
    }
    ""
}

/// Whether the variable is synchronous, or for a struct any of its members.
fn has_synchronous_part(variable: &ExternalVariable) -> bool {
    if variable.parts.is_empty() {
        variable.rights.synchronous
    } else {
        variable.parts.iter().any(has_synchronous_part)
    }
}

/// Whether a comment is open at the end of `text`, which is the start of a block.
fn ends_in_comment(text: &str) -> bool {
    let mut depth = 0_u32;
    let mut in_string = false;

    for byte in text.bytes() {
        match byte {
            b'"' if depth == 0 => in_string = !in_string,
            _ if in_string => {}
            b'(' => depth += 1,
            b')' => depth = depth.saturating_sub(1),
            b';' if depth == 0 => return true,
            _ => {}
        }
    }
    depth > 0
}
