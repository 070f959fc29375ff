//! The public coefficient ring, and what identifies it.

use std::fmt;
use std::sync::Arc;

use num_bigint::BigUint;

use super::multiword::Multiword;
use super::word::Word;
use super::{Arith, Binary, Euclid, Layout, Scalar, Vector};
use crate::error::{Error, Result};
use crate::integer::{Int, is_prime};
use crate::kernel::modulus::WordModulus;
use crate::kernel::ntt::Primes;
use crate::limits;
use crate::runtime::memory::{Lazy, Pool};

/// A coefficient ring: Z_m, a finite field, or a quotient Z_m\[t\]/(h). Clones share one immutable value, and bases
/// are compared by value.
///
/// An element is encoded as [`words`](Self::words) little-endian words. The element Σ d_i·t^i of F_q or of a
/// quotient is the integer Σ d_i·m^i, where m is the characteristic.
#[derive(Clone)]
pub struct Base(Arc<Inner>);

struct Inner {
    arith: Box<dyn Arith>,
    layout: Layout,
    characteristic: BigUint,
    size: BigUint,
    words: usize,
    one: Scalar,
    minus_one: Scalar,
    kind: Kind,
    primes: Arc<Primes>,
    is_field: Lazy<bool>,
}

/// How a base was made.
enum Kind {
    Integers,
    /// F_q, from its prime field and a monic polynomial that is proven irreducible.
    Field(Base, Vector),
    /// Z_m\[t\]/(h), from Z_m and any monic h. It may happen to be a field. Then it equals that F_q, so the two
    /// store an element alike.
    Quotient(Base, Vector),
}

impl Base {
    /// Z_m, for any m ≥ 2. The factors of m need not be known.
    pub fn zm(m: impl Into<Int>) -> Result<Self> {
        let m = m.into();
        limits::check("the bit length of m", m.bits(), limits::MAX_MODULUS_BITS)?;
        let Some(value) = m.to_biguint().filter(|value| value.bits() > 1) else {
            return Err(Error::invalid(format!("m is {}: a modulus must be at least 2", m.abridged())));
        };
        Ok(Self::with_primes(value, Arc::default()))
    }

    /// Z_m for another m ≥ 2, sharing this base's transform tables.
    pub(crate) fn with_modulus(&self, m: &BigUint) -> Self {
        if self.is_integers() && m == self.modulus() {
            return self.clone();
        }
        Self::with_primes(m.clone(), self.0.primes.clone())
    }

    fn with_primes(m: BigUint, primes: Arc<Primes>) -> Self {
        let arith: Box<dyn Arith> = match u64::try_from(&m - 1u32) {
            Ok(1) => Box::new(Binary),
            Ok(max) => Box::new(Word::new(WordModulus::new(max.wrapping_add(1)), primes.clone())),
            Err(_) => Box::new(Multiword::new(&m, primes.clone())),
        };
        Self::assemble(arith, m.clone(), m, Kind::Integers, primes)
    }

    /// The field that the monic irreducible `defining` makes over this prime field, computed by `arith`.
    pub(crate) fn extended(&self, defining: Vector, arith: Box<dyn Arith>) -> Self {
        let size = self.modulus().pow(defining.used() as u32 - 1);
        let kind = Kind::Field(self.clone(), defining);
        Self::assemble(arith, self.modulus().clone(), size, kind, self.0.primes.clone())
    }

    /// The quotient of the polynomials over this Z_m by the trimmed monic `h`, computed by `arith`.
    pub(crate) fn divided(&self, h: Vector, arith: Box<dyn Arith>) -> Self {
        let size = self.modulus().pow(h.len() as u32 - 1);
        let kind = Kind::Quotient(self.clone(), h);
        Self::assemble(arith, self.modulus().clone(), size, kind, self.0.primes.clone())
    }

    fn assemble(
        arith: Box<dyn Arith>,
        characteristic: BigUint,
        size: BigUint,
        kind: Kind,
        primes: Arc<Primes>,
    ) -> Self {
        let mut minus_one = arith.integer(&[1]);
        arith.neg(&mut minus_one);
        Self(Arc::new(Inner {
            layout: arith.layout(),
            words: (&size - 1u32).bits().div_ceil(64) as usize,
            one: arith.integer(&[1]),
            minus_one,
            arith,
            characteristic,
            size,
            kind,
            primes,
            is_field: Lazy::new(),
        }))
    }

    /// The number of words in the encoding of one element.
    pub fn words(&self) -> usize {
        self.0.words
    }

    /// The number of words in one digit, which is an element of Z_m. A coefficient has [`degree`](Self::degree)
    /// digits.
    pub fn digit_words(&self) -> usize {
        self.digit_base().words()
    }

    /// m for Z_m and its quotients, and p for F_q.
    pub fn characteristic(&self) -> Int {
        Int::from_biguint(self.modulus().clone())
    }

    /// The number of elements: the characteristic to the power of the degree.
    pub fn size(&self) -> Int {
        Int::from_biguint(self.cardinality().clone())
    }

    /// The degree of the defining polynomial of F_q or of a quotient; 1 for Z_m.
    pub fn degree(&self) -> usize {
        self.extension().map_or(1, |(_, defining)| defining.used() - 1)
    }

    #[inline]
    pub(crate) fn arith(&self) -> &dyn Arith {
        &*self.0.arith
    }

