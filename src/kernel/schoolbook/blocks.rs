//! Eight neighbouring sums of products at a time: Σ c_i·row_i modulo m, reduced once.

use crate::kernel::limb_weights::LimbWeights;
use crate::kernel::modulus::WordModulus;
use crate::kernel::words::{HalfFactor, half_product, reduce_once};
use crate::simd::{Fused, MAX_WORDS};

pub const LANES: usize = MAX_WORDS;

pub type Block = [u64; LANES];

pub trait Combine: Copy {
    /// The sum of each of the `scalars` times its row, which has [`LANES`] residues.
    fn combine<'a>(self, scalars: &[u64], rows: impl Iterator<Item = &'a [u64]>) -> Block;
}

/// For m ≤ 2^30, in plain loops over products of half words.
#[derive(Clone, Copy)]
pub struct Halves {
    m: u64,
    /// The largest multiple of m up to 2^63.
    bound: u64,
    /// This many products fit a word. Eight take a sum from below 2^63 to below 2^63 + `bound`.
    batch: usize,
    /// 1 and 2^32 modulo m.
    weights: [HalfFactor; 2],
}

impl Halves {
    pub fn new(modulus: WordModulus) -> Option<Self> {
        let m = modulus.get();
        (modulus.max() >> 30 == 0).then(|| Self {
            m,
            bound: (1 << 63) / m * m,
            batch: 1 << (2 * modulus.max().leading_zeros() - 64).min(20),
            weights: [1, (1 << 32) % m].map(|c| HalfFactor::new(c, m)),
        })
    }
}

impl Combine for Halves {
    #[inline(always)]
    fn combine<'a>(self, scalars: &[u64], rows: impl Iterator<Item = &'a [u64]>) -> Block {
        let mut sums = [0u64; LANES];
        let add = |sums: &mut Block, scalar: u64, row: &[u64]| {
            // Without this the compiler may fill its registers from several rows, and not from one.
            std::hint::black_box(());
            let row = &row[..LANES];
            for lane in 0..LANES {
                sums[lane] = sums[lane].wrapping_add(half_product(scalar, row[lane]));
            }
        };
        if scalars.len() <= self.batch {
            for (&scalar, row) in scalars.iter().zip(rows) {
                add(&mut sums, scalar, row);
            }
        } else {
            for (i, (&scalar, row)) in scalars.iter().zip(rows).enumerate() {
                add(&mut sums, scalar, row);
                if i % 8 == 7 {
                    for sum in &mut sums {
                        *sum = reduce_once(*sum, self.bound);
                    }
                }
            }
        }
        let [low, high] = self.weights;
        for sum in &mut sums {
            let rest = low.times(*sum, self.m).wrapping_add(high.times(*sum >> 32, self.m));
            *sum = reduce_once(reduce_once(rest, self.m << 1), self.m);
        }
        sums
    }
}

/// For m < 2^61, in limbs of 52 bits, with the weights of the radix 2^52. The token has [`LANES`] lanes.
#[derive(Clone, Copy)]
pub struct Limbs<S>(pub S, pub LimbWeights<3>);

impl<S: Fused> Combine for Limbs<S> {
    #[inline(always)]
    fn combine<'a>(self, scalars: &[u64], rows: impl Iterator<Item = &'a [u64]>) -> Block {
        /// Each product adds up to three limbs to the middle column, which has room for 2^12.
        const BATCH: usize = 1 << 10;
        let Self(s, weights) = self;
        assert!(S::WORDS == LANES);
        let mask = s.splat((1 << 52) - 1);
        let mut total = s.zero();
        let mut rows = rows;
        for scalars in scalars.chunks(BATCH) {
            // No product waits for another of the same term.
            let mut sums = [s.zero(); 7];
            for (&scalar, row) in scalars.iter().zip(&mut rows) {
                let x = s.splat(scalar);
                let y = s.load(row);
                sums[0] = s.add_low_product(sums[0], x, y);
                sums[1] = s.add_high_product(sums[1], x, y);
                if weights.m() > 1 << 52 {
                    let x_top = s.shift_right::<52>(x);
                    let y_top = s.shift_right::<52>(y);
                    sums[2] = s.add_low_product(sums[2], x, y_top);
                    sums[3] = s.add_low_product(sums[3], x_top, y);
                    sums[4] = s.add_high_product(sums[4], x, y_top);
                    sums[5] = s.add_high_product(sums[5], x_top, y);
                    sums[6] = s.add_low_product(sums[6], x_top, y_top);
                }
            }
            let low = s.add(sums[0], total & mask);
            let carried = s.add(s.shift_right::<52>(low), s.shift_right::<52>(total));
            let middle = s.add(s.add(sums[1], sums[2]), s.add(sums[3], carried));
            let high = s.add(s.add(sums[4], sums[5]), s.add(sums[6], s.shift_right::<52>(middle)));
            total = weights.reduce(s, [low & mask, middle & mask, high]);
        }
        let mut block = [0; LANES];
        s.store(&mut block, total);
        block
    }
}
