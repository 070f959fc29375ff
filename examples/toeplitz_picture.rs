//! Draws the inverses of the two matrices of order 26 in Wang and Wang, "Determinants and Inverses of banded
//! Toeplitz Matrices over F_p Are Periodic", coloured by the three blocks that each is made of.
//!
//! `cargo run --example toeplitz_picture > docs/toeplitz-inverses.svg`

use ringinv::{Base, Options, Poly, Result, Toeplitz};

const ORDER: usize = 26;
const BANDS: [[i64; 5]; 2] = [[1, 1, 1, 1, 1], [1, 1, 0, 1, 1]];
/// Lengths, in pixels.
const CELL: usize = 13;
const SIDE: usize = ORDER * CELL;
const MARGIN: usize = 28;
const TOP: usize = 60;
/// Where each kind of block lies, and its colours for 0 and for 1.
const BLOCKS: [(&str, [&str; 2]); 3] =
    [("on", ["#eceef1", "#30363d"]), ("above", ["#e3eefa", "#1f6fc4"]), ("below", ["#fdeedd", "#d9730d"])];

fn rectangle(x: usize, y: usize, [width, height]: [usize; 2], fill: &str) -> String {
    format!("<rect x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" fill=\"{fill}\"/>\n")
}

fn text(x: usize, y: usize, size: usize, words: &str) -> String {
    format!("<text x=\"{x}\" y=\"{y}\" font-size=\"{size}\">{words}</text>\n")
}

/// One inverse under its title, with its left edge at `left`.
fn panel(band: &[i64], left: usize) -> Result<String> {
    let options = Options::new();
    let inverse = Toeplitz::new(&Poly::from_i64(&Base::zm(2)?, band)?, 2, &ORDER.into())?.invert(&options)?;
    let (entries, period) = (inverse.dense(&options)?, inverse.block_size(&options)?);

    // One path of squares for each colour. Squares are a pixel apart, and blocks three.
    let mut paths: [[String; 2]; 3] = Default::default();
    let offset = |i: usize| i * CELL + 2 * (i / period);
    for (index, &entry) in entries.iter().enumerate() {
        let (i, j) = (index / ORDER, index % ORDER);
        let block = if i / period == j / period { 0 } else { 1 + usize::from(i > j) };
        let (x, y, side) = (left + offset(j), TOP + offset(i), CELL - 1);
        paths[block][entry as usize] += &format!("M{x} {y}h{side}v{side}h-{side}z");
    }
    let mut svg = text(left, TOP - 32, 15, &format!("Inverse of the band {band:?} over F₂"));
    svg += &text(left, TOP - 12, 13, &format!("order {ORDER}, period {period}"));
    for (path, fill) in paths.iter().flatten().zip(BLOCKS.iter().flat_map(|block| block.1)) {
        svg += &format!("<path fill=\"{fill}\" d=\"{path}\"/>\n");
    }
    Ok(svg)
}

/// The whole SVG file.
pub fn picture() -> Result<String> {
    let (pitch, legend) = (SIDE + MARGIN + CELL, TOP + SIDE + MARGIN);
    let (width, height) = (MARGIN + 2 * pitch, legend + CELL + MARGIN / 2);
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" font-family=\"sans-serif\" fill=\"#1f2328\">\n\
         <title>The inverses of two banded Toeplitz matrices, each made of three repeating blocks</title>\n"
    );
    svg += &rectangle(0, 0, [width, height], "#fff");
    for (index, band) in BANDS.iter().enumerate() {
        svg += &panel(band, MARGIN + index * pitch)?;
    }
    for (index, (place, fills)) in BLOCKS.iter().enumerate() {
        let x = MARGIN + index * 2 * pitch / 3;
        svg += &rectangle(x, legend, [CELL - 1; 2], fills[0]);
        svg += &rectangle(x + CELL, legend, [CELL - 1; 2], fills[1]);
        svg += &text(x + 2 * CELL + 6, legend + CELL - 2, 13, &format!("0, 1 {place} the diagonal"));
    }
    Ok(svg + "</svg>\n")
}

fn main() -> Result<()> {
    print!("{}", picture()?);
    Ok(())
}
