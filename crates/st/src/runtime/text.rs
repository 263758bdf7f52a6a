//! Strings: copying, comparing, cutting, and converting from and to other types.
//!
//! A `width` is the size of a character: 1 for `STRING` and 2 for `WSTRING`.

use std::fmt::{self, Write};

use arrayvec::ArrayString;

use super::code::Width;
use super::{Outcome, Run};
use hlisim_hli::cycle::clipped;
use hlisim_hli::windows_1252::{decode, encode_char};

/// How many characters the standard functions handle.
pub const LONGEST: u64 = 255;

pub type Short = ArrayString<{ 3 * LONGEST as usize }>;

/// How a value is written as text, and read from it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Notation {
    Bool,
    Signed,
    Unsigned,
    Real,
    LongReal,
    /// The rest count in nanoseconds.
    Duration,
    TimeOfDay,
    Date,
    DateAndTime,
}

const NOTATIONS: [Notation; 9] = {
    use Notation::*;
    [Bool, Signed, Unsigned, Real, LongReal, Duration, TimeOfDay, Date, DateAndTime]
};

const UNITS: [(&str, u64); 7] = [
    ("d", 86_400_000_000_000),
    ("h", 3_600_000_000_000),
    ("m", 60_000_000_000),
    ("s", 1_000_000_000),
    ("ms", 1_000_000),
    ("us", 1000),
    ("ns", 1),
];

impl Run<'_, '_> {
    fn character(&mut self, at: u64, width: u64, index: u64) -> Outcome<u64> {
        self.work_left -= 1;
        self.load(at.wrapping_add(index * width), if width == 2 { Width::U16 } else { Width::U8 })
    }

    fn put_character(&mut self, at: u64, width: u64, index: u64, code: u64) -> Outcome<()> {
        self.store(at.wrapping_add(index * width), if width == 2 { Width::U16 } else { Width::U8 }, code)
    }

    pub(super) fn text_length(&mut self, at: u64, width: u64, limit: u64) -> Outcome<u64> {
        let mut length = 0;
        while length < limit && self.character(at, width, length)? != 0 {
            length += 1;
        }
        Ok(length)
    }

    /// The first 255 characters.
    pub(super) fn text(&mut self, at: u64, width: u64) -> Outcome<Short> {
        let mut text = Short::new();
        for index in 0..self.text_length(at, width, LONGEST)? {
            let code = self.character(at, width, index)?;
            let character =
                if width == 2 { char::from_u32(code as u32) } else { decode(&[code as u8]).next() };
            text.push(character.unwrap_or('?'));
        }
        Ok(text)
    }

    fn put_text(&mut self, at: u64, width: u64, text: &str) -> Outcome<u64> {
        for (character, index) in text.chars().take(LONGEST as usize).chain(['\0']).zip(0..) {
            self.put_character(
                at,
                width,
                index,
                if width == 2 { character.into() } else { encode_char(character).into() },
            )?;
        }
        Ok(at)
    }
}

/// Copies a string, cut to `capacity` characters.
pub fn copy(run: &mut Run<'_, '_>, [source, target, capacity, width, ..]: [u64; 6]) -> Outcome<u64> {
    let length = run.text_length(source, width, capacity)?;
    run.copy(target, source, (length * width) as usize)?;
    run.put_character(target, width, length, 0).map(|()| target)
}

/// -1, 0 or 1.
pub fn compare(run: &mut Run<'_, '_>, [first, second, width, ..]: [u64; 6]) -> Outcome<u64> {
    let mut index = 0;
    loop {
        let (a, b) = (run.character(first, width, index)?, run.character(second, width, index)?);
        if a != b || a == 0 {
            return Ok(a.cmp(&b) as i64 as u64);
        }
        index += 1;
    }
}

