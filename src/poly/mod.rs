//! Polynomials over any base: products, division, reduction and greatest common divisors.
//!
//! The algorithms take a `Base` and bare `Vector`s, which need not be trimmed unless a function says so.

mod division;
mod dot;
mod euclid;
pub(crate) mod factor;
mod field;
mod half_gcd;
mod handle;
mod mask;
mod modulus;
mod multiplier;
mod products;
#[cfg(test)]
mod quadratic_tests;
mod recurrence;
mod resultant;
mod short_binary;
mod tally;
pub(crate) mod text;

pub(crate) use division::{div_rem, monic, series_inverse};
pub(crate) use dot::dot;
pub(crate) use euclid::advance;
pub use factor::Factorization;
pub(crate) use factor::is_irreducible;
pub(crate) use half_gcd::{gcd, gcd_with_cofactor};
pub use handle::Poly;
pub use mask::MaskNotation;
pub(crate) use modulus::Modulus;
pub(crate) use multiplier::Multiplier;
pub(crate) use products::{Operand, Products, mul};
pub(crate) use resultant::{Pace, Pair, reduce_pair};
