//! The passes around the butterflies, which treat each position alone, written once over [`Lanes`].
//!
//! The generic functions are unsafe only in needing the instruction set of `L`: each checks its own bounds.
#![allow(unsafe_op_in_unsafe_fn)]

use super::fold::{CHUNK, Digits};
use super::lanes::Lanes;
use super::modular::{Factor, Prime, Roots, get, put, registers};
use super::table::{Field, Table, Twiddle};

#[inline(always)]
pub unsafe fn combine<L: Lanes>(field: &Field, x: &mut [u64], y: &[u64], alpha: Twiddle, beta: Twiddle) {
    let (prime, alpha, beta) = (Prime::<L>::new(field), Factor::new(alpha), Factor::new(beta));
    for i in 0..registers::<L>(&[x.len(), y.len()]) {
        let sum = prime.scale(get(x, i), alpha).add(prime.scale(get(y, i), beta));
        put(x, i, sum.reduce(prime.twice));
    }
}

#[inline(always)]
pub unsafe fn pack<L: Lanes>(field: &Field, out: &mut [u64], words: &[u64], max: u64) {
    assert!(words.len().div_ceil(L::COUNT) * L::WORDS <= out.len());
    let (prime, one, carry) = (Prime::<L>::new(field), Factor::new(field.one), Factor::new(field.two_to_32));
    let (whole, narrow) = (words.len() / L::COUNT, L::COUNT > L::WORDS);
    let mut last = [0; 16];
    last[..words.len() % L::COUNT].copy_from_slice(&words[whole * L::COUNT..]);
    for i in 0..words.len().div_ceil(L::COUNT) {
        let from = if i < whole { words.as_ptr().add(i * L::COUNT) } else { last.as_ptr() };
        let (low, high) = L::halves(from);
        let value = match (max < 4 * field.p, narrow) {
            (true, true) => low,
            (true, false) => L::load(from),
            (false, true) => prime.scale(low, one).add(prime.scale(high, carry)),
            (false, false) => low.add(prime.scale(high, carry)),
        };
        put(out, i, value);
    }
}

#[inline(always)]
pub unsafe fn multiply<L: Lanes>(field: &Field, out: &mut [u64], a: &[u64], b: &[u64], accumulate: bool) {
    let prime = Prime::<L>::new(field);
    for i in 0..registers::<L>(&[out.len(), a.len(), b.len()]) {
        let product = prime.mul(get(a, i), get(b, i));
        put(out, i, if accumulate { product.add(get(out, i)).reduce(prime.twice) } else { product });
    }
}

#[inline(always)]
pub unsafe fn multiply_two<L: Lanes>(field: &Field, out: &mut [u64], [a, b, c, d]: [&[u64]; 4]) {
    let prime = Prime::<L>::new(field);
    for i in 0..registers::<L>(&[out.len(), a.len(), b.len(), c.len(), d.len()]) {
        let sum = L::montgomery_sum([get(a, i), get(b, i), get(c, i), get(d, i)], prime.p, prime.inverse);
        put(out, i, sum.reduce(prime.twice));
    }
}

#[inline(always)]
pub unsafe fn multiply_in_place<L: Lanes>(field: &Field, a: &mut [u64], b: &[u64]) {
    let prime = Prime::<L>::new(field);
    for i in 0..registers::<L>(&[a.len(), b.len()]) {
        put(a, i, prime.mul(get(a, i), get(b, i)));
    }
}

#[inline(always)]
pub unsafe fn graeffe<L: Lanes>(
    table: &Table,
    out: &mut [u64],
    even: &[u64],
    odd: &[u64],
    first_node: usize,
) {
    let pairs = registers::<L>(&[out.len(), even.len(), odd.len()]) / 2;
    let (prime, roots) =
        (Prime::<L>::new(&table.field), Roots::new(table, false, first_node + pairs * L::COUNT));
    for pair in 0..pairs {
        let w = roots.at(first_node + pair * L::COUNT, L::COUNT);
        for i in [2 * pair, 2 * pair + 1] {
            let (e, o) = (get(even, i), get(odd, i));
            let shifted = prime.scale(prime.mul(o, o), w);
            let term = if i % 2 == 0 { prime.twice.sub(shifted) } else { shifted };
            put(out, i, prime.mul(e, e).add(term).reduce(prime.twice));
        }
    }
}

