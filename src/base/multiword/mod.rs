//! Z_m for m > 2^64, with some words for each coefficient.

use std::sync::Arc;

use num_bigint::BigUint;

use super::{Arith, Euclid, Layout, LongDivision, Scalar, Shape, Transform, Vector};
use crate::error::Result;
use crate::integer::{from_words, inverse_modulo, write_words};
use crate::kernel::limb_lanes::LaneModulus;
use crate::kernel::limbs::{self, Divisor};
use crate::kernel::modulus::inverse_mod_word;
use crate::kernel::ntt::{Primes, ResidueSystem};
use crate::runtime::memory::{self, Lazy};
use crate::runtime::{control, parallel};

/// The coefficients of a product that are held in limbs at a time.
const LANE_PIECE: usize = 512;

pub struct Multiword {
    value: BigUint,
    /// The words of m modulo 2^(64·width): all zero if m is that power.
    words: Box<[u64]>,
    /// `None` if m is that power.
    divisor: Option<Divisor>,
    primes: Arc<Primes>,
    residues: Lazy<ResidueSystem>,
    lanes: Lazy<LaneModulus>,
    /// -1/R², where R is the radix of the lanes.
    lane_unit: Lazy<Scalar>,
}

/// Runs the body with `$width` a constant if it is small, so that the limb loops unroll, and with `$wide` a
/// scratch of 2·`$width` + 2 words.
macro_rules! with_width {
    ($ring:expr, |$width:ident, $wide:pat_param| $body:expr) => {
        with_width!(@ $ring, $width, $wide, $body, 2 3 4)
    };
    (@ $ring:expr, $width:ident, $wide:pat_param, $body:expr, $($constant:literal)*) => {
        match $ring.words.len() {
            $($constant => {
                let $width = $constant;
                let $wide = &mut [0u64; 2 * $constant + 2][..];
                $body
            })*
            $width => {
                let $wide = &mut vec![0u64; 2 * $width + 2][..];
                $body
            }
        }
    };
}

mod quadratic;
mod transforms;

impl Multiword {
    pub fn new(m: &BigUint, primes: Arc<Primes>) -> Self {
        let width = (m - 1u32).bits().div_ceil(64) as usize;
        let digits = m.to_u64_digits();
        let divisor = (digits.len() == width).then(|| Divisor::new(&digits));
        Self {
            value: m.clone(),
            words: digits[..width].into(),
            divisor,
            primes,
            residues: Lazy::new(),
            lanes: Lazy::new(),
            lane_unit: Lazy::new(),
        }
    }

    /// The words of a coefficient.
    fn width(&self) -> usize {
        self.words.len()
    }

    /// The quadratic kernels in vectors, if they apply.
    fn lanes(&self) -> Option<&LaneModulus> {
        LaneModulus::applies(&self.value).then(|| self.lanes.get_or(|| LaneModulus::new(&self.value)))
    }

    /// -1/R² for the radix R of the [lanes](Multiword::lanes), which apply.
    fn minus_inverse_squared_radix(&self) -> &Scalar {
        self.lane_unit.get_or(|| {
            let bits = self.lanes().map_or(0, LaneModulus::radix_bits);
            let half = (&self.value >> 1u32) + 1u32;
            self.integer(&(&self.value - half.modpow(&(2 * bits).into(), &self.value)).to_u64_digits())
        })
    }

    /// [`LaneModulus::divide`] on any CPU, with one reduction for each coefficient.
    fn divide_in_words(
        &self,
        run: &mut [u64],
        count: usize,
        f: &[u64],
        inverse: Option<&[u64]>,
    ) -> Result<()> {
        let mut sum = Scalar::zero(self.width());
        with_width!(self, |width, wide| for k in 0..run.len() / width {
            let (known, rest) = run.split_at_mut(k * width);
            let earlier = (k + 1).saturating_sub(f.len() / width)..k.min(count);
            control::tick((2 + earlier.len()) * self.cost())?;
            for i in earlier {
                limbs::add_product(wide, &known[i * width..][..width], &f[(k - i) * width..][..width]);
            }
            self.reduce(&mut sum[..width], wide);
            let c = &mut rest[..width];
            let borrow = limbs::sub(c, &sum[..width]);
            limbs::add_if(c, &self.words[..width], borrow);
            if let Some(inverse) = inverse.filter(|_| k < count) {
                limbs::add_product(wide, c, &inverse[..width]);
                self.reduce(c, wide);
            }
        });
        Ok(())
    }

