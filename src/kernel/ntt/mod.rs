//! Number-theoretic transforms of power-of-two size, and exact convolutions over several primes.
//!
//! A block at node j of the splitting tree holds a residue modulo x^(2h) - w², where w is entry j of the twiddle
//! table. One butterfly pass turns it into the residues modulo x^h - w (node 2j) and x^h + w (node 2j + 1).
//! Node 0 is x^n - 1 and node 1 is x^n + 1. A truncated transform visits only the first leaves.
//!
//! Residues are packed into aligned words, a whole number of registers long. A forward pass takes and gives values
//! below 4p. A finished spectrum and every inverse pass keep them below 2p. Debug builds check both.
//!
//! The files build on each other in this order: `precision`, `constants`, `modular`, `table`, `butterflies`,
//! `pointwise`, `garner`, `transform`, `symmetric`, `primes`, `convolution`, `explicit`, `fold`, `residue_system` and `direct`.

mod butterflies;
mod constants;
mod convolution;
mod direct;
mod explicit;
mod fold;
mod garner;
mod modular;
mod pointwise;
mod precision;
mod primes;
mod residue_system;
mod symmetric;
mod table;
mod transform;

pub use convolution::{Coefficients, Convolution, Job};
pub use fold::Fold;
pub use primes::{Primes, SplittingPrime};
pub use residue_system::ResidueSystem;
pub use symmetric::NODE as SYMMETRIC_NODE;
