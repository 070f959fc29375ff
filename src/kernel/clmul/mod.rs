//! clmul
