//! Selects the kernels for the target.

use std::env;

fn main() {
    println!("cargo::rerun-if-env-changed=RINGINV_PORTABLE_BUILD");
    let x86 = env::var("CARGO_CFG_TARGET_ARCH").is_ok_and(|arch| arch == "x86_64");
    if x86 && env::var_os("RINGINV_PORTABLE_BUILD").is_none() {
        println!("cargo::rustc-cfg=x86_kernels");
    }
}