/// Writes the first `keep` characters of `source`, then `insert`, then `source` after `skip` more.
pub fn splice(run: &mut Run<'_, '_>, [target, width, source, keep, skip, insert]: [u64; 6]) -> Outcome<u64> {
    let (length, inserted) =
        (run.text_length(source, width, LONGEST)?, run.text_length(insert, width, LONGEST)?);
    let [keep, skip] = [keep, skip].map(|count| count.cast_signed().clamp(0, length as i64) as u64);
    let (resume, mut written) = ((keep + skip).min(length), 0);
    for (start, count) in [(source, keep), (insert, inserted), (source + resume * width, length - resume)] {
        let count = count.min(LONGEST - written);
        run.copy(target + written * width, start, (count * width) as usize)?;
        written += count;
    }
    run.put_character(target, width, written, 0).map(|()| target)
}

/// The position, from 1, of `part` in `whole`; or 0.
pub fn find(run: &mut Run<'_, '_>, [whole, part, width, ..]: [u64; 6]) -> Outcome<u64> {
    let (whole, part) = (run.text(whole, width)?, run.text(part, width)?);
    Ok(whole
        .find(part.as_str())
        .filter(|_| !part.is_empty())
        .map_or(0, |at| whole[..at].chars().count() as u64 + 1))
}

/// From `STRING` to `WSTRING`, or back.
pub fn recode(run: &mut Run<'_, '_>, [source, source_width, target, width, ..]: [u64; 6]) -> Outcome<u64> {
    run.text(source, source_width).and_then(|text| run.put_text(target, width, &text))
}

/// `is_long` selects the prefixes of the 64-bit time types.
pub fn format(
    run: &mut Run<'_, '_>,
    [value, notation, is_long, target, width, ..]: [u64; 6],
) -> Outcome<u64> {
    let long = if is_long != 0 { "L" } else { "" };
    let text = fmt::from_fn(|f| match NOTATIONS[notation as usize] {
        Notation::Bool => f.write_str(if value != 0 { "TRUE" } else { "FALSE" }),
        Notation::Signed => write!(f, "{}", value.cast_signed()),
        Notation::Unsigned => write!(f, "{value}"),
        Notation::Real => write_real(f, f64::from_bits(value), 6),
        Notation::LongReal => write_real(f, f64::from_bits(value), 14),
        Notation::Duration if value == 0 => f.write_str(if is_long != 0 { "LTIME#0ns" } else { "T#0ms" }),
        Notation::Duration => {
            f.write_str(if is_long != 0 { "LTIME#" } else { "T#" })?;
            let part = |rest: u64, (name, unit): (&str, u64)| {
                if rest >= unit { write!(f, "{}{name}", rest / unit).map(|()| rest % unit) } else { Ok(rest) }
            };
            UNITS.into_iter().try_fold(value, part).map(drop)
        }
        Notation::TimeOfDay => write!(f, "{long}TOD#").and_then(|()| write_clock(f, value)),
        Notation::Date => write!(f, "{long}D#").and_then(|()| write_date(f, value)),
        Notation::DateAndTime => {
            write!(f, "{long}DT#")?;
            write_date(f, value)?;
            f.write_char('-').and_then(|()| write_clock(f, value))
        }
    });
    run.put_text(target, width, &clipped::<80>(format_args!("{text}")))
}

/// With the mantissa rounded to `decimals`.
fn write_real(f: &mut fmt::Formatter<'_>, value: f64, decimals: usize) -> fmt::Result {
    let rounded: f64 = clipped::<40>(format_args!("{value:.decimals$e}")).parse().unwrap_or(value);
    write!(f, "{rounded:?}")
}

