//! The planner: it chains the steps that a ring's structure allows, cheapest first.

use std::sync::Arc;

use num_bigint::BigUint;
use num_traits::{One, Zero};

use super::chirp::Chirp;
use super::conjugate::Conjugate;
use super::crt::{Component, Crt};
use super::direct::Direct;
use super::divsteps::Divsteps;
use super::frobenius::{Frobenius, characteristic_dividing};
use super::graeffe::Graeffe;
use super::half_gcd::HalfGcd;
use super::join::Join;
use super::lift::{Lift, rings_over};
use super::norm::{Norm, RADICES};
use super::series::Series;
use super::step::Plan;
use crate::base::{Scalar, Wrap};
use crate::error::{Error, Result};
use crate::kernel::cutoffs;
use crate::options::{Method, Options};
use crate::poly::Modulus;
use crate::runtime::control;

type Factors = [(BigUint, u32)];

/// The plan that `options` ask for, or `None` if that is the ring's own.
pub fn requested(modulus: &Arc<Modulus>, options: &Options) -> Result<Option<Plan>> {
    let base = modulus.base();
    let factors = if base.is_known_field() { None } else { options.factors_of(base.modulus())? };
    let plan = match (options.method(), factors) {
        (Method::Auto, None) => return Ok(None),
        (Method::Auto, Some(factors)) => by_factors(modulus, factors, automatic),
        (Method::KnownFactors, Some(factors)) => by_factors(modulus, factors, half_gcd),
        (Method::KnownFactors, None) if base.is_known_field() => {
            Err(refusal(format!("known factors are for Z_m, not for {base}")))
        }
        (Method::KnownFactors, None) => {
            Err(Error::invalid("options: the method needs the factors of m, and none was added"))
        }
        (Method::UnknownFactors, _) => half_gcd(modulus),
        (Method::Graeffe, _) => forced_graeffe(modulus),
        (Method::Frobenius, _) => forced_frobenius(modulus),
        (Method::Transform, _) => forced_transform(modulus),
        (Method::Norm, _) => forced_norm(modulus),
        (Method::ConjugateNorm, _) => Conjugate::plan(modulus)
            .ok_or_else(|| refusal("the conjugate norm needs a modulus of the form x^n ± 1".into())),
        (Method::CirculantEmbedding, _) => {
            Err(refusal("the circulant embedding is for Laurent polynomials".into()))
        }
    };
    plan.map(Some)
}

/// The error of a forced method that does not apply.
fn refusal(cause: String) -> Error {
    Error::unsupported(format!("options: {cause}"))
}

/// The c of x^n - c, for the forced `method`.
fn require_binomial(modulus: &Modulus, method: &str) -> Result<Scalar> {
    modulus
        .binomial_constant()
        .ok_or_else(|| refusal(format!("{method} needs a modulus of the form x^n - c")))
}

fn forced_graeffe(modulus: &Arc<Modulus>) -> Result<Plan> {
    let c = require_binomial(modulus, "Graeffe halving")?;
    match modulus.degree() {
        1 => half_gcd(modulus),
        n if n.is_multiple_of(2) => Graeffe::plan(modulus, &c, |_| true, automatic),
        n => Err(refusal(format!("Graeffe halving needs an even degree, not {n}"))),
    }
}

fn forced_frobenius(modulus: &Arc<Modulus>) -> Result<Plan> {
    let base = modulus.base();
    let n = modulus.degree();
    let c = require_binomial(modulus, "Frobenius lifting")?;
    let Some(p) = characteristic_dividing(modulus)? else {
        if n == 1 && base.is_field()? {
            return half_gcd(modulus);
        }
        let cause = format!("Frobenius lifting needs a field whose characteristic divides {n}, not {base}");
        return Err(refusal(cause));
    };
    let lifted = |ring: &Arc<Modulus>, c: &Scalar| Frobenius::plan(ring, c, p, 0, automatic);
    match Join::plan(modulus, lifted)? {
        Some(plan) => Ok(plan),
        None => lifted(modulus, &c),
    }
}

