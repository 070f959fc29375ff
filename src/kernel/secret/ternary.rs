//! Divsteps over F_3, on two planes of bits.
//!
//! The cofactors ride in the same polynomials: g starts as x^(n-1)·a(1/x) + x^2n. That term comes down one place a
//! step, and never reaches the constant term. So 2n + 1 coefficients are held, and v ends up in f from x on.
//!
//! With K registers, coefficient i is bit i/K of register i mod K. Then dividing by x renames the registers, and
//! shifts only one. The choices of each step come from a copy of the lowest 64 coefficients in single words.

use super::delta::{Delta, low_bit_mask};
use crate::error::Result;
use crate::kernel::bits::{self, Comb};
use crate::kernel::ternary::short::{pack, unpack};
use crate::runtime::control;
use crate::runtime::memory::Aligned;
use crate::simd::{Bitwise, MAX_WORDS, compiled, dispatch, logic, opaque, portable};

/// Elements of F_3 side by side: whether each is nonzero, and then whether it is -1. The sign of a zero is arbitrary.
type Trits<T> = [T; 2];

/// One step on matching parts of f and g, but for the division by x: g += c·f, and f = the old g where `swap`.
#[inline(always)]
fn eliminate<S: Bitwise>(
    s: S,
    f: &mut Trits<S::Register>,
    g: Trits<S::Register>,
    c: Trits<S::Register>,
    swap: S::Register,
) -> Trits<S::Register> {
    let nonzero = f[0] & c[0];
    let negative = f[1] ^ c[1];
    for (f, g) in f.iter_mut().zip(g) {
        let old = *f;
        *f = logic!(s, |old, g, swap| old ^ ((old ^ g) & swap));
    }
    let [g_nonzero, g_negative] = g;
    // Where both terms are nonzero, this is set if their signs agree.
    let agree = logic!(s, |g_negative, negative, nonzero| g_negative ^ negative ^ nonzero);
    [
        logic!(s, |g_nonzero, nonzero, agree| g_nonzero ^ nonzero ^ (nonzero & (g_nonzero & agree))),
        logic!(s, |negative, g_nonzero, agree| negative ^ (g_nonzero & agree)),
    ]
}

/// Sets `out` to the inverse of `a` modulo `h`. Each word is a coefficient in 0..3, and `a` and `out` have n.
pub fn invert_ternary(out: &mut [u64], a: &[u64], h: &[u64]) -> Result<u64> {
    assert!(h.len() == a.len() + 1 && out.len() == a.len());
    dispatch!(Bitwise, s => invert(s, out, a, h))
}

fn invert<S: Bitwise>(s: S, out: &mut [u64], a: &[u64], h: &[u64]) -> Result<u64> {
    let n = a.len();
    let mut state = State::new(s, [a, h], (2 * n + 1).div_ceil(64 * S::WORDS), 2 * n)?;
    state.run(2 * n - 1)?;
    Ok(state.finish(out))
}

/// f, g and δ.
pub struct State<S> {
    s: S,
    /// K.
    pub count: usize,
    /// The degree at which the cofactors start.
    pub place: usize,
    delta: Delta,
    /// f and g in the order of the registers, and then two planes in the natural order.
    space: Aligned,
}

impl<S: Bitwise> State<S> {
    /// In at least `count` registers, which hold x^`place`.
    pub fn new(s: S, [a, h]: [&[u64]; 2], count: usize, place: usize) -> Result<Self> {
        let count = count.max(2);
        let plane = count * S::WORDS;
        let mut space = Aligned::zeros(6 * plane)?;
        let (polynomials, natural) = space.split_at_mut(4 * plane);
        let (f, g) = polynomials.split_at_mut(2 * plane);
        pack_reversed(s, natural, h);
        deal::<S>(f, natural);
        pack_reversed(s, natural, a);
        natural[place / 64] |= 1 << (place % 64);
        deal::<S>(g, natural);
        Ok(Self { s, count, place, delta: Delta::START, space })
    }

    /// The registers of f and then those of g, as pairs of planes.
    pub fn polynomials(&mut self) -> &mut [u64] {
        &mut self.space[..4 * self.count * S::WORDS]
    }

    pub fn run(&mut self, steps: usize) -> Result<()> {
        let Self { s, count, delta, .. } = *self;
        let registers = s.registers_mut(self.polynomials()).as_chunks_mut::<2>().0;
        let (f, g) = registers.split_at_mut(count);
        self.delta = match count {
            2 => steps_in_registers::<S, 2>(s, [f, g], delta, steps),
            3 => steps_in_registers::<S, 3>(s, [f, g], delta, steps),
            4 => steps_in_registers::<S, 4>(s, [f, g], delta, steps),
            5 => steps_in_registers::<S, 5>(s, [f, g], delta, steps),
            6 => steps_in_registers::<S, 6>(s, [f, g], delta, steps),
            _ => compiled!(s, all_steps(s, [f, g], delta, steps)),
        }?;
        self.place -= steps;
        Ok(())
    }

