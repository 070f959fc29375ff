//! Exact convolutions of words, modulo as few primes on as narrow lanes as the size of the result allows.

use std::ops::Deref;
use std::sync::Arc;

use super::constants::Twiddle;
use super::garner::{self, CHUNK, MixedRadix, Overhang, Rows};
use super::precision::{Precision, in_precision};
use super::primes::{FAMILIES, Primes, SplittingPrime, family_of};
use super::table::{MAX_LOG, MAX_PRIMES, Prime, Table};
use super::{pointwise, symmetric, transform};
use crate::error::{Error, Result};
use crate::runtime::memory::{self, Aligned, Pool};
use crate::runtime::parallel;

/// The convolutions wanted.
#[derive(Clone, Copy)]
pub struct Job {
    /// The length of a result. If it is no power of two, a wrapped one is folded from the whole product.
    pub len: usize,
    /// Modulo x^`len` - 1 (0), x^`len` + 1 (1) or, for a power of two, x^`len` - √-1 (2); `None` if nothing wraps.
    pub node: Option<usize>,
    /// The largest input.
    pub max: u64,
    /// The most products of inputs that are summed into one coefficient.
    pub terms: u64,
}

impl Job {
    /// The job that the transform does, and the wrap that is left for afterwards.
    #[inline]
    fn unwrapped(self) -> Result<(Self, Option<Overhang>)> {
        let Some(node) = self.node.filter(|_| !self.len.is_power_of_two()) else { return Ok((self, None)) };
        let whole = Self { len: memory::size(self.len, 2)?, node: None, ..self };
        Ok((whole, Some(Overhang { len: self.len, negacyclic: node == 1 })))
    }

    #[inline]
    fn least_size(&self) -> Result<usize> {
        self.len.checked_next_power_of_two().filter(|size| size.ilog2() < MAX_LOG).ok_or(Error::OUT_OF_MEMORY)
    }

    /// Whether a transform of `size` points, which is enough, wraps where the job does.
    fn fits(&self, size: usize) -> bool {
        self.node.is_none() || size == self.len
    }

    /// The bits that hold a coefficient with its sign.
    fn bits(&self) -> u32 {
        let square = u128::from(self.max).pow(2);
        let shift = 64u32.saturating_sub(square.leading_zeros());
        let bound = ((square >> shift) + u128::from(shift > 0)) * u128::from(self.terms);
        shift + (128 - bound.leading_zeros()) + 1
    }
}

/// One way to do a job.
#[derive(Clone, Copy)]
struct Choice<'a> {
    precision: Precision,
    /// The points of a transform.
    size: usize,
    /// The number of primes.
    count: usize,
    /// The modulus, if it is the one prime.
    own: Option<&'a Prime>,
}

impl<'a> Choice<'a> {
    /// The cheapest for a `job` that is linear or wraps at a power of two.
    fn best(own: Option<&'a Prime>, job: Job) -> Result<Option<Self>> {
        let least = job.least_size()?;
        let node = job.node.unwrap_or(0);
        let bits = job.bits();
        let alone = own.and_then(|prime| {
            let precision = prime.constants.precision;
            let size = least.max(precision.least_size());
            prime.has_order(size << node).then_some(Self { precision, size, count: 1, own })
        });
        let of_family = |precision: Precision| {
            let family = &FAMILIES[family_of(precision)];
            let size = least.max(precision.least_size());
            let count = 1 + family.capacities.iter().position(|&capacity| bits <= capacity)?;
            ((size << node).ilog2() <= family.two_adicity).then_some(Self {
                precision,
                size,
                count,
                own: None,
            })
        };
        let choices = [alone, Precision::narrow().and_then(of_family), of_family(Precision::wide())];
        let fitting = choices.into_iter().flatten().filter(|choice| job.fits(choice.size));
        Ok(fitting.min_by_key(|choice| choice.precision.cost() * choice.count * choice.size))
    }
}