fn forced_transform(modulus: &Arc<Modulus>) -> Result<Plan> {
    if let Some(plan) = Direct::plan(modulus) {
        return Ok(plan);
    }
    let base = modulus.base();
    let n = modulus.degree();
    Chirp::plan(modulus)?.ok_or_else(|| {
        refusal(format!("the transform needs x^n ± 1 and a field with its {n} roots, not {base}"))
    })
}

fn forced_norm(modulus: &Arc<Modulus>) -> Result<Plan> {
    let c = require_binomial(modulus, "a norm step")?;
    let n = modulus.degree();
    if !RADICES.iter().any(|&k| n.is_multiple_of(k)) {
        return Err(refusal(format!("a norm step needs a degree divisible by 3, 5 or 7, not {n}")));
    }
    all_norms(modulus, &c)
}

/// The default plan.
pub fn automatic(modulus: &Arc<Modulus>) -> Result<Plan> {
    let base = modulus.base();
    let n = modulus.degree();
    let constant = modulus.binomial_constant();
    if let Some(c) = &constant
        && let Some(plan) = by_degree(modulus, c)?
    {
        return Ok(plan);
    }
    if n > 1 && !base.is_known_field() {
        // Every digit is a chance to meet a prime.
        let bound = (cutoffs::TRIAL_PRIMES_PER_DEGREE.get() * n).saturating_mul(base.degree());
        let bound = bound.max(cutoffs::TRIAL_PRIMES_LEAST.get()).min(cutoffs::TRIAL_PRIMES_MOST.get());
        let factors = small_factors(base.modulus(), bound as u32)?;
        let splitting_pays = match factors[..] {
            [(_, exponent)] => exponent > 1,
            // Over a quotient, x^n ± 1 goes by norms, which take all the primes at the price of one.
            _ => !base.is_quotient() || modulus.wrap() == Wrap::None,
        };
        if splitting_pays {
            return by_factors(modulus, &factors, automatic);
        }
    }
    // Over F_2 the half-GCD takes too few products for the other steps to gain.
    if let Some(c) = &constant
        && !base.is_binary()
        && let Some(plan) = by_conjugates(modulus, c)?
    {
        return Ok(plan);
    }
    Divsteps::plan(modulus)?.map_or_else(|| half_gcd(modulus), Ok)
}

/// The steps for x^n - c that cost one or two products, if one applies.
fn by_degree(modulus: &Arc<Modulus>, c: &Scalar) -> Result<Option<Plan>> {
    let base = modulus.base();
    let n = modulus.degree();
    // Up to this degree a vectorised Euclid is faster than any step.
    let least = match base.word_euclid() {
        Some(_) if base.is_binary() => cutoffs::BINARY_LIFTING.get(),
        Some(_) => cutoffs::WORD_HALVING.get(),
        None => 1,
    };
    if c.is_zero() {
        return Ok(Some(Box::new(Series(modulus.clone()))));
    } else if let Some(plan) = Direct::plan(modulus) {
        return Ok(Some(plan));
    } else if n <= least {
        return Ok(None);
    }
    // Proving a quotient a field could take longer than the inversion.
    let characteristic = if base.is_quotient() { None } else { characteristic_dividing(modulus)? };
    let halve_again = |ring: &Modulus| ring.degree() > least && Direct::plan(ring).is_none();
    let plan = match characteristic {
        Some(p) if p <= cutoffs::FROBENIUS_FIRST_CHARACTERISTIC.get() => {
            Frobenius::plan(modulus, c, p, least, automatic)
        }
        _ if n.is_multiple_of(2) => Graeffe::plan(modulus, c, halve_again, automatic),
        Some(p) if p < cutoffs::NEWTON_CHARACTERISTIC.get() => {
            Frobenius::plan(modulus, c, p, least, automatic)
        }
        Some(p) if n >= cutoffs::NEWTON_DEGREE_RATIO.get() * least => {
            Frobenius::plan_newton(modulus, c, p, automatic)
        }
        _ => return Ok(None),
    };
    plan.map(Some)
}

