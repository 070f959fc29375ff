//! Exact inverses and periods of structured matrices and polynomials over Z_m and finite fields.
#![deny(unsafe_code)]

mod automaton;
mod base;
mod error;
#[allow(unsafe_code)]
mod ffi;
mod integer;
#[allow(unsafe_code)]
mod kernel;
mod laurent;
pub mod limits;
mod matrix;
mod options;
mod period;
mod poly;
mod ring;
#[cfg(test)]
mod testing;
mod toeplitz;

pub use automaton::{Automaton, Boundary};
pub use base::Base;
pub use error::{Error, ErrorKind, Result};
pub use integer::Int;
pub use kernel::control::Progress;
pub use kernel::cpu::CpuLevel;
pub use laurent::Laurent;
pub use matrix::{Matrix, MatrixKind};
pub use options::{Method, Options};
pub use period::PeriodBound;
pub use poly::{Factorization, Poly};
pub use ring::Ring;
pub use toeplitz::{Toeplitz, ToeplitzInverse};