/// A value for each prime, which allocates only for more than a family has.
enum PerPrime<T> {
    Few([T; MAX_PRIMES], usize),
    Many(Vec<T>),
}

impl<T: Copy> PerPrime<T> {
    /// `count` is at least 1.
    #[inline]
    fn new(count: usize, make: impl Fn(usize) -> Result<T>) -> Result<Self> {
        if count > MAX_PRIMES {
            return memory::collect((0..count).map(make)).map(Self::Many);
        }
        let mut values = [make(0)?; MAX_PRIMES];
        for (i, value) in values.iter_mut().enumerate().take(count).skip(1) {
            *value = make(i)?;
        }
        Ok(Self::Few(values, count))
    }
}

impl<T> Deref for PerPrime<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        match self {
            Self::Few(values, count) => &values[..*count],
            Self::Many(values) => values,
        }
    }
}

/// The primes and the tables for one [`Job`].
pub struct Convolution<'a> {
    pool: &'a Arc<Pool>,
    /// Takes the place of the pool for large rows.
    lease: Option<Arc<Pool>>,
    precision: Precision,
    tables: PerPrime<&'a Table>,
    scales: PerPrime<Twiddle>,
    count: usize,
    /// Whether the modulus is the one prime.
    own: bool,
    max: u64,
    node: usize,
    overhang: Option<Overhang>,
    /// The words in one prime's row.
    row: usize,
    /// How many of those are evaluated.
    points: usize,
}

impl<'a> Convolution<'a> {
    /// `None` if the job wraps at a power of two below the smallest transform.
    pub fn new(primes: &'a Primes, own: Option<&'a SplittingPrime>, job: Job) -> Result<Option<Self>> {
        let (job, overhang) = job.unwrapped()?;
        let Some(choice) = Choice::best(own.and_then(SplittingPrime::get), job)? else { return Ok(None) };
        let prime = |i: usize| choice.own.map_or_else(|| primes.get(choice.precision, i), Ok);
        Self::assemble(&primes.pool, choice, prime, job, overhang).map(Some)
    }

    /// The same over all of some `primes`, which have one precision.
    pub(super) fn over(primes: &'a [Prime], pool: &'a Arc<Pool>, job: Job) -> Result<Option<Self>> {
        let (job, overhang) = job.unwrapped()?;
        let precision = primes[0].constants.precision;
        let size = job.least_size()?.max(precision.least_size());
        let has_roots = primes.iter().all(|prime| prime.has_order(size << job.node.unwrap_or(0)));
        if !has_roots || !job.fits(size) {
            return Ok(None);
        }
        let choice = Choice { precision, size, count: primes.len(), own: None };
        Self::assemble(pool, choice, |i| Ok(&primes[i]), job, overhang).map(Some)
    }

    #[inline]
    fn assemble(
        pool: &'a Arc<Pool>,
        Choice { precision, size, count, own }: Choice,
        prime: impl Fn(usize) -> Result<&'a Prime>,
        job: Job,
        overhang: Option<Overhang>,
    ) -> Result<Self> {
        let node = job.node.unwrap_or(0);
        let tables = PerPrime::new(count, |i| prime(i)?.table(size << node))?;
        let scale = |i: usize| Ok(tables[i].constants.divided(tables[i].constants.radix.value, size));
        let scales = PerPrime::new(count, scale)?;
        // Truncation has passes of its own, which eat a small saving.
        let step = (size / 16).max(precision.least_size());
        let points = job.len.next_multiple_of(step);
        let points = if 16 * points > 13 * size { size } else { points };
        Ok(Self {
            pool,
            lease: pool.lease(memory::size(size / precision.per_word(), count)?),
            precision,
            tables,
            scales,
            count,
            own: own.is_some(),
            max: job.max,
            node,
            overhang,
            row: size / precision.per_word(),
            points: points / precision.per_word(),
        })
    }

    /// A row for each prime, holding any values.
    fn rows(&self) -> Result<Aligned> {
        self.scratch(memory::size(self.row, self.count)? + CHUNK)
    }

