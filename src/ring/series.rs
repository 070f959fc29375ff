//! Modulo x^n, the inverse is that of a power series. Newton's iteration finds it in about two products.

use std::sync::Arc;

use super::step::Step;
use crate::base::Vector;
use crate::error::Result;
use crate::poly::{Modulus, series_inverse};

pub struct Series(pub Arc<Modulus>);

impl Step for Series {
    fn invert(&self, f: &Vector) -> Result<Option<Vector>> {
        series_inverse(self.0.base(), f, self.0.degree())
    }

    fn describe(&self) -> String {
        "Newton's iteration for a power series".into()
    }

    fn cost(&self) -> usize {
        2
    }
}
