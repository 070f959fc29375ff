//! A whole polynomial in text: a sum of terms, one inside a wrapper, or a list.
//!
//! The text is read twice: for its syntax and the range of its exponents, which allocates nothing, and then for its
//! coefficients.

use super::scanner::Scanner;
use super::terms::{Reader, Visit};
use crate::base::{Base, Vector};
use crate::error::{ErrorKind, Result};
use crate::limits::{self, MAX_DEGREE};

/// What SymPy and Polynomials.jl print around a sum.
const WRAPPERS: &[&str] =
    &["Poly", "PurePoly", "Polynomial", "ImmutablePolynomial", "SparsePolynomial", "LaurentPolynomial"];
/// What Julia prints before a list.
const ELEMENT_TYPES: &[&str] = &["BigInt", "Int", "Int8", "Int16", "Int32", "Int64", "Int128", "Any"];

/// The exponents that a text may hold.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Exponents {
    Natural,
    Any,
}

/// The coefficients in `text`, and the exponent of the first, which is 0 for natural exponents.
pub fn read(base: &Base, text: &str, exponents: Exponents) -> Result<(Vector, i64)> {
    limits::check("the length of text", text.len() as u64, limits::MAX_TEXT_BYTES)?;
    let mut range = (exponents == Exponents::Natural).then_some((0, 0));
    whole(Reader::new(base, text, false), &mut |at, term| {
        let exponent = i64::try_from(term.exponent).map_err(|_| at.exponent_overflow())?;
        if exponent < 0 && exponents == Exponents::Natural {
            return Err(at.invalid("the exponent is negative: read this as a Laurent polynomial"));
        }
        let (low, high) = range.unwrap_or((exponent, exponent));
        let (low, high) = *range.insert((low.min(exponent), high.max(exponent)));
        let degree = high.abs_diff(low);
        if degree > MAX_DEGREE as u64 {
            let cause = format!("the exponents span {degree}, above the limit of {MAX_DEGREE}");
            return Err(at.error(ErrorKind::LimitExceeded, &cause));
        }
        Ok(())
    })?;
    let (low, high) = range.unwrap_or((0, 0));
    let mut coefficients = base.zeros(high.abs_diff(low) as usize + 1)?;
    whole(Reader::new(base, text, true), &mut |_, term| {
        let index = (term.exponent - i128::from(low)) as usize;
        let (old, c) = (coefficients.get(index), term.coefficient.as_ref().unwrap_or(base.one()));
        coefficients.set(index, &if term.negative { base.sub(&old, c) } else { base.add(&old, c) });
        Ok(())
    })?;
    Ok((coefficients, low))
}

fn whole<'a>(mut reader: Reader<'a>, visit: Visit<'a, '_>) -> Result<()> {
    let mut follows = "the end";
    if let Some(close) = open_list(&mut reader.scanner) {
        list(&mut reader, close, visit)?;
    } else if reader.scanner.accept_word(WRAPPERS) {
        reader.scanner.require('(')?;
        reader.sum(visit)?;
        while reader.scanner.accept(',') {
            argument(&mut reader)?;
        }
        reader.scanner.require(')')?;
    } else {
        reader.sum(visit)?;
        follows = if reader.scanner.peek() == Some(',') { "[ ] around a list" } else { "+, -, * or the end" };
    }
    reader.scanner.accept(';');
    if reader.scanner.rest().is_empty() { Ok(()) } else { Err(reader.scanner.expected(follows)) }
}

/// Reads the start of a list, if there is one, and gives the bracket that ends it.
fn open_list(scanner: &mut Scanner<'_>) -> Option<char> {
    let mut ahead = *scanner;
    ahead.accept_word(ELEMENT_TYPES);
    let (_, close) =
        [('[', ']'), ('{', '}'), ('(', ')')].into_iter().find(|&(open, _)| ahead.accept(open))?;
    if close == ')' {
        // Only a comma tells a tuple from a sum in parentheses.
        let mut first = ahead;
        first.sign();
        first.digits("").ok().filter(|_| first.accept(','))?;
    }
    *scanner = ahead;
    Some(close)
}

/// Reads constants up to `close`, with commas between all of them or between none. JSON quotes its long integers.
fn list<'a>(reader: &mut Reader<'a>, close: char, visit: Visit<'a, '_>) -> Result<()> {
    let (mut commas, mut exponent) = (None, 0);
    while !reader.scanner.accept(close) {
        let (at, quoted, sign) = (reader.scanner, reader.scanner.accept('\''), reader.scanner.sign());
        if commas == Some(false)
            && (at.gap().is_empty() || sign.is_some() && !reader.scanner.gap().is_empty())
        {
            return Err(at.expected(&format!("',' or {close:?}")));
        }
        let mut term = reader.constant("a number or the end of the list")?;
        if quoted {
            reader.scanner.require('\'')?;
        }
        (term.negative, term.exponent) = (term.negative ^ (sign == Some(true)), exponent);
        visit(&at, term)?;
        exponent += 1;
        let (after, comma) = (reader.scanner, reader.scanner.accept(','));
        if *commas.get_or_insert(comma) != comma && reader.scanner.peek() != Some(close) {
            return Err(match comma {
                true => after.invalid("a comma follows numbers that have none: put one between every two"),
                false => after.expected(&format!("',' or {close:?}")),
            });
        }
    }
    Ok(())
}

/// Reads what SymPy prints after the sum: the variable, `modulus=7`, `domain='ZZ'` or `domain='GF(7)'`.
fn argument(reader: &mut Reader<'_>) -> Result<()> {
    if reader.scanner.accept_word(&["modulus"]) {
        reader.scanner.require('=')?;
        return reader.modulus();
    } else if !reader.scanner.accept_word(&["domain"]) {
        return reader.variable();
    }
    reader.scanner.require('=')?;
    let quoted = reader.scanner.accept('\'');
    if reader.scanner.accept_word(&["GF", "FF"]) {
        reader.scanner.require('(')?;
        reader.modulus()?;
        reader.scanner.require(')')?;
    } else if !reader.scanner.accept_word(&["ZZ", "QQ"]) {
        return Err(reader.scanner.expected("ZZ, QQ or GF(p)"));
    }
    if quoted { reader.scanner.require('\'') } else { Ok(()) }
}
