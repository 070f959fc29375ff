//! Coefficient rings.

mod arith;
mod binary;
mod binary_division;
mod extension;
mod handle;
mod multiword;
mod operations;
mod scalar;
mod ternary;
#[cfg(test)]
mod tests;
mod vector;
mod word;
mod word_division;
mod word_euclid;

pub(crate) use arith::{
    Arith, Euclid, LongDivision, QuotientArith, Shape, Spectrum, Stop, Transform, Transition, Wrap,
};
pub(crate) use binary::Binary;
pub(crate) use extension::PolynomialRing;
pub use handle::Base;
pub(crate) use scalar::Scalar;
pub(crate) use vector::{Layout, Vector};
