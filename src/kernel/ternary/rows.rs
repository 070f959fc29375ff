//! The outer transform, on rows. A row holds 64 elements of F_3\[z\]/(z^L + 1) as two planes of L words: bit i of word j
//! is coefficient j of element i.
//!
//! The first levels pair whole rows, and the last six pair the bits of a word. There each bit needs a twiddle of its
//! own, which is a product of powers of z that apply to some bits and not to others.

use super::trits::{Trits, add, butterfly, negated_in, twiddle};
use crate::simd::{Bitwise, MAX_WORDS, compiled, logic};

/// The levels inside a word.
pub const WORD_LEVELS: u32 = 6;

/// The bits whose position has bit t set.
const UPPER: [u64; 6] = [
    0xaaaa_aaaa_aaaa_aaaa,
    0xcccc_cccc_cccc_cccc,
    0xf0f0_f0f0_f0f0_f0f0,
    0xff00_ff00_ff00_ff00,
    0xffff_0000_ffff_0000,
    0xffff_ffff_0000_0000,
];

/// The words before each plane of a [`Padded`].
const MARGIN: usize = MAX_WORDS;

/// A row whose planes are continued downwards, so that a register can be read at any rotation.
pub struct Padded<'a>([&'a mut [u64]; 2]);

impl<'a> Padded<'a> {
    /// The words of one with this L.
    pub fn words(order: usize) -> usize {
        2 * (MARGIN + order)
    }

    pub fn new(space: &'a mut [u64]) -> Self {
        Self(space.split_at_mut(space.len() / 2).into())
    }

    #[inline(always)]
    fn order(&self) -> usize {
        self.0[0].len() - MARGIN
    }

    #[inline(always)]
    pub fn planes(&mut self) -> [&mut [u64]; 2] {
        let [nonzero, sign] = &mut self.0;
        [&mut nonzero[MARGIN..], &mut sign[MARGIN..]]
    }

    /// Fills the margin, once the planes are written.
    #[inline(always)]
    fn close<S: Bitwise>(&mut self, s: S) {
        let order = self.order();
        let [nonzero, sign] = &mut self.0;
        for j in (0..MARGIN / S::WORDS).map(|i| i * S::WORDS) {
            let top = negated_in(s, [s.load(&nonzero[order + j..]), s.load(&sign[order + j..])], u64::MAX);
            s.store(&mut nonzero[j..], top[0]);
            s.store(&mut sign[j..], top[1]);
        }
    }

    /// The coefficients from `j` on of the row times z^`e`, for `e` ≤ 2L.
    #[inline(always)]
    fn rotated<S: Bitwise>(&self, s: S, j: usize, e: usize) -> Trits<S> {
        let order = self.order();
        let place = j + MARGIN + 2 * order - e;
        let at = place & (order - 1);
        let sign = if place & order == 0 { 0 } else { u64::MAX };
        negated_in(s, [s.load(&self.0[0][at..]), s.load(&self.0[1][at..])], sign)
    }
}

/// The registers of two planes, in pairs.
#[inline(always)]
fn registers<'a, S: Bitwise>(
    s: S,
    [nonzero, sign]: [&'a mut [u64]; 2],
) -> impl Iterator<Item = (&'a mut S::Register, &'a mut S::Register)>
where
    S::Register: 'a,
{
    s.registers_mut(nonzero).iter_mut().zip(s.registers_mut(sign))
}

#[inline(always)]
pub fn planes(row: &mut [u64]) -> [&mut [u64]; 2] {
    row.split_at_mut(row.len() / 2).into()
}

/// The butterfly of the rows x and y at a `node`.
pub fn join_rows<S: Bitwise, const INVERSE: bool>(
    s: S,
    [x, y]: [&mut [u64]; 2],
    node: usize,
    spare: &mut Padded,
) {
    compiled!(s, {
        let order = spare.order();
        let e = twiddle(node, order);
        for ((x, y), kept) in
            registers(s, planes(x)).zip(registers(s, planes(y))).zip(registers(s, spare.planes()))
        {
            if INVERSE {
                [[*x.0, *x.1], [*kept.0, *kept.1]] = butterfly(s, [*x.0, *x.1], [*y.0, *y.1]);
            } else {
                [*kept.0, *kept.1] = [*y.0, *y.1];
            }
        }
        spare.close(s);
        for (i, (x, y)) in registers(s, planes(x)).zip(registers(s, planes(y))).enumerate() {
            if INVERSE {
                [*y.0, *y.1] = spare.rotated(s, i * S::WORDS, 2 * order - e);
            } else {
                [[*x.0, *x.1], [*y.0, *y.1]] = butterfly(s, [*x.0, *x.1], spare.rotated(s, i * S::WORDS, e));
            }
        }
    })
}

