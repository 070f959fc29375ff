//! Runs the tuner, which only `make tune` builds into the library. Arguments name the cutoffs to measure.

fn main() {
    #[cfg(ringinv_tuner)]
    ringinv::tuner::run(&std::env::args().skip(1).collect::<Vec<_>>());
    #[cfg(not(ringinv_tuner))]
    eprintln!("run `make tune`");
}
