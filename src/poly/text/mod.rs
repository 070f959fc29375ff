//! Polynomials from and to text.

mod read;
mod scanner;
mod terms;
mod write;

use std::fmt;

pub(crate) use read::{Exponents, read};
pub(crate) use write::Terms;

use super::Poly;
use crate::base::Base;
use crate::error::Result;

impl Poly {
    /// Reads a polynomial as Sage, PARI, SymPy or Julia print it, in time linear in the text and the degree.
    ///
    /// | form | examples |
    /// |---|---|
    /// | terms in any order, in any one-letter variable | `3*x^2 - x + 1`, `t**2 + 3t`, `2x² − 1` |
    /// | residues, whose modulus must be the characteristic | `Mod(3, 7)*x^2 + Mod(1, 7)` |
    /// | a wrapper | `Poly(x**2 + 1, x, modulus=7)`, `Polynomial(1 + 2*x)` |
    /// | a sum times or over one term | `(x^3 + x)/(2*x)` |
    /// | a list, from low degree to high | `[1, -2, 3]`, `(1, -2, 3)`, `[1 -2 3]` |
    ///
    /// Numbers are decimal integers, and a short one may end in `.0`.
    /// Over Z_m they are reduced; over F_q a number is the integer encoding of an element,
    /// and one from q on is refused. What could be read in two ways, such as `0x10`, `1e5`, `1 2` or `1/2x`, is
    /// refused too. A message counts positions in characters, from 1.
    ///
    /// ```
    /// use ringinv::{Base, Poly};
    ///
    /// let f = Poly::parse(&Base::zm(7)?, "1 - t + 3t**2")?;
    /// assert_eq!(f.to_string(), "3*x^2 + 6*x + 1");
    /// # Ok::<(), ringinv::Error>(())
    /// ```
    pub fn parse(base: &Base, text: &str) -> Result<Self> {
        Ok(Self::new(base, read(base, text, Exponents::Natural)?.0))
    }

    /// The text that `Display` writes, such as `3*x^2 + 6*x + 1`, with a status where memory runs out or it would
    /// be too long for [`parse`](Self::parse) to read back.
    pub fn to_text(&self) -> Result<String> {
        Terms(self, 0).to_text()
    }
}

impl fmt::Display for Poly {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Terms(self, 0).fmt(f)
    }
}