/// A product with z^`e` in the bits of `mask`.
#[derive(Clone, Copy)]
struct Rotation {
    mask: u64,
    e: usize,
}

/// The last levels, on the row with this `index`. It is in `row` before and after.
pub fn within_row<'a, S: Bitwise, const INVERSE: bool>(
    s: S,
    row: &mut Padded<'a>,
    spare: &mut Padded<'a>,
    index: usize,
) {
    compiled!(s, {
        let order = row.order();
        let rotation = |mask: u64, e: usize| Rotation { mask, e: if INVERSE { 2 * order - e } else { e } };
        row.close(s);
        // The twiddle of a level is a factor for the row, which shares a pass with a butterfly, and one for each
        // bit that counts the blocks in a word.
        let mut pending = Rotation { mask: 0, e: 0 };
        for step in 0..WORD_LEVELS as usize {
            let level = if INVERSE { 5 - step } else { step };
            let bit = 5 - level;
            let for_row = rotation(UPPER[bit], twiddle(index << level, order));
            if INVERSE {
                pass::<S, true>(s, row, spare, pending, bit);
                pending = for_row;
            }
            for k in 0..level {
                pass::<S, false>(
                    s,
                    row,
                    spare,
                    rotation(UPPER[bit] & UPPER[bit + 1 + k], order >> (k + 1)),
                    0,
                );
            }
            if !INVERSE {
                pass::<S, true>(s, row, spare, for_row, bit);
            }
        }
        if INVERSE {
            pass::<S, false>(s, row, spare, pending, 0);
        }
    })
}

/// `set` in the bits of `mask`, and `unset` in the others.
#[inline(always)]
fn select<S: Bitwise>(s: S, mask: u64, unset: S::Register, set: S::Register) -> S::Register {
    let mask = s.splat(mask);
    logic!(s, |unset, set, mask| unset ^ ((unset ^ set) & mask))
}

/// Rotates, and then perhaps takes the butterflies between the positions that differ in `bit`.
#[inline(always)]
fn pass<'a, S: Bitwise, const BUTTERFLY: bool>(
    s: S,
    row: &mut Padded<'a>,
    spare: &mut Padded<'a>,
    Rotation { mask, e }: Rotation,
    bit: usize,
) {
    let [nonzero, sign] = [s.registers(&row.0[0][MARGIN..]), s.registers(&row.0[1][MARGIN..])];
    for (i, (to, (&nonzero, &sign))) in registers(s, spare.planes()).zip(nonzero.iter().zip(sign)).enumerate()
    {
        let rotated = row.rotated(s, i * S::WORDS, e);
        let mut x = [select(s, mask, nonzero, rotated[0]), select(s, mask, sign, rotated[1])];
        if BUTTERFLY {
            let mut partner = x;
            for plane in &mut partner {
                *plane = select(s, UPPER[bit], s.shr(*plane, 1 << bit), s.shl(*plane, 1 << bit));
            }
            x = add(s, partner, negated_in(s, x, UPPER[bit]));
        }
        [*to.0, *to.1] = x;
    }
    spare.close(s);
    std::mem::swap(row, spare);
}

/// Adds the top half of each element to the bottom half of the next, the last to the first. `rows` is all of them.
pub fn overlap<S: Bitwise>(s: S, rows: &mut [u64], order: usize) {
    compiled!(s, {
        let plane = order / S::WORDS;
        let rows = s.registers_mut(rows);
        let mut before = rows.len() - 2 * plane;
        for start in (0..rows.len()).step_by(2 * plane) {
            for j in 0..plane / 2 {
                let mut carried = [s.zero(); 2];
                for (k, carried) in carried.iter_mut().enumerate() {
                    let top = k * plane + plane / 2 + j;
                    *carried = s.shl(rows[start + top], 1) ^ s.shr(rows[before + top], 63);
                }
                let at = start + j;
                [rows[at], rows[at + plane]] = add(s, [rows[at], rows[at + plane]], carried);
            }
            before = start;
        }
    })
}
