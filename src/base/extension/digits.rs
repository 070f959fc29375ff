//! F_(p^d) for an odd p of any size, with an element as its d coefficients over F_p.
//!
//! Each digit of a product, of a reduction and of a Frobenius image is one dot product over F_p, reduced once.
//! If f = t^d - r and r has k coefficients, a reduction costs d·k products, so it is linear for the
//! polynomials that the library picks. Where p is a word and d is small, a reduction, and a product of a whole run by one
//! element, are products by a matrix. A long r, and every inversion, is left to the ring of polynomials.

use num_bigint::BigUint;
use num_integer::Integer;

use super::kronecker::{self, Substitution, prime_product};
use super::{PolynomialRing, check_encodings};
use crate::base::{Arith, Base, Layout, Scalar, Shape, Transform, Vector};
use crate::error::Result;
use crate::integer::{from_words, write_words};
use crate::kernel::cutoffs::{DIGITS_KRONECKER, LONG_ELEMENT};
use crate::kernel::schoolbook::{self, Schoolbook, WordMatrix};
use crate::kernel::tabled::{self, Tabled};
use crate::runtime::{control, memory, parallel};

/// Up to this degree the Frobenius map is kept as a matrix. Above it, p has at most 256 bits.
const MAX_MATRIX_DEGREE: usize = 512;

pub struct Digits {
    prime: Base,
    /// p, if it is a word.
    word: Option<Schoolbook>,
    /// f - t^d and the reductions of the powers of t, if p is a word and d is small.
    tabled: Option<(Vector, Tabled)>,
    degree: usize,
    /// The words in a digit.
    unit: usize,
    /// q - 1, in the public encoding.
    largest: Vec<u64>,
    /// r from high degree to low.
    reversed_tail: Vector,
    ring: Box<dyn PolynomialRing>,
    has_long_tail: bool,
    /// Row i holds digit i of t^0, t^p, t^2p and so on.
    frobenius: Option<Vec<u64>>,
}

/// Runs `work` on `len` zero words, which are on the stack if they are few.
#[inline(always)]
fn with_scratch<T>(len: usize, work: impl FnOnce(&mut [u64]) -> T) -> T {
    let mut stack = [0; 64];
    let mut heap = Vec::new();
    if len > stack.len() {
        heap.resize(len, 0);
    }
    work(stack.get_mut(..len).unwrap_or(&mut heap))
}

impl Digits {
    pub fn new(prime: &Base, defining: &Vector, ring: Box<dyn PolynomialRing>) -> Result<Self> {
        let degree = defining.len() - 1;
        let tail = prime.negated(defining.slice(0..degree)?)?.trimmed();
        let word = prime.arith().word_modulus();
        let tabled = match word.filter(|_| degree <= tabled::MAX_DEGREE) {
            Some(p) => Some((defining.slice(0..tail.len())?, Tabled::new(p, &defining.words()[..degree])?)),
            None => None,
        };
        let mut field = Self {
            prime: prime.clone(),
            word: word.map(Schoolbook::new),
            tabled,
            degree,
            unit: prime.layout().width(),
            largest: (prime.modulus().pow(degree as u32) - 1u32).to_u64_digits(),
            reversed_tail: tail.reversed(tail.len())?,
            has_long_tail: tail.len() >= 2 * LONG_ELEMENT.get(),
            ring,
            frobenius: None,
        };
        if (2..=MAX_MATRIX_DEGREE).contains(&degree) {
            field.frobenius = Some(field.frobenius_matrix()?);
        }
        Ok(field)
    }

    fn frobenius_matrix(&self) -> Result<Vec<u64>> {
        let mut image = Scalar::zero(self.width());
        let mut power = self.integer(&[1]);
        image[self.unit..][..self.unit].copy_from_slice(self.prime.one());
        self.frobenius(&mut image);
        let mut matrix = memory::zeros(self.degree * self.width())?;
        for column in (0..self.width()).step_by(self.unit) {
            for (row, digit) in matrix.chunks_exact_mut(self.width()).zip(power.chunks_exact(self.unit)) {
                row[column..][..self.unit].copy_from_slice(digit);
            }
            self.mul(&mut power, &image);
            control::tick(self.width().pow(2))?;
        }
        Ok(matrix)
    }

    /// The words in an element.
    fn width(&self) -> usize {
        self.degree * self.unit
    }

    /// The words in an unreduced product.
    fn wide(&self) -> usize {
        (2 * self.degree - 1) * self.unit
    }

