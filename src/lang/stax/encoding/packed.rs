//! Packed programs: source in base 95, written in base 256 with the first bit set.

use dashu::integer::UBig;

use crate::runtime::{Meter, Result};

/// Code page 437, except that bytes 0 and 255 have visible characters.
pub const CODE_PAGE: &str = concat!(
    "ø☺☻♥♦♣♠•◘○◙♂♀♪♫☼►◄↕‼¶§▬↨↑↓→←∟↔▲▼",
    " !\"#$%&'()*+,-./0123456789:;<=>?",
    "@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\\]^_",
    "`abcdefghijklmnopqrstuvwxyz{|}~⌂",
    "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒ",
    "áíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐",
    "└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀",
    "αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■Δ",
);

const PACKED_BIT: u8 = 0x80;

/// The plain source of `text`, or `None` if it is not packed.
pub fn unpack(text: &str, meter: &mut Meter) -> Result<Option<String>> {
    let Some(mut bytes) = bytes_of_text(text) else {
        return Ok(None);
    };
    meter.charge(bytes.len().saturating_mul(bytes.len()) / 32)?;
    bytes[0] &= !PACKED_BIT;
    let digits = UBig::from_be_bytes(&bytes).to_digits(95).into_iter().rev();
    let source: String = digits.map(|digit| char::from(digit as u8 + b' ')).collect();
    // Spaces at the end would be leading zeros, so packing moves them to the front.
    let (spaces, code) = source.split_at(source.len() - source.trim_start_matches(' ').len());
    Ok(Some([code, spaces].concat()))
}

fn bytes_of_text(text: &str) -> Option<Vec<u8>> {
    let byte = |wanted| CODE_PAGE.chars().zip(0..=u8::MAX).find(|it| it.0 == wanted);
    let first = text.chars().next().filter(|first| !first.is_ascii())?;
    byte(first).filter(|&(_, first)| first >= PACKED_BIT)?;
    // An editor ends a file with a line break, which is not in the code page.
    let characters = text.trim_end_matches(['\r', '\n']).chars();
    characters.map(|next| Some(byte(next)?.1)).collect()
}

/// The packed text for a file that holds a packed program as raw bytes.
pub fn text_of_bytes(bytes: &[u8]) -> Option<String> {
    let is_text = match str::from_utf8(bytes) {
        Ok(text) => text.starts_with('\u{feff}') || bytes_of_text(text).is_some(),
        Err(_) => matches!(bytes, [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..]),
    };
    if is_text || *bytes.first()? < PACKED_BIT {
        return None;
    }
    let page = Vec::from_iter(CODE_PAGE.chars());
    Some(bytes.iter().map(|&byte| page[usize::from(byte)]).collect())
}
