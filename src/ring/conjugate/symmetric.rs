//! Elements that x → 1/x fixes, modulo x^n - 1 with n odd, over a base with a word to a coefficient. Nearly every value
//! of a schedule is one, and it is kept as its first (n + 1)/2 coefficients.

use super::cycle::Cycle;
use crate::base::Vector;
use crate::error::Result;
use crate::poly::mul;
use crate::runtime::{memory, parallel};

impl Cycle {
    /// All the coefficients of a symmetric element.
    pub(super) fn mirrored(&self, half: &Vector) -> Result<Vector> {
        let mut whole = self.base().zeros(self.order)?;
        whole.place(half, 0);
        whole.words_mut()[half.len()..]
            .iter_mut()
            .rev()
            .zip(&half.words()[1..])
            .for_each(|(to, from)| *to = *from);
        Ok(whole)
    }

    /// The first half of a·b, for symmetric a and b modulo x^n - 1, with n odd, if the base has a transform for that.
    ///
    /// As Laurent polynomials their product c has n coefficients of degree 0 and above. Where those are not far more
    /// than a power of two N, the transform gives c_j - c_(2N-j), and a short product gives the c_j from N on.
    pub(super) fn transformed_symmetric_product(&self, a: &Vector, b: &Vector) -> Result<Option<Vector>> {
        let base = self.base();
        let n = self.order;
        let half = n.div_ceil(2);
        let [Some(a), Some(b)] = [a, b].map(|factor| factor.words().get(..half)) else { return Ok(None) };
        let below = n.next_power_of_two() / 2;
        let size = if 2 * (n - below) <= below { below } else { 2 * below };
        let Some(mut c) = base.arith().symmetric_product([a, b], size.max(16))? else { return Ok(None) };
        let mut top = base.empty();
        if let Some(excess @ 1..) = n.checked_sub(c.len()) {
            let tail = |half: &[u64]| {
                Result::<_>::Ok(Vector::from_words(
                    c.layout(),
                    excess,
                    memory::copied(&half[half.len() - excess..])?,
                ))
            };
            top = mul(base, &tail(a)?, &tail(b)?)?.slice(excess - 1..2 * excess - 1)?.reversed(excess)?;
            base.add_scaled_at(&mut c, &top.slice(0..excess - 1)?, base.one(), size + 1 - excess)?;
        }
        // Coefficient k is c_k + c_(n-k).
        let mut sum = base.zeros(half)?;
        let (first, rest) = sum.words_mut()[1..].split_at_mut(top.len());
        first.copy_from_slice(top.words());
        rest.iter_mut().zip(c.words()[..n - top.len()].iter().rev()).for_each(|(to, from)| *to = *from);
        base.arith().add(sum.words_mut(), &c.words()[..half]);
        Ok(Some(sum))
    }

    /// The same over any base, from all of b. If x·A is the terms of a from x up to
    /// the middle, the product is a_0·b + x·A·b + σ_-1(x·A·b), and A·b is three quarters as long as a·b.
    pub(super) fn symmetric_product(&self, a: &Vector, b: &Vector) -> Result<Vector> {
        let base = self.base();
        let n = self.order;
        let half = n.div_ceil(2);
        let mut product = mul(base, &a.slice(1..half)?, b)?;
        product.resize(n + half - 2)?;
        // Coefficient k is the sum of those of x·A·b at n - k, at k and at n + k. That at 0 is zero.
        let terms = product.words();
        let mut sum = base.zeros(half)?;
        sum.words_mut().iter_mut().zip(terms[..n].iter().rev()).for_each(|(to, from)| *to = *from);
        base.arith().add(&mut sum.words_mut()[1..], &terms[..half - 1]);
        base.arith().add(&mut sum.words_mut()[..half - 1], &terms[n - 1..]);
        base.arith().add_scaled(sum.words_mut(), &b.words()[..half], &a.get(0));
        Ok(sum)
    }
}

/// The first half of the element whose coefficient i is that of this one at i·`step`.
pub fn gathered_half(half: &Vector, step: usize) -> Result<Vector> {
    /// The places that advance side by side.
    const ABREAST: usize = 4;
    let order = 2 * half.len() - 1;
    let place = |i: usize| (i as u64 * step as u64 % order as u64) as usize;
    let stride = place(ABREAST);
    let mut out = Vector::zeros(half.layout(), half.len())?;
    parallel::for_chunks(out.words_mut(), ABREAST, 2, |offset, piece| {
        let mut places: [usize; ABREAST] = std::array::from_fn(|i| place(offset + i));
        for group in piece.chunks_mut(ABREAST) {
            for (to, i) in group.iter_mut().zip(&mut places) {
                *to = half.words()[(*i).min(order - *i)];
                *i = (*i + stride).min((*i + stride).wrapping_sub(order));
            }
        }
    })?;
    Ok(out)
}
