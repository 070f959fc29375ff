//! Products modulo an m so small that whole sums fit 16 bits, in plain loops over 32 of them.

use crate::kernel::modulus::WordModulus;
use crate::simd::vectorised;

const LANES: usize = 32;
/// The most coefficients in the shorter operand, which is padded on the stack.
const MOST_TERMS: usize = 512;

/// The most coefficients in the shorter operand of [`add_product`].
#[inline]
pub fn most_terms(modulus: WordModulus) -> usize {
    // One more residue is added to each sum.
    let fitting = |max: u8| (usize::from(u16::MAX) - 255) / usize::from(max).pow(2);
    u8::try_from(modulus.max()).map_or(0, fitting).min(MOST_TERMS)
}

/// As [`Schoolbook::add_product`](super::Schoolbook::add_product).
pub fn add_product(out: &mut [u64], start: usize, long: &[u64], short: &[u64], modulus: WordModulus) {
    let m = modulus.get() as u16;
    // With this the quotient of a sum by m is at most one short.
    let reciprocal = u32::from(u16::MAX / m);
    vectorised!({
        let mut padded = [0u16; MOST_TERMS + 2 * LANES];
        padded[LANES..].iter_mut().zip(short).for_each(|(to, &c)| *to = c as u16);
        for (index, out) in out.chunks_mut(LANES).enumerate() {
            let k = start + index * LANES;
            let first = (k + 1).saturating_sub(short.len());
            let scalars = &long[first..long.len().min(k + LANES)];
            let top = 2 * LANES + k - first;
            let mut sums = [0u16; LANES];
            for (&scalar, row) in
                scalars.iter().zip(padded[top + 1 - LANES - scalars.len()..top].windows(LANES).rev())
            {
                // Without this the compiler may fill its registers from several rows, and not from one.
                std::hint::black_box(());
                for lane in 0..LANES {
                    sums[lane] = sums[lane].wrapping_add((scalar as u16).wrapping_mul(row[lane]));
                }
            }
            for (out, sum) in out.iter_mut().zip(std::hint::black_box(sums)) {
                let sum = sum + *out as u16;
                let rest = sum - ((u32::from(sum) * reciprocal) >> 16) as u16 * m;
                *out = rest.min(rest.wrapping_sub(m)).into();
            }
        }
    })
}
