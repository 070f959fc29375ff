//! The butterfly passes of the transforms, written once over [`Lanes`].
//!
//! The generic functions are unsafe only in needing the instruction set of `L`: each checks its own bounds.
#![allow(unsafe_op_in_unsafe_fn)]

use super::lanes::Lanes;
use super::modular::{Prime, Roots, get, put, registers};
use super::table::Table;

/// The registers in the smallest block, which is finished without leaving them.
pub const LEAF: usize = 8;

#[inline(always)]
pub unsafe fn radix2<L: Lanes, const INVERSE: bool>(table: &Table, [x, y]: [&mut [u64]; 2], node: usize) {
    let (prime, w) = (Prime::<L>::new(&table.field), Roots::new(table, INVERSE, node + 1).at(node, 1));
    for i in 0..registers::<L>(&[x.len(), y.len()]) {
        let (u, v) = prime.butterfly::<INVERSE>(get(x, i), get(y, i), w);
        put(x, i, u);
        put(y, i, v);
    }
}

#[inline(always)]
pub unsafe fn radix4<L: Lanes, const INVERSE: bool>(
    table: &Table,
    [a, b, c, d]: [&mut [u64]; 4],
    node: usize,
) {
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
pub unsafe fn block<L: Lanes, const INVERSE: bool>(table: &Table, data: &mut [u64], node: usize) {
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