    fn scratch(&self, len: usize) -> Result<Aligned> {
        self.lease.as_ref().unwrap_or(self.pool).take(len)
    }

    /// Runs `job(index of the prime, row)`.
    fn each_row(
        &self,
        rows: &mut Aligned,
        job: &(dyn Fn(usize, &mut [u64]) -> Result<()> + Sync),
    ) -> Result<()> {
        debug_assert_eq!(rows.len(), self.row * self.count + CHUNK, "the spectrum is of another shape");
        let each = rows.chunks_exact_mut(self.row).take(self.count).enumerate();
        parallel::for_each(4 * self.row * self.count, each, |(i, row)| job(i, row))
    }

    pub fn forward(&self, words: &[u64]) -> Result<Aligned> {
        let mut rows = self.rows()?;
        let input = (words, self.max);
        self.each_row(&mut rows, &|i, row| {
            in_precision!(self.precision, s => transform::evaluate(s, self.tables[i], row, input, self.node, self.points))
        })?;
        Ok(rows)
    }

    /// The spectrum of the residues below 4p that `fill` writes to the first `used` words of each row.
    pub(super) fn forward_residues(
        &self,
        used: usize,
        fill: impl FnOnce(&mut dyn Iterator<Item = &mut [u64]>) -> Result<()>,
    ) -> Result<Aligned> {
        let mut rows = self.rows()?;
        fill(&mut rows.chunks_exact_mut(self.row).take(self.count).map(|row| &mut row[..used]))?;
        self.each_row(&mut rows, &|i, row| {
            in_precision!(self.precision, s => transform::forward(s, self.tables[i], row, self.node, used, self.points))
        })?;
        Ok(rows)
    }

    /// Transforms back the spectrum that `source(table, index into an operand, block)` writes.
    fn inverse(
        &self,
        mut rows: Aligned,
        source: impl Fn(&Table, usize, &mut [u64]) + Sync,
    ) -> Result<Coefficients<'_>> {
        self.each_row(&mut rows, &|i, row| {
            let table = self.tables[i];
            let source = |offset: usize, block: &mut [u64]| source(table, i * self.row + offset, block);
            parallel::for_chunks(&mut row[self.points..], 1, 1, |_, piece| piece.fill(0))?;
            in_precision!(self.precision, s => transform::interpolate(s, table, row, self.node, self.points, 0, &source))
        })?;
        Ok(Coefficients { convolution: self, rows })
    }

    /// The product of two spectra, in the place of the first.
    pub fn product(&self, a: Aligned, b: &[u64]) -> Result<Coefficients<'_>> {
        self.inverse(a, |table, at, block| {
            in_precision!(self.precision, s => pointwise::multiply_in_place(s, &table.constants, block, &b[at..]))
        })
    }

    /// The sum of the products of some pairs of spectra.
    pub fn sum<'s>(
        &self,
        pairs: impl Iterator<Item = [&'s [u64]; 2]> + Clone + Sync,
    ) -> Result<Coefficients<'_>> {
        self.inverse(self.rows()?, |Table { constants, .. }, at, block| {
            let mut pieces = pairs.clone().map(|[a, b]| [&a[at..], &b[at..]]);
            let first = pieces.next().expect("a sum has a term");
            in_precision!(self.precision, s => {
                match pieces.next() {
                    Some(second) => pointwise::multiply_two(s, constants, block, [first, second]),
                    None => pointwise::multiply(s, constants, block, first),
                }
                for further in pieces {
                    pointwise::add_product(s, constants, block, further);
                }
            })
        })
    }

    /// The product of two [symmetric] polynomials, each given by up to N coefficients. The job is at [`symmetric::NODE`].
    pub fn symmetric_product(&self, halves: [&[u64]; 2]) -> Result<Coefficients<'_>> {
        debug_assert_eq!(self.node, symmetric::NODE);
        let forward = |half: &[u64]| {
            let mirrored = symmetric::mirrored(half)?;
            let mut rows = self.rows()?;
            self.each_row(&mut rows, &|i, row| {
                let spare = &mut self.scratch(self.row)?;
                in_precision!(self.precision, s => symmetric::evaluate(s, self.tables[i], [row, spare], [half, &mirrored], self.max))
            })?;
            Result::<_>::Ok(rows)
        };
        let mut product = self.product(forward(halves[0])?, &forward(halves[1])?)?;
        self.each_row(&mut product.rows, &|i, row| {
            let spare = &mut self.scratch(self.row)?;
            in_precision!(self.precision, s => symmetric::separate(s, self.tables[i], row, spare))
        })?;
        Ok(product)
    }

    /// even² - x·odd².
    pub fn graeffe(&self, even: &[u64], odd: &[u64]) -> Result<Coefficients<'_>> {
        self.inverse(self.rows()?, |table, at, block| {
            // A row is a power of two long, and a last-level node has two points.
            let offset = at & (self.row - 1);
            let first_node = (self.node * self.row + offset) * self.precision.per_word() / 2;
            in_precision!(self.precision, s => pointwise::graeffe(s, table, block, [&even[at..], &odd[at..]], first_node))
        })
    }
}

