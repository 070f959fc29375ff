//! Integers of any size: text, primality and factoring.

mod int;
mod prime;

pub use int::Int;
pub(crate) use int::{from_words, write_words};
pub(crate) use prime::{is_prime, is_prime_word};
