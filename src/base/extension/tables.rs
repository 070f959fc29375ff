//! A small F_q by tables of logarithms to a generator g. An element is its public encoding, in one word.
//!
//! a·b = g^(log a + log b), and a + b = a·(1 + b/a) through Zech's logarithm of 1 + g^i. With N = q - 1, zero gets
//! the logarithm 2N and the tables are long enough to cover it, so that nothing branches and nothing is reduced.

use super::kronecker::{self, Substitution};
use super::{check_encodings, packed};
use crate::base::{Arith, Base, Layout, Scalar, Shape, Transform, Vector};
use crate::error::Result;
use crate::kernel::binary_field::field;
use crate::kernel::cutoffs::{EVEN_TABLE_KRONECKER, ODD_TABLE_KRONECKER};
use crate::runtime::{memory, parallel};

/// The largest field that gets tables. They take about 30 bytes an element.
pub const MAX_SIZE: u64 = 1 << 12;

const LAYOUT: Layout = Layout::Words(1);

/// `EVEN` says whether p is 2.
pub struct Tables<const EVEN: bool> {
    prime: Base,
    p: u64,
    degree: usize,
    /// N.
    order: usize,
    logarithms: Vec<u16>,
    /// g^i below 2N, and then zero up to 4N.
    powers: Vec<u16>,
    /// log(a + b) - log a, at 2N + log b - log a.
    zech: Vec<i16>,
    /// The p-th powers.
    conjugates: Vec<u16>,
    /// The d digits of each element.
    digits: Vec<u8>,
}

impl<const EVEN: bool> Tables<EVEN> {
    /// Tabulates the field that `slow` computes in, whose degree is at least 2.
    pub fn new(prime: &Base, p: u64, degree: usize, slow: &dyn Arith) -> Result<Self> {
        let order = p.pow(degree as u32) as usize - 1;
        let zero = 2 * order;
        let mut powers = generator_powers(slow, p, order)?;
        let mut logarithms = memory::filled(order + 1, zero as u16)?;
        (0..).zip(&powers[..order]).for_each(|(i, &power)| logarithms[usize::from(power)] = i);
        powers.copy_within(..order, order);

        let successor = |x: u16| if u64::from(x) % p == p - 1 { x - (p - 1) as u16 } else { x + 1 };
        let zech = memory::collect((0..if EVEN { 0 } else { 4 * order + 1 }).map(|i| {
            Ok(match i / order {
                0 => i as i16 - zero as i16,
                1 | 2 => logarithms[usize::from(successor(powers[i - order]))] as i16,
                _ => 0,
            })
        }))?;
        let conjugate = |log: usize| if log == zero { 0 } else { powers[log * p as usize % order] };
        let conjugates = memory::collect(logarithms.iter().map(|&log| Ok(conjugate(log.into()))))?;
        let mut digits = memory::filled(if EVEN { 0 } else { (order + 1) * degree }, 0)?;
        for (mut x, digits) in (0..).zip(digits.chunks_exact_mut(degree)) {
            digits.iter_mut().for_each(|digit| (*digit, x) = ((x % p) as u8, x / p));
        }
        Ok(Self { prime: prime.clone(), p, degree, order, logarithms, powers, zech, conjugates, digits })
    }

    #[inline(always)]
    fn log(&self, a: u64) -> usize {
        self.logarithms[a as usize].into()
    }

    /// a·g^`log`.
    #[inline(always)]
    fn times(&self, a: u64, log: usize) -> u64 {
        self.powers[self.log(a) + log].into()
    }

    #[inline(always)]
    fn sum(&self, a: u64, b: u64) -> u64 {
        if EVEN {
            return a ^ b;
        }
        let zech = self.zech[2 * self.order + self.log(b) - self.log(a)];
        self.powers[self.log(a).wrapping_add_signed(zech.into())].into()
    }
}

/// g^0..g^(N-1) for the first generator g, followed by zeros up to 4N.
fn generator_powers(slow: &dyn Arith, p: u64, order: usize) -> Result<Vec<u16>> {
    let mut run = Vector::zeros(slow.layout(), order)?;
    let mut encoded = memory::zeros(order)?;
    let one = slow.integer(&[1]);
    let mut powers = memory::filled(4 * order + 1, 0)?;
    for candidate in p..=order as u64 {
        let g = slow.decode(&[candidate])?;
        let mut power = one.clone();
        let cycle = (0..order).position(|i| {
            run.set(i, &power);
            slow.mul(&mut power, g.words());
            power == one
        });
        if cycle == Some(order - 1) {
            break;
        }
    }
    slow.encode(&run, &mut encoded);
    powers.iter_mut().zip(encoded).for_each(|(to, from)| *to = from as u16);
    Ok(powers)
}

impl<const EVEN: bool> Arith for Tables<EVEN> {
    fn layout(&self) -> Layout {
        LAYOUT
    }