    /// The digit `sum` += Σ a_i·b_i.
    #[inline(always)]
    fn add_dot(&self, sum: &mut [u64], a: &[u64], b: &[u64]) {
        match self.word {
            Some(Schoolbook { modulus: p, .. }) => sum[0] = p.add(sum[0], schoolbook::dot(a, b, p)),
            None => self.prime.arith().add(sum, &self.prime.arith().dot(a, b)),
        }
    }

    fn vector(&self, digits: &[u64]) -> Result<Vector> {
        Ok(Vector::from_words(self.prime.layout(), digits.len() / self.unit, memory::copied(digits)?))
    }

    /// `wide` += a·b, unreduced. `reversed` is room for an element.
    #[inline]
    fn add_product(&self, wide: &mut [u64], a: &[u64], b: &[u64], reversed: &mut [u64]) {
        // The fast products can fail and this cannot, so it falls back on the way that needs no memory.
        let fast = || prime_product(&self.prime, &self.vector(a)?, &self.vector(b)?);
        if self.degree >= LONG_ELEMENT.get()
            && let Ok(product) = fast()
        {
            return self.prime.arith().add(wide, product.words());
        }
        if let Some(word) = &self.word {
            return word.add_product(wide, 0, a, b);
        }
        let unit = self.unit;
        let width = self.width();
        reversed.copy_from_slice(b);
        reversed.reverse();
        reversed.chunks_exact_mut(unit).for_each(<[u64]>::reverse);
        for end in (1..2 * self.degree).map(|k| k * unit) {
            let first = end.saturating_sub(width);
            let last = end.min(width);
            self.add_dot(
                &mut wide[end - unit..end],
                &a[first..last],
                &reversed[first + width - end..][..last - first],
            );
        }
    }

    /// Divides by f in place, leaving the remainder in the low d digits and the quotient above them.
    #[inline]
    fn divide(&self, wide: &mut [u64]) {
        let unit = self.unit;
        let width = self.width();
        let tail = self.reversed_tail.words();
        for end in (1..=wide.len() / unit).rev().map(|k| k * unit) {
            // The digit that ends here gains the r_j times the digits of the quotient d - j places above it.
            let origin = end + width - tail.len();
            let first = origin.max(width);
            let last = (end + width).min(wide.len());
            if first < last {
                let (below, above) = wide.split_at_mut(end);
                self.add_dot(
                    &mut below[end - unit..],
                    &above[first - end..last - end],
                    &tail[first - origin..last - origin],
                );
            }
        }
    }

    /// Moves `wide`, reduced, to `out`.
    #[inline]
    fn take(&self, out: &mut [u64], wide: &mut [u64]) {
        // As in `add_product`, the fast way can fail.
        let fast = || self.ring.reduce(self.vector(wide)?)?.slice(0..self.degree);
        if let Some((_, tabled)) = &self.tabled {
            out.copy_from_slice(&wide[..out.len()]);
            tabled.add_folded(out, &wide[out.len()..], 0);
        } else if self.has_long_tail
            && let Ok(remainder) = fast()
        {
            out.copy_from_slice(remainder.words());
        } else {
            self.divide(wide);
            out.copy_from_slice(&wide[..out.len()]);
        }
        wide.fill(0);
    }

    /// The matrices of the products by the `factors`, one below another, if this many `words` of runs repay them.
    fn matrices(&self, factors: &[&[u64]], words: usize) -> Option<(&Schoolbook, WordMatrix)> {
        let (Some(word), Some((low, _))) = (&self.word, &self.tabled) else { return None };
        if words < self.degree * (2 + self.degree / 4) {
            return None;
        }
        // As in `add_product`, the fast way can fail.
        Some((word, tabled::multiples(factors, low.words(), self.degree, word.modulus).ok()?))
    }

    /// Runs `work` with a zero unreduced sum and room for an element.
    #[inline(always)]
    fn with_room(&self, work: impl FnOnce(&mut [u64], &mut [u64])) {
        with_scratch(self.wide() + self.width(), |scratch| {
            let (wide, element) = scratch.split_at_mut(self.wide());
            work(wide, element);
        });
    }

    /// Writes the digits of the encoded element `value`, which is destroyed.
    fn split(&self, digits: &mut [u64], value: &mut [u64]) {
        let Some(p) = self.word.map(|word| word.modulus.get()) else {
            let mut rest = from_words(value);
            for digit in digits.chunks_exact_mut(self.unit) {
                let (quotient, remainder) = rest.div_rem(self.prime.modulus());
                write_words(&remainder, digit);
                rest = quotient;
            }
            return;
        };
        let per_word = u64::MAX.ilog(p);
        let radix = u128::from(p.pow(per_word));
        for group in digits.chunks_mut(per_word as usize) {
            let mut rest = value.iter_mut().rfold(0, |carry, word| {
                let (quotient, remainder) = (u128::from(carry) << 64 | u128::from(*word)).div_rem(&radix);
                *word = quotient as u64;
                remainder as u64
            });
            group.iter_mut().for_each(|digit| (rest, *digit) = rest.div_rem(&p));
        }
    }

