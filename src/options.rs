//! What a caller may choose about one call.

use std::fmt;
use std::ops::ControlFlow;
use std::sync::Arc;

use num_bigint::BigUint;

use crate::error::{Error, Result};
use crate::integer::{Int, is_prime};
use crate::limits;
use crate::runtime::control::{self, Callback, Progress};

/// How to invert. A forced method that does not apply gives [`Unsupported`](crate::ErrorKind::Unsupported).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// The planner's choice. It always applies.
    #[default]
    Auto,
    /// Half-GCD modulo each prime given by [`Options::add_modulus_factor`], Hensel lifting, and Chinese
    /// remaindering. Over Z_m and Z_m\[t\]/(h), for any ring.
    KnownFactors,
    /// Half-GCD as if over a field, splitting the base on meeting a zero divisor. For any ring.
    UnknownFactors,
    /// Graeffe halving for each factor 2 of n. For h = x^n - c with n even or 1.
    Graeffe,
    /// Frobenius lifting for each factor p of n. For h = x^n - c over a field whose characteristic p divides n.
    Frobenius,
    /// Evaluation at the roots of h, pointwise inversion and interpolation. For h = x^n ± 1 over a field that
    /// holds n distinct roots of h.
    Transform,
    /// A norm step for each factor 3, 5 and 7 of n. For h = x^n - c where n has such a factor.
    Norm,
    /// Inversion inside a large enough circulant ring. For Laurent polynomials only.
    CirculantEmbedding,
    /// The product of the conjugates under x → x^k, and one scalar inversion. For h = x^n ± 1, over any base.
    ConjugateNorm,
}

/// The choices for a call. The default suits most calls: the planner, one thread, no callback.
#[derive(Clone)]
pub struct Options {
    method: Method,
    modulus_factors: Vec<(BigUint, u32)>,
    known_primes: Vec<BigUint>,
    budget: u64,
    threads: usize,
    progress: Option<Arc<Callback>>,
}

impl Options {
    /// The budget of a new `Options`: about ten seconds of work.
    pub const DEFAULT_BUDGET: u64 = 10_000;

    /// The default choices.
    pub const fn new() -> Self {
        Self {
            method: Method::Auto,
            modulus_factors: Vec::new(),
            known_primes: Vec::new(),
            budget: Self::DEFAULT_BUDGET,
            threads: 1,
            progress: None,
        }
    }

    /// Forces a method of inversion.
    pub fn set_method(&mut self, method: Method) -> &mut Self {
        self.method = method;
        self
    }

    /// Declares `prime`^`exponent` to be a factor of the modulus m. The prime is tested here; that the factors
    /// multiply to m is checked by the call that uses them.
    pub fn add_modulus_factor(&mut self, prime: &Int, exponent: u32) -> Result<&mut Self> {
        if exponent == 0 {
            return Err(Error::invalid("exponent is 0: it must be at least 1"));
        }
        let bits = prime.bits().saturating_sub(1).saturating_mul(exponent.into());
        limits::check("the bit length of prime^exponent", bits, limits::MAX_MODULUS_BITS)?;
        let prime = self.checked_prime(prime)?;
        match self.modulus_factors.iter_mut().find(|(p, _)| *p == prime) {
            Some((_, total)) => *total = total.saturating_add(exponent),
            None => self.modulus_factors.push((prime, exponent)),
        }
        Ok(self)
    }

    /// Offers a prime to the integer factoring behind periods and orders. It is tested here, and ignored where
    /// it divides nothing.
    pub fn add_known_prime(&mut self, prime: &Int) -> Result<&mut Self> {
        let prime = self.checked_prime(prime)?;
        self.known_primes.push(prime);
        Ok(self)
    }

    /// Bounds the searches that can be infeasible, integer factoring above all. The unit is a fixed amount of
    /// work, about a millisecond on a current core, so the outcome does not depend on the machine.
    pub fn set_budget(&mut self, budget: u64) -> &mut Self {
        self.budget = budget;
        self
    }

    /// Lets a call use up to `threads` threads, all joined before it returns. 0 means one for each core.
    pub fn set_threads(&mut self, threads: usize) -> Result<&mut Self> {
        limits::check("threads", threads as u64, limits::MAX_THREADS)?;
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        self.threads = if threads == 0 { cores() } else { threads };
        Ok(self)
    }

    /// Has long work call `callback` every few milliseconds, on the calling thread.
    /// [`ControlFlow::Break`] ends the call with [`Cancelled`](crate::ErrorKind::Cancelled). A call that the callback
    /// makes runs under its own options.
    pub fn set_progress(
        &mut self,
        callback: impl Fn(&Progress) -> ControlFlow<()> + Send + Sync + 'static,
    ) -> &mut Self {
        self.progress = Some(Arc::new(callback));
        self
    }

    /// Removes the progress callback.
    pub fn clear_progress(&mut self) -> &mut Self {
        self.progress = None;
        self
    }

    /// Runs `work` with this progress callback and thread count in force, so that they reach the calls that take no
    /// options, such as [`Poly::mul`](crate::Poly::mul). They replace those of any options used inside `work`.
    pub fn govern<T>(&self, work: impl FnOnce() -> T) -> T {
        self.run(c"working", work)
    }

    fn checked_prime(&self, prime: &Int) -> Result<BigUint> {
        limits::check("the bit length of prime", prime.bits(), limits::MAX_MODULUS_BITS)?;
        match prime.to_biguint() {
            Some(p) if self.run(c"testing a prime", || is_prime(&p))? => Ok(p),
            _ => Err(Error::invalid(format!("prime is {}, which is not a prime", prime.abridged()))),
        }
    }

    pub(crate) fn method(&self) -> Method {
        self.method
    }

    pub(crate) fn budget(&self) -> u64 {
        self.budget
    }

    pub(crate) fn known_primes(&self) -> &[BigUint] {
        &self.known_primes
    }

    /// The declared factorisation of `m`, if there is one, checked against it.
    pub(crate) fn factors_of(&self, m: &BigUint) -> Result<Option<&[(BigUint, u32)]>> {
        let factors = &self.modulus_factors[..];
        if factors.is_empty() {
            return Ok(None);
        }
        let least_bits =
            factors.iter().map(|(p, k)| (p.bits() - 1) * u64::from(*k)).fold(0, u64::saturating_add);
        if least_bits >= m.bits() || factors.iter().map(|(p, k)| p.pow(*k)).product::<BigUint>() != *m {
            return Err(Error::invalid("options: the modulus factors do not multiply to m"));
        }
        Ok(Some(factors))
    }

    /// Runs `work` with this callback and thread count in force. Each public entry point calls it once.
    #[inline(always)]
    pub(crate) fn run<T>(&self, stage: &'static std::ffi::CStr, work: impl FnOnce() -> T) -> T {
        control::scope(self.progress.as_deref(), self.threads, stage, work)
    }
}

impl Default for Options {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Options {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Options")
            .field("method", &self.method)
            .field("modulus_factors", &self.modulus_factors)
            .field("known_primes", &self.known_primes)
            .field("budget", &self.budget)
            .field("threads", &self.threads)
            .finish_non_exhaustive()
    }
}
