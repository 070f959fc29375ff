//! Products in which an operand is transformed once and used many times. Where the base has no transform for the
//! size, the same calls fall back on its direct product.

use std::ops::Range;

use crate::base::{Arith, Base, Binary, Shape, Spectrum, Transform, Vector, Wrap};
use crate::error::Result;
use crate::kernel::cutoffs;

/// An operand ready for the [`Products`] that prepared it, or another of the same base and shape.
pub enum Operand {
    Plain(Vector),
    Transformed(Spectrum),
}

impl Operand {
    fn plain(&self) -> &Vector {
        match self {
            Self::Plain(vector) => vector,
            Self::Transformed(_) => unreachable!("the operand is from other products"),
        }
    }

    fn spectrum(&self) -> &Spectrum {
        match self {
            Self::Transformed(spectrum) => spectrum,
            Self::Plain(_) => unreachable!("the operand is from other products"),
        }
    }
}

/// Sums of products of one [`Shape`].
pub struct Products<'a> {
    base: &'a Base,
    shape: Shape,
    transform: Option<Box<dyn Transform + 'a>>,
}

impl<'a> Products<'a> {
    /// The most products in one sum.
    pub const MAX_SUMS: usize = 8;

    pub fn new(base: &'a Base, shape: Shape) -> Result<Self> {
        Ok(Self { base, shape, transform: base.arith().transform(shape)? })
    }

    /// For whole products of operands with up to `a` and `b` coefficients.
    pub fn linear(base: &'a Base, a: usize, b: usize, sums: usize) -> Result<Self> {
        Self::new(
            base,
            Shape { wrap: Wrap::None, len: a.max(1) + b.max(1) - 1, short: a.min(b).max(1), sums },
        )
    }

    /// For products modulo x^N - 1, where N is the least power of two from `len` on.
    pub fn cyclic(base: &'a Base, len: usize, short: usize, sums: usize) -> Result<Self> {
        Self::new(base, Shape { wrap: Wrap::Cyclic, len: len.next_power_of_two(), short, sums })
    }

    /// The length of a result.
    pub fn len(&self) -> usize {
        self.shape.len
    }

    pub fn is_transformed(&self) -> bool {
        self.transform.is_some()
    }

    pub fn prepare(&self, a: &Vector) -> Result<Operand> {
        debug_assert!(a.len() <= self.shape.len);
        Ok(match &self.transform {
            Some(transform) => Operand::Transformed(transform.forward(a)?),
            None => Operand::Plain(a.slice(0..a.used())?),
        })
    }

    /// The coefficients in `range` of the sum of the products of at least one pair.
    pub fn sum(&self, pairs: &[(&Operand, &Operand)], range: Range<usize>) -> Result<Vector> {
        debug_assert!(pairs.len() <= self.shape.sums && range.end <= self.shape.len);
        if let Some(transform) = &self.transform {
            let mut spectra = [(pairs[0].0.spectrum(), pairs[0].1.spectrum()); Self::MAX_SUMS];
            spectra.iter_mut().zip(pairs).for_each(|(to, (a, b))| *to = (a.spectrum(), b.spectrum()));
            return transform.inverse(&spectra[..pairs.len()], range);
        }
        let base = self.base;
        let len = self.shape.len;
        let mut sum = mul(base, pairs[0].0.plain(), pairs[0].1.plain())?;
        for (a, b) in &pairs[1..] {
            base.add_assign(&mut sum, &mul(base, a.plain(), b.plain())?)?;
        }
        if sum.len() > len + range.start {
            let sign = if self.shape.wrap == Wrap::Negacyclic { base.minus_one() } else { base.one() };
            let wrapped = sum.shifted_down(len)?;
            base.add_scaled_at(&mut sum, &wrapped, sign, 0)?;
        }
        if range.start > 0 {
            return sum.slice(range);
        }
        sum.resize(range.end)?;
        Ok(sum)
    }

    /// The same for one product, which may reuse the memory of `a`.
    pub fn consume(&self, a: Operand, b: &Operand, range: Range<usize>) -> Result<Vector> {
        match (&self.transform, a) {
            (Some(transform), Operand::Transformed(a)) => transform.inverse_consuming(a, b.spectrum(), range),
            (_, a) => self.sum(&[(&a, b)], range),
        }
    }