    /// Writes the encoding of an element.
    fn join(&self, value: &mut [u64], digits: &[u64]) {
        let Some(p) = self.word.map(|word| word.modulus.get()) else {
            let horner = |sum, digit| sum * self.prime.modulus() + from_words(digit);
            return write_words(&digits.chunks_exact(self.unit).rfold(BigUint::ZERO, horner), value);
        };
        value.fill(0);
        for &digit in digits.iter().rev() {
            value.iter_mut().fold(digit, |carry, word| {
                let sum = u128::from(*word) * u128::from(p) + u128::from(carry);
                *word = sum as u64;
                (sum >> 64) as u64
            });
        }
    }
}

impl Arith for Digits {
    fn layout(&self) -> Layout {
        Layout::Words(self.width())
    }

    fn decode(&self, words: &[u64]) -> Result<Vector> {
        let size = self.largest.len();
        let width = self.width();
        check_encodings(words, size, |c| c.iter().rev().le(self.largest.iter().rev()))?;
        let mut out = Vector::zeros(self.layout(), words.len() / size)?;
        parallel::for_chunks(out.words_mut(), width, 8 + size, |offset, piece| {
            with_scratch(size, |value| {
                for (digits, from) in
                    piece.chunks_exact_mut(width).zip(words[offset / width * size..].chunks(size))
                {
                    value.copy_from_slice(from);
                    self.split(digits, value);
                }
            });
        })?;
        Ok(out)
    }

    fn encode(&self, a: &Vector, out: &mut [u64]) {
        let pairs = out.chunks_exact_mut(self.largest.len()).zip(a.words().chunks_exact(self.width()));
        pairs.for_each(|(value, digits)| self.join(value, digits));
    }

    fn integer(&self, words: &[u64]) -> Scalar {
        let mut out = Scalar::zero(self.width());
        out[..self.unit].copy_from_slice(&self.prime.arith().integer(words));
        out
    }

    fn add(&self, a: &mut [u64], b: &[u64]) {
        self.prime.arith().add(a, b);
    }

    fn sub(&self, a: &mut [u64], b: &[u64]) {
        self.prime.arith().sub(a, b);
    }

    fn neg(&self, a: &mut [u64]) {
        self.prime.arith().neg(a);
    }

    /// Here `b` may also be one element.
    fn mul(&self, a: &mut [u64], b: &[u64]) {
        self.with_room(|wide, room| {
            for (a, b) in a.chunks_exact_mut(room.len()).zip(b.chunks_exact(room.len()).cycle()) {
                self.add_product(wide, a, b, room);
                self.take(a, wide);
            }
        });
    }

    fn scale(&self, a: &mut [u64], c: &[u64]) {
        match self.tabled.as_ref().map(|_| memory::copied(a)) {
            Some(Ok(original)) => {
                a.fill(0);
                self.add_scaled(a, &original, c);
            }
            _ => self.mul(a, c),
        }
    }

    fn add_scaled(&self, a: &mut [u64], b: &[u64], c: &[u64]) {
        if c[self.unit..].iter().all(|&word| word == 0) {
            return self.prime.arith().add_scaled(a, b, &c[..self.unit]);
        } else if let Some((word, matrix)) = self.matrices(&[c], b.len()) {
            return word.add_matrix_product(a, b, self.degree, &matrix);
        }
        self.with_room(|wide, room| {
            for (a, b) in a.chunks_exact_mut(c.len()).zip(b.chunks_exact(c.len())) {
                wide[..c.len()].copy_from_slice(a);
                self.add_product(wide, b, c, room);
                self.take(a, wide);
            }
        });
    }

