//! Compressed strings: Huffman codes chosen by the last two characters, from the user's table.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::OnceLock;

use dashu::base::BitTest;

use super::crammed::with_digit;
use super::symbol_index;
use crate::interpreter::FailureKind;
use crate::runtime::{Fault, Int, Meter, Result};

const REMEDY: &str = "get `english-huffman.json`, the table of compression trees, from the \
    source of Stax 1.2.0 at https://github.com/tomtheisen/stax, and give its path with \
    `--stax-table` or in STACKSPEC_STAX_TABLE";

/// Text is decoded as if it followed the end of a sentence.
const FIRST_CONTEXT: &str = ". ";

/// For each context, its characters in the order of their codes, each followed by a base-36 digit.
type Trees = HashMap<String, String>;

/// The table of Huffman trees. It is Stax's own data, and is read when a program first needs it.
pub struct Table {
    path: Option<PathBuf>,
    trees: OnceLock<std::result::Result<Trees, String>>,
}

impl Table {
    pub fn at(path: Option<PathBuf>) -> Self {
        let trees = OnceLock::new();
        Self { path, trees }
    }

    /// The text of the literal that has `digits` between its backticks.
    pub fn decode(&self, digits: &str, meter: &mut Meter) -> Result<String> {
        let mut number = Int::ZERO;
        for symbol in digits.chars().rev() {
            number = with_digit(&number, 94, symbol_index(symbol, "`")?, meter)?;
        }
        // The leading 1 is there only to keep the zeros after it.
        let places = (0..number.bits().saturating_sub(1)).rev();
        let bits: Vec<bool> = number.with_big(|big| places.map(|at| big.bit(at)).collect());

        let (mut text, mut rest) = (FIRST_CONTEXT.to_owned(), &bits[..]);
        while !rest.is_empty() {
            let context = &text[text.len() - FIRST_CONTEXT.len()..];
            let tree = self.trees()?.get(context).map_or("", String::as_str);
            meter.charge(tree.len())?;
            let Some((character, length)) = first_code(tree, rest) else {
                let message = format!("the compression table has no code here after {context:?}");
                return Err(Fault::new(message));
            };
            text.push(character);
            rest = &rest[length.min(rest.len())..];
        }
        Ok(text.split_off(FIRST_CONTEXT.len()))
    }

    fn trees(&self) -> Result<&Trees> {
        let trees = self.trees.get_or_init(|| self.load()).as_ref();
        trees
            .map_err(|cause| Fault::of_kind(FailureKind::Unavailable, format!("{cause}; {REMEDY}")))
    }

    fn load(&self) -> std::result::Result<Trees, String> {
        let Some(path) = &self.path else {
            return Err("a compressed string needs a table that is not built in".to_owned());
        };
        let failed = |cause: String| format!("cannot read the table {}: {cause}", path.display());
        let json = std::fs::read_to_string(path).map_err(|error| failed(error.to_string()))?;
        // Stax's own copy has a comma after its last entry, which JSON does not allow.
        let entries = json.trim_start_matches('\u{feff}').trim_end();
        let entries = entries.strip_suffix('}').unwrap_or(entries).trim_end();
        serde_json::from_str(&format!("{}}}", entries.trim_end_matches(',')))
            .map_err(|error| failed(error.to_string()))
    }
}

/// The character whose code starts `bits`, and that code's length. Missing bits count as 0.
fn first_code(tree: &str, bits: &[bool]) -> Option<(char, usize)> {
    let mut code = Vec::new();
    for &[character, zeros] in tree.as_bytes().as_chunks().0 {
        code.resize(code.len() + char::from(zeros).to_digit(36)? as usize, false);
        let padded = bits.iter().chain(std::iter::repeat(&false));
        if !code.is_empty() && code.iter().eq(padded.take(code.len())) {
            return character.is_ascii().then(|| (character.into(), code.len()));
        }
        // On to the next leaf: up to the last left turn, and right instead.
        code.truncate(code.iter().rposition(|bit| !bit)?);
        code.push(true);
    }
    None
}