    /// Sets `out` to `wide` modulo m. The top word of `wide` is zero, and all of it is on return.
    #[inline(always)]
    fn reduce(&self, out: &mut [u64], wide: &mut [u64]) {
        match &self.divisor {
            Some(divisor) => divisor.reduce(out, wide),
            None => out.copy_from_slice(&wide[..out.len()]),
        }
        wide.fill(0);
    }

    #[inline(always)]
    fn negate(&self, a: &mut [u64]) {
        let nonzero = a.iter().any(|&word| word != 0);
        limbs::negate(a);
        limbs::add_if(a, &self.words[..a.len()], nonzero);
    }

    /// a += c·b, or a *= c if `b` is absent.
    fn multiply_by(&self, a: &mut [u64], b: Option<&[u64]>, c: &[u64]) {
        // For an odd m, one division brings c into Montgomery's form, and the products need none.
        let montgomery = self.words[0] % 2 == 1 && a.len() > 2 * c.len();
        let inverse = inverse_mod_word(self.words[0]).wrapping_neg();
        let mut factor = Scalar::new(c);
        let mut product = Scalar::new(c);
        with_width!(self, |width, wide| {
            let m = &self.words[..width];
            let factor = &mut factor[..width];
            let product = &mut product[..width];
            if montgomery {
                wide[width..2 * width].copy_from_slice(factor);
                self.reduce(factor, wide);
            }
            for (i, a) in a.chunks_exact_mut(width).enumerate() {
                let operand = b.map_or(&*a, |b| &b[i * width..][..width]);
                if montgomery {
                    limbs::montgomery(product, operand, factor, m, inverse, wide);
                } else {
                    limbs::add_product(wide, operand, factor);
                    self.reduce(product, wide);
                }
                if b.is_some() {
                    let carry = limbs::add(a, product);
                    limbs::reduce_once(a, carry, m);
                } else {
                    a.copy_from_slice(product);
                }
            }
        })
    }

    /// The work of one modular product.
    fn cost(&self) -> usize {
        2 * self.words.len().pow(2)
    }
}

impl Arith for Multiword {
    fn layout(&self) -> Layout {
        Layout::Words(self.words.len())
    }

    fn decode(&self, input: &[u64]) -> Result<Vector> {
        let width = self.words.len();
        let mut out = Vector::from_words(self.layout(), input.len() / width, memory::copied(input)?);
        parallel::for_chunks(out.words_mut(), width, 4, |_, piece| {
            let mut wide = vec![0; width + 1];
            for c in piece.chunks_exact_mut(width) {
                wide[..width].copy_from_slice(c);
                self.reduce(c, &mut wide);
            }
        })?;
        Ok(out)
    }

    fn encode(&self, a: &Vector, out: &mut [u64]) {
        out.copy_from_slice(a.words());
    }

    fn integer(&self, words: &[u64]) -> Scalar {
        let mut out = Scalar::zero(self.words.len());
        if words.len() < out.len() {
            out[..words.len()].copy_from_slice(words);
        } else {
            self.reduce(&mut out, &mut [words, &[0]].concat());
        }
        out
    }

    fn add(&self, a: &mut [u64], b: &[u64]) {
        with_width!(self, |width, _| for (a, b) in a.chunks_exact_mut(width).zip(b.chunks_exact(width)) {
            let carry = limbs::add(a, b);
            limbs::reduce_once(a, carry, &self.words[..width]);
        })
    }

    fn sub(&self, a: &mut [u64], b: &[u64]) {
        with_width!(self, |width, _| for (a, b) in a.chunks_exact_mut(width).zip(b.chunks_exact(width)) {
            let borrow = limbs::sub(a, b);
            limbs::add_if(a, &self.words[..width], borrow);
        })
    }

