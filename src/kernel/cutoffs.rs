//! The sizes at which one algorithm gives way to another.

use super::cpu::CpuLevel;

/// A threshold, with a value for each of the portable, AVX2 and AVX-512 levels.
pub struct Cutoff {
    #[cfg_attr(not(any(test, ringinv_tuner)), expect(dead_code))]
    name: &'static str,
    values: [usize; 3],
}

impl Cutoff {
    pub const fn new(name: &'static str, values: [usize; 3]) -> Self {
        Self { name, values }
    }

    #[inline]
    pub fn get(&self) -> usize {
        #[cfg(any(test, ringinv_tuner))]
        if let Some(value) = OVERRIDES.with_borrow(|all| all.iter().rfind(|o| o.0 == self.name).map(|o| o.1))
        {
            return value;
        }
        self.values[CpuLevel::current() as usize]
    }

    /// Runs `work` on this thread with the cutoff moved to `value`.
    #[cfg(any(test, ringinv_tuner))]
    pub fn with<T>(&self, value: usize, work: impl FnOnce() -> T) -> T {
        OVERRIDES.with_borrow_mut(|all| all.push((self.name, value)));
        let result = work();
        OVERRIDES.with_borrow_mut(Vec::pop);
        result
    }
}

#[cfg(any(test, ringinv_tuner))]
thread_local! {
    static OVERRIDES: std::cell::RefCell<Vec<(&'static str, usize)>> = const { std::cell::RefCell::new(Vec::new()) };
}
