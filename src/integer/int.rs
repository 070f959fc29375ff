//! The public integer type.

use std::fmt;

use num_bigint::{BigInt, BigUint, Sign};

use crate::error::{Error, Result};
use crate::limits;

/// An integer of any size up to [`MAX_INT_BITS`](limits::MAX_INT_BITS): a modulus, an exponent, an order or a
/// period. Make one with `Int::from(12289)` or `"2^255-19".parse()`.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Int(pub(crate) BigInt);

impl Int {
    /// The integer whose magnitude has these little-endian `words`.
    pub fn from_words(words: &[u64], negative: bool) -> Result<Self> {
        let used = words.iter().rposition(|&word| word != 0).map_or(0, |top| top + 1);
        limits::check("the number of words in the integer", used as u64, limits::MAX_INT_BITS / 64)?;
        let sign = if negative { Sign::Minus } else { Sign::Plus };
        Ok(Self(BigInt::from_biguint(sign, from_words(&words[..used]))))
    }

    /// The little-endian words of the magnitude; none for zero.
    pub fn to_words(&self) -> Vec<u64> {
        self.0.magnitude().to_u64_digits()
    }

    /// -1, 0 or 1.
    pub fn sign(&self) -> i32 {
        self.0.sign().cmp(&Sign::NoSign) as i32
    }

    /// The bit length of the magnitude.
    pub fn bits(&self) -> u64 {
        self.0.bits()
    }

    pub(crate) fn from_biguint(value: BigUint) -> Self {
        Self(value.into())
    }

    /// The value, unless it is negative.
    pub(crate) fn to_biguint(&self) -> Option<BigUint> {
        self.0.to_biguint()
    }

    /// The value as it should appear in a message: whole if it is short.
    pub(crate) fn abridged(&self) -> String {
        match (self.bits(), self.sign()) {
            (..=256, _) => self.to_string(),
            (bits, -1) => format!("a negative integer of {bits} bits"),
            (bits, _) => format!("an integer of {bits} bits"),
        }
    }
}

/// The integer with these little-endian words.
pub fn from_words(words: &[u64]) -> BigUint {
    BigUint::new(words.iter().flat_map(|&word| [word as u32, (word >> 32) as u32]).collect())
}

/// Writes `value`, which must fit, into `out`, padded with zeros.
pub fn write_words(value: &BigUint, out: &mut [u64]) {
    let mut digits = value.iter_u64_digits();
    debug_assert!(digits.len() <= out.len());
    out.fill_with(|| digits.next().unwrap_or(0));
}

macro_rules! conversions {
    ($($type:ty)*) => {$(
        impl From<$type> for Int {
            fn from(value: $type) -> Self {
                Self(value.into())
            }
        }

        impl TryFrom<&Int> for $type {
            type Error = Error;

            fn try_from(value: &Int) -> Result<Self> {
                let message = || format!("{} does not fit in {}", value.abridged(), stringify!($type));
                Self::try_from(&value.0).map_err(|_| Error::invalid(message()))
            }
        }
    )*};
}
conversions!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

impl fmt::Display for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl fmt::Debug for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
