//! From a file's bytes to [`Text`]: finding the encoding, transcoding, and mending line endings.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::limits::{FILE_LIMIT, MIB};
use crate::text::{CodeUnit, Text, line_at};

/// Old editors end a file with this character.
const CTRL_Z: char = '\x1a';

/// Why bytes cannot be taken as text.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum DecodeError {
    /// The file has the byte-order mark of UTF-32.
    #[error("the file is UTF-32; save it as UTF-8")]
    Utf32,
    /// The file needs transcoding and is larger than [`FILE_LIMIT`].
    #[error("a {encoding} file may have {} MiB; save this one as UTF-8", FILE_LIMIT / MIB)]
    TooLargeToTranscode {
        /// The name of the file's encoding.
        encoding: &'static str,
    },
    /// The file has an odd length or half of a surrogate pair.
    #[error("the file starts as {encoding} but is not valid {encoding}")]
    InvalidUtf16 {
        /// The name of the encoding, with its byte order.
        encoding: &'static str,
    },
    /// The file is binary.
    #[error("line {line} holds a NUL byte, so this is no text file")]
    NulByte {
        /// The line of the first NUL byte.
        line: usize,
    },
}

/// What the first bytes of a file tell about its encoding.
struct Signature {
    /// The byte order, if the file is UTF-16.
    utf16: Option<&'static Encoding>,
    /// The length of the byte-order mark in bytes, or 0 without one.
    mark_length: usize,
}

/// Reads UTF-8, UTF-16 or else Windows-1252, with or without a byte-order mark.
pub fn decode(mut bytes: Vec<u8>) -> Result<Text, DecodeError> {
    let signature = read_signature(&bytes)?;
    bytes.drain(..signature.mark_length);

    let mut decoded = match signature.utf16 {
        Some(encoding) => from_utf16(&bytes, encoding)?,
        None => match String::from_utf8(bytes) {
            Ok(text) => Text::from(text),
            Err(not_utf8) => from_windows_1252(not_utf8.as_bytes())?,
        },
    };
    decoded.set_mark_length(signature.mark_length);

    let text = &mut decoded.text;
    text.truncate(text.trim_end_matches(CTRL_Z).len());

    if let Some(offset) = memchr::memchr(0, text.as_bytes()) {
        return Err(DecodeError::NulByte { line: line_at(text, offset) });
    }
    if has_lines_ending_in_cr(text.as_bytes()) {
        *text = replace_lone_cr(std::mem::take(text));
    }
    Ok(decoded)
}

/// Looks for a byte-order mark, or for UTF-16 without one.
fn read_signature(bytes: &[u8]) -> Result<Signature, DecodeError> {
    Ok(match bytes {
        // This comes first, because the mark of UTF-32LE starts like that of UTF-16LE.
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => return Err(DecodeError::Utf32),
        [0xEF, 0xBB, 0xBF, ..] => Signature { utf16: None, mark_length: 3 },
        [0xFF, 0xFE, ..] => Signature { utf16: Some(UTF_16LE), mark_length: 2 },
        [0xFE, 0xFF, ..] => Signature { utf16: Some(UTF_16BE), mark_length: 2 },
        // Without a mark, UTF-16 shows in the zero bytes of two ASCII characters.
        [1..=127, 0, 1..=127, 0, ..] => Signature { utf16: Some(UTF_16LE), mark_length: 0 },
        [0, 1..=127, 0, 1..=127, ..] => Signature { utf16: Some(UTF_16BE), mark_length: 0 },
        _ => Signature { utf16: None, mark_length: 0 },
    })
}

/// Refuses a file that is too large to be transcoded from `encoding`.
fn check_size(bytes: &[u8], encoding: &'static Encoding) -> Result<(), DecodeError> {
    if bytes.len() as u64 > FILE_LIMIT {
        return Err(DecodeError::TooLargeToTranscode { encoding: encoding.name() });
    }
    Ok(())
}

fn from_utf16(bytes: &[u8], encoding: &'static Encoding) -> Result<Text, DecodeError> {
    check_size(bytes, encoding)?;
    let Some(text) = encoding.decode_without_bom_handling_and_without_replacement(bytes) else {
        return Err(DecodeError::InvalidUtf16 { encoding: encoding.name() });
    };

    let mut decoded = Text::empty(CodeUnit::TwoBytes);
    decoded.push_transcoded(&text);
    Ok(decoded)
}

