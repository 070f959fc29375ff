//! The public polynomial: making one, reading it, and arithmetic without a modulus.

use std::sync::Arc;

use super::division::untrimmed_div_rem;
use super::half_gcd::other_cofactor;
use super::{gcd_with_cofactor, mul, series_inverse};
use crate::base::{Base, Vector};
use crate::error::{Error, ErrorKind, Result};
use crate::limits;
use crate::options::Options;
use crate::runtime::memory;

/// A polynomial over a [`Base`], from low degree to high. It also serves as a vector, padded with zeros.
/// It is immutable, and clones of a long one share their coefficients.
#[derive(Clone, Debug)]
pub struct Poly {
    base: Base,
    coefficients: Held,
}

/// Up to this many words are copied by a clone. Sharing them would cost every result one more allocation.
const COPIED_WORDS: usize = 64;

#[derive(Debug)]
enum Held {
    Alone(Vector),
    Shared(Arc<Vector>),
}

impl Clone for Held {
    fn clone(&self) -> Self {
        match self {
            Self::Alone(short) => {
                Self::Alone(Vector::from_words(short.layout(), short.len(), short.words().to_vec()))
            }
            Self::Shared(long) => Self::Shared(long.clone()),
        }
    }
}

impl PartialEq for Poly {
    fn eq(&self, other: &Self) -> bool {
        self.base == other.base && self.vector() == other.vector()
    }
}

impl Eq for Poly {}

impl Poly {
    #[inline(always)]
    pub(crate) fn new(base: &Base, coefficients: Vector) -> Self {
        let vector = coefficients.trimmed();
        let is_short = vector.words().len() <= COPIED_WORDS;
        let coefficients = if is_short { Held::Alone(vector) } else { Held::Shared(Arc::new(vector)) };
        Self { base: base.clone(), coefficients }
    }

    /// The coefficients, trimmed.
    #[inline]
    pub(crate) fn vector(&self) -> &Vector {
        match &self.coefficients {
            Held::Alone(short) => short,
            Held::Shared(long) => long,
        }
    }

    /// The zero polynomial.
    pub fn zero(base: &Base) -> Self {
        Self::new(base, base.empty())
    }

    /// Reads coefficients of [`Base::words`] words each. Over Z_m they are reduced; over F_q a value from q on is
    /// refused.
    pub fn from_words(base: &Base, words: &[u64]) -> Result<Self> {
        let len = words.len();
        let width = base.words();
        if !len.is_multiple_of(width) {
            return Err(Error::invalid(format!(
                "words has length {len}, but each coefficient takes {width}"
            )));
        }
        limits::check_len("the number of coefficients", len / width)?;
        Ok(Self::new(base, base.arith().decode(words)?))
    }

    /// Reads signed coefficients. A negative value -v is the negative of the element v.
    pub fn from_i64(base: &Base, values: &[i64]) -> Result<Self> {
        limits::check_len("the number of coefficients", values.len())?;
        let part = |sign: i64| {
            let mut words = memory::zeros(memory::size(values.len(), base.words())?)?;
            let pairs = words.iter_mut().step_by(base.words()).zip(values);
            pairs.for_each(|(word, value)| {
                *word = if value.signum() == sign { value.unsigned_abs() } else { 0 }
            });
            base.arith().decode(&words)
        };
        let mut coefficients = part(1)?;
        if values.iter().any(|&value| value < 0) {
            base.sub_assign(&mut coefficients, &part(-1)?)?;
        }
        Ok(Self::new(base, coefficients))
    }

    /// Reads a polynomial over Z_2 from packed bytes: bit j of byte i is the coefficient of x^(8i + j).
    pub fn from_bytes(base: &Base, bytes: &[u8]) -> Result<Self> {
        require_binary(base, "packed bytes")?;
        limits::check_packed_len(bytes.len())?;
        let mut coefficients = base.zeros(8 * bytes.len())?;
        for (word, bytes) in coefficients.words_mut().iter_mut().zip(bytes.chunks(8)) {
            *word = bytes.iter().rfold(0, |word, &byte| word << 8 | u64::from(byte));
        }
        limits::check_len("the number of coefficients", coefficients.used())?;
        Ok(Self::new(base, coefficients))
    }

    /// The sum of x^e over the `exponents`, which may come in any order. A repeated exponent adds up.
    ///
    /// ```
    /// use ringinv::{Base, Poly};
    ///
    /// let gcm = Poly::from_exponents(&Base::zm(2)?, &[128, 7, 2, 1, 0])?;
    /// assert_eq!(gcm.to_string(), "x^128 + x^7 + x^2 + x + 1");
    /// # Ok::<(), ringinv::Error>(())
    /// ```
    pub fn from_exponents(base: &Base, exponents: &[u64]) -> Result<Self> {
        let degree = exponents.iter().copied().max().unwrap_or(0);
        limits::check("the largest of the exponents", degree, limits::MAX_DEGREE)?;
        let mut coefficients = base.zeros(degree as usize + 1)?;
        for &exponent in exponents {
            let sum = base.add(&coefficients.get(exponent as usize), base.one());
            coefficients.set(exponent as usize, &sum);
        }
        Ok(Self::new(base, coefficients))
    }

    /// The coefficient ring.
    pub fn base(&self) -> &Base {
        &self.base
    }

    /// The degree plus one; 0 for the zero polynomial.
    #[expect(clippy::len_without_is_empty, reason = "it is called is_zero")]
    pub fn len(&self) -> usize {
        self.vector().len()
    }

    /// Whether this is the zero polynomial.
    pub fn is_zero(&self) -> bool {
        self.len() == 0
    }

