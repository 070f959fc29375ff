//! The inner loops of the transforms, written once over [`Lanes`] and compiled for each register.
//!
//! Slices are packed words, a whole number of registers long. A forward pass takes and gives values below 4p, a
//! finished spectrum and every inverse pass keep them below 2p.
//!
//! The generic functions are unsafe only in needing the instruction set of `L`: each checks its own bounds.
#![allow(unsafe_op_in_unsafe_fn)]

use super::fold::{CHUNK, Digits};
use super::lanes::Lanes;
use super::table::{Field, Table, Twiddle};
#[cfg(x86_kernels)]
use super::x86::{Avx2, Avx512, Ifma};
#[cfg(x86_kernels)]
use crate::kernel::cpu::usable;

/// The registers in the smallest block, which is finished without leaving them.
const LEAF: usize = 8;

/// A constant factor and its Shoup quotient.
#[derive(Clone, Copy)]
struct Factor<L>(L, L);

/// A prime in every lane.
#[derive(Clone, Copy)]
struct Prime<L> {
    p: L,
    twice: L,
    inverse: L,
}

impl<L: Lanes> Factor<L> {
    #[inline(always)]
    unsafe fn new(twiddle: Twiddle) -> Self {
        Self(L::splat(twiddle.value), L::splat(twiddle.quotient))
    }
}

impl<L: Lanes> Prime<L> {
    #[inline(always)]
    unsafe fn new(field: &Field) -> Self {
        Self { p: L::splat(field.p), twice: L::splat(2 * field.p), inverse: L::splat(field.inverse) }
    }

    #[inline(always)]
    unsafe fn scale(self, x: L, by: Factor<L>) -> L {
        x.shoup(by.0, by.1, self.p)
    }

    #[inline(always)]
    unsafe fn mul(self, x: L, y: L) -> L {
        x.montgomery(y, self.p, self.inverse)
    }

    /// (x + wy, x - wy) forwards, and (x + y, (x - y)w) backwards.
    #[inline(always)]
    unsafe fn butterfly<const INVERSE: bool>(self, x: L, y: L, w: Factor<L>) -> (L, L) {
        if INVERSE {
            (x.add(y).reduce(self.twice), self.scale(x.add(self.twice).sub(y), w))
        } else {
            let (x, y) = (x.reduce(self.twice), self.scale(y, w));
            (x.add(y), x.add(self.twice).sub(y))
        }
    }
}

/// One direction of a table.
#[derive(Clone, Copy)]
struct Roots(*const u64, *const u64);

impl Roots {
    /// Checks that the table reaches the nodes below `end`.
    #[inline(always)]
    fn new(table: &Table, inverse: bool, end: usize) -> Self {
        assert!(end <= table.nodes());
        let (values, quotients) = table.roots(inverse);
        Self(values.as_ptr(), quotients.as_ptr())
    }

    #[inline(always)]
    unsafe fn at<L: Lanes>(self, node: usize, period: usize) -> Factor<L> {
        Factor(L::repeat(self.0, node, period), L::repeat(self.1, node, period))
    }
}

/// The number of registers in each of some equally long slices.
#[inline(always)]
fn registers<L: Lanes>(lengths: &[usize]) -> usize {
    assert!(lengths.iter().all(|&len| len == lengths[0]) && lengths[0].is_multiple_of(L::WORDS));
    lengths[0] / L::WORDS
}

#[inline(always)]
unsafe fn get<L: Lanes>(data: &[u64], i: usize) -> L {
    L::load(data.as_ptr().add(i * L::WORDS))
}

#[inline(always)]
unsafe fn put<L: Lanes>(data: &mut [u64], i: usize, value: L) {
    value.store(data.as_mut_ptr().add(i * L::WORDS));
}

#[inline(always)]
unsafe fn radix2<L: Lanes, const INVERSE: bool>(table: &Table, [x, y]: [&mut [u64]; 2], node: usize) {
    let (prime, w) = (Prime::<L>::new(&table.field), Roots::new(table, INVERSE, node + 1).at(node, 1));
    for i in 0..registers::<L>(&[x.len(), y.len()]) {
        let (u, v) = prime.butterfly::<INVERSE>(get(x, i), get(y, i), w);
        put(x, i, u);
        put(y, i, v);
    }
}

