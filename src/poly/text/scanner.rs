//! The characters of a polynomial: spaces, signs, numbers, words and exponents, and messages that point at them.

use crate::error::{Error, ErrorKind, Result};

const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
/// Double precision holds every integer with this many digits.
const EXACT_DIGITS: usize = 15;

/// A place in a text. Copying it is how a reader looks ahead.
#[derive(Clone, Copy)]
pub struct Scanner<'a> {
    text: &'a str,
    /// The end of what has been read. Spaces after it are skipped only along with what follows them.
    end: usize,
    /// Where those spaces end.
    start: usize,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str) -> Self {
        // DOS tools end a file with control-Z.
        let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
        let mut scanner = Self { text, end: 0, start: 0 };
        scanner.take(0);
        scanner
    }

    /// What is left, without its leading spaces.
    pub fn rest(&self) -> &'a str {
        &self.text[self.start..]
    }

    /// The spaces between what has been read and the rest.
    pub fn gap(&self) -> &'a str {
        &self.text[self.end..self.start]
    }

    fn take(&mut self, len: usize) -> &'a str {
        let (taken, rest) = self.rest().split_at(len);
        self.end = self.start + len;
        self.start = self.text.len() - rest.trim_start_matches(is_space).len();
        taken
    }

    fn take_while(&mut self, belongs: impl Fn(char) -> bool) -> Option<&'a str> {
        let len = self.rest().len() - self.rest().trim_start_matches(belongs).len();
        (len > 0).then(|| self.take(len))
    }

    /// The next character, with the typographic forms of an operator or a quote made plain.
    pub fn peek(&self) -> Option<char> {
        self.rest().chars().next().map(|c| match c {
            '\u{2212}' | '\u{2010}'..='\u{2013}' | '\u{fe63}' | '\u{ff0d}' => '-',
            '·' | '⋅' | '∙' | '×' | '∗' => '*',
            '"' | '‘' | '’' | '“' | '”' => '\'',
            c => c,
        })
    }

    pub fn accept(&mut self, c: char) -> bool {
        let found = self.peek() == Some(c);
        if found {
            self.take(self.rest().chars().next().map_or(0, char::len_utf8));
        }
        found
    }

    pub fn require(&mut self, c: char) -> Result<()> {
        if self.accept(c) { Ok(()) } else { Err(self.expected(&format!("{c:?}"))) }
    }

    /// Reads a sign, and tells whether it is a minus.
    pub fn sign(&mut self) -> Option<bool> {
        let minus = self.accept('-');
        (minus || self.accept('+')).then_some(minus)
    }

    /// Reads a letter and the letters and digits that follow it.
    pub fn word(&mut self) -> Option<&'a str> {
        self.peek().filter(|&c| is_letter(c))?;
        self.take_while(|c| is_letter(c) || c.is_ascii_digit() || c == '_')
    }

    /// Reads a word if it is one of these.
    pub fn accept_word(&mut self, words: &[&str]) -> bool {
        let mut ahead = *self;
        let found = ahead.word().is_some_and(|word| words.contains(&word));
        *self = if found { ahead } else { *self };
        found
    }

    /// Reads decimal digits, unless they could be the start of another kind of number.
    pub fn digits(&mut self, what: &str) -> Result<&'a str> {
        let start = *self;
        let digits = self.take_while(|c| c.is_ascii_digit()).ok_or_else(|| self.expected(what))?;
        // 3.0 is how floating point prints a whole number. 3.000 could be thousands, and a long one is rounded.
        let tail = self.text[self.end..].strip_prefix(".0");
        if digits.len() <= EXACT_DIGITS
            && tail.is_some_and(|tail| !tail.starts_with(|c: char| c.is_ascii_digit()))
        {
            self.take(2);
        }
        let cause = match self.text.as_bytes()[self.end..] {
            [b'x' | b'X', next, ..] if digits == "0" && next.is_ascii_hexdigit() => {
                "0x could start a hexadecimal number or mean 0*x: write numbers in decimal"
            }
            [b'e' | b'E', b'0'..=b'9', ..] | [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => {
                "e could be a power of ten or the variable: write the number out, or put * before e"
            }
            [b'.', ..] => "a number has a decimal point: write an integer, in digits alone",
            _ => return Ok(digits),
        };
        Err(start.invalid(cause))
    }

    /// Whether an exponent comes next.
    pub fn at_exponent(&self) -> bool {
        self.rest().starts_with("**") || self.rest().starts_with(|c| c == '^' || is_superscript(c))
    }

    /// Reads `^2`, `**2`, `^-2`, `^(-2)`, `^{-2}` or `⁻²`, or gives 1 if none is there.
    pub fn exponent(&mut self) -> Result<i64> {
        let start = *self;
        if !self.at_exponent() {
            return Ok(1);
        } else if self.peek().is_some_and(is_superscript) {
            let minus = !self.accept('⁺') && self.accept('⁻');
            let digits = self.take_while(|c| SUPERSCRIPTS.contains(&c));
            let digits = digits.ok_or_else(|| self.expected("a superscript digit"))?.chars();
            return start.fitted(minus, digits.filter_map(|c| SUPERSCRIPTS.iter().position(|&s| s == c)));
        }
        self.take(if self.peek() == Some('^') { 1 } else { 2 });
        let brackets = [('(', ')'), ('{', '}')].into_iter().find(|&(open, _)| self.accept(open));
        let (minus, digits) = (self.sign() == Some(true), self.digits("an exponent")?);
        brackets.map_or(Ok(()), |(_, close)| self.require(close))?;
        start.fitted(minus, digits.bytes().map(|digit| usize::from(digit - b'0')))
    }

    fn fitted(&self, minus: bool, mut digits: impl Iterator<Item = usize>) -> Result<i64> {
        let sign = if minus { -1 } else { 1 };
        digits
            .try_fold(0i64, |value, digit| value.checked_mul(10)?.checked_add(sign * digit as i64))
            .ok_or_else(|| self.exponent_overflow())
    }

    pub fn exponent_overflow(&self) -> Error {
        self.error(ErrorKind::LimitExceeded, "the exponent is past the limit of a signed 64-bit integer")
    }

    /// A failure at the start of the rest.
    pub fn error(&self, kind: ErrorKind, cause: &str) -> Error {
        let before = &self.text[..self.start];
        let mut place = format!("position {}", before.chars().count() + 1);
        if let Some(last) = before.rfind(['\n', '\r']) {
            let line = before.matches(['\n', '\r']).count() - before.matches("\r\n").count() + 1;
            place += &format!(" (line {line}, column {})", before[last..].chars().count());
        }
        Error::new(kind, format!("text: at {place}, {cause}"))
    }

    pub fn invalid(&self, cause: &str) -> Error {
        self.error(ErrorKind::InvalidArgument, cause)
    }

    pub fn expected(&self, what: &str) -> Error {
        let found = self.rest().chars().next().map_or("the end".into(), |c| format!("{c:?}"));
        self.invalid(&format!("expected {what}, found {found}"))
    }
}

/// White space, and the invisible characters that come with pasted text.
fn is_space(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2060}')
}

/// Raised letters, as in xⁿ, are left out.
pub fn is_letter(c: char) -> bool {
    c.is_alphabetic()
        && !matches!(c, 'ª' | 'º' | '\u{2b0}'..='\u{2ff}' | '\u{1d2c}'..='\u{1dbf}' | '\u{2070}'..='\u{209f}')
}

fn is_superscript(c: char) -> bool {
    !c.is_ascii() && (c == '⁻' || c == '⁺' || SUPERSCRIPTS.contains(&c))
}
