//! Number-theoretic transforms of power-of-two size, and exact convolutions over several primes.
//!
//! A block at node j of the splitting tree holds a residue modulo x^(2h) - w², where w is entry j of the twiddle
//! table. One butterfly pass turns it into the residues modulo x^h - w (node 2j) and x^h + w (node 2j + 1).
//! Node 0 is x^n - 1 and node 1 is x^n + 1. A truncated transform visits only the first leaves.

mod butterflies;
mod convolution;
mod direct;
mod fold;
mod lanes;
mod modular;
mod passes;
mod pointwise;
mod table;
mod transform;
#[cfg(x86_kernels)]
mod x86;

pub use convolution::{Convolution, Job, Primes, Residues, SplittingPrime};
pub use fold::{CHUNK, Digits, Fold};
