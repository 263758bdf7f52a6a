//! Numbers, strings, times and dates.

use super::lexer::{Lexer, Token};
use super::{Checked, Literal, Name, problem};
use hlisim_hli::windows_1252::decode;

fn digits<'a>(lexer: &mut Lexer<'a>) -> &'a str {
    lexer.take_while(|c| c.is_ascii_digit() || c == '_')
}

pub fn number(lexer: &mut Lexer<'_>, whole_only: bool) -> Checked<Literal> {
    let position = lexer.position();
    let mut text = digits(lexer).to_owned();
    let mut radix = 10;
    let digit_at =
        |lexer: &Lexer<'_>, skip: usize| lexer.rest().as_bytes().get(skip).is_some_and(u8::is_ascii_digit);
    if lexer.eat("#") {
        radix = text.parse().ok().filter(|radix| [2, 8, 10, 16].contains(radix)).unwrap_or(0);
        text = lexer.take_while(|c| c.is_ascii_alphanumeric() || c == '_').to_owned();
    } else if !whole_only {
        let mut is_real = digit_at(lexer, 1) && lexer.eat(".");
        text += &if is_real { format!(".{}", digits(lexer)) } else { String::new() };
        let marks = ["e+", "E+", "e-", "E-", "e", "E"];
        if let Some(mark) = marks.into_iter().find(|mark| digit_at(lexer, mark.len()) && lexer.eat(mark)) {
            (text, is_real) = (format!("{text}{mark}{}", digits(lexer)), true);
        }
        match text.replace('_', "").parse::<f64>() {
            Ok(value) if is_real && value.is_finite() => return Ok(Literal::Real(value)),
            _ if is_real => problem!(position, "{text} is too large for an LREAL"),
            _ => {}
        }
    }
    match (radix != 0).then(|| u64::from_str_radix(&text.replace('_', ""), radix).ok()).flatten() {
        Some(value) => Ok(Literal::Int(value.into())),
        None => problem!(position, "this is no whole number of up to 64 bits in base 2, 8, 10 or 16"),
    }
}

pub fn string(lexer: &mut Lexer<'_>, quote: char) -> Checked<Literal> {
    let (position, wide, mut text) = (lexer.position(), quote == '"', String::new());
    lexer.next_char();
    loop {
        text += lexer.take_while(|c| c != quote && c != '$' && c != '\n');
        match lexer.next_char() {
            Some('$') => {}
            Some(end) if end == quote => return Ok(Literal::Text { text, wide }),
            _ => problem!(position, "this string is never closed"),
        }
        let hexadecimal = lexer
            .rest()
            .get(..if wide { 4 } else { 2 })
            .filter(|code| code.bytes().all(|byte| byte.is_ascii_hexdigit()));
        text.push(
            match hexadecimal.map(|code| (lexer.eat(code), u32::from_str_radix(code, 16).unwrap_or(0)).1) {
                Some(code) if wide => char::from_u32(code).unwrap_or('?'),
                Some(code) => decode(&[code as u8]).next().unwrap_or('\0'),
                None => match lexer.next_char().map(|c| c.to_ascii_uppercase()) {
                    Some('L' | 'N') => '\n',
                    Some('R') => '\r',
                    Some('T') => '\t',
                    Some('P') => '\x0c',
                    Some(same @ ('$' | '\'' | '"')) => same,
                    _ => {
                        problem!(lexer.position(), "'$' starts an escape such as $N or $$, and this is none")
                    }
                },
            },
        );
    }
}