fn write_clock(f: &mut fmt::Formatter<'_>, nanoseconds: u64) -> fmt::Result {
    let (seconds, fraction) = (nanoseconds / UNITS[3].1 % 86_400, nanoseconds % UNITS[3].1);
    write!(f, "{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60)?;
    match fraction {
        0 => Ok(()),
        _ if fraction.is_multiple_of(1_000_000) => write!(f, ".{:03}", fraction / 1_000_000),
        _ => write!(f, ".{fraction:09}"),
    }
}

fn write_date(f: &mut fmt::Formatter<'_>, nanoseconds: u64) -> fmt::Result {
    let (mut day, mut year, mut month) = (nanoseconds / UNITS[0].1, 1970_u64, 0);
    loop {
        let is_leap = year.is_multiple_of(4) && (!year.is_multiple_of(100) || year.is_multiple_of(400));
        let length = [31, 28 + u64::from(is_leap), 31, 30, 31, 30, 31, 31, 30, 31, 30, 31][month];
        if day < length {
            return write!(f, "{year}-{:02}-{:02}", month + 1, day + 1);
        }
        (day, year, month) = (day - length, year + u64::from(month == 11), (month + 1) % 12);
    }
}

/// Reads the value that a string starts with, or gives 0.
pub fn parse(run: &mut Run<'_, '_>, [source, width, notation, ..]: [u64; 6]) -> Outcome<u64> {
    let mut text = Short::new();
    run.text(source, width)?.trim().chars().filter(|&c| c != '_').for_each(|c| text.push(c));
    let after_prefix = text.split_once('#').map_or("", |(_, rest)| rest);
    let fields = || after_prefix.split(['-', ':']).map(leading_real);
    let clock = |skip| {
        fields()
            .skip(skip)
            .zip(&UNITS[1..4])
            .map(|(count, unit)| (count * unit.1 as f64).round() as u64)
            .fold(0, u64::wrapping_add)
    };
    let date = || {
        let [year, month, day] =
            [0, 1, 2].map(|index| fields().nth(index).unwrap_or(0.0).clamp(0.0, 9999.0) as i128);
        (crate::syntax::days_since_1970(year, month, day).max(0) as u64).wrapping_mul(UNITS[0].1)
    };
    Ok(match NOTATIONS[notation as usize] {
        Notation::Bool => matches!(text.as_str(), "TRUE" | "true").into(),
        Notation::Signed | Notation::Unsigned => leading_integer(&text),
        Notation::Real | Notation::LongReal => leading_real(&text).to_bits(),
        Notation::Duration => leading_duration(after_prefix),
        Notation::TimeOfDay => clock(0),
        Notation::Date => date(),
        Notation::DateAndTime => date().wrapping_add(clock(3)),
    })
}

fn leading_integer(text: &str) -> u64 {
    let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
    let based = [("16#", 16), ("8#", 8), ("2#", 2)]
        .into_iter()
        .find_map(|(prefix, radix)| Some((digits.strip_prefix(prefix)?, radix)));
    let (digits, radix) = based.unwrap_or((digits, 10));
    let value = digits
        .chars()
        .map_while(|c| c.to_digit(radix))
        .fold(0_u64, |sum, digit| sum.wrapping_mul(radix.into()).wrapping_add(digit.into()));
    if text.starts_with('-') { value.wrapping_neg() } else { value }
}

fn leading_real(text: &str) -> f64 {
    let end = text.find(|c: char| !c.is_ascii_digit() && !"+-.eE".contains(c)).unwrap_or(text.len());
    (1..=end).rev().find_map(|end| text[..end].parse().ok()).unwrap_or(0.0)
}

fn leading_duration(text: &str) -> u64 {
    let counts = text.split(char::is_alphabetic).filter(|part| !part.is_empty());
    let names = text.split(|c: char| !c.is_alphabetic()).filter(|part| !part.is_empty());
    let part = |(count, name): (&str, &str)| {
        let unit = UNITS.iter().find(|unit| unit.0.eq_ignore_ascii_case(name))?.1;
        Some((count.parse::<f64>().ok()? * unit as f64).round() as u64)
    };
    counts.zip(names).map_while(part).fold(0, u64::wrapping_add)
}
