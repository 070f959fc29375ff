//! Linear cellular automata. The rule a_-r..a_r is held as the Laurent polynomial T = Σ a_j·x^j, and one step
//! multiplies the column of cells by the matrix whose entry (i, j) is a_(j-i).

mod characteristic;
mod handle;
mod null;
mod periodic;
mod reflection;
mod triangular;

pub use handle::{Automaton, Boundary};
