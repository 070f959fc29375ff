//! Runs each file of `c_tests/`, which `build.rs` compiles, as one test.

extern crate ringinv;

macro_rules! suite {
    ($name:ident) => {
        #[test]
        fn $name() {
            #[link(name = "ringinv_c_tests", kind = "static")]
            unsafe extern "C" {
                safe fn $name() -> std::ffi::c_int;
            }
            assert_eq!($name(), 0, "the failed checks are on standard error");
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/c_suites.rs"));