/// The dearer steps for x^n - c, which go through the roots of unity, if one applies and beats the half-GCD.
fn by_conjugates(modulus: &Arc<Modulus>, c: &Scalar) -> Result<Option<Plan>> {
    let base = modulus.base();
    let n = modulus.degree();
    let weight = match base.word_euclid() {
        // Here the half-GCD has to split the base besides.
        _ if base.is_quotient() => usize::MAX,
        Some(_) => n,
        None => cutoffs::GENERIC_EUCLID_WEIGHT.get() * n,
    };
    let norm_pays = |&k: &usize| n.is_multiple_of(k) && weight >= (k - 2).pow(2) * cutoffs::NORM.get();
    if let Some(k) = RADICES.into_iter().find(norm_pays) {
        return Norm::plan(modulus, c, k, automatic).map(Some);
    }
    if base.is_quotient() {
        return Ok(if n > 1 { Conjugate::plan(modulus) } else { None });
    }
    let chirp_pays =
        weight >= cutoffs::CHIRP.get() && base.modulus().bits() <= cutoffs::CHIRP_BITS.get() as u64;
    let chirp = if chirp_pays { Chirp::plan(modulus)? } else { None };
    Ok(chirp.or_else(|| Conjugate::plan_where_faster(modulus)))
}

fn half_gcd(modulus: &Arc<Modulus>) -> Result<Plan> {
    Ok(Box::new(HalfGcd::new(modulus)))
}

fn all_norms(modulus: &Arc<Modulus>, c: &Scalar) -> Result<Plan> {
    match RADICES.into_iter().find(|&k| modulus.degree().is_multiple_of(k)) {
        Some(k) => Norm::plan(modulus, c, k, |ring| all_norms(ring, c)),
        None => automatic(modulus),
    }
}

/// Inverts modulo each of the coprime `factors` with `inner`, lifts to its power, and joins the results.
fn by_factors(
    modulus: &Arc<Modulus>,
    factors: &Factors,
    inner: fn(&Arc<Modulus>) -> Result<Plan>,
) -> Result<Plan> {
    let mut parts = Vec::new();
    for (p, k) in factors {
        control::tick(10 * modulus.base().words().pow(2))?;
        let most_halvings = k.next_power_of_two().ilog2();
        let ladder: Vec<_> =
            (0..=most_halvings).rev().map(|halvings| p.pow(k.div_ceil(1 << halvings))).collect();
        let rings = rings_over(modulus, &ladder)?;
        let component = Component::new(modulus.base(), rings[rings.len() - 1].base());
        let plan = inner(&rings[0])?;
        parts.push((component, Lift::plan(rings, plan)));
    }
    Ok(if parts.len() == 1 { parts.remove(0).1 } else { Box::new(Crt(parts)) })
}

/// The primes of `m` up to `bound` with their exponents, and what is left of it. A leading coefficient is likely to
/// be divisible by a prime not far above the degree, so the half-GCD would meet them anyway.
fn small_factors(m: &BigUint, bound: u32) -> Result<Vec<(BigUint, u32)>> {
    let mut rest = m.clone();
    let mut factors = Vec::new();
    for p in std::iter::once(2).chain((3..=bound).step_by(2)) {
        let word = u64::try_from(&rest).ok();
        if word.is_some_and(|rest| rest < u64::from(p).pow(2)) {
            break;
        }
        let mut exponent = 0;
        if word.is_none_or(|rest| rest.is_multiple_of(p.into())) {
            loop {
                control::tick(rest.bits() as usize / 8)?;
                if !(&rest % p).is_zero() {
                    break;
                }
                rest /= p;
                exponent += 1;
            }
        }
        if exponent > 0 {
            factors.push((p.into(), exponent));
        }
    }
    if !rest.is_one() {
        factors.push((rest, 1));
    }
    Ok(factors)
}
