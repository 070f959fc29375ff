//! Products of Laurent polynomials that x → 1/x fixes, through transforms half as long as the product.
//!
//! Such a polynomial is given by its coefficients c_j for j ≥ 0. Modulo x^N - i, where i² = -1, it has the coefficients
//! r_j = c_j - i·c_(N-j). So c_j = (r_j + i·r_(N-j))/2, and one residue gives the product modulo x^N + x^-N: for
//! 0 ≤ j < N, the difference c_j - c_(2N-j).

use super::modular::MAX_LANES;
use super::table::Table;
use super::{pointwise, transform};
use crate::error::Result;
use crate::runtime::{control, memory};
use crate::simd::{Modular, as_lanes, as_lanes_mut, compiled};

/// The node of x^N - i, where i is the twiddle of node 1.
pub const NODE: usize = 2;

/// The coefficients of negative degree, from the lowest up. Zeros come first, to make whole registers.
pub fn mirrored(half: &[u64]) -> Result<Vec<u64>> {
    let mut mirrored = memory::zeros((half.len() - 1).next_multiple_of(MAX_LANES))?;
    mirrored.iter_mut().rev().zip(&half[1..]).for_each(|(to, from)| *to = *from);
    Ok(mirrored)
}

/// Sets `row` to the spectrum of the polynomial with this `half`, whose coefficients are at most `max`.
pub fn evaluate<S: Modular>(
    s: S,
    table: &Table,
    [row, spare]: [&mut [u64]; 2],
    [half, mirrored]: [&[u64]; 2],
    max: u64,
) -> Result<()> {
    let constants = &table.constants;
    let len = row.len();
    let words = |lanes: usize| lanes.div_ceil(S::LANES) * S::WORDS;
    pointwise::pack(s, constants, row, half, max);
    row[words(half.len())..].fill(0);
    let spare = &mut spare[..words(mirrored.len())];
    pointwise::pack(s, constants, spare, mirrored, max);
    let factors = [constants.one, constants.twiddle(constants.p - table.root(s, 1))];
    pointwise::combine(s, constants, &mut row[len - spare.len()..], spare, factors);
    control::tick(2 * len)?;
    transform::forward(s, table, row, NODE, len, len)
}

/// Takes a `row` from the r_j to the c_j.
pub fn separate<S: Modular>(s: S, table: &Table, row: &mut [u64], spare: &mut [u64]) -> Result<()> {
    let constants = &table.constants;
    let first = as_lanes::<S::Lane>(row)[0];
    compiled!(s, {
        let reversed = as_lanes_mut::<S::Lane>(spare);
        reversed[0] = first;
        for (to, from) in reversed[1..].iter_mut().zip(as_lanes::<S::Lane>(row).iter().rev()) {
            *to = *from;
        }
    });
    let one_half = constants.p.div_ceil(2);
    let factors = [one_half, constants.modulus.mul(table.root(s, 1), one_half)];
    pointwise::combine(s, constants, row, spare, factors.map(|factor| constants.twiddle(factor)));
    // The constant term has no partner.
    as_lanes_mut::<S::Lane>(row)[0] = first;
    control::tick(2 * row.len())
}