#[inline(always)]
unsafe fn radix4<L: Lanes, const INVERSE: bool>(table: &Table, [a, b, c, d]: [&mut [u64]; 4], node: usize) {
    let (prime, roots) = (Prime::<L>::new(&table.field), Roots::new(table, INVERSE, 2 * node + 2));
    let (outer, left, right) = (roots.at(node, 1), roots.at(2 * node, 1), roots.at(2 * node + 1, 1));
    for i in 0..registers::<L>(&[a.len(), b.len(), c.len(), d.len()]) {
        let mut v: [L; 4] = [get(a, i), get(b, i), get(c, i), get(d, i)];
        for first in [true, false] {
            if first != INVERSE {
                (v[0], v[2]) = prime.butterfly::<INVERSE>(v[0], v[2], outer);
                (v[1], v[3]) = prime.butterfly::<INVERSE>(v[1], v[3], outer);
            } else {
                (v[0], v[1]) = prime.butterfly::<INVERSE>(v[0], v[1], left);
                (v[2], v[3]) = prime.butterfly::<INVERSE>(v[2], v[3], right);
            }
        }
        put(a, i, v[0]);
        put(b, i, v[1]);
        put(c, i, v[2]);
        put(d, i, v[3]);
    }
}

/// One level of a leaf. Levels 0 to 2 pair whole registers. Each later one first shuffles a pair so that the
/// twiddles of its lanes repeat with period 2^(level - 2), which a broadcast load gives for nothing. At the end,
/// lane i of a pair holds the values at w and -w for the i-th of its nodes.
#[inline(always)]
unsafe fn leaf_level<L: Lanes, const INVERSE: bool>(
    prime: Prime<L>,
    roots: Roots,
    v: &mut [L; LEAF],
    node: usize,
    level: usize,
) {
    let period = 1 << level.saturating_sub(2);
    if period > L::COUNT {
        return;
    }
    let distance = 4 >> level.min(2);
    macro_rules! pairs {
        ($($pair:literal)*) => {$(
            let group = $pair / distance;
            let (i, j) = ($pair + group * distance, $pair + (group + 1) * distance);
            let w = roots.at((node << level) + group * period, period);
            let (x, y) = if level > 2 && !INVERSE { v[i].zip(v[j]) } else { (v[i], v[j]) };
            let (x, y) = prime.butterfly::<INVERSE>(x, y, w);
            (v[i], v[j]) = if level > 2 && INVERSE { x.unzip(y) } else { (x, y) };
        )*};
    }
    pairs!(0usize 1usize 2usize 3usize);
}

#[inline(always)]
unsafe fn leaves<L: Lanes, const INVERSE: bool>(table: &Table, data: &mut [u64], first: usize) {
    let count = data.len() / (LEAF * L::WORDS);
    let prime = Prime::<L>::new(&table.field);
    let roots = Roots::new(table, INVERSE, (first + count) * LEAF / 2 * L::COUNT);
    for (leaf, node) in data.chunks_exact_mut(LEAF * L::WORDS).zip(first..) {
        let mut v = [prime.p; LEAF];
        for (i, register) in v.iter_mut().enumerate() {
            *register = get(leaf, i);
        }
        macro_rules! levels {
            ($($level:literal)*) => {$(
                leaf_level::<L, INVERSE>(prime, roots, &mut v, node, if INVERSE { 6 - $level } else { $level });
            )*};
        }
        levels!(0 1 2 3 4 5 6);
        for (i, register) in v.iter().enumerate() {
            put(leaf, i, if INVERSE { *register } else { register.reduce(prime.twice) });
        }
    }
}

pub fn halves(data: &mut [u64]) -> [&mut [u64]; 2] {
    data.split_at_mut(data.len() / 2).into()
}

#[inline(always)]
pub fn quarters(data: &mut [u64]) -> [&mut [u64]; 4] {
    let [[a, b], [c, d]] = halves(data).map(halves);
    [a, b, c, d]
}

/// The whole transform of a block that fits the cache.
#[inline(always)]
unsafe fn block<L: Lanes, const INVERSE: bool>(table: &Table, data: &mut [u64], node: usize) {
    assert!(data.len().is_power_of_two());
    let levels = (data.len() / (LEAF * L::WORDS)).ilog2();
    if INVERSE {
        leaves::<L, true>(table, data, node << levels);
    } else if levels % 2 == 1 {
        radix2::<L, false>(table, halves(data), node);
    }
    for pass in 0..levels / 2 {
        let depth = if INVERSE { levels - 2 - 2 * pass } else { levels % 2 + 2 * pass };
        let len = data.len() >> depth;
        for i in 0..1 << depth {
            radix4::<L, INVERSE>(table, quarters(&mut data[i * len..][..len]), (node << depth) + i);
        }
    }
    if !INVERSE {
        leaves::<L, false>(table, data, node << levels);
    } else if levels % 2 == 1 {
        radix2::<L, true>(table, halves(data), node);
    }
}

