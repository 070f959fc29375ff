use ringinv::{Base, Options, Poly, Ring};

fn main() -> ringinv::Result<()> {
    let base = Base::zm(4)?;
    let inverse = Ring::cyclic(&base, 4)?.invert(&Poly::from_i64(&base, &[1, 2])?, &Options::new())?;
    assert_eq!(inverse.to_words(4)?, [1, 2, 0, 0]);
    Ok(())
}