/// What follows `prefix#`.
pub fn typed(lexer: &mut Lexer<'_>, prefix: Name) -> Checked<Token> {
    const MS: i128 = 1_000_000;
    const S: i128 = 1000 * MS;
    let position = prefix.position;
    let date_and_time = |lexer: &mut Lexer<'_>| {
        let day = date(lexer)?;
        lexer.eat("-").then(|| time_of_day(lexer))?.map(|time| day + time)
    };
    let (name, unit, nanoseconds) = match prefix.key.as_str() {
        "T" | "TIME" => ("TIME", MS, duration(lexer)),
        "LT" | "LTIME" => ("LTIME", 1, duration(lexer)),
        "TOD" | "TIME_OF_DAY" => ("TIME_OF_DAY", MS, time_of_day(lexer)),
        "LTOD" | "LTIME_OF_DAY" => ("LTIME_OF_DAY", 1, time_of_day(lexer)),
        "D" | "DATE" => ("DATE", S, date(lexer)),
        "LD" | "LDATE" => ("LDATE", 1, date(lexer)),
        "DT" | "DATE_AND_TIME" => ("DATE_AND_TIME", S, date_and_time(lexer)),
        "LDT" | "LDATE_AND_TIME" => ("LDATE_AND_TIME", 1, date_and_time(lexer)),
        _ => {
            let negative = !lexer.eat("+") && lexer.eat("-");
            let literal = match lexer.rest().chars().next() {
                Some('0'..='9') => number(lexer, false)?,
                Some(quote @ ('\'' | '"')) => string(lexer, quote)?,
                _ => match lexer.take_while(|c| c.is_alphanumeric() || c == '_') {
                    "" => problem!(position, "a value must follow {prefix}#"),
                    word if prefix.key == "BOOL" => Literal::Bool(word.eq_ignore_ascii_case("TRUE")),
                    word => return Ok(Token::Name(Name::new(&format!("{prefix}#{word}"), position))),
                },
            };
            let literal = match literal {
                Literal::Int(value) if negative => Literal::Int(-value),
                Literal::Real(value) if negative => Literal::Real(-value),
                literal => literal,
            };
            return Ok(Token::Literal(Literal::Typed(prefix.key, Box::new(literal))));
        }
    };
    match nanoseconds {
        Some(nanoseconds) => {
            Ok(Token::Literal(Literal::Typed(name.to_owned(), Box::new(Literal::Int(nanoseconds / unit)))))
        }
        None => problem!(position, "this is no valid {name}"),
    }
}

/// A number that may have decimals, times `unit`.
fn scaled(lexer: &mut Lexer<'_>) -> Option<impl Fn(i128) -> i128 + use<>> {
    let whole: u64 = digits(lexer).replace('_', "").parse().ok()?;
    let has_decimals = lexer.rest().as_bytes().get(1).is_some_and(u8::is_ascii_digit) && lexer.eat(".");
    let decimals = if has_decimals { digits(lexer).replace('_', "") } else { String::new() };
    let billionths: i128 = format!("{decimals:0<9}")[..9].parse().ok()?;
    Some(move |unit: i128| i128::from(whole) * unit + billionths * unit / 1_000_000_000)
}

fn duration(lexer: &mut Lexer<'_>) -> Option<i128> {
    let (sign, mut total) = (if lexer.eat("-") { -1 } else { 1 }, None);
    while let Some(amount) = lexer.rest().starts_with(|c: char| c.is_ascii_digit()).then(|| scaled(lexer)) {
        let unit = match lexer.take_while(|c| c.is_ascii_alphabetic()).to_ascii_lowercase().as_str() {
            "d" => 86_400_000_000_000,
            "h" => 3_600_000_000_000,
            "m" => 60_000_000_000,
            "s" => 1_000_000_000,
            "ms" => 1_000_000,
            "us" => 1000,
            "ns" => 1,
            _ => return None,
        };
        total = Some(total.unwrap_or(0_i128).checked_add(amount?(unit))?);
        lexer.eat("_");
    }
    total.map(|total| sign * total)
}

fn field(lexer: &mut Lexer<'_>, before: &str, most: i128) -> Option<i128> {
    lexer.eat(before).then(|| digits(lexer).parse().ok())?.filter(|value| *value <= most)
}

fn time_of_day(lexer: &mut Lexer<'_>) -> Option<i128> {
    let minutes = field(lexer, "", 23)? * 60 + field(lexer, ":", 59)?;
    let has_seconds = lexer.rest().as_bytes().get(1).is_some_and(u8::is_ascii_digit) && lexer.eat(":");
    Some(minutes * 60_000_000_000 + if has_seconds { scaled(lexer)?(1_000_000_000) } else { 0 })
}

/// Since 1970.
fn date(lexer: &mut Lexer<'_>) -> Option<i128> {
    let (year, month, day) = (field(lexer, "", 9999)?, field(lexer, "-", 12)?, field(lexer, "-", 31)?);
    let days = days_since_1970(year, month, day);
    let next_month = days_since_1970(year + month / 12, month % 12 + 1, 1);
    (month > 0 && day > 0 && days < next_month).then_some(days * 86_400_000_000_000)
}

pub fn days_since_1970(year: i128, month: i128, day: i128) -> i128 {
    let (year, month) = if month <= 2 { (year - 1, month + 9) } else { (year, month - 3) };
    365 * year + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5 + day - 719_469
}
