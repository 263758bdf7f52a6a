//! Internal to hlisim, with no stable API: text files as people save them.
//!
//! Every reader gets its text from here, and every report is written through here.

mod find;
mod output;
mod xml;

use std::fs::File;
use std::io::Read;
use std::path::Path;

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};
pub use find::{files_below, find};
pub use output::OutputFile;
pub use xml::{escape_xml, parse_xml};

/// The size limit for NC programs.
pub const PROGRAM_LIMIT: u64 = 512 << 20;
/// The size limit for every other file, and for pipes and anything that needs transcoding.
pub const FILE_LIMIT: u64 = 64 << 20;

#[derive(Debug, thiserror::Error)]
#[error("{path}: {cause}")]
pub struct ReadError {
    pub path: String,
    pub cause: String,
}

/// Decoded text, whose lines end in LF or CRLF.
#[derive(Debug, Default)]
pub struct Text {
    pub text: String,
    mark: usize,
    /// Bytes in the file for each UTF-16 unit; 0 unless the file is UTF-16.
    width: usize,
    /// For each character beyond ASCII in a transcoded file: its end, and the surplus so far.
    surplus: Vec<(u32, u32)>,
}

impl From<String> for Text {
    fn from(text: String) -> Self {
        Self { text, ..Self::default() }
    }
}

impl Text {
    fn push_transcoded(&mut self, text: &str) {
        let mut total = self.surplus.last().map_or(0, |&(_, total)| total);
        for (at, character) in text.char_indices().filter(|(_, character)| !character.is_ascii()) {
            total += (character.len_utf8() - character.len_utf16()) as u32;
            self.surplus.push(((self.text.len() + at + character.len_utf8()) as u32, total));
        }
        self.text.push_str(text);
    }

    /// The offset in the file of the character at `offset` in the text.
    pub fn file_offset(&self, offset: usize) -> usize {
        let before = self.surplus.partition_point(|&(end, _)| end as usize <= offset);
        let surplus = before.checked_sub(1).map_or(0, |last| self.surplus[last].1 as usize);
        self.mark + (offset - surplus) * self.width.max(1)
    }
}

pub fn read(path: &Path, limit: u64) -> Result<Text, ReadError> {
    let fail = |cause: String| ReadError { path: path.display().to_string(), cause };
    let system = |error: std::io::Error| fail(describe(&error));
    let file = File::open(path).map_err(system)?;
    let metadata = file.metadata().map_err(system)?;
    let limit = if metadata.is_file() { limit } else { limit.min(FILE_LIMIT) };
    let too_large = || fail(format!("the file is larger than the limit of {} MiB", limit >> 20));
    if metadata.len() > limit {
        return Err(too_large());
    }
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(metadata.len() as usize + 1).map_err(|error| fail(error.to_string()))?;
    file.take(limit + 1).read_to_end(&mut bytes).map_err(system)?;
    if bytes.len() as u64 > limit {
        return Err(too_large());
    }
    decode(bytes).map_err(fail)
}

/// An I/O error without the system's number.
pub fn describe(error: &std::io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or(&text).to_lowercase()
}

/// Reads UTF-8, UTF-16 or else Windows-1252, with or without a byte-order mark.
pub fn decode(mut bytes: Vec<u8>) -> Result<Text, String> {
    let (encoding, mark) = match bytes[..] {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => {
            return Err("the file is UTF-32; save it as UTF-8".to_owned());
        }
        [0xEF, 0xBB, 0xBF, ..] => (None, 3),
        [0xFF, 0xFE, ..] => (Some(UTF_16LE), 2),
        [0xFE, 0xFF, ..] => (Some(UTF_16BE), 2),
        [1..=127, 0, 1..=127, 0, ..] => (Some(UTF_16LE), 0),
        [0, 1..=127, 0, 1..=127, ..] => (Some(UTF_16BE), 0),
        _ => (None, 0),
    };
    bytes.drain(..mark);
    let mut decoded = match encoding {
        Some(encoding) => from_utf16(&bytes, encoding)?,
        None => match String::from_utf8(bytes) {
            Ok(text) => Text::from(text),
            Err(error) => from_windows_1252(error.as_bytes())?,
        },
    };
    decoded.mark = mark;
    let text = &mut decoded.text;
    // Old editors end a file with Ctrl-Z.
    text.truncate(text.trim_end_matches('\x1a').len());
    if let Some(at) = memchr::memchr(0, text.as_bytes()) {
        return Err(format!("line {} holds a NUL byte, so this is no text file", line_at(text, at)));
    }
    let lone = |text: &[u8], at: usize| text.get(at + 1).is_some_and(|next| !b"\r\n".contains(next));
    if memchr::memchr_iter(b'\r', text.as_bytes()).any(|at| lone(text.as_bytes(), at)) {
        let mut bytes = std::mem::take(text).into_bytes();
        for at in (0..bytes.len()).rev() {
            if bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n') {
                bytes[at] = 0;
            }
        }
        bytes.iter_mut().filter(|byte| **byte == 0).for_each(|byte| *byte = b'\n');
        *text = String::from_utf8(bytes).map_err(|error| error.to_string())?;
    }
    Ok(decoded)
}