#[inline(always)]
unsafe fn combine<L: Lanes>(field: &Field, x: &mut [u64], y: &[u64], alpha: Twiddle, beta: Twiddle) {
    let (prime, alpha, beta) = (Prime::<L>::new(field), Factor::new(alpha), Factor::new(beta));
    for i in 0..registers::<L>(&[x.len(), y.len()]) {
        let sum = prime.scale(get(x, i), alpha).add(prime.scale(get(y, i), beta));
        put(x, i, sum.reduce(prime.twice));
    }
}

#[inline(always)]
unsafe fn pack<L: Lanes>(field: &Field, out: &mut [u64], words: &[u64], max: u64) {
    assert!(words.len().div_ceil(L::COUNT) * L::WORDS <= out.len());
    let (prime, one, carry) = (Prime::<L>::new(field), Factor::new(field.one), Factor::new(field.two_to_32));
    let (whole, narrow) = (words.len() / L::COUNT, L::COUNT > L::WORDS);
    let mut last = [0; 16];
    last[..words.len() % L::COUNT].copy_from_slice(&words[whole * L::COUNT..]);
    for i in 0..words.len().div_ceil(L::COUNT) {
        let from = if i < whole { words.as_ptr().add(i * L::COUNT) } else { last.as_ptr() };
        let (low, high) = L::halves(from);
        let value = match (max < 4 * field.p, narrow) {
            (true, true) => low,
            (true, false) => L::load(from),
            (false, true) => prime.scale(low, one).add(prime.scale(high, carry)),
            (false, false) => low.add(prime.scale(high, carry)),
        };
        put(out, i, value);
    }
}

#[inline(always)]
unsafe fn multiply<L: Lanes>(field: &Field, out: &mut [u64], a: &[u64], b: &[u64], accumulate: bool) {
    let prime = Prime::<L>::new(field);
    for i in 0..registers::<L>(&[out.len(), a.len(), b.len()]) {
        let product = prime.mul(get(a, i), get(b, i));
        put(out, i, if accumulate { product.add(get(out, i)).reduce(prime.twice) } else { product });
    }
}

#[inline(always)]
unsafe fn multiply_in_place<L: Lanes>(field: &Field, a: &mut [u64], b: &[u64]) {
    let prime = Prime::<L>::new(field);
    for i in 0..registers::<L>(&[a.len(), b.len()]) {
        put(a, i, prime.mul(get(a, i), get(b, i)));
    }
}

#[inline(always)]
unsafe fn graeffe<L: Lanes>(table: &Table, out: &mut [u64], even: &[u64], odd: &[u64], first_node: usize) {
    let pairs = registers::<L>(&[out.len(), even.len(), odd.len()]) / 2;
    let (prime, roots) =
        (Prime::<L>::new(&table.field), Roots::new(table, false, first_node + pairs * L::COUNT));
    for pair in 0..pairs {
        let w = roots.at(first_node + pair * L::COUNT, L::COUNT);
        for i in [2 * pair, 2 * pair + 1] {
            let (e, o) = (get(even, i), get(odd, i));
            let shifted = prime.scale(prime.mul(o, o), w);
            let term = if i % 2 == 0 { prime.twice.sub(shifted) } else { shifted };
            put(out, i, prime.mul(e, e).add(term).reduce(prime.twice));
        }
    }
}

/// Montgomery's trick on four chains of registers, with Fermat's theorem at their ends.
#[inline(always)]
unsafe fn invert<L: Lanes>(field: &Field, data: &mut [u64], prefixes: &mut [u64]) -> bool {
    let (prime, rows) = (Prime::<L>::new(field), registers::<L>(&[data.len(), prefixes.len()]) / 4);
    let mut chains = [L::splat(field.radix.value); 4];
    for row in 0..rows {
        for (i, chain) in chains.iter_mut().enumerate() {
            put(prefixes, 4 * row + i, *chain);
            *chain = prime.mul(*chain, get(data, 4 * row + i));
        }
    }
    let (left, right) = (prime.mul(chains[0], chains[1]), prime.mul(chains[2], chains[3]));
    let (mut square, mut inverse, mut exponent) =
        (prime.mul(left, right), L::splat(field.radix.value), field.p - 2);
    let mut totals = [1; 16];
    square.reduce(prime.p).store_words(totals.as_mut_ptr());
    while exponent != 0 {
        if exponent & 1 == 1 {
            inverse = prime.mul(inverse, square);
        }
        (square, exponent) = (prime.mul(square, square), exponent >> 1);
    }
    let (left, right) = (prime.mul(inverse, right), prime.mul(inverse, left));
    let [a, b, c, d] = chains;
    chains = [prime.mul(left, b), prime.mul(left, a), prime.mul(right, d), prime.mul(right, c)];
    for row in (0..rows).rev() {
        for (i, chain) in chains.iter_mut().enumerate() {
            let value = get(data, 4 * row + i);
            put(data, 4 * row + i, prime.mul(*chain, get(prefixes, 4 * row + i)));
            *chain = prime.mul(*chain, value);
        }
    }
    !totals.contains(&0)
}

