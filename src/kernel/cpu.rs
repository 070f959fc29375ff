//! Which vector instructions may be used: what the CPU has, capped by `RINGINV_CPU`.

use std::ffi::CStr;
use std::sync::atomic::{AtomicU8, Ordering};

/// A family of kernels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum CpuLevel {
    /// Plain Rust.
    Portable,
    /// AVX2, BMI1, BMI2, LZCNT, POPCNT and PCLMULQDQ; VPCLMULQDQ where present.
    Avx2,
    /// AVX-512 F, DQ, BW and VL as well; IFMA, VBMI and VNNI where present.
    Avx512,
}

const LEVELS: [CpuLevel; 3] = [CpuLevel::Portable, CpuLevel::Avx2, CpuLevel::Avx512];

impl CpuLevel {
    /// The level in use. `RINGINV_CPU` is read once, at the first call that needs it. Its value may be in any
    /// case; one that names no level selects `portable`, since the variable only ever caps.
    #[inline]
    pub fn current() -> Self {
        // An atomic and not a lock, so that a child forked during the first call cannot hang.
        static CACHED: AtomicU8 = AtomicU8::new(u8::MAX);
        #[cfg(any(test, ringinv_tuner))]
        if let Some(level) = FORCED.get() {
            return level;
        }
        LEVELS.get(usize::from(CACHED.load(Ordering::Relaxed))).copied().unwrap_or_else(|| {
            let cap = std::env::var_os("RINGINV_CPU").map(|text| text.to_string_lossy().into_owned());
            let level = Self::detected().min(Self::cap(cap.as_deref().unwrap_or("")));
            CACHED.store(level as u8, Ordering::Relaxed);
            level
        })
    }

    /// The level as `RINGINV_CPU` spells it.
    pub fn name(self) -> &'static str {
        self.c_name().to_str().unwrap_or_default()
    }

    pub(crate) fn c_name(self) -> &'static CStr {
        [c"portable", c"avx2", c"avx512"][self as usize]
    }

    fn cap(text: &str) -> Self {
        let text = text.trim();
        let named = LEVELS.into_iter().find(|level| level.name().eq_ignore_ascii_case(text));
        named.unwrap_or(if text.is_empty() { Self::Avx512 } else { Self::Portable })
    }

    fn detected() -> Self {
        #[cfg(x86_kernels)]
        {
            use std::arch::is_x86_feature_detected as has;
            if has!("avx2")
                && has!("bmi1")
                && has!("bmi2")
                && has!("lzcnt")
                && has!("popcnt")
                && has!("pclmulqdq")
            {
                let wide = has!("avx512f") && has!("avx512dq") && has!("avx512bw") && has!("avx512vl");
                return if wide { Self::Avx512 } else { Self::Avx2 };
            }
        }
        Self::Portable
    }
}

/// Whether the current level is at least `$level` and the CPU has each extra feature too.
#[cfg(x86_kernels)]
macro_rules! usable {
    ($level:ident $(, $feature:tt)*) => {
        $crate::kernel::cpu::CpuLevel::current() >= $crate::kernel::cpu::CpuLevel::$level
            $(&& std::arch::is_x86_feature_detected!($feature))*
    };
}
#[cfg(x86_kernels)]
pub(crate) use usable;

/// Defines a function of safe code that is compiled once for each level and chosen at run time, so that the
/// compiler vectorises its loops at the full width. Whatever it calls must be `#[inline(always)]` to gain.
macro_rules! multiversion {
    ($(#[$meta:meta])* $vis:vis fn $name:ident($($arg:ident: $type:ty),* $(,)?) $(-> $ret:ty)? $body:block) => {
        $(#[$meta])*
        $vis fn $name($($arg: $type),*) $(-> $ret)? {
            #[inline(always)]
            fn portable($($arg: $type),*) $(-> $ret)? $body
            #[cfg(x86_kernels)]
            {
                #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
                fn avx2($($arg: $type),*) $(-> $ret)? { portable($($arg),*) }
                #[target_feature(enable = "avx512f,avx512dq,avx512bw,avx512vl,bmi1,bmi2,lzcnt,popcnt")]
                fn avx512($($arg: $type),*) $(-> $ret)? { portable($($arg),*) }
                match $crate::kernel::cpu::CpuLevel::current() {
                    // SAFETY: the level implies these features.
                    $crate::kernel::cpu::CpuLevel::Avx512 => return unsafe { avx512($($arg),*) },
                    // SAFETY: the level implies these features.
                    $crate::kernel::cpu::CpuLevel::Avx2 => return unsafe { avx2($($arg),*) },
                    $crate::kernel::cpu::CpuLevel::Portable => {}
                }
            }
            portable($($arg),*)
        }
    };
}
pub(crate) use multiversion;

#[cfg(any(test, ringinv_tuner))]
thread_local!(static FORCED: std::cell::Cell<Option<CpuLevel>> = const { std::cell::Cell::new(None) });

/// Runs `work` on this thread once at each level that the machine has.
#[cfg(any(test, ringinv_tuner))]
pub fn at_each_level(mut work: impl FnMut(CpuLevel)) {
    for level in LEVELS.into_iter().filter(|&level| level <= CpuLevel::detected()) {
        let outer = FORCED.replace(Some(level));
        work(level);
        FORCED.set(outer);
    }
}

#[cfg(test)]
mod tests {
    use super::CpuLevel::{self, *};

    #[test]
    fn the_variable_only_caps() {
        let caps = ["", "avx512", " AVX2\n", "portable", "sse2"].map(CpuLevel::cap);
        assert_eq!(caps, [Avx512, Avx512, Avx2, Portable, Portable]);
    }
}
