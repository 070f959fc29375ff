//! F_(2^d) with an element as d packed bits, which is also its public encoding.

use super::check_encodings;
use super::kronecker::{self, Substitution};
use crate::base::{Arith, Base, Layout, Scalar, Shape, Transform, Vector};
use crate::error::Result;
use crate::kernel::binary_field::{self, Reducer};
use crate::kernel::cutoffs::PACKED_KRONECKER;
use crate::limits;
use crate::runtime::{control, memory, parallel};

const _: () = assert!(limits::MAX_EXTENSION_DEGREE <= 64 * binary_field::MAX_WIDTH);

pub struct Packed {
    prime: Base,
    degree: usize,
    width: usize,
    reducer: Reducer,
}

impl Packed {
    pub fn new(prime: &Base, defining: &Vector) -> Self {
        let degree = defining.len() - 1;
        Self {
            prime: prime.clone(),
            degree,
            width: degree.div_ceil(64),
            reducer: Reducer::new(defining.words()),
        }
    }
}

/// [`Substitution::spread`] for packed elements.
pub fn spread_bits(a: &Vector, slots: usize) -> Result<Vector> {
    let len = memory::size(a.len(), slots)?;
    let width = a.layout().width();
    let mut words = memory::zeros(len / 64 + 2)?;
    for (i, element) in a.words().chunks_exact(width).enumerate() {
        for (j, &word) in (i * slots / 64..).zip(element) {
            let shifted = u128::from(word) << (i * slots % 64);
            words[j] |= shifted as u64;
            words[j + 1] |= (shifted >> 64) as u64;
        }
        if i % 1024 == 1023 {
            control::tick(2048 * width)?;
        }
    }
    Ok(Vector::from_words(Layout::Bits, len, words))
}

impl Arith for Packed {
    fn layout(&self) -> Layout {
        Layout::Words(self.width)
    }

    fn decode(&self, words: &[u64]) -> Result<Vector> {
        let spare = 64 * self.width - self.degree;
        check_encodings(words, self.width, |c| c[self.width - 1].leading_zeros() as usize >= spare)?;
        Ok(Vector::from_words(self.layout(), words.len() / self.width, memory::copied(words)?))
    }

    fn encode(&self, a: &Vector, out: &mut [u64]) {
        out.copy_from_slice(a.words());
    }

    fn integer(&self, words: &[u64]) -> Scalar {
        let mut out = Scalar::zero(self.width);
        out[0] = self.prime.arith().integer(words)[0];
        out
    }

    fn add(&self, a: &mut [u64], b: &[u64]) {
        self.prime.arith().add(a, b);
    }

    fn sub(&self, a: &mut [u64], b: &[u64]) {
        self.add(a, b);
    }

    fn neg(&self, _a: &mut [u64]) {}

    fn mul(&self, a: &mut [u64], b: &[u64]) {
        self.reducer.mul(a, b);
    }

    fn scale(&self, a: &mut [u64], c: &[u64]) {
        self.reducer.mul(a, c);
    }

    fn add_scaled(&self, a: &mut [u64], b: &[u64], c: &[u64]) {
        self.reducer.add_scaled(a, b, c);
    }

    fn combine(&self, pairs: &mut [[Vector; 2]], factors: [&[u64]; 3]) -> bool {
        pairs.iter_mut().for_each(|[a, b]| self.reducer.combine(a.words_mut(), b.words(), factors));
        true
    }

    fn dot(&self, a: &[u64], b: &[u64]) -> Scalar {
        let mut out = Scalar::zero(self.width);
        self.reducer.dot(&mut out, a, b);
        out
    }

    fn inv(&self, c: &[u64]) -> Option<Scalar> {
        let mut out = Scalar::zero(self.width);
        (*c != *out).then(|| self.reducer.invert(&mut out, c))?;
        Some(out)
    }

    fn frobenius(&self, a: &mut [u64]) {
        self.reducer.square(a);
    }

    fn product(&self, a: &Vector, b: &Vector) -> Result<Vector> {
        kronecker::product(self, a, b)
    }

    fn transform(&self, shape: Shape) -> Result<Option<Box<dyn Transform + '_>>> {
        kronecker::transform(self, shape)
    }
}

impl Substitution for Packed {
    fn prime(&self) -> &Base {
        &self.prime
    }

    fn degree(&self) -> usize {
        self.degree
    }

    fn cutoff(&self) -> usize {
        PACKED_KRONECKER.get()
    }

    fn spread(&self, a: &Vector, slots: usize) -> Result<Vector> {
        spread_bits(a, slots)
    }

    fn gather(&self, wide: &Vector, slots: usize) -> Result<Vector> {
        let mut out = Vector::zeros(self.layout(), wide.len() / slots)?;
        parallel::for_chunks(out.words_mut(), self.width, 4 + 2 * self.width, |offset, piece| {
            self.reducer.reduce_fields(piece, wide.words(), offset / self.width * slots, slots);
        })?;
        Ok(out)
    }
}