/// The coefficients of one result modulo each prime.
#[derive(Clone, Copy)]
pub struct Rows<'a> {
    pub words: &'a [u64],
    pub stride: usize,
    /// (n, 0) to read them modulo x^n - 1, and (n, 1) modulo x^n + 1.
    pub fold: Option<(usize, usize)>,
}

/// Garner's algorithm.
#[inline(always)]
unsafe fn digits<L: Lanes>(
    tables: &[&Table],
    scales: &[Twiddle],
    Rows { words: rows, stride, fold }: Rows,
    start: usize,
    out: &mut Digits,
) {
    let mut found = [[L::splat(0); 4]; 6];
    assert!(tables.len() <= found.len() && scales.len() >= tables.len());
    assert!(
        (tables.len() - 1) * stride
            + (start + fold.map_or(0, |fold| fold.0) + CHUNK).div_ceil(L::COUNT / L::WORDS)
            <= rows.len()
    );
    for offset in (0..CHUNK).step_by(4 * L::COUNT) {
        for (i, table) in tables.iter().enumerate() {
            let (prime, scale) = (Prime::<L>::new(&table.field), Factor::new(scales[i]));
            let mut v = [prime.p; 4];
            for (k, v) in v.iter_mut().enumerate() {
                let (row, at) = (rows.as_ptr().add(i * stride), start + offset + k * L::COUNT);
                let residue = match (L::repeat(row, at, L::COUNT), fold) {
                    (low, None) => low,
                    (low, Some((n, 0))) => low.add(L::repeat(row, at + n, L::COUNT)),
                    (low, Some((n, _))) => low.add(prime.twice).sub(L::repeat(row, at + n, L::COUNT)),
                };
                *v = prime.scale(residue, scale);
            }
            for (earlier, &inverse) in found[..i].iter().zip(&table.earlier_inverses) {
                for (v, &digit) in v.iter_mut().zip(earlier) {
                    *v = prime.scale(v.add(prime.twice).sub(digit), Factor::new(inverse));
                }
            }
            for (k, v) in v.iter().enumerate() {
                found[i][k] = v.reduce(prime.p);
                found[i][k].store_words(out.0[i].as_mut_ptr().add(offset + k * L::COUNT));
            }
        }
    }
}

/// ⌊wR/p⌋ is -(wR mod p)/p modulo R, so it costs two products and no division.
#[inline(always)]
unsafe fn extend<L: Lanes>(
    field: &Field,
    values: &mut [u64],
    quotients: &mut [u64],
    from: &[u64],
    by: Twiddle,
) {
    let (prime, by, radix) = (Prime::<L>::new(field), Factor::new(by), Factor::new(field.radix));
    let negated_inverse = L::splat(0).sub(prime.inverse);
    for i in 0..registers::<L>(&[values.len(), quotients.len(), from.len()]) {
        let value = prime.scale(get(from, i), by).reduce(prime.p);
        put(values, i, value);
        put(quotients, i, prime.scale(value, radix).reduce(prime.p).low(negated_inverse));
    }
}

