//! Windows-1252, the encoding of a `STRING`: one byte for each character.
//!
//! Both directions work on single characters and never allocate, because the cycle uses them.

use encoding_rs::WINDOWS_1252;

/// What stands for a character that the encoding does not have.
const REPLACEMENT: u8 = b'?';

/// Tells `encoding_rs` that no more input follows.
const IS_LAST_INPUT: bool = true;

/// The characters of these bytes, up to the first NUL.
pub fn decode(bytes: &[u8]) -> impl Iterator<Item = char> + '_ {
    bytes.iter().take_while(|&&byte| byte != 0).map(|&byte| decode_byte(byte))
}

#[inline]
fn decode_byte(byte: u8) -> char {
    if byte.is_ascii() {
        return char::from(byte);
    }

    // Each character of this encoding is one unit of UTF-16, so the buffer is never too short.
    let mut utf_16 = [0];
    let mut decoder = WINDOWS_1252.new_decoder_without_bom_handling();
    let _ = decoder.decode_to_utf16(&[byte], &mut utf_16, IS_LAST_INPUT);
    char::from_u32(utf_16[0].into()).unwrap_or(REPLACEMENT.into())
}

/// The byte of a character, or that of `?` if it has none.
pub fn encode_char(character: char) -> u8 {
    if character.is_ascii() {
        return character as u8;
    }

    let mut utf_8 = [0; 4];
    let text = character.encode_utf8(&mut utf_8);

    // If the encoder fails, it leaves the replacement where it is.
    let mut encoded = [REPLACEMENT];
    let _ =
        WINDOWS_1252.new_encoder().encode_from_utf8_without_replacement(text, &mut encoded, IS_LAST_INPUT);
    encoded[0]
}

/// Whether the encoding has this character.
pub(crate) fn can_encode(character: char) -> bool {
    character == char::from(REPLACEMENT) || encode_char(character) != REPLACEMENT
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn characters_have_the_bytes_of_the_code_page() {
        assert_eq!(['A', 'ö', '€', 'Ω'].map(encode_char), [0x41, 0xF6, 0x80, b'?']);
        assert_eq!(decode(b"A\xF6\x80\0rest").collect::<String>(), "Aö€");
    }
}