/// Montgomery's trick on four chains of registers, with Fermat's theorem at their ends.
#[inline(always)]
pub unsafe fn invert<L: Lanes>(field: &Field, data: &mut [u64], prefixes: &mut [u64]) -> bool {
    let (prime, rows) = (Prime::<L>::new(field), registers::<L>(&[data.len(), prefixes.len()]) / 4);
    let mut chains = [L::splat(field.radix.value); 4];
    for row in 0..rows {
        for (i, chain) in chains.iter_mut().enumerate() {
            put(prefixes, 4 * row + i, *chain);
            *chain = prime.mul(*chain, get(data, 4 * row + i));
        }
    }
    let (left, right) = (prime.mul(chains[0], chains[1]), prime.mul(chains[2], chains[3]));
    let (mut square, mut inverse, mut exponent) =
        (prime.mul(left, right), L::splat(field.radix.value), field.p - 2);
    let mut totals = [1; 16];
    square.reduce(prime.p).store_words(totals.as_mut_ptr());
    while exponent != 0 {
        if exponent & 1 == 1 {
            inverse = prime.mul(inverse, square);
        }
        (square, exponent) = (prime.mul(square, square), exponent >> 1);
    }
    let (left, right) = (prime.mul(inverse, right), prime.mul(inverse, left));
    let [a, b, c, d] = chains;
    chains = [prime.mul(left, b), prime.mul(left, a), prime.mul(right, d), prime.mul(right, c)];
    for row in (0..rows).rev() {
        for (i, chain) in chains.iter_mut().enumerate() {
            let value = get(data, 4 * row + i);
            put(data, 4 * row + i, prime.mul(*chain, get(prefixes, 4 * row + i)));
            *chain = prime.mul(*chain, value);
        }
    }
    !totals.contains(&0)
}

/// The coefficients of one result modulo each prime.
#[derive(Clone, Copy)]
pub struct Rows<'a> {
    pub words: &'a [u64],
    pub stride: usize,
    /// (n, 0) to read them modulo x^n - 1, and (n, 1) modulo x^n + 1.
    pub fold: Option<(usize, usize)>,
}

/// Garner's algorithm.
#[inline(always)]
pub unsafe fn digits<L: Lanes>(
    tables: &[&Table],
    scales: &[Twiddle],
    Rows { words: rows, stride, fold }: Rows,
    start: usize,
    out: &mut Digits,
) {
    let mut found = [[L::splat(0); 4]; 6];
    assert!(tables.len() <= found.len() && scales.len() >= tables.len());
    assert!(
        (tables.len() - 1) * stride
            + (start + fold.map_or(0, |fold| fold.0) + CHUNK).div_ceil(L::COUNT / L::WORDS)
            <= rows.len()
    );
    for offset in (0..CHUNK).step_by(4 * L::COUNT) {
        for (i, table) in tables.iter().enumerate() {
            let (prime, scale) = (Prime::<L>::new(&table.field), Factor::new(scales[i]));
            let mut v = [prime.p; 4];
            for (k, v) in v.iter_mut().enumerate() {
                let (row, at) = (rows.as_ptr().add(i * stride), start + offset + k * L::COUNT);
                let residue = match (L::repeat(row, at, L::COUNT), fold) {
                    (low, None) => low,
                    (low, Some((n, 0))) => low.add(L::repeat(row, at + n, L::COUNT)),
                    (low, Some((n, _))) => low.add(prime.twice).sub(L::repeat(row, at + n, L::COUNT)),
                };
                *v = prime.scale(residue, scale);
            }
            for (earlier, &inverse) in found[..i].iter().zip(&table.earlier_inverses) {
                for (v, &digit) in v.iter_mut().zip(earlier) {
                    *v = prime.scale(v.add(prime.twice).sub(digit), Factor::new(inverse));
                }
            }
            for (k, v) in v.iter().enumerate() {
                found[i][k] = v.reduce(prime.p);
                found[i][k].store_words(out.0[i].as_mut_ptr().add(offset + k * L::COUNT));
            }
        }
    }
}

/// ⌊wR/p⌋ is -(wR mod p)/p modulo R, so it costs two products and no division.
#[inline(always)]
pub unsafe fn extend<L: Lanes>(
    field: &Field,
    values: &mut [u64],
    quotients: &mut [u64],
    from: &[u64],
    by: Twiddle,
) {
    let (prime, by, radix) = (Prime::<L>::new(field), Factor::new(by), Factor::new(field.radix));
    let negated_inverse = L::splat(0).sub(prime.inverse);
    for i in 0..registers::<L>(&[values.len(), quotients.len(), from.len()]) {
        let value = prime.scale(get(from, i), by).reduce(prime.p);
        put(values, i, value);
        put(quotients, i, prime.scale(value, radix).reduce(prime.p).low(negated_inverse));
    }
}
