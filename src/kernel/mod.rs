//! The inner loops, in vector code chosen at run time. They know words, not rings.

pub mod binary_division;
pub mod binary_euclid;
pub mod binary_field;
pub mod bits;
pub mod clmul;
pub mod cutoffs;
pub mod euclid;
pub mod lift;
pub mod limb_lanes;
mod limb_weights;
pub mod limbs;
pub mod modulus;
pub mod montgomery;
pub mod ntt;
pub mod schoolbook;
pub mod secret;
pub mod sieve;
pub mod tabled;
pub mod ternary;
pub mod tiny_factors;
pub mod words;