/// Declares the passes as a trait, and implements it for each register.
macro_rules! kernels {
    ($passes:tt) => {
        kernels!(@declare $passes);
        kernels!(@implement PORTABLE: Portable, u64, 55, inline, $passes);
        #[cfg(x86_kernels)]
        kernels!(@implement AVX2: Narrow256, Avx2, 9, target_feature(enable = "avx2"), $passes);
        #[cfg(x86_kernels)]
        kernels!(@implement AVX512: Narrow512, Avx512, 7, target_feature(enable = "avx512f,avx512dq,avx512vl"), $passes);
        #[cfg(x86_kernels)]
        kernels!(@implement IFMA: Wide512, Ifma, 10, target_feature(enable = "avx512f,avx512vl,avx512ifma"), $passes);
    };
    (@declare {$($(#[$doc:meta])* fn $name:ident($($arg:ident: $type:ty),*) $(-> $ret:ty)? = $generic:ident $(<$flag:literal>)?;)*}) => {
        pub trait Passes: Sync {
            $($(#[$doc])* fn $name(&self, $($arg: $type),*) $(-> $ret)?;)*
        }
    };
    (@implement $kernel:ident: $unit:ident, $lanes:ty, $cost:literal, $features:meta,
     {$($(#[$doc:meta])* fn $name:ident($($arg:ident: $type:ty),*) $(-> $ret:ty)? = $generic:ident $(<$flag:literal>)?;)*}) => {
        static $kernel: Kernel = {
            struct $unit;
            impl Passes for $unit {$(
                fn $name(&self, $($arg: $type),*) $(-> $ret)? {
                    #[$features]
                    unsafe fn run($($arg: $type),*) $(-> $ret)? {
                        $generic::<$lanes $(, $flag)?>($($arg),*)
                    }
                    // SAFETY: `Kernel::narrow` and `Kernel::wide` hand this kernel out only where the CPU runs it.
                    unsafe { run($($arg),*) }
                }
            )*}
            let (count, words) = (<$lanes>::COUNT, <$lanes>::WORDS);
            Kernel { passes: &$unit, bits: <$lanes>::BITS, per_word: count / words, leaf: LEAF * words, cost: $cost }
        };
    };
}

kernels!({
    fn forward2(table: &Table, parts: [&mut [u64]; 2], node: usize) = radix2<false>;
    fn inverse2(table: &Table, parts: [&mut [u64]; 2], node: usize) = radix2<true>;
    fn forward4(table: &Table, parts: [&mut [u64]; 4], node: usize) = radix4<false>;
    fn inverse4(table: &Table, parts: [&mut [u64]; 4], node: usize) = radix4<true>;
    fn forward_block(table: &Table, data: &mut [u64], node: usize) = block<false>;
    /// Undoes `forward_block`, but for a factor equal to the size.
    fn inverse_block(table: &Table, data: &mut [u64], node: usize) = block<true>;
    /// x = αx + βy.
    fn combine(field: &Field, x: &mut [u64], y: &[u64], alpha: Twiddle, beta: Twiddle) = combine;
    /// Packs integers up to `max` as residues. On 64-bit lanes, `max` ≥ 4p needs p > 2^32.
    fn pack(field: &Field, out: &mut [u64], words: &[u64], max: u64) = pack;
    /// out = ab/R, or out += ab/R.
    fn multiply(field: &Field, out: &mut [u64], a: &[u64], b: &[u64], accumulate: bool) = multiply;
    /// a = ab/R.
    fn multiply_in_place(field: &Field, a: &mut [u64], b: &[u64]) = multiply_in_place;
    /// out = (even² - x·odd²)/R on a piece of spectrum that starts at the last-level node `first_node`.
    fn graeffe(table: &Table, out: &mut [u64], even: &[u64], odd: &[u64], first_node: usize) = graeffe;
    /// x = R²/x, or false if some x is zero.
    fn invert(field: &Field, data: &mut [u64], prefixes: &mut [u64]) -> bool = invert;
    /// The mixed-radix digits of one chunk from item `start`; row i, times its scale, is modulo prime i.
    fn digits(tables: &[&Table], scales: &[Twiddle], rows: Rows, start: usize, out: &mut Digits) = digits;
    /// values = from·by, with their Shoup quotients.
    fn extend(field: &Field, values: &mut [u64], quotients: &mut [u64], from: &[u64], by: Twiddle) = extend;
});

/// The passes of one register, and its dimensions.
pub struct Kernel {
    pub passes: &'static dyn Passes,
    /// log2 R.
    pub bits: u32,
    /// Residues in a word.
    pub per_word: usize,
    /// Words in the smallest block.
    pub leaf: usize,
    /// The relative time for one point of a transform.
    pub cost: usize,
}

impl Kernel {
    /// The best kernel for primes below 2^30, if there is a vector one.
    pub fn narrow() -> Option<&'static Self> {
        #[cfg(x86_kernels)]
        if usable!(Avx2) {
            return Some(if usable!(Avx512) { &AVX512 } else { &AVX2 });
        }
        None
    }

    /// The best kernel for primes below 2^50.
    pub fn wide() -> &'static Self {
        #[cfg(x86_kernels)]
        if usable!(Avx512, "avx512ifma") {
            return &IFMA;
        }
        &PORTABLE
    }

    /// The best kernel for the prime `p`, if it is below 2^62.
    pub fn for_prime(p: u64) -> Option<&'static Self> {
        [Self::narrow(), Some(Self::wide()), Some(&PORTABLE)]
            .into_iter()
            .flatten()
            .find(|k| p >> (k.bits - 2) == 0)
    }

    /// Points in the smallest transform.
    pub fn least_size(&self) -> usize {
        self.leaf * self.per_word
    }
}
