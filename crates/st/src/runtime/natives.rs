//! The runtime's functions for memory, time, interfaces and the log.

use std::fmt::{self, Write};

use super::code::{Native, Width};
use super::{Outcome, Run, suites, text};
use hlisim_hli::segment::log::Severity;

/// What the library calls as `__NAME(…)`. Numbers go in as they are, and all else by its address.
pub fn by_name(name: &str) -> Option<Native> {
    Some(match name {
        "__COPY" => copy,
        "__FILL" => fill,
        "__COMPARE" => compare,
        "__TASK" => |run, _| Ok(run.state.task as u64),
        "__LOG" => log,
        "__LENGTH" => |run, [at, width, ..]| run.text_length(at, width, u64::MAX),
        "__SPLICE" => text::splice,
        "__FIND" => text::find,
        _ => return suites::by_name(name),
    })
}

pub fn copy(run: &mut Run<'_, '_>, [target, source, size, ..]: [u64; 6]) -> Outcome<u64> {
    run.copy(target, source, size as usize).map(|()| target)
}

fn fill(run: &mut Run<'_, '_>, [target, byte, size, ..]: [u64; 6]) -> Outcome<u64> {
    let bytes = [byte as u8; 256];
    for start in (0..size).step_by(bytes.len()) {
        run.spend(8)?;
        run.write(target.wrapping_add(start), &bytes[..(size - start).min(256) as usize], false)?;
    }
    Ok(size)
}

/// -1, 0 or 1, by the first byte that differs.
fn compare(run: &mut Run<'_, '_>, [first, second, size, ..]: [u64; 6]) -> Outcome<u64> {
    for index in 0..size {
        run.spend(1)?;
        let order = run
            .load(first.wrapping_add(index), Width::U8)?
            .cmp(&run.load(second.wrapping_add(index), Width::U8)?);
        if order.is_ne() {
            return Ok(order as i64 as u64);
        }
    }
    Ok(0)
}

pub fn spend(run: &mut Run<'_, '_>, [work, ..]: [u64; 6]) -> Outcome<u64> {
    run.spend(work as usize).map(|()| 0)
}

pub fn store_bit(run: &mut Run<'_, '_>, [value, at, bit, ..]: [u64; 6]) -> Outcome<u64> {
    let byte = run.load(at, Width::U8)?;
    run.store(at, Width::U8, byte & !(1 << bit) | value << bit).map(|()| value)
}

/// The place of an element among those of an `ARRAY[*]`, given that of the dimensions before.
pub fn open_index(run: &mut Run<'_, '_>, [before, bounds, index, ..]: [u64; 6]) -> Outcome<u64> {
    let (lower, upper) = (run.load(bounds, Width::I32)?, run.load(bounds + 4, Width::I32)?);
    let length = upper.wrapping_sub(lower).wrapping_add(1);
    Ok(before.wrapping_mul(length).wrapping_add(run.check_index(
        index.cast_signed(),
        lower.cast_signed(),
        length,
    )?))
}

/// `this` if its class has the dispatch entry, or else 0.
pub fn query_interface(run: &mut Run<'_, '_>, [this, entry, ..]: [u64; 6]) -> Outcome<u64> {
    let implements =
        this != 0 && matches!(run.program.dispatch[entry as usize].get(run.class(this)?), Some(Some(_)));
    Ok(if implements { this } else { 0 })
}

/// Machine time in units of `unit` ns.
pub fn now(run: &mut Run<'_, '_>, [unit, ..]: [u64; 6]) -> Outcome<u64> {
    Ok(run.state.now_ns / unit)
}

/// `ADSLOGSTR`. What a PLC logs is a notice, whatever its mask, so that it fails no test.
fn log(run: &mut Run<'_, '_>, [mask, format, argument, ..]: [u64; 6]) -> Outcome<u64> {
    let (format, argument) = (run.text(format, 1)?, run.text(argument, 1)?);
    let kind = [(4, "error"), (2, "warning")]
        .into_iter()
        .find(|(bit, _)| mask & bit != 0)
        .map_or("hint", |(_, kind)| kind);
    let text = fmt::from_fn(|f| {
        let (mut characters, mut argument) = (format.chars(), argument.as_str());
        while let Some(character) = characters.next() {
            match (character == '%').then(|| characters.find(|c| c.is_alphabetic() || *c == '%')).flatten() {
                None | Some('%') => f.write_char(character)?,
                Some(_) => f.write_str(std::mem::take(&mut argument))?,
            }
        }
        Ok(())
    });
    run.spend(100)?;
    run.context.log(0, 0, Severity::Notice, format_args!("PLC {kind}: {text}"));
    Ok(0)
}
