//! The ways in which golfers squeeze programs and literals.

mod compressed;
pub mod crammed;
pub mod packed;

pub use compressed::Table;

use crate::runtime::{Fault, Result};

/// The index of `symbol` in printable ASCII without the characters in `left_out`.
fn symbol_index(symbol: char, left_out: &str) -> Result<u8> {
    if !matches!(symbol, ' '..='~') || left_out.contains(symbol) {
        let message = format!("{symbol:?} cannot stand in a crammed or compressed literal");
        return Err(Fault::new(message));
    }
    let skipped = left_out.chars().filter(|&gap| gap < symbol).count();
    Ok(symbol as u8 - b' ' - skipped as u8)
}
