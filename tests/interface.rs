//! Released C declarations never disappear or change. `tests/data/interface.txt` lists them, and `make interface`
//! adds new ones to it.

mod c_support;

use std::collections::BTreeSet;
use std::fs;

use c_support::*;

const FROZEN: &str = "tests/data/interface.txt";

/// Functions without their parameter names, types, enumerators with their values, and the names of macros.
fn declarations() -> BTreeSet<String> {
    let signature = |f: Function| {
        let kinds: Vec<_> = f.parameters.into_iter().map(|(kind, _)| kind).collect();
        format!("{}({}) -> {}", f.name, kinds.join(", "), f.returns)
    };
    let other = |line: &str| match line.split_whitespace().collect::<Vec<_>>()[..] {
        ["#define", name, _, ..] => Some(format!("#define {name}")),
        ["typedef", ..] | [_, "=", _] => Some(line.trim().trim_end_matches([',', ';', '{', ' ']).into()),
        _ => None,
    };
    functions().into_iter().map(signature).chain(header().lines().filter_map(other)).collect()
}

#[test]
fn once_the_interface_is_frozen() {
    let (current, frozen) = (declarations(), fs::read_to_string(FROZEN).unwrap());
    let frozen: BTreeSet<String> = frozen.lines().map(String::from).collect();
    let broken: Vec<_> = frozen.difference(&current).collect();
    assert!(broken.is_empty(), "released declarations have changed or gone: {broken:#?}");
    if std::env::var_os("RINGINV_EXTEND_INTERFACE").is_some() {
        return fs::write(FROZEN, current.into_iter().map(|line| line + "\n").collect::<String>()).unwrap();
    }
    let new: Vec<_> = current.difference(&frozen).collect();
    assert!(new.is_empty(), "run `make interface` to commit to {new:#?}");
}
