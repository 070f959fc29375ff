//! Distinct-degree factoring over F_2 and F_3 at degrees that fit a word, one degree at a time: the factors of degree d
//! are those that f shares with x^(p^d) - x.

use super::ternary::trits::{add, mul, sub};
use crate::simd::{portable::Word, vectorised};

pub const MAX_DEGREE: usize = 63;

/// A polynomial over F_`P`: which coefficients are not zero, and over F_3 which of those are -1.
#[derive(Clone, Copy)]
pub struct Tiny<const P: usize>(pub [u64; 2]);

impl<const P: usize> Tiny<P> {
    /// The degree plus one.
    #[inline(always)]
    pub fn len(self) -> u32 {
        64 - self.0[0].leading_zeros()
    }

    #[inline(always)]
    fn shifted(self, places: u32) -> Self {
        Self([self.0[0] << places, self.0[1] << places])
    }

    /// Coefficient `i`, in every place.
    #[inline(always)]
    fn everywhere(self, i: u32) -> [u64; 2] {
        [((self.0[0] << (63 - i)) as i64 >> 63) as u64, ((self.0[1] << (63 - i)) as i64 >> 63) as u64]
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        Self(if P == 2 { [self.0[0] ^ other.0[0], 0] } else { add(Word, self.0, other.0) })
    }

    /// This less c·`other`.
    #[inline(always)]
    fn less(self, c: [u64; 2], other: Self) -> Self {
        Self(if P == 2 {
            [self.0[0] ^ (c[0] & other.0[0]), 0]
        } else {
            sub(Word, self.0, mul(Word, c, other.0))
        })
    }

    /// This nonzero polynomial, made monic.
    #[inline(always)]
    fn monic(self) -> Self {
        Self([self.0[0], self.0[1] ^ self.everywhere(self.len() - 1)[1]])
    }

    /// The quotient and the remainder by a monic `f`.
    #[inline(always)]
    fn div_rem(mut self, f: Self) -> [Self; 2] {
        let mut quotient = [0; 2];
        while let Some(shift) = self.len().checked_sub(f.len()) {
            let c = self.everywhere(self.len() - 1);
            quotient = [quotient[0] | 1 << shift, quotient[1] | (c[1] & 1) << shift];
            self = self.less(c, f.shifted(shift));
        }
        [Self(quotient), self]
    }

    /// The monic gcd with a shorter `lower`.
    #[inline(always)]
    fn gcd(self, mut lower: Self) -> Self {
        let mut upper = self;
        while lower.len() > 1 {
            let aligned = lower.shifted(upper.len() - lower.len());
            let ratio = Self([0, upper.0[1] ^ aligned.0[1]]).everywhere(upper.len() - 1);
            let next = upper.less([u64::MAX, ratio[1]], aligned);
            let is_lower = next.len() < lower.len();
            let pick = |a: Self, b: Self| {
                Self([0, 1].map(|i| std::hint::select_unpredictable(is_lower, a.0[i], b.0[i])))
            };
            (upper, lower) = (pick(lower, next), pick(next, lower));
        }
        if lower.len() == 0 { upper.monic() } else { Self([1, 0]) }
    }

    /// The p-th power of this reduced polynomial modulo the monic `f`, by Horner's rule in x^p.
    #[inline(always)]
    fn frobenius(self, f: Self) -> Self {
        // With f at the top of the word, the term to be reduced is always the last bit.
        let spare = 64 - f.len();
        let top = f.shifted(spare);
        let mut power = Self([0; 2]);
        for i in (0..self.len()).rev() {
            for _ in 0..P {
                let raised = power.shifted(1);
                power = raised.less(raised.everywhere(63), top);
            }
            power = power.plus(Self([self.0[0] >> i & 1, self.0[1] >> i & 1]).shifted(spare));
        }
        Self([power.0[0] >> spare, power.0[1] >> spare])
    }

    /// Calls `found` with each degree of the factors of this monic squarefree polynomial, in rising order, and with the
    /// product of those factors.
    pub fn distinct_degree(self, found: &mut dyn FnMut(usize, Self)) {
        vectorised!({
            let x = Self([2, 0]);
            let mut f = self;
            let mut power = x;
            let mut degree = 1;
            while 2 * degree < f.len() as usize {
                power = power.frobenius(f);
                let class = f.gcd(power.less([u64::MAX, 0], x));
                if class.len() > 1 {
                    found(degree, class);
                    f = f.div_rem(class)[0];
                    power = power.div_rem(f)[1];
                }
                degree += 1;
            }
            if f.len() > 1 {
                found(f.len() as usize - 1, f);
            }
        })
    }
}
