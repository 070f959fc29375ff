//! Kernels for secrets: no branch, address or count in them depends on a coefficient.
//!
//! h is public and monic, of degree n ≥ 1, and is given with its leading 1. An inversion returns a mask, all ones for
//! a unit and zero otherwise, and then its output holds anything. Every buffer is an `Aligned`, which the caller
//! has wiped when it is dropped.
//!
//! The general inversions are the divsteps of Bernstein and Yang. They start from f = x^n·h(1/x), g = x^(n-1)·a(1/x)
//! and δ = 1, with the cofactors v = 0 and r = 1. A step sets g to (f₀g - g₀f)/x, and r to f₀r - g₀v. If δ > 0 and
//! g₀ ≠ 0, it also moves the old g and r to f and v, and negates δ. Then it adds 1 to δ, and multiplies v by x. After
//! 2n - 1 steps a is a unit exactly if δ = 0, and coefficient i of its inverse is v_(n-i)/f₀.

mod binary;
mod cycle;
mod delta;
mod permutation;
mod short;
mod ternary;
#[cfg(test)]
mod tests;

pub use super::lift::lift_secret as lift;
pub use binary::invert_binary;
pub use cycle::BinaryCycle;
pub use permutation::Permutation;
pub use short::{MAX_SHORT_PRIME, invert_short};
pub(super) use ternary::State as TernaryState;
pub use ternary::invert_ternary;
