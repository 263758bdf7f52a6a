//! Reading one line. Blanks and comments are passed over, and letter case does not count.

use crate::message::{Message, Outcome, message};
use hlisim_source::{decimal_comma_hint, excerpt, show_char};

#[derive(Clone, Copy, Debug)]
pub struct Cursor<'a> {
    text: &'a str,
    at: usize,
}

fn in_name(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, at: 0 }
    }

    /// The byte `ahead` of the cursor in upper case, with nothing passed over. 0 at the end.
    #[inline(always)]
    pub fn raw(&self, ahead: usize) -> u8 {
        self.text.as_bytes().get(self.at + ahead).map_or(0, u8::to_ascii_uppercase)
    }

    /// The next byte that counts, in upper case. 0 at the end of the block.
    #[inline(always)]
    pub fn peek(&mut self) -> u8 {
        loop {
            match self.raw(0) {
                b' ' | b'\t' | b'\r' | 0x0c => self.at += 1,
                b'(' | b';' => self.skip_comment(),
                byte => return byte,
            }
        }
    }

    fn skip_comment(&mut self) {
        let mut depth = 0;
        let closes = |byte: u8| {
            depth += i32::from(byte == b'(') - i32::from(byte == b')');
            depth == 0
        };
        let end = if self.raw(0) == b';' { None } else { self.rest().bytes().position(closes) };
        self.at = end.map_or(self.text.len(), |end| self.at + end + 1);
    }

    pub fn is_done(&mut self) -> bool {
        self.peek() == 0
    }

    /// Steps over ASCII bytes that were just looked at.
    #[inline(always)]
    pub fn skip(&mut self, count: usize) {
        self.at += count;
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    #[inline(always)]
    pub fn eat(&mut self, byte: u8) -> bool {
        // Not `at += usize::from(found)`: rustc 1.95 drops a comparison with a constant from
        // optimised code if its result is both cast and branched on.
        if self.peek() != byte {
            return false;
        }
        self.at += 1;
        true
    }

    /// Takes `text`, which is in upper case, whatever follows it.
    pub fn eat_text(&mut self, text: &str) -> bool {
        self.peek();
        let found = text.bytes().enumerate().all(|(ahead, byte)| self.raw(ahead) == byte);
        self.at += if found { text.len() } else { 0 };
        found
    }

    /// Takes the words of `words`, unless more letters follow them.
    pub fn eat_words(&mut self, words: &str) -> bool {
        let mut ahead = *self;
        let found = words.split(' ').all(|word| ahead.eat_text(word))
            && !ahead.raw(0).is_ascii_alphabetic()
            && ahead.raw(0) != b'_';
        if found {
            *self = ahead;
        }
        found
    }

    /// Takes a single `=`.
    #[inline]
    pub fn eat_assignment(&mut self) -> bool {
        self.peek() == b'=' && self.raw(1) != b'=' && self.eat(b'=')
    }

    /// Takes the bytes that `belongs` accepts, which must be ASCII or whole characters.
    pub fn take_while(&mut self, belongs: impl Fn(u8) -> bool) -> &'a str {
        let rest = self.rest();
        let taken = &rest[..rest.bytes().position(|byte| !belongs(byte)).unwrap_or(rest.len())];
        self.at += taken.len();
        taken
    }

    /// Takes letters, digits and underscores.
    pub fn name(&mut self) -> &'a str {
        self.peek();
        self.take_while(in_name)
    }

    /// Takes a file or program name.
    pub fn file_name(&mut self) -> &'a str {
        if self.eat(b'"') {
            let name = self.take_while(|byte| byte != b'"');
            self.eat(b'"');
            return name;
        }
        self.take_while(|byte| !b" \t(;]".contains(&byte))
    }

    /// Takes an unsigned decimal number.
    #[inline(always)]
    pub fn number(&mut self) -> Option<f64> {
        const TENS: [f64; 16] =
            [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];
        let bytes = &self.text.as_bytes()[self.at..];
        let (mut end, mut digits) = (0, 0_u64);
        let mut run = |end: &mut usize| {
            let start = *end;
            while let Some(digit @ 0..=9) = bytes.get(*end).map(|byte| byte.wrapping_sub(b'0')) {
                digits = digits.wrapping_mul(10).wrapping_add(digit.into());
                *end += 1;
            }
            *end - start
        };
        let whole = run(&mut end);
        let decimals = if bytes.get(end) == Some(&b'.') {
            end += 1;
            run(&mut end)
        } else {
            0
        };
        if whole + decimals == 0 {
            return None;
        }
        if whole + decimals > 15 || bytes.get(end) == Some(&b'e') {
            return self.long_number(end);
        }
        self.at += end;
        // Both numbers are exact, so the quotient is rounded correctly.
        Some(digits as f64 / TENS[decimals])
    }

    #[cold]
    fn long_number(&mut self, mut end: usize) -> Option<f64> {
        let rest = self.rest();
        if let Some(exponent) = rest[end..].strip_prefix('e') {
            let unsigned = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
            let digits = unsigned.bytes().take_while(u8::is_ascii_digit).count();
            end = if digits > 0 { rest.len() - unsigned.len() + digits } else { end };
        }
        self.at += end;
        rest[..end].parse().ok()
    }

    /// Takes a string in double quotes, in which `\"` is a quote.
    pub fn string(&mut self) -> Outcome<String> {
        self.expect(b'"')?;
        let mut text = String::new();
        loop {
            text += self.take_while(|byte| byte != b'"' && byte != b'\\');
            match (self.raw(0), self.raw(1)) {
                (b'"', _) => break,
                (b'\\', b'"') => (text.push('"'), self.skip(2)),
                (b'\\', _) => (text.push('\\'), self.skip(1)),
                _ => return Err(message!(SYNTAX, "a string lacks its closing quote").into()),
            };
        }
        self.skip(1);
        Ok(text)
    }

    pub fn expect(&mut self, byte: u8) -> Outcome {
        if self.eat(byte) { Ok(()) } else { Err(self.unexpected(&format!("'{}'", char::from(byte))).into()) }
    }

    /// What stands at the cursor, for a message.
    pub fn found(&mut self) -> String {
        self.peek();
        match self.rest().chars().next() {
            None => "the end of the block".to_owned(),
            Some(first) if !first.is_ascii_graphic() => show_char(first),
            Some(_) => {
                let hint =
                    self.text.get(self.at.saturating_sub(1)..self.at + 2).map_or("", decimal_comma_hint);
                format!("'{}'{hint}", excerpt(self.rest().trim_end(), 24))
            }
        }
    }

    pub fn unexpected(&mut self, expected: &str) -> Message {
        message!(SYNTAX, "expected {expected}, found {}", self.found())
    }

    /// Passes the skip mark, block number and labels. Returns the labels, in upper case.
    pub fn skip_prefix(&mut self) -> Vec<String> {
        if self.eat(b'/') {
            self.take_while(|byte| byte.is_ascii_digit());
        }
        let mut labels = Vec::new();
        loop {
            let mut ahead = *self;
            if let Some(number) = ahead.eat(b'N').then(|| (ahead.peek(), ahead.number()).1).flatten() {
                labels.extend((ahead.raw(0) == b':' && ahead.eat(b':')).then(|| format!("N{number}")));
            } else if let Some(label) = (ahead = *self, ahead.label()).1 {
                labels.push(label);
            } else {
                return labels;
            }
            *self = ahead;
        }
    }

    /// Takes `[name]`, and returns it in upper case.
    pub fn label(&mut self) -> Option<String> {
        let mut ahead = *self;
        let name =
            ahead.eat(b'[').then(|| ahead.name()).filter(|name| !name.is_empty() && ahead.eat(b']'))?;
        *self = ahead;
        Some(format!("[{}]", name.to_ascii_uppercase()))
    }

    /// Whether this line is `#COMMENT BEGIN` (`true`) or `#COMMENT END`.
    pub fn comment_switch(mut self) -> Option<bool> {
        self.skip_prefix();
        let switch = self.eat(b'#') && self.eat_words("COMMENT");
        switch.then(|| self.eat_words("BEGIN").then_some(true).or(self.eat_words("END").then_some(false)))?
    }
}