    fn neg(&self, a: &mut [u64]) {
        with_width!(self, |width, _| a.chunks_exact_mut(width).for_each(|a| self.negate(a)))
    }

    fn mul(&self, a: &mut [u64], b: &[u64]) {
        with_width!(self, |width, wide| for (a, b) in a.chunks_exact_mut(width).zip(b.chunks_exact(width)) {
            limbs::add_product(wide, a, b);
            self.reduce(a, wide);
        })
    }

    fn scale(&self, a: &mut [u64], c: &[u64]) {
        self.multiply_by(a, None, c);
    }

    fn add_scaled(&self, a: &mut [u64], b: &[u64], c: &[u64]) {
        self.multiply_by(a, Some(b), c);
    }

    /// The three products share one reduction.
    fn combine(&self, pairs: &mut [[Vector; 2]], factors: [&[u64]; 3]) -> bool {
        with_width!(self, |width, wide| for [a, b] in pairs {
            let [alpha, beta, gamma] = factors.map(|factor| &factor[..width]);
            let mut coefficients = b.words().chunks_exact(width);
            let mut below = None;
            for a in a.words_mut().chunks_exact_mut(width) {
                limbs::add_product(wide, a, alpha);
                if let Some(below) = below {
                    limbs::add_product(wide, below, gamma);
                }
                below = coefficients.next();
                if let Some(level) = below {
                    limbs::add_product(wide, level, beta);
                }
                self.reduce(a, wide);
            }
        });
        true
    }

    fn dot(&self, a: &[u64], b: &[u64]) -> Scalar {
        let mut out = Scalar::zero(self.words.len());
        with_width!(self, |width, wide| {
            a.chunks_exact(width)
                .zip(b.chunks_exact(width))
                .for_each(|(a, b)| limbs::add_product(wide, a, b));
            self.reduce(&mut out[..width], wide);
        });
        out
    }

    fn inv(&self, c: &[u64]) -> Option<Scalar> {
        let mut out = Scalar::zero(c.len());
        write_words(&inverse_modulo(&from_words(c), &self.value)?, &mut out);
        Some(out)
    }

    fn product(&self, a: &Vector, b: &Vector) -> Result<Vector> {
        let mut out = Vector::zeros(self.layout(), a.len() + b.len() - 1)?;
        let unit = self.words.len();
        let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
        // The lanes take two passes to set up, which a few products do not repay.
        if let Some(lanes) =
            self.lanes().filter(|lanes| a.len() * b.len() > 4 && short.len() <= lanes.most_terms())
        {
            let work = out.len() * short.len() * lanes.cost() / 8;
            let pieces = out.words_mut().chunks_mut(LANE_PIECE * unit).enumerate();
            parallel::for_each(work, pieces, |(i, piece)| {
                lanes.product(piece, i * LANE_PIECE, long.words(), short.words())
            })?;
            return Ok(out);
        }
        parallel::for_chunks(out.words_mut(), unit, unit * (1 + a.len().min(b.len())), |offset, piece| {
            with_width!(self, |width, wide| for (out, k) in
                piece.chunks_exact_mut(width).zip(offset / width..)
            {
                for i in k.saturating_sub(b.len() - 1)..a.len().min(k + 1) {
                    limbs::add_product(
                        wide,
                        &a.words()[i * width..][..width],
                        &b.words()[(k - i) * width..][..width],
                    );
                }
                self.reduce(out, wide);
            })
        })?;
        Ok(out)
    }

    fn wraps_at_any_length(&self) -> bool {
        true
    }

    fn euclid(&self) -> Option<&dyn Euclid> {
        LaneModulus::applies(&self.value).then_some(self)
    }

    fn long_division(&self) -> Option<&dyn LongDivision> {
        Some(self)
    }

    fn transform(&self, shape: Shape) -> Result<Option<Box<dyn Transform + '_>>> {
        self.best_transform(shape)
    }
}
