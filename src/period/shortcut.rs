//! Small orders, without factoring h, m or q^d - 1.
//!
//! If e is least with g^e a constant c, the order of g is e times that of c. Two guesses at e cost some dozens of
//! products. One is a multiple of n and of every small number, which catches monomials modulo x^n - c. The other
//! is for g = x, whose first n powers are known on sight: if x^(jn) is a single term c·x^k, then e = jn - k.

use num_bigint::BigUint;

use super::search::{Search, Target};
use crate::base::Vector;
use crate::error::Result;
use crate::integer::Factoring;
use crate::poly::Modulus;

/// Over a word modulus, the guesses are made only for a ring whose elements have this many bits. Below it the
/// general way is about as cheap.
const LEAST_BITS: u64 = 1024;
/// The lcm of 1 to 16.
const SMOOTH: u64 = 720_720;
/// The largest j.
const GIANT_STEPS: usize = 64;

/// The least e and its constant, if a guess finds them. In degree 1, where all is constant, it looks for 1.
pub fn constant_power(
    modulus: &Modulus,
    g: &Vector,
    factoring: &mut Factoring,
) -> Result<Option<(BigUint, Vector)>> {
    let (base, n) = (modulus.base(), modulus.degree());
    if base.words() == 1 && (base.cardinality().bits() - 1) * (n as u64) < LEAST_BITS {
        return Ok(None);
    }
    if g.used() == 2 && g.get(0).is_zero() && g.get(1) == *base.one() {
        let step = modulus.reduce(base.power_of_x(n)?)?.trimmed();
        let mut power = step.try_clone()?;
        for j in 1..=GIANT_STEPS {
            if power.next_nonzero(0) == Some(power.len() - 1) {
                let exponent = BigUint::from(j) * n - (power.len() - 1);
                return Ok(Some((exponent, base.constant(&power.leading())?)));
            }
            power = modulus.mul(&power, &step)?.trimmed();
        }
    }
    let (target, guess) =
        (if n == 1 { Target::One } else { Target::Constant }, BigUint::from(SMOOTH * n as u64));
    if !target.holds(modulus, &modulus.pow(g, &guess)?) {
        return Ok(None);
    }
    // A word is factored whatever the budget, so this is exact.
    let exponent =
        Search::new(modulus, target, g.try_clone()?, &factoring.parts(&guess)?)?.finish(factoring)?.proven;
    let constant = modulus.pow(g, &exponent)?;
    Ok(Some((exponent, constant)))
}