    fn decode(&self, words: &[u64]) -> Result<Vector> {
        check_encodings(words, 1, |c| c[0] <= self.order as u64)?;
        Ok(Vector::from_words(LAYOUT, words.len(), memory::copied(words)?))
    }

    fn encode(&self, a: &Vector, out: &mut [u64]) {
        out.copy_from_slice(a.words());
    }

    fn integer(&self, words: &[u64]) -> Scalar {
        self.prime.arith().integer(words)
    }

    fn add(&self, a: &mut [u64], b: &[u64]) {
        a.iter_mut().zip(b).for_each(|(a, &b)| *a = self.sum(*a, b));
    }

    fn sub(&self, a: &mut [u64], b: &[u64]) {
        if EVEN { self.add(a, b) } else { self.add_scaled(a, b, &[self.p - 1]) }
    }

    fn neg(&self, a: &mut [u64]) {
        if !EVEN {
            self.scale(a, &[self.p - 1]);
        }
    }

    fn mul(&self, a: &mut [u64], b: &[u64]) {
        a.iter_mut().zip(b).for_each(|(a, &b)| *a = self.times(*a, self.log(b)));
    }

    fn scale(&self, a: &mut [u64], c: &[u64]) {
        let log = self.log(c[0]);
        a.iter_mut().for_each(|a| *a = self.times(*a, log));
    }

    fn add_scaled(&self, a: &mut [u64], b: &[u64], c: &[u64]) {
        let log = self.log(c[0]);
        a.iter_mut().zip(b).for_each(|(a, &b)| *a = self.sum(*a, self.times(b, log)));
    }

    fn combine(&self, pairs: &mut [[Vector; 2]], [alpha, beta, gamma]: [&[u64]; 3]) -> bool {
        if alpha != [1] {
            return false;
        }
        let [level, raised] = [beta, gamma].map(|c| &self.powers[self.log(c[0])..]);
        for [a, b] in pairs {
            let (a, top) = a.words_mut().split_at_mut(b.len());
            let mut below = 0;
            for (a, &b) in a.iter_mut().zip(b.words()) {
                *a = self.sum(*a, self.sum(below, level[self.log(b)].into()));
                below = raised[self.log(b)].into();
            }
            top[0] = self.sum(top[0], below);
        }
        true
    }

    fn inverts_cheaply(&self) -> bool {
        true
    }

    fn dot(&self, a: &[u64], b: &[u64]) -> Scalar {
        Scalar::new(&[a.iter().zip(b).fold(0, |sum, (&a, &b)| self.sum(sum, self.times(a, self.log(b))))])
    }

    fn inv(&self, c: &[u64]) -> Option<Scalar> {
        Some(Scalar::new(&[self.powers[self.order.checked_sub(self.log(c[0]))?].into()]))
    }

    fn frobenius(&self, a: &mut [u64]) {
        a.iter_mut().for_each(|a| *a = self.conjugates[*a as usize].into());
    }

    fn product(&self, a: &Vector, b: &Vector) -> Result<Vector> {
        kronecker::product(self, a, b)
    }

    fn transform(&self, shape: Shape) -> Result<Option<Box<dyn Transform + '_>>> {
        kronecker::transform(self, shape)
    }
}

impl<const EVEN: bool> Substitution for Tables<EVEN> {
    fn prime(&self) -> &Base {
        &self.prime
    }

    fn degree(&self) -> usize {
        self.degree
    }

    fn cutoff(&self) -> usize {
        if EVEN { EVEN_TABLE_KRONECKER.get() } else { ODD_TABLE_KRONECKER.get() * self.degree }
    }

    fn spread(&self, a: &Vector, slots: usize) -> Result<Vector> {
        if EVEN {
            return packed::spread_bits(a, slots);
        }
        let mut out = Vector::zeros(LAYOUT, memory::size(a.len(), slots)?)?;
        parallel::for_chunks(out.words_mut(), slots, 1, |offset, piece| {
            for (to, &c) in piece.chunks_exact_mut(slots).zip(&a.words()[offset / slots..]) {
                let digits = &self.digits[c as usize * self.degree..][..self.degree];
                to.iter_mut().zip(digits).for_each(|(to, &digit)| *to = digit.into());
            }
        })?;
        Ok(out)
    }

    fn gather(&self, wide: &Vector, slots: usize) -> Result<Vector> {
        let mut out = Vector::zeros(LAYOUT, wide.len() / slots)?;
        let d = self.degree;
        let element = |start: usize, len: usize| match EVEN {
            true => field(wide.words(), start, len),
            false => wide.words()[start..][..len].iter().rfold(0, |sum, digit| sum * self.p + digit),
        };
        // The element t is encoded as p.
        let shift = self.log(self.p) * d % self.order;
        parallel::for_chunks(out.words_mut(), 1, 2 * d, |offset, piece| {
            for (to, i) in piece.iter_mut().zip(offset..) {
                *to = self.sum(element(i * slots, d), self.times(element(i * slots + d, d - 1), shift));
            }
        })?;
        Ok(out)
    }
}