    /// After 2n - 1 steps, writes the inverse and returns the mask of whether there is one.
    pub fn finish(mut self, out: &mut [u64]) -> u64 {
        let Self { s, count, place, .. } = self;
        let plane = count * S::WORDS;
        let (polynomials, natural) = self.space.split_at_mut(4 * plane);
        natural.fill(0);
        for (i, register) in polynomials[..2 * plane].chunks_exact(S::WORDS).enumerate() {
            bits::scatter(&mut natural[i % 2 * plane..][..plane], register, count, i / 2);
        }
        // Coefficient i is at `place` + n - i, and f₀ is its own inverse.
        let (nonzero, negative) = natural.split_at(plane);
        let sign = low_bit_mask(negative[0]);
        compiled!(s, {
            for (i, out) in out.rchunks_mut(64).enumerate() {
                let spare = 64 - out.len();
                let start = place + 1 + 64 * i;
                let [nonzero, negative] =
                    [bits::window(nonzero, start), bits::window(negative, start) ^ sign];
                unpack(s, out, [nonzero.reverse_bits() >> spare, negative.reverse_bits() >> spare]);
            }
        });
        self.delta.is_zero()
    }
}

/// Sets the two `planes` to the coefficients in reverse order.
fn pack_reversed<S: Bitwise>(s: S, planes: &mut [u64], coefficients: &[u64]) {
    planes.fill(0);
    let (nonzero, negative) = planes.split_at_mut(planes.len() / 2);
    compiled!(s, {
        for ((nonzero, negative), block) in nonzero.iter_mut().zip(negative).zip(coefficients.rchunks(64)) {
            let spare = 64 - block.len();
            let packed = pack(s, block);
            [*nonzero, *negative] = [packed[0].reverse_bits() >> spare, packed[1].reverse_bits() >> spare];
        }
    })
}

/// Deals the bits of the two `planes` out to the zeroed `registers`, like cards.
fn deal<S: Bitwise>(registers: &mut [u64], planes: &[u64]) {
    let plane = planes.len() / 2;
    for (i, register) in registers.chunks_exact_mut(S::WORDS).enumerate() {
        bits::gather(register, &planes[i % 2 * plane..][..plane], plane / S::WORDS, i / 2);
    }
}

/// [`all_steps`] on a copy of constant length, which the compiler keeps in registers.
fn steps_in_registers<S: Bitwise, const K: usize>(
    s: S,
    [f, g]: [&mut [Trits<S::Register>]; 2],
    delta: Delta,
    steps: usize,
) -> Result<Delta> {
    compiled!(s, {
        let mut held = [[[s.zero(); 2]; K]; 2];
        held[0].copy_from_slice(f);
        held[1].copy_from_slice(g);
        let [held_f, held_g] = &mut held;
        let delta = all_steps(s, [held_f, held_g], delta, steps);
        f.copy_from_slice(held_f);
        g.copy_from_slice(held_g);
        delta
    })
}

#[inline(always)]
fn all_steps<S: Bitwise>(
    s: S,
    [f, g]: [&mut [Trits<S::Register>]; 2],
    mut delta: Delta,
    mut left: usize,
) -> Result<Delta> {
    let count = f.len();
    assert!(g.len() == count);
    let comb = Comb::of(count);
    while left > 0 {
        let steps = left.min(64);
        // These four words stay hidden, or the compiler would pack them into a register and lengthen the wait for g₀.
        let mut low_f = lowest(s, &comb, f).map(opaque);
        let mut low_g = lowest(s, &comb, g).map(opaque);
        for _ in 0..steps {
            // -g₀/f₀ is -1 where the signs agree.
            let c = [low_bit_mask(low_g[0]), low_bit_mask(!(low_g[1] ^ low_f[1]))];
            let swap = delta.step(c[0]);
            let next = eliminate(portable::Word, &mut low_f, low_g, c, swap);
            low_f = low_f.map(opaque);
            low_g = next.map(|plane| opaque(plane >> 1));

            let c = [s.splat(c[0]), s.splat(c[1])];
            let swap = s.splat(swap);
            let first = eliminate(s, &mut f[0], g[0], c, swap);
            for k in 1..count {
                g[k - 1] = eliminate(s, &mut f[k], g[k], c, swap);
            }
            g[count - 1] = [s.halved(first[0]), s.halved(first[1])];
        }
        left -= steps;
        control::tick(256 * count)?;
    }
    Ok(delta)
}

/// The lowest 64 coefficients.
#[inline(always)]
fn lowest<S: Bitwise>(s: S, comb: &Comb, registers: &[Trits<S::Register>]) -> Trits<u64> {
    let mut low = [0; 2];
    for (k, trits) in registers.iter().enumerate().take(64) {
        for (low, &plane) in low.iter_mut().zip(trits) {
            let mut words = [0u64; MAX_WORDS];
            s.store(&mut words, plane);
            *low |= comb.open(words[0]) << k;
        }
    }
    low
}
