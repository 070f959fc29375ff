//! Products and powers modulo h. For x^n ± 1 the transform itself does the reduction, where the base can.

use std::ops::Range;

use num_bigint::BigUint;

use super::{Modulus, Operand, Products, mul};
use crate::base::{Shape, Vector, Wrap};
use crate::error::Result;
use crate::kernel::cutoffs;
use crate::kernel::schoolbook::POWER_DEGREES;
use crate::runtime::control;

/// A power at a very low degree takes this many squarings with no chance to cancel.
const UNBROKEN_EXPONENT_BITS: u64 = 1 << 14;

/// Sums of products of reduced operands modulo h.
pub struct Multiplier<'a> {
    modulus: &'a Modulus,
    products: Products<'a>,
}

impl<'a> Multiplier<'a> {
    /// For sums of up to `sums` products.
    pub fn new(modulus: &'a Modulus, sums: usize) -> Result<Self> {
        let n = modulus.degree();
        match Self::wrapping(modulus, sums)? {
            Some(multiplier) => Ok(multiplier),
            // The spare coefficient is for the factor x in `graeffe`.
            None => Ok(Self { modulus, products: Products::linear(modulus.base(), n, n + 1, sums)? }),
        }
    }

    /// A multiplier whose transform wraps around as h does, if there is one.
    fn wrapping(modulus: &'a Modulus, sums: usize) -> Result<Option<Self>> {
        let n = modulus.degree();
        let wraps = n.is_power_of_two() || modulus.base().arith().wraps_at_any_length();
        let wrap = modulus.wrap();
        if wrap == Wrap::None || !wraps {
            return Ok(None);
        }
        let products = Products::new(modulus.base(), Shape { wrap, len: n, short: n, sums })?;
        Ok(products.is_transformed().then_some(Self { modulus, products }))
    }

    pub fn prepare(&self, a: &Vector) -> Result<Operand> {
        self.products.prepare(a)
    }

    fn whole(&self) -> Range<usize> {
        0..self.products.len().min(2 * self.modulus.degree() - 1)
    }

    pub fn sum(&self, pairs: &[(&Operand, &Operand)]) -> Result<Vector> {
        self.modulus.reduce(self.products.sum(pairs, self.whole())?)
    }

    /// a·b, which may reuse the memory of `a`.
    pub fn consume(&self, a: Operand, b: &Operand) -> Result<Vector> {
        self.modulus.reduce(self.products.consume(a, b, self.whole())?)
    }

    pub fn mul(&self, a: &Operand, b: &Operand) -> Result<Vector> {
        self.sum(&[(a, b)])
    }

    /// even² - x·odd². The multiplier is for sums of two.
    pub fn graeffe(&self, even: &Operand, odd: &Operand) -> Result<Vector> {
        let base = self.modulus.base();
        self.modulus.reduce(match self.products.graeffe(even, odd)? {
            Some(norm) => norm,
            None => {
                let mut norm = self.mul(even, even)?;
                base.add_scaled_at(&mut norm, &self.mul(odd, odd)?, base.minus_one(), 1)?;
                norm
            }
        })
    }
}

impl Modulus {
    /// a·b for reduced operands. Passing one vector twice squares it.
    pub fn mul(&self, a: &Vector, b: &Vector) -> Result<Vector> {
        if let Some(short) = self.short_binary()? {
            return short.mul(a, b);
        }
        let n = self.degree();
        if [a, b].iter().all(|operand| (1..=n).contains(&operand.len())) {
            if let Some(short) = self.short_ternary()? {
                let mut product = self.base().zeros(n)?;
                short.mul(product.words_mut(), a.words(), b.words());
                return Ok(product);
            } else if let Some(tabled) = self.tabled()? {
                let mut product = self.base().zeros(n)?;
                tabled.mul(product.words_mut(), a.words(), b.words());
                return Ok(product);
            }
        }
        // Short operands are better off with a transform of their own size.
        let excess = if n.is_power_of_two() { cutoffs::POWER_WRAP_EXCESS } else { cutoffs::WRAP_EXCESS };
        if a.len() + b.len() > n + n / excess.get()
            && let Some(multiplier) = Multiplier::wrapping(self, 1)?
        {
            let first = multiplier.prepare(a)?;
            return if std::ptr::eq(a, b) {
                multiplier.mul(&first, &first)
            } else {
                multiplier.consume(first, &multiplier.prepare(b)?)
            };
        }
        self.reduce(mul(self.base(), a, b)?)
    }

    /// A reduced `a` to any power, by sliding windows over the exponent.
    pub fn pow(&self, a: &Vector, exponent: &BigUint) -> Result<Vector> {
        if let Some(short) = self.short_binary()? {
            return short.pow(a, exponent);
        }
        let n = self.degree();
        if POWER_DEGREES.contains(&n)
            && (1..=UNBROKEN_EXPONENT_BITS).contains(&exponent.bits())
            && let Some(tabled) = self.tabled()?
        {
            let mut power = a.slice(0..n)?;
            tabled.raise(power.words_mut(), (0..exponent.bits() - 1).rev().map(|bit| exponent.bit(bit)));
            control::tick(100 * exponent.bits() as usize)?;
            return Ok(power.trimmed());
        }
        let odd_powers = self.odd_powers(a, exponent.bits())?;
        let window = u64::from(odd_powers.len().ilog2()) + 1;
        let mut power = self.base().power_of_x(0)?;
        // The bits from `top` up are done.
        let mut top = exponent.bits();
        while top > 0 {
            control::tick(200)?;
            if !exponent.bit(top - 1) {
                power = self.mul(&power, &power)?.trimmed();
                top -= 1;
                continue;
            }
            // The window ends in a one, so its value is odd.
            let low = (top.saturating_sub(window)..top).find(|&bit| exponent.bit(bit)).unwrap_or(top - 1);
            let index = (low + 1..top).rev().fold(0, |index, bit| 2 * index + usize::from(exponent.bit(bit)));
            if top == exponent.bits() {
                power = odd_powers[index].try_clone()?;
            } else {
                for _ in low..top {
                    power = self.mul(&power, &power)?.trimmed();
                }
                power = self.mul(&power, &odd_powers[index])?.trimmed();
            }
            top = low;
        }
        Ok(power)
    }

    /// a, a³, …, a^15, or a alone: the table pays for a long exponent, unless a is short or the table would be huge.
    fn odd_powers(&self, a: &Vector, exponent_bits: u64) -> Result<Vec<Vector>> {
        let mut powers = vec![a.slice(0..a.used())?];
        let long_exponent = exponent_bits > cutoffs::WINDOW_EXPONENT.get() as u64;
        let dense = a.used() > 2.max(self.degree() / cutoffs::WINDOW_DENSITY.get());
        if long_exponent && dense && a.words().len() < cutoffs::WINDOW_WORDS.get() {
            let square = self.mul(a, a)?;
            for i in 1..8 {
                powers.push(self.mul(&powers[i - 1], &square)?);
            }
        }
        Ok(powers)
    }
}
