//! A pair of polynomials over F_2 on which 2×2 matrices of words act.

use crate::kernel::clmul::lanes::Lanes;

/// Two aligned runs of equal length.
pub struct Column<'a> {
    pub x: &'a mut [u64],
    pub y: &'a mut [u64],
}

impl<'a> Column<'a> {
    /// Shares out `space`, which holds 2`N` runs of whole vectors.
    pub fn carve<const N: usize>(mut space: &'a mut [u64]) -> [Self; N] {
        let run = space.len() / (2 * N);
        std::array::from_fn(|_| {
            let (pair, rest) = std::mem::take(&mut space).split_at_mut(2 * run);
            let (x, y) = pair.split_at_mut(run);
            space = rest;
            Self { x, y }
        })
    }

    /// Makes a zero column the unit vector with its one in `row`.
    pub fn unit(self, row: usize) -> Self {
        (self.x[0], self.y[0]) = (u64::from(row == 0), u64::from(row == 1));
        self
    }

    pub fn swap(&mut self) {
        std::mem::swap(&mut self.x, &mut self.y);
    }

    /// Multiplies the vectors that hold the bits `lowest..=highest` by a matrix. Nothing may be carried out of them.
    #[inline(always)]
    pub fn apply<L: Lanes>(&mut self, m: L, [[p, q], [r, s]]: [[u64; 2]; 2], lowest: usize, highest: usize) {
        let live = lowest / (64 * L::WORDS)..highest / (64 * L::WORDS) + 1;
        let (xs, ys) = (&mut m.vectors_mut(self.x)[live.clone()], &mut m.vectors_mut(self.y)[live]);
        // Winograd's p·x + q·y = (x + q)(y + p) + x·y + p·q shares x·y between the rows: three products for four.
        let (p, q, r, s) = (m.splat(p), m.splat(q), m.splat(r), m.splat(s));
        let (pq, rs) = (m.clmul::<0>(p, q), m.clmul::<0>(r, s));
        let (mut below_x, mut below_y) = (m.splat(0), m.splat(0));
        for (x, y) in xs.iter_mut().zip(ys) {
            let (even, odd) = (m.clmul::<0>(*x, *y), m.clmul::<0x11>(*x, *y));
            let (xq, yp, xs, yr) = (*x ^ q, *y ^ p, *x ^ s, *y ^ r);
            let (odd_x, odd_y) = (m.clmul::<0x11>(xq, yp) ^ odd ^ pq, m.clmul::<0x11>(xs, yr) ^ odd ^ rs);
            *x = m.clmul::<0>(xq, yp) ^ even ^ pq ^ m.raise(odd_x, below_x, 1);
            *y = m.clmul::<0>(xs, yr) ^ even ^ rs ^ m.raise(odd_y, below_y, 1);
            (below_x, below_y) = (odd_x, odd_y);
        }
    }
}
