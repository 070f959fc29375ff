//! Every intrinsic, behind traits that are safe to call.
//!
//! A *token* is a value of no size that proves the CPU has some instructions. The [`traits`] are implemented by
//! tokens, and a register can be had only from a token. A kernel is a function that is generic over one of them:
//!
//! - [`dispatch!`] binds the best token of a *family* that this CPU has;
//! - [`compiled!`] compiles a block for that token's instructions.
//!
//! | family | trait | used by |
//! |---|---|---|
//! | `Loops` | [`Simd`] | plain loops that the compiler vectorises, through [`vectorised!`] |
//! | `Bitwise` | [`Bitwise`] | planes of bits |
//! | `Carryless` | [`Carryless`] | products over F_2 |
//! | `CarrylessPair` | [`Carryless`], in two words | the shortest of those |
//! | `Narrow` | [`Modular`], in 32-bit lanes | transforms and Euclid below 2^30 |
//! | `Fused` | [`Fused`], in 52-bit lanes | transforms and Euclid above that |
//! | `Shorts` | [`Shorts`] | Euclid in 16-bit lanes |
//! | `ByteDots`, `ShortDots` | [`Dot`] | the lift to a power of two |
//!
//! An architecture is one file, which defines its tokens and lists them by family. Every list ends in a
//! [`portable`] token.

mod cpu;
mod lane;
mod mask;
pub mod portable;
#[cfg(test)]
mod tests;
mod traits;

#[cfg_attr(all(vector_code, target_arch = "x86_64"), path = "x86.rs")]
#[cfg_attr(all(vector_code, target_arch = "aarch64"), path = "aarch64.rs")]
#[cfg_attr(not(vector_code), path = "other.rs")]
pub mod native;

#[cfg(test)]
pub use cpu::at_each_level;
pub use cpu::{Cpu, CpuLevel, Features};
pub use lane::{Lane, as_lanes, as_lanes_mut};
pub use mask::{opaque, zero_mask};
pub use traits::{Bitwise, Carryless, Dot, Fused, MAX_WORDS, Modular, Shorts, Simd};

/// Evaluates `$body` with `$token` bound to the best token of `$family` that may be used.
macro_rules! dispatch {
    ($family:ident, $token:ident => $body:expr) => {
        $crate::simd::native::family!($family, $token => $body)
    };
}
pub(crate) use dispatch;

/// Tries the native tokens in order, and then the portable one of the family.
macro_rules! first_of {
    ([$($native:ident)*], $family:ident, $token:ident => $body:expr) => {{
        let _cpu = $crate::simd::Cpu::current();
        $(if let Some($token) = $crate::simd::native::$native::new(_cpu) { $body } else)* {
            let $token = $crate::simd::portable::family::$family::default();
            $body
        }
    }};
}
pub(crate) use first_of;

/// Evaluates `$body` compiled for the instructions of `$token`. A function that it calls with registers must be
/// `#[inline(always)]`, or use this macro itself. A variable from outside the block is no constant inside it.
macro_rules! compiled {
    ($token:expr, $body:expr) => {
        $crate::simd::Simd::enter(
            $token,
            #[inline(always)]
            || $body,
        )
    };
}
pub(crate) use compiled;

/// Evaluates `$body`, which is plain loops, compiled for the widest registers. It takes its variables by value, so
/// that the compiler sees that no store changes them.
macro_rules! vectorised {
    ($body:expr) => {{
        let work = $crate::simd::identity(
            #[inline(always)]
            move || $body,
        );
        $crate::simd::dispatch!(Loops, token => $crate::simd::Simd::enter(token, work))
    }};
}
pub(crate) use vectorised;

/// A `$formula` in `^` and `&` of three registers, which is one instruction where the [`Bitwise`] `$token` has that.
macro_rules! logic {
    ($token:expr, |$a:ident, $b:ident, $c:ident| $formula:expr) => {
        $token.logic::<{
            let [$a, $b, $c] = [0xf0, 0xcc, 0xaa];
            $formula
        }>(
            [$a, $b, $c],
            #[inline(always)]
            |[$a, $b, $c]| $formula,
        )
    };
}
pub(crate) use logic;

/// Lets [`vectorised!`] put an attribute on a closure, which only an argument may carry.
#[inline(always)]
pub fn identity<R, F: FnOnce() -> R>(work: F) -> F {
    work
}

/// For an architecture's file: defines a token, given its register, the [`Features`] that make it, and the same
/// features as the compiler names them.
#[cfg(vector_code)]
macro_rules! token {
    ($(#[$doc:meta])* $name:ident: $register:ident, $features:ident, $($compiler:literal),+) => {
        $(#[$doc])*
        #[derive(Clone, Copy)]
        pub struct $name(());

        impl $name {
            #[inline(always)]
            pub fn new(cpu: $crate::simd::Cpu) -> Option<Self> {
                cpu.has($crate::simd::Features::$features).then_some(Self(()))
            }
        }

        // SAFETY: the register is plain bits, and its operators need no more than any token of its size proves.
        unsafe impl $crate::simd::Simd for $name {
            type Register = $register;

            #[inline(always)]
            fn enter<R>(self, work: impl FnOnce() -> R) -> R {
                $(#[target_feature(enable = $compiler)])+
                fn compiled<R>(work: impl FnOnce() -> R) -> R {
                    work()
                }
                // SAFETY: the token proves the features.
                unsafe { compiled(work) }
            }
        }
    };
}
#[cfg(vector_code)]
use token;

/// For an architecture's file: defines methods whose bodies are intrinsics. The receiver is a token or a register,
/// and a body uses no instruction beyond what that proves. Memory is reached through slices.
#[cfg(vector_code)]
macro_rules! intrinsics {
    ($(fn $name:ident $(<const $constant:ident: $kind:ty>)? ($this:ident $(, $arg:tt: $type:ty)*) $(-> $result:ty)? $body:block)*) => {$(
        #[inline(always)]
        fn $name $(<const $constant: $kind>)? ($this $(, $arg: $type)*) $(-> $result)? {
            // SAFETY: the receiver proves the features.
            unsafe { $body }
        }
    )*};
}
#[cfg(vector_code)]
use intrinsics;

/// For an architecture's file: defines a register, given its raw type and the intrinsics of `^` and `&`.
#[cfg(vector_code)]
macro_rules! register {
    ($name:ident($raw:ty), $xor:ident, $and:ident) => {
        #[derive(Clone, Copy)]
        #[repr(transparent)]
        pub struct $name($raw);

        impl std::ops::BitXor for $name {
            type Output = Self;
            intrinsics! { fn bitxor(self, other: Self) -> Self { Self($xor(self.0, other.0)) } }
        }

        impl std::ops::BitAnd for $name {
            type Output = Self;
            intrinsics! { fn bitand(self, other: Self) -> Self { Self($and(self.0, other.0)) } }
        }
    };
}
#[cfg(vector_code)]
use register;