    #[inline]
    pub(crate) fn layout(&self) -> Layout {
        self.0.layout
    }

    /// The scratch that this base shares with those derived from it.
    pub(crate) fn pool(&self) -> &Arc<Pool> {
        &self.0.primes.pool
    }

    /// The base's own kernel for Euclid's algorithm, if that is over words or bits. It is so fast that the other
    /// steps of an inversion start much later.
    pub(crate) fn word_euclid(&self) -> Option<&dyn Euclid> {
        self.arith().euclid().filter(|_| self.layout().width() == 1)
    }

    /// The characteristic.
    pub(crate) fn modulus(&self) -> &BigUint {
        &self.0.characteristic
    }

    pub(crate) fn cardinality(&self) -> &BigUint {
        &self.0.size
    }

    /// Z_m and the monic defining polynomial, if this base is F_q or a quotient.
    pub(crate) fn extension(&self) -> Option<(&Base, &Vector)> {
        match &self.0.kind {
            Kind::Integers => None,
            Kind::Field(digits, defining) | Kind::Quotient(digits, defining) => Some((digits, defining)),
        }
    }

    /// Z_m, where m is the characteristic.
    pub(crate) fn digit_base(&self) -> &Base {
        self.extension().map_or(self, |(digits, _)| digits)
    }

    /// Whether the base was made as Z_m. Then a scalar is an integer, and a factor of m gives a smaller base.
    pub(crate) fn is_integers(&self) -> bool {
        matches!(self.0.kind, Kind::Integers)
    }

    /// Whether the base is a Z_m\[t\]/(h) that was not proven a field when it was made.
    pub(crate) fn is_quotient(&self) -> bool {
        matches!(self.0.kind, Kind::Quotient(..))
    }

    /// Whether the base is Z_2, whose coefficients are packed 64 to a word.
    #[inline]
    pub(crate) fn is_binary(&self) -> bool {
        self.layout() == Layout::Bits
    }

    /// Whether the base is Z_3, which has bit-sliced kernels.
    #[inline]
    pub(crate) fn is_ternary(&self) -> bool {
        self.is_integers() && u64::try_from(self.modulus()) == Ok(3)
    }

    /// Whether the base was proven a field when it was made. Unlike [`Base::is_field`], this costs nothing.
    pub(crate) fn is_known_field(&self) -> bool {
        matches!(self.0.kind, Kind::Field(..))
    }

    /// The first call tests m for primality and h for irreducibility, which takes long if they are huge.
    pub(crate) fn is_field(&self) -> Result<bool> {
        let test = || match self.arith().quotient() {
            Some(quotient) => quotient.is_field(),
            None => is_prime(self.modulus()),
        };
        Ok(self.is_known_field() || *self.0.is_field.get_or_try(test)?)
    }

    /// Refuses a base that is no field; `what` names the routine that needs one.
    pub(crate) fn require_field(&self, what: &str) -> Result<()> {
        if self.is_field()? {
            return Ok(());
        }
        Err(Error::unsupported(format!("{what} needs a field, but {}", self.why_no_field()?)))
    }

    /// Refuses a quotient that is no field; `what` names the routine.
    pub(crate) fn require_integers_or_field(&self, what: &str) -> Result<()> {
        if self.is_integers() || self.is_field()? {
            return Ok(());
        }
        let cause = self.why_no_field()?;
        Err(Error::unsupported(format!("{what} needs Z_m or a field, but the base is {self}, and {cause}")))
    }

    fn why_no_field(&self) -> Result<String> {
        let m = self.characteristic().abridged();
        if self.digit_base().is_field()? {
            return Ok(format!("the defining polynomial of the base is reducible modulo {m}"));
        }
        Ok(format!("the modulus ({m}) is composite"))
    }

    /// Refuses an argument, called `name`, that is over another base.
    #[inline]
    pub(crate) fn require_same(&self, name: &str, other: &Self) -> Result<()> {
        if Arc::ptr_eq(&self.0, &other.0) { Ok(()) } else { self.require_equal(name, other) }
    }

    fn require_equal(&self, name: &str, other: &Self) -> Result<()> {
        if self != other {
            return Err(Error::invalid(format!("{name} is over {other}, but must be over {self}")));
        }
        Ok(())
    }

    #[inline]
    pub(crate) fn one(&self) -> &Scalar {
        &self.0.one
    }

    #[inline]
    pub(crate) fn minus_one(&self) -> &Scalar {
        &self.0.minus_one
    }
}

impl PartialEq for Base {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
            || (self.modulus() == other.modulus() && self.extension() == other.extension())
    }
}

impl Eq for Base {}

impl fmt::Display for Base {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let m = self.characteristic().abridged();
        let m = if m.contains(' ') { format!("({m})") } else { m };
        let Some((digits, defining)) = self.extension() else { return write!(f, "Z_{m}") };
        if self.is_quotient() {
            write!(f, "Z_{m}[t]/(h) of degree {}", self.degree())?;
        } else {
            write!(f, "F_({m}^{})", self.degree())?;
        }
        // Two bases of one size differ only here.
        match digits.words() {
            1 if defining.len() <= 17 => {
                let coefficients: Vec<u64> = (0..defining.len()).map(|i| defining.get(i)[0]).collect();
                write!(f, " defined by {coefficients:?}")
            }
            _ => Ok(()),
        }
    }
}

impl fmt::Debug for Base {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
