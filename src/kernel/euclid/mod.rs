//! euclid