    /// Exactly `len` coefficients of [`Base::words`] words each. It pads with zeros, and never cuts.
    pub fn to_words(&self, len: usize) -> Result<Vec<u64>> {
        limits::check_len("len", len)?;
        let mut words = memory::zeros(memory::size(len, self.base.words())?)?;
        self.write_words(&mut words)?;
        Ok(words)
    }

    /// As [`to_words`](Self::to_words), into the caller's buffer.
    pub fn write_words(&self, words: &mut [u64]) -> Result<()> {
        require_room(words.len() / self.base.words(), self.len(), "coefficients")?;
        let (used, rest) = words.split_at_mut(self.len() * self.base.words());
        self.base.arith().encode(self.vector(), used);
        rest.fill(0);
        Ok(())
    }

    /// Exactly `len` packed bytes of a polynomial over Z_2. It pads with zeros, and never cuts.
    pub fn to_bytes(&self, len: usize) -> Result<Vec<u8>> {
        limits::check_packed_len(len)?;
        let mut bytes = memory::filled(len, 0)?;
        self.write_bytes(&mut bytes)?;
        Ok(bytes)
    }

    /// As [`to_bytes`](Self::to_bytes), into the caller's buffer.
    pub fn write_bytes(&self, bytes: &mut [u8]) -> Result<()> {
        require_binary(&self.base, "packed bytes")?;
        require_room(bytes.len(), self.len().div_ceil(8), "bytes")?;
        bytes.fill(0);
        for (bytes, word) in bytes.chunks_mut(8).zip(self.vector().words()) {
            bytes.copy_from_slice(&word.to_le_bytes()[..bytes.len()]);
        }
        Ok(())
    }

    fn combined(&self, g: &Self, add: fn(&Base, &mut Vector, &Vector) -> Result<()>) -> Result<Self> {
        self.base.require_same("g", &g.base)?;
        let mut sum = self.vector().slice(0..self.len().max(g.len()))?;
        add(&self.base, &mut sum, g.vector())?;
        Ok(Self::new(&self.base, sum))
    }

    /// The sum with `g`.
    pub fn add(&self, g: &Self) -> Result<Self> {
        self.combined(g, Base::add_assign)
    }

    /// The difference with `g`.
    pub fn sub(&self, g: &Self) -> Result<Self> {
        self.combined(g, Base::sub_assign)
    }

    /// The negative.
    pub fn neg(&self) -> Result<Self> {
        Ok(Self::new(&self.base, self.base.negated(self.vector().try_clone()?)?))
    }

    /// The product with `g`.
    #[inline(always)]
    pub fn mul(&self, g: &Self) -> Result<Self> {
        self.base.require_same("g", &g.base)?;
        limits::check_len("the length of the product", (self.len() + g.len()).saturating_sub(1))?;
        Ok(Self::new(&self.base, mul(&self.base, self.vector(), g.vector())?))
    }

    /// The quotient and remainder by `g`, whose leading coefficient must be a unit.
    #[inline(always)]
    pub fn div_rem(&self, g: &Self, options: &Options) -> Result<(Self, Self)> {
        self.base.require_same("g", &g.base)?;
        if g.is_zero() {
            return Err(Error::invalid("g is zero, and cannot be divided by"));
        }
        let out = options.run(
            c"dividing",
            #[inline(always)]
            || untrimmed_div_rem(&self.base, self.vector(), g.vector()),
        )?;
        let Some([quotient, remainder]) = out else {
            return Err(Error::not_invertible("the leading coefficient of g is not a unit"));
        };
        Ok((Self::new(&self.base, quotient), Self::new(&self.base, remainder)))
    }

    /// Over a field, (d, s, t) with d = s·f + t·g the monic gcd of this f and `g`, and s and t of least degree.
    /// All three are zero if f and g are.
    pub fn xgcd(&self, g: &Self, options: &Options) -> Result<(Self, Self, Self)> {
        let base = &self.base;
        base.require_same("g", &g.base)?;
        options.run(c"taking a gcd", || {
            base.require_field("the extended gcd")?;
            let (gcd, t) = gcd_with_cofactor(base, self.vector(), g.vector())?;
            let s = other_cofactor(base, self.vector(), g.vector(), &gcd, &t)?;
            Ok((Self::new(base, gcd), Self::new(base, s), Self::new(base, t)))
        })
    }

    /// The inverse as a power series modulo x^`n`. The constant term must be a unit.
    #[inline(always)]
    pub fn series_invert(&self, n: usize, options: &Options) -> Result<Self> {
        limits::check("n", n as u64, limits::MAX_DEGREE)?;
        if n == 0 {
            return Err(Error::invalid("n is 0: it must be at least 1"));
        }
        let inverse = options.run(
            c"inverting",
            #[inline(always)]
            || series_inverse(&self.base, self.vector(), n),
        )?;
        let inverse = inverse.ok_or_else(|| Error::not_invertible("the constant term of f is not a unit"))?;
        Ok(Self::new(&self.base, inverse))
    }
}

fn require_room(room: usize, needed: usize, unit: &str) -> Result<()> {
    if room < needed {
        let message = format!("len is {room}, but the polynomial has {needed} {unit}");
        return Err(Error::new(ErrorKind::BufferTooSmall, message));
    }
    Ok(())
}

/// Refuses a base other than Z_2; `what` names the encoding that needs it.
pub(super) fn require_binary(base: &Base, what: &str) -> Result<()> {
    if !base.is_binary() {
        return Err(Error::unsupported(format!("{what} are for Z_2, but the base is {base}")));
    }
    Ok(())
}
