//! Bernstein and Yang's divsteps over Z_3, for any h, through a bit-sliced kernel.
//!
//! They cost O(n²), but a register holds eight times as many coefficients as in Euclid's 16-bit lanes.

use std::sync::Arc;

use super::by_width::ByWidth;
use super::step::{Plan, Step};
use crate::base::Vector;
use crate::error::Result;
use crate::kernel::cutoffs::{TERNARY_DIVSTEPS_LEAST, TERNARY_DIVSTEPS_MOST};
use crate::kernel::ternary::divsteps;
use crate::poly::Modulus;

pub struct Divsteps {
    h: Vector,
}

impl Divsteps {
    /// `None` unless the base is Z_3 and this beats the half-GCD.
    pub fn plan(modulus: &Arc<Modulus>) -> Result<Option<Plan>> {
        let degrees = TERNARY_DIVSTEPS_LEAST.get()..=TERNARY_DIVSTEPS_MOST.get();
        if !modulus.base().is_ternary() || !degrees.contains(&modulus.degree()) {
            return Ok(None);
        }
        let step = Self { h: modulus.polynomial()? };
        Ok(Some(ByWidth::plan(modulus, Box::new(step))))
    }

    fn degree(&self) -> usize {
        self.h.len() - 1
    }
}

impl Step for Divsteps {
    fn invert(&self, f: &Vector) -> Result<Option<Vector>> {
        let padded = if f.len() == self.degree() { None } else { Some(f.slice(0..self.degree())?) };
        let f = padded.as_ref().unwrap_or(f);
        let mut inverse = Vector::zeros(f.layout(), self.degree())?;
        let is_unit = divsteps::invert(inverse.words_mut(), f.words(), self.h.words())?;
        Ok(is_unit.then(|| inverse.trimmed()))
    }

    fn describe(&self) -> String {
        "bit-sliced divsteps".into()
    }

    fn cost(&self) -> usize {
        2 + self.degree() / 400
    }
}