/// The coefficients of a result, still modulo each prime.
pub struct Coefficients<'a> {
    convolution: &'a Convolution<'a>,
    rows: Aligned,
}

impl Coefficients<'_> {
    /// The family and the number of its primes in use; `None` if the one digit is already the residue.
    pub(super) fn radices(&self) -> Option<(usize, usize)> {
        let Convolution { precision, count, own, .. } = *self.convolution;
        (!own).then(|| (family_of(precision), count))
    }

    #[inline]
    pub(super) fn rows(&self) -> Rows<'_> {
        let Convolution { tables, scales, row, overhang, .. } = self.convolution;
        Rows { tables, scales, words: &self.rows, stride: *row, overhang: *overhang }
    }

    /// The digits of the [`CHUNK`] coefficients from `start` on.
    pub(super) fn digits(&self, start: usize, out: &mut MixedRadix) {
        in_precision!(self.convolution.precision, s => garner::digits(s, &self.rows(), start, out))
    }

    /// Fills `out` from coefficient `start` on, through `convert(digits, chunk of out)`.
    pub(super) fn convert(
        &self,
        start: usize,
        out: &mut [u64],
        convert: impl Fn(&MixedRadix, &mut [u64]) + Sync,
    ) -> Result<()> {
        parallel::for_chunks(out, CHUNK, 2 * self.convolution.count, |offset, piece| {
            let mut digits = MixedRadix::new();
            for (i, chunk) in piece.chunks_mut(CHUNK).enumerate() {
                self.digits(start + offset + i * CHUNK, &mut digits);
                convert(&digits, chunk);
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use num_bigint::BigUint;

    #[test]
    fn one_set_of_primes_follows_the_cpu() {
        let primes = Primes::default();
        let own = SplittingPrime::new(998244353, &primes, |_| true);
        let job = Job { len: 1024, node: None, max: 998244352, terms: 512 };
        crate::simd::at_each_level(|level| {
            let precision = |own| Convolution::new(&primes, own, job).unwrap().unwrap().precision;
            assert_eq!(precision(own.as_ref()) == Precision::Narrow, level != "portable");
            assert_eq!(precision(None) == Precision::Word, level == "portable");
        });
    }

    #[test]
    fn the_bound_covers_the_worst_coefficient_and_wastes_no_bit() {
        for max in (1..=64).flat_map(|bits| [u64::MAX >> (64 - bits), 1 << (bits - 1), 3 << (bits - 1) >> 1])
        {
            for terms in [1u64, 2, 3, 1000, 1 << 20, (1 << 41) - 1].into_iter().filter(|_| max > 0) {
                let exact = (BigUint::from(max).pow(2) * terms).bits() as u32 + 1;
                assert!((exact..=exact + 1).contains(&Job { len: 1, node: None, max, terms }.bits()));
            }
        }
    }
}
