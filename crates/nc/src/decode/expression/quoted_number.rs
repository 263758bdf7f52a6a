//! Numbers in single quotes, which are hexadecimal, octal or binary (programming manual 2.2.2).

use super::value::NcValue;
use crate::decode::text::cursor::Cursor;
use crate::message::{NcResult, refuse};

/// What can start such a number, and the base that it stands for.
const BASE_PREFIXES: [(&str, u32); 9] =
    [("16#", 16), ("0X", 16), ("H", 16), ("2#", 2), ("02#", 2), ("B", 2), ("8#", 8), ("08#", 8), ("O", 8)];

/// Takes `'16#FF'`, `'0xFF'`, `'HFF'`, `'2#101'`, `'B101'`, `'8#17'` or `'O17'`.
pub fn quoted_number(cursor: &mut Cursor<'_>) -> NcResult<NcValue> {
    cursor.expect(b'\'')?;
    let text = cursor.take_while(|byte| byte != b'\'').to_ascii_uppercase().replace(['_', ' '], "");
    cursor.expect(b'\'')?;

    for (prefix, base) in BASE_PREFIXES {
        if let Some(digits) = text.strip_prefix(prefix)
            && let Ok(number) = u32::from_str_radix(digits, base)
        {
            return Ok(number.into());
        }
    }

    refuse!(EXPRESSION, "'{text}' is no hexadecimal, octal or binary number of 32 bits")
}
