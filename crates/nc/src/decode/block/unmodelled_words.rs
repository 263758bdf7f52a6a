//! Words that are valid on the controller and that hlisim does not model: commands for one axis or
//! spindle, corners and angles inside a block, and a robot's pose.
//!
//! Each starts like a word that is modelled. They are recognised here, so that they are refused by
//! name and are neither called a syntax error nor read as that other word.

use crate::decode::text::cursor::Cursor;
use crate::message::{NcResult, refuse};

/// How the first keyword can start in `X[..]` and `S[..]` (programming manual 15.3, 15.8, 20 and
/// 21). No function of expressions starts like one of them.
const BRACKET_KEYWORDS: [&str; 20] = [
    "CALLAX",
    "COMP",
    "DEFAULT_DYNAMI",
    "DIST_CTRL",
    "DYNAMIC",
    "FEED_LINK",
    "FIXED_STOP",
    "GET_DYNAMI",
    "INDP",
    "LIFT",
    "MC_",
    "MODULO",
    "OSC",
    "OVERRIDE",
    "POLY",
    "POS",
    "PUTAX",
    "REV",
    "SET_POSITION",
    "SYNC",
];

/// The `#` commands that share their block with motion (programming manual 4.1.6, 4.21 and 12.10,
/// and the diagnosis manual on 22253).
const COMMANDS_AMONG_WORDS: [&str; 7] = ["ANG", "CANG", "CHF", "CHR", "RND", "PSET", "PRESET"];

/// Refuses `X[INDP_SYN ..]`, `S2[M3 REV500]` and their like. The cursor stands at the name of the
/// axis or spindle. `X[P1+2]` is an expression, and passes.
pub fn refuse_bracket_command(mut cursor: Cursor<'_>) -> NcResult {
    let owner = cursor.name();
    if !cursor.eat(b'[') {
        return Ok(());
    }

    let has_keyword = BRACKET_KEYWORDS.iter().any(|keyword| cursor.sees_text(keyword));
    if has_keyword || is_at_function_word(cursor) {
        let keyword = cursor.name();
        refuse!(NOT_MODELLED, "hlisim does not model {owner}[{keyword} ..]");
    }
    Ok(())
}

/// Whether a G, M, H or D word stands at the cursor, rather than a function such as `MAX`.
fn is_at_function_word(mut cursor: Cursor<'_>) -> bool {
    if !matches!(cursor.peek(), b'G' | b'M' | b'H' | b'D') {
        return false;
    }

    cursor.skip(1);
    is_at_value(cursor)
}

/// Whether the very next byte can start a number or a variable, and is no further letter of a name.
fn is_at_value(cursor: Cursor<'_>) -> bool {
    !cursor.is_at_letter() || matches!(cursor.byte_at(0), b'P' | b'V')
}

/// Refuses `#ANG=30`, `#RND=2` and their like. The cursor stands after the `#`.
pub fn refuse_command_among_words(cursor: Cursor<'_>) -> NcResult {
    for name in COMMANDS_AMONG_WORDS {
        if cursor.sees_text(name) {
            refuse!(NOT_MODELLED, "hlisim does not model #{name}");
        }
    }
    Ok(())
}

/// Refuses `IS2` and `IT2`, the status and turn of a robot (programming manual 17.12). The cursor
/// stands after the I. `ISIN[30]` is the word I, and passes.
pub fn refuse_robot_pose(mut cursor: Cursor<'_>) -> NcResult {
    let letter = cursor.byte_at(0);
    if !matches!(letter, b'S' | b'T') {
        return Ok(());
    }

    cursor.skip(1);
    if is_at_value(cursor) {
        refuse!(NOT_MODELLED, "hlisim does not model I{} words", char::from(letter));
    }
    Ok(())
}