    /// One product of matrices for each pair. A row on the left is the three coefficients that meet in a result.
    fn combine(&self, pairs: &mut [[Vector; 2]], [alpha, beta, gamma]: [&[u64]; 3]) -> bool {
        let d = self.degree;
        let lengths = pairs.iter().map(|[a, _]| a.words().len());
        let Some((word, matrix)) = self.matrices(&[alpha, beta, gamma], lengths.clone().sum()) else {
            return false;
        };
        let Ok(mut left) = memory::zeros(3 * lengths.max().unwrap_or(0)) else { return false };
        for [a, b] in pairs {
            let left = &mut left[..3 * a.words().len()];
            left.fill(0);
            for (offset, run) in [(0, a.words()), (d, b.words()), (5 * d, b.words())] {
                for (to, from) in
                    left.get_mut(offset..).unwrap_or_default().chunks_mut(3 * d).zip(run.chunks_exact(d))
                {
                    to.iter_mut().zip(from).for_each(|(to, from)| *to = *from);
                }
            }
            a.words_mut().fill(0);
            word.add_matrix_product(a.words_mut(), left, 3 * d, &matrix);
        }
        true
    }

    fn dot(&self, a: &[u64], b: &[u64]) -> Scalar {
        let mut out = Scalar::zero(self.width());
        self.with_room(|wide, room| {
            let pairs = a.chunks_exact(out.len()).zip(b.chunks_exact(out.len()));
            pairs.for_each(|(a, b)| self.add_product(wide, a, b, room));
            self.take(&mut out, wide);
        });
        out
    }

    fn inv(&self, c: &[u64]) -> Option<Scalar> {
        control::unreported(|| self.try_inv(c)).expect("there is memory for a few elements")
    }

    fn try_inv(&self, c: &[u64]) -> Result<Option<Scalar>> {
        let Some(inverse) = self.ring.invert(&self.vector(c)?)? else { return Ok(None) };
        let mut out = Scalar::zero(self.width());
        out[..inverse.words().len()].copy_from_slice(inverse.words());
        Ok(Some(out))
    }

    fn frobenius(&self, a: &mut [u64]) {
        if self.degree == 1 {
            return;
        }
        let p = self.prime.modulus();
        self.with_room(|_, original| {
            for a in a.chunks_exact_mut(original.len()) {
                original.copy_from_slice(a);
                if let Some(matrix) = &self.frobenius {
                    a.fill(0);
                    let rows = a.chunks_exact_mut(self.unit).zip(matrix.chunks_exact(original.len()));
                    rows.for_each(|(digit, row)| self.add_dot(digit, row, original));
                    continue;
                }
                for bit in (0..p.bits() - 1).rev() {
                    self.mul(a, &Scalar::new(a));
                    if p.bit(bit) {
                        self.mul(a, original);
                    }
                }
            }
        });
    }

    fn product(&self, a: &Vector, b: &Vector) -> Result<Vector> {
        kronecker::product(self, a, b)
    }

    fn transform(&self, shape: Shape) -> Result<Option<Box<dyn Transform + '_>>> {
        kronecker::transform(self, shape)
    }
}

impl Substitution for Digits {
    fn prime(&self) -> &Base {
        &self.prime
    }

    fn degree(&self) -> usize {
        self.degree
    }

    fn cutoff(&self) -> usize {
        DIGITS_KRONECKER.get()
    }

    fn spread(&self, a: &Vector, slots: usize) -> Result<Vector> {
        let width = self.width();
        let stride = slots * self.unit;
        let mut out = self.prime.zeros(memory::size(a.len(), slots)?)?;
        parallel::for_chunks(out.words_mut(), stride, 1, |offset, piece| {
            let elements = a.words()[offset / stride * width..].chunks_exact(width);
            piece.chunks_exact_mut(stride).zip(elements).for_each(|(to, c)| to[..width].copy_from_slice(c));
        })?;
        Ok(out)
    }

    fn gather(&self, source: &Vector, slots: usize) -> Result<Vector> {
        let width = self.width();
        let stride = slots * self.unit;
        let mut out = Vector::zeros(self.layout(), source.len() / slots)?;
        if out.len() == 0 {
            return Ok(out);
        }
        parallel::for_chunks(
            out.words_mut(),
            width,
            4 + 2 * self.reversed_tail.words().len(),
            |offset, piece| {
                if let Some((_, tabled)) = &self.tabled {
                    let products = &source.words()[offset / width * stride..];
                    for (to, from) in piece.chunks_exact_mut(width).zip(products.chunks(stride)) {
                        to.iter_mut().zip(from).for_each(|(to, from)| *to = *from);
                    }
                    return tabled.add_folded(piece, &products[width..], stride);
                }
                self.with_room(|wide, _| {
                    let products = source.words()[offset / width * stride..].chunks_exact(stride);
                    for (to, from) in piece.chunks_exact_mut(width).zip(products) {
                        wide.copy_from_slice(&from[..wide.len()]);
                        self.take(to, wide);
                    }
                });
            },
        )?;
        Ok(out)
    }
}