fn check_transcodable(bytes: &[u8], name: &str) -> Result<(), String> {
    if bytes.len() as u64 > FILE_LIMIT {
        return Err(format!("a {name} file may have {} MiB; save this one as UTF-8", FILE_LIMIT >> 20));
    }
    Ok(())
}

fn from_utf16(bytes: &[u8], encoding: &'static encoding_rs::Encoding) -> Result<Text, String> {
    let name = encoding.name();
    check_transcodable(bytes, name)?;
    let text = encoding.decode_without_bom_handling_and_without_replacement(bytes);
    let text = text.ok_or_else(|| format!("the file starts as {name} but is not valid {name}"))?;
    let mut decoded = Text { width: 2, ..Text::default() };
    decoded.push_transcoded(&text);
    Ok(decoded)
}

/// A file that several editors have touched can mix the two, so lines that are valid UTF-8 stay so.
fn from_windows_1252(bytes: &[u8]) -> Result<Text, String> {
    check_transcodable(bytes, WINDOWS_1252.name())?;
    let mut decoded = Text::default();
    for line in bytes.split_inclusive(|byte| b"\r\n".contains(byte)) {
        match std::str::from_utf8(line) {
            Ok(line) => decoded.text.push_str(line),
            Err(_) => decoded.push_transcoded(&WINDOWS_1252.decode_without_bom_handling(line).0),
        }
    }
    Ok(decoded)
}

/// The line, from 1, that holds the byte at `offset`.
pub fn line_at(text: &str, offset: usize) -> usize {
    1 + memchr::memchr_iter(b'\n', &text.as_bytes()[..offset.min(text.len())]).count()
}

/// A hint if `text` holds a digit, a comma and a digit in a row; otherwise nothing.
pub fn decimal_comma_hint(text: &str) -> &'static str {
    let comma = |three: &[u8]| three[0].is_ascii_digit() && three[1] == b',' && three[2].is_ascii_digit();
    if text.as_bytes().windows(3).any(comma) { "; it has a decimal comma, write a point" } else { "" }
}

/// A character as a message shows it: with its code unless it is plain ASCII.
pub fn show_char(character: char) -> String {
    match character {
        '!'..='~' => format!("'{character}'"),
        '\u{a0}' => "U+00A0 (a no-break space)".to_owned(),
        _ if character.is_control() => format!("U+{:04X}", u32::from(character)),
        _ => format!("'{character}' (U+{:04X})", u32::from(character)),
    }
}

/// At most `limit` characters of `text`, with control characters made harmless to a terminal.
pub fn excerpt(text: &str, limit: usize) -> String {
    let shown = text.chars().take(limit).map(|c| if c.is_control() { ' ' } else { c });
    shown.chain(text.chars().nth(limit).map(|_| '…')).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    const SAMPLE: &str = "(Größe €)\nX1\n";

    fn utf16(mark: &[u8], bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
        mark.iter().copied().chain(SAMPLE.encode_utf16().flat_map(bytes)).collect()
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
    fn a_binary_file_is_refused_with_its_line() {
        assert!(decode(b"X1\nPK\x03\x00".to_vec()).unwrap_err().contains("line 2"));
    }
}
