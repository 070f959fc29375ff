//! The one error type: a kind for programs and a message for people.

use std::borrow::Cow;
use std::fmt;

/// Why a call failed. Each kind is one status of the C API.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
// A whole word, so that a `Result` is copied in whole words.
#[repr(usize)]
#[non_exhaustive]
pub enum ErrorKind {
    /// It is proven that no inverse exists.
    NotInvertible,
    /// An argument is malformed or does not fit the others.
    InvalidArgument,
    /// The input is well-formed, but the chosen method or this routine does not apply to it.
    Unsupported,
    /// The input is past one of the [`limits`](crate::limits).
    LimitExceeded,
    /// An allocation failed.
    OutOfMemory,
    /// An answer exists, but was not found within the effort allowed.
    BudgetExhausted,
    /// An output buffer is too short.
    BufferTooSmall,
    /// The progress callback asked to stop.
    Cancelled,
    /// A bug in this library.
    InternalError,
    /// It is proven that a linear system has no solution.
    NoSolution,
}

/// A failure, with a message that names the argument and the cause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    message: Cow<'static, str>,
}

/// The result of every fallible call in this crate.
pub type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    pub(crate) const OUT_OF_MEMORY: Self =
        Self { kind: ErrorKind::OutOfMemory, message: Cow::Borrowed("out of memory") };

    #[cold]
    pub(crate) fn new(kind: ErrorKind, message: impl Into<Cow<'static, str>>) -> Self {
        Self { kind, message: message.into() }
    }

    pub(crate) fn invalid(message: impl Into<Cow<'static, str>>) -> Self {
        Self::new(ErrorKind::InvalidArgument, message)
    }

    pub(crate) fn unsupported(message: impl Into<Cow<'static, str>>) -> Self {
        Self::new(ErrorKind::Unsupported, message)
    }

    pub(crate) fn limit(message: impl Into<Cow<'static, str>>) -> Self {
        Self::new(ErrorKind::LimitExceeded, message)
    }

    pub(crate) fn not_invertible(message: impl Into<Cow<'static, str>>) -> Self {
        Self::new(ErrorKind::NotInvertible, message)
    }

    /// The class of the failure.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The cause, in words. The wording may change between releases.
    pub fn message(&self) -> &str {
        &self.message
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}
