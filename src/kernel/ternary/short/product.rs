//! Products, by Horner's rule over the places in a word of one factor.

use super::{masks, pack, unpack};
use crate::error::Result;
use crate::kernel::ternary::trits::{Trits, add, mul};
use crate::runtime::{control, memory};
use crate::simd::{Bitwise, MAX_WORDS, compiled, dispatch, portable::Word};

/// Fills `out`, which has up to 64 coefficients, with all of a·b.
pub fn word_product(out: &mut [u64], a: &[u64], b: &[u64]) {
    with_token!(s => {
        let factor = pack(s, a);
        let step = |sum: [u64; 2], &c: &u64| add(Word, [sum[0] << 1, sum[1] << 1], mul(Word, factor, masks(c)));
        unpack(s, out, b.iter().rfold([0; 2], step));
    })
}

/// Fills `out` with all of a·b, in about (len a + 512)·len b/100 operations on registers of 512 bits.
pub fn product(out: &mut [u64], a: &[u64], b: &[u64]) -> Result<()> {
    let [a_words, b_words] = [a, b].map(|factor| factor.len().div_ceil(64));
    // The planes of a, with room to be read at each offset of b; then, for each coefficient of b, its two masks.
    let margin = b_words + MAX_WORDS;
    let plane = a_words + 2 * margin;
    let mut space = memory::zeros(2 * plane + 128 * b_words)?;
    let (planes, spread) = space.split_at_mut(2 * plane);
    let (nonzero, sign) = planes.split_at_mut(plane);
    let spread = spread.as_chunks_mut::<2>().0;
    with_token!(s => {
        for (i, piece) in a.chunks(64).enumerate() {
            [nonzero[margin + i], sign[margin + i]] = pack(s, piece);
        }
        for (to, &c) in spread.iter_mut().zip(b) {
            *to = masks(c);
        }
    });
    dispatch!(Bitwise, s => comb(s, out, [nonzero, sign], margin, spread.as_chunks().0))
}

/// Horner's rule over the 64 places in a word of b, for a register of the result at a time.
fn comb<S: Bitwise>(
    s: S,
    out: &mut [u64],
    a: [&[u64]; 2],
    margin: usize,
    b: &[[[u64; 2]; 64]],
) -> Result<()> {
    /// The words of b that share one pass.
    const GROUP: usize = 4;
    compiled!(s, {
        let a_words = a[0].len() - 2 * margin;
        let zero = [s.zero(); 2];
        let mut below = zero;
        for (index, out) in out.chunks_mut(64 * S::WORDS).enumerate() {
            let k = index * S::WORDS;
            let [mut low, mut high] = [zero; 2];
            let reach = (k + 1).saturating_sub(a_words)..b.len().min(k + S::WORDS);
            for first in reach.clone().step_by(GROUP) {
                // A group that is not full repeats its first word of b, against zeros.
                let mut windows = [zero; GROUP];
                let mut words = [&b[first]; GROUP];
                for (i, w) in (first..reach.end).take(GROUP).enumerate() {
                    windows[i] = [s.load(&a[0][margin + k - w..]), s.load(&a[1][margin + k - w..])];
                    words[i] = &b[w];
                }
                let [mut sum, mut overflow] = [zero; 2];
                for j in (0..64).rev() {
                    let mut terms = [zero; GROUP];
                    for i in 0..GROUP {
                        terms[i] = mul(s, windows[i], [s.splat(words[i][j][0]), s.splat(words[i][j][1])]);
                    }
                    for plane in 0..2 {
                        overflow[plane] = s.shl(overflow[plane], 1) ^ s.shr(sum[plane], 63);
                        sum[plane] = s.shl(sum[plane], 1);
                    }
                    sum = add(s, sum, add(s, add(s, terms[0], terms[1]), add(s, terms[2], terms[3])));
                }
                [low, high] = [add(s, low, sum), add(s, high, overflow)];
            }
            let total: Trits<S> = add(s, low, [s.raise(high[0], below[0], 1), s.raise(high[1], below[1], 1)]);
            below = high;
            let mut planes = [[0u64; MAX_WORDS]; 2];
            s.store(&mut planes[0], total[0]);
            s.store(&mut planes[1], total[1]);
            for (i, out) in out.chunks_mut(64).enumerate() {
                unpack(s, out, [planes[0][i], planes[1][i]]);
            }
            control::tick(64 * (4 + 2 * reach.len()))?;
        }
        Ok(())
    })
}
