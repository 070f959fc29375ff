//! Integers of any size: text, primality and factoring.

mod int;
mod prime;
mod text;

pub use int::Int;
pub(crate) use int::{from_words, write_words};
pub(crate) use prime::{is_prime, is_prime_word};
pub(crate) use text::from_digits;