/// Transcodes line by line. A file that several editors have touched can mix Windows-1252 with
/// UTF-8, so the lines that are valid UTF-8 stay as they are.
fn from_windows_1252(bytes: &[u8]) -> Result<Text, DecodeError> {
    check_size(bytes, WINDOWS_1252)?;

    let mut decoded = Text::empty(CodeUnit::OneByte);
    for line in bytes.split_inclusive(|byte| b"\r\n".contains(byte)) {
        if let Ok(line) = std::str::from_utf8(line) {
            decoded.text.push_str(line);
        } else {
            let (line, _had_errors) = WINDOWS_1252.decode_without_bom_handling(line);
            decoded.push_transcoded(&line);
        }
    }
    Ok(decoded)
}

/// Whether text follows directly on a CR. A doubled CR before a LF, or a CR at the very end of the
/// file, does not count: there the CR is only trailing white space.
fn has_lines_ending_in_cr(bytes: &[u8]) -> bool {
    memchr::memchr_iter(b'\r', bytes)
        .filter_map(|offset| bytes.get(offset + 1))
        .any(|next| !b"\r\n".contains(next))
}

/// Replaces each CR that no LF follows by a LF. The length stays, so file offsets stay true.
fn replace_lone_cr(text: String) -> String {
    let mut bytes = text.into_bytes();
    for offset in 0..bytes.len() {
        if bytes[offset] == b'\r' && bytes.get(offset + 1) != Some(&b'\n') {
            bytes[offset] = b'\n';
        }
    }
    String::from_utf8(bytes).expect("one ASCII byte in place of another keeps UTF-8 valid")
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The first line has 10 characters. In UTF-8, ö and ß take two bytes and € takes three.
    const SAMPLE: &str = "(Größe €)\nX1\n";

    /// The sample in UTF-16, behind `mark`.
    fn utf16(mark: &[u8], to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
        let mut bytes = mark.to_vec();
        bytes.extend(SAMPLE.encode_utf16().flat_map(to_bytes));
        bytes
    }

    #[test]
    fn every_encoding_gives_the_same_text_and_its_own_offsets() {
        let second_line = SAMPLE.find('X').unwrap();
        for (bytes, offset) in [
            (SAMPLE.as_bytes().to_vec(), 14),
            ([b"\xEF\xBB\xBF", SAMPLE.as_bytes()].concat(), 17),
            (b"(Gr\xF6\xDFe \x80)\nX1\n".to_vec(), 10),
            (utf16(&[0xFF, 0xFE], u16::to_le_bytes), 22),
            (utf16(&[0xFE, 0xFF], u16::to_be_bytes), 22),
            (utf16(&[], u16::to_le_bytes), 20),
            (SAMPLE.replace('\n', "\r").into_bytes(), 14),
        ] {
            let decoded = decode(bytes).unwrap();

            assert_eq!(decoded.text, SAMPLE);
            assert_eq!(decoded.file_offset(second_line), offset);
        }
    }

    #[test]
    fn a_line_in_windows_1252_leaves_the_utf8_lines_as_they_are() {
        let decoded = decode(b"T\xC3\xBCr\nMa\xDF\nX".to_vec()).unwrap();

        assert_eq!(decoded.text, "Tür\nMaß\nX");
        assert_eq!(decoded.file_offset(10), 9);
    }

    #[test]
    fn a_lone_cr_ends_a_line_and_crlf_stays() {
        assert_eq!(decode(b"a\r\rb\r\nc".to_vec()).unwrap().text, "a\n\nb\r\nc");
        assert_eq!(decode(b"a\r\r\nb".to_vec()).unwrap().text, "a\r\r\nb");
    }

    #[test]
    fn a_binary_file_is_refused_with_its_line() {
        let error = decode(b"X1\nPK\x03\x00".to_vec()).unwrap_err();

        assert!(error.to_string().contains("line 2"));
    }

    #[test]
    fn utf32_and_broken_utf16_are_refused() {
        assert_eq!(decode(vec![0xFF, 0xFE, 0, 0]).unwrap_err(), DecodeError::Utf32);

        let odd_length = decode(vec![0xFF, 0xFE, b'X']).unwrap_err();
        assert_eq!(odd_length, DecodeError::InvalidUtf16 { encoding: "UTF-16LE" });
    }
}
