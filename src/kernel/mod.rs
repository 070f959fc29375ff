//! The machine: memory, threads, and the vector code chosen at run time. It knows words, not rings.

pub mod binary_field;
pub mod bits;
pub mod clmul;
pub mod control;
pub mod cpu;
pub mod cutoffs;
pub mod euclid;
pub mod gf2;
pub mod lift;
pub mod limbs;
pub mod memory;
pub mod modulus;
pub mod ntt;
pub mod parallel;
pub mod sieve;
pub mod tabled;
mod team;
pub mod words;