    /// Prepares `a`, which may be longer than the cycle of these cyclic products.
    pub fn prepare_wrapped(&self, a: &Vector) -> Result<Operand> {
        let mut low = a.slice(0..a.len().min(self.len()))?;
        for start in (self.len()..a.len()).step_by(self.len()) {
            self.base.add_assign(&mut low, &a.slice(start..a.len().min(start + self.len()))?)?;
        }
        self.prepare(&low)
    }

    /// even² - x·odd² in one inverse transform, where the base can do that.
    pub fn graeffe(&self, even: &Operand, odd: &Operand) -> Result<Option<Vector>> {
        self.transform
            .as_ref()
            .map_or(Ok(None), |transform| transform.graeffe(even.spectrum(), odd.spectrum()))
    }
}

/// a·b. Passing one vector twice squares it, which is cheaper.
#[inline]
pub fn mul(base: &Base, a: &Vector, b: &Vector) -> Result<Vector> {
    // Choosing a method would take as long as a product of a few words.
    if base.is_binary() && [a, b].iter().all(|factor| (1..=256).contains(&factor.len())) {
        return Binary.product(a, b);
    }
    by_best_method(base, a, b)
}

fn by_best_method(base: &Base, a: &Vector, b: &Vector) -> Result<Vector> {
    let (long, short) = if a.len() >= b.len() { (a, b) } else { (b, a) };
    if short.len() == 0 {
        return Ok(base.empty());
    }
    let total = long.len() + short.len() - 1;
    if base.is_ternary() && short.len() >= cutoffs::TERNARY_TRANSFORM.get() {
        // This transform cannot be truncated.
        let cycle = total.next_power_of_two() / 2;
        if long.len() <= cycle && total > cycle && 4 * (total - cycle) < cycle {
            return unwrapped(base, a, b, cycle);
        }
    }
    // A long operand is cut into pieces, so that the transforms are only as long as the short one needs.
    let piece = (cutoffs::PIECE_RATIO.get().max(2) * short.len()).max(cutoffs::LEAST_PIECE.get());
    let len = total.min(piece.next_power_of_two());
    let Some(transform) =
        base.arith().transform(Shape { wrap: Wrap::None, len, short: short.len(), sums: 1 })?
    else {
        return base.arith().product(a, b);
    };
    by_transform(base, &*transform, len, [long, short])
}

/// a·b from its residue modulo x^`cycle` - 1, and from a short product for the few coefficients that wrap around.
fn unwrapped(base: &Base, a: &Vector, b: &Vector, cycle: usize) -> Result<Vector> {
    let excess = a.len() + b.len() - 1 - cycle;
    let products = Products::cyclic(base, cycle, a.len().min(b.len()), 1)?;
    let mut product = products.consume(products.prepare(a)?, &products.prepare(b)?, 0..cycle)?;
    let [a, b] = [a, b].map(|factor| factor.slice(factor.len().saturating_sub(excess)..factor.len()));
    let tops = mul(base, &a?, &b?)?;
    let top = tops.slice(tops.len() - excess..tops.len())?;
    base.sub_assign(&mut product, &top)?;
    base.add_scaled_at(&mut product, &top, base.one(), cycle)?;
    Ok(product)
}

/// The product through a `transform` for results of `len` coefficients.
fn by_transform(
    base: &Base,
    transform: &dyn Transform,
    len: usize,
    [long, short]: [&Vector; 2],
) -> Result<Vector> {
    let total = long.len() + short.len() - 1;
    let factor = transform.forward(short)?;
    if std::ptr::eq(long, short) {
        return transform.inverse(&[(&factor, &factor)], 0..total);
    } else if len == total {
        return transform.inverse_consuming(transform.forward(long)?, &factor, 0..total);
    }
    let mut product = base.zeros(total)?;
    let step = len + 1 - short.len();
    for start in (0..long.len()).step_by(step) {
        let piece = transform.forward(&long.slice(start..long.len().min(start + step))?)?;
        let part = transform.inverse_consuming(piece, &factor, 0..len.min(total - start))?;
        base.add_scaled_at(&mut product, &part, base.one(), start)?;
    }
    Ok(product)
}
