//! Powers modulo a monic h of a very low degree, in unrolled loops. A general product there is mostly dispatch.

use std::ops::RangeInclusive;

use super::WordMatrix;
use super::sums::{Sum, with_sum};
use crate::kernel::modulus::WordModulus;

pub const POWER_DEGREES: RangeInclusive<usize> = 2..=6;

/// Raises the n coefficients of `a` to the power whose `bits` follow a leading one. Row i of `table` is x^(n+i).
pub fn power(a: &mut [u64], bits: &mut dyn Iterator<Item = bool>, table: &WordMatrix, modulus: WordModulus) {
    with_sum!(2 * a.len(), modulus, S => match a.len() {
        2 => unrolled::<S, 2>(a, bits, table, modulus),
        3 => unrolled::<S, 3>(a, bits, table, modulus),
        4 => unrolled::<S, 4>(a, bits, table, modulus),
        5 => unrolled::<S, 5>(a, bits, table, modulus),
        _ => unrolled::<S, 6>(a, bits, table, modulus),
    })
}

fn unrolled<S: Sum, const N: usize>(
    a: &mut [u64],
    bits: &mut dyn Iterator<Item = bool>,
    table: &WordMatrix,
    modulus: WordModulus,
) {
    let rows = &table.blocks[..N - 1];
    let factor: [u64; N] = std::array::from_fn(|i| a[i]);
    let mut power = factor;
    for bit in bits {
        for round in 0..=usize::from(bit) {
            let other = if round == 0 { power } else { factor };
            let mut sums = [[S::default(); N]; 2];
            let whole = sums.as_flattened_mut();
            for i in 0..N {
                for j in 0..N {
                    whole[i + j] = whole[i + j].plus(power[i], other[j]);
                }
            }
            let [low, high] = &mut sums;
            for (top, row) in high.iter().zip(rows) {
                let top = top.reduced(modulus);
                low.iter_mut().zip(row).for_each(|(sum, &c)| *sum = sum.plus(top, c));
            }
            power.iter_mut().zip(low).for_each(|(c, sum)| *c = sum.reduced(modulus));
        }
    }
    a.copy_from_slice(&power);
}
