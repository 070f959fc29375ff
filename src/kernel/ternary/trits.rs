//! Elements of F_3 side by side, one in each bit of two registers.

use crate::simd::{Bitwise, Simd, logic};

/// Whether each is nonzero, and then whether it is -1. The sign of a zero is arbitrary.
pub type Trits<S> = [<S as Simd>::Register; 2];

/// x + y and x - y. The half that is not used costs nothing.
#[inline(always)]
pub fn butterfly<S: Bitwise>(s: S, [x, x_sign]: Trits<S>, [y, y_sign]: Trits<S>) -> [Trits<S>; 2] {
    // Where both are nonzero, this is set if their signs agree.
    let agree = logic!(s, |x_sign, y_sign, x| x_sign ^ y_sign ^ x);
    let sum = logic!(s, |x, y, agree| x ^ y ^ (x & (y & agree)));
    let sum_sign = logic!(s, |x_sign, y, agree| x_sign ^ (y & agree));
    let difference = logic!(s, |x, y, agree| x ^ y ^ (x & (y & agree)) ^ (x & y));
    let difference_sign = logic!(s, |x_sign, y, agree| x_sign ^ (y & agree) ^ y);
    [[sum, sum_sign], [difference, difference_sign]]
}

#[inline(always)]
pub fn add<S: Bitwise>(s: S, x: Trits<S>, y: Trits<S>) -> Trits<S> {
    butterfly(s, x, y)[0]
}

#[inline(always)]
pub fn sub<S: Bitwise>(s: S, x: Trits<S>, y: Trits<S>) -> Trits<S> {
    butterfly(s, x, y)[1]
}

#[inline(always)]
pub fn mul<S: Bitwise>(_: S, x: Trits<S>, y: Trits<S>) -> Trits<S> {
    [x[0] & y[0], x[1] ^ y[1]]
}

/// -x in the bits of `mask`, and x in the others.
#[inline(always)]
pub fn negated_in<S: Bitwise>(s: S, x: Trits<S>, mask: u64) -> Trits<S> {
    [x[0], x[1] ^ s.splat(mask)]
}

/// The e for which z^e is the twiddle of a `node` of the splitting tree, where z^`order` = -1.
#[inline(always)]
pub fn twiddle(node: usize, order: usize) -> usize {
    node.reverse_bits() >> (usize::BITS - order.trailing_zeros())
}
