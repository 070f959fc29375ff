//! Banded Toeplitz matrices over a field, at any order: determinants, systems, inverses and periods.

mod band;
mod hankel;
mod inverse;
mod matrix;
mod orders;
mod periods;
mod solver;
mod window;

pub(crate) use band::banded_product;
pub use inverse::ToeplitzInverse;
pub use matrix::Toeplitz;
