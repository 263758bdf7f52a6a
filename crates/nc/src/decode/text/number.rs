//! Unsigned decimal numbers, such as `12`, `.5` and `2e3`. Most of a program from a CAM system
//! consists of these, so the usual ones are converted without the standard library's parser.

/// Up to this many digits, a whole number is below 2^53 and so is exact as an `f64`.
const EXACT_DIGITS: usize = 15;

/// Each of these is exact as an `f64`.
const POWERS_OF_TEN: [f64; EXACT_DIGITS + 1] =
    [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

/// The number at the start of `text`, which is valid UTF-8, and its length in bytes.
#[inline(always)]
pub fn leading_number(text: &[u8]) -> Option<(f64, usize)> {
    // All digits as one whole number, as if there were no decimal point.
    let mut mantissa = 0;

    let whole_digits = append_digits(text, 0, &mut mantissa);
    let mut length = whole_digits;
    let mut decimals = 0;
    if text.get(length) == Some(&b'.') {
        decimals = append_digits(text, length + 1, &mut mantissa);
        length += 1 + decimals;
    }

    let digits = whole_digits + decimals;
    if digits == 0 {
        return None;
    }

    // Only a small `e` starts an exponent. A capital one is the next word.
    if digits > EXACT_DIGITS || text.get(length) == Some(&b'e') {
        return long_number(text, length);
    }

    // Both numbers are exact, so the quotient is rounded correctly.
    Some((mantissa as f64 / POWERS_OF_TEN[decimals], length))
}

/// Appends the digits from `start` on to `mantissa`, and returns how many there were. A mantissa
/// that overflows has too many digits to be used.
#[inline(always)]
fn append_digits(text: &[u8], start: usize, mantissa: &mut u64) -> usize {
    let mut end = start;

    while let Some(&byte @ b'0'..=b'9') = text.get(end) {
        *mantissa = mantissa.wrapping_mul(10).wrapping_add(u64::from(byte - b'0'));
        end += 1;
    }
    end - start
}

/// A number with many digits or an exponent. Its digits and point take `mantissa_length` bytes.
#[cold]
fn long_number(text: &[u8], mantissa_length: usize) -> Option<(f64, usize)> {
    let length = mantissa_length + exponent_length(&text[mantissa_length..]);
    let number = str::from_utf8(&text[..length]).ok()?.parse().ok()?;

    Some((number, length))
}

/// The length of an exponent such as `e-3` at the start of `text`, or 0 if there is none.
fn exponent_length(text: &[u8]) -> usize {
    let digits_start = match text {
        [b'e', b'+' | b'-', ..] => 2,
        [b'e', ..] => 1,
        _ => return 0,
    };

    match text[digits_start..].iter().take_while(|byte| byte.is_ascii_digit()).count() {
        0 => 0,
        digits => digits_start + digits,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_number_ends_at_the_next_word() {
        assert_eq!(leading_number(b"12.5Y3"), Some((12.5, 4)));
        assert_eq!(leading_number(b".25"), Some((0.25, 3)));
        assert_eq!(leading_number(b"7."), Some((7.0, 2)));
        assert_eq!(leading_number(b"."), None);
        assert_eq!(leading_number(b"-1"), None);
    }

    #[test]
    fn only_a_small_e_with_digits_is_an_exponent() {
        assert_eq!(leading_number(b"2e3"), Some((2000.0, 3)));
        assert_eq!(leading_number(b"5e-1X"), Some((0.5, 4)));
        assert_eq!(leading_number(b"2E3"), Some((2.0, 1)));
        assert_eq!(leading_number(b"2e+"), Some((2.0, 1)));
    }

    #[test]
    fn numbers_are_rounded_as_the_standard_library_rounds_them() {
        for text in ["0.1", "214748.3647", "999999999999999", "0.1234567890123456789", "18446744073709551616"]
        {
            assert_eq!(leading_number(text.as_bytes()), Some((text.parse().unwrap(), text.len())));
        }
    }
}
